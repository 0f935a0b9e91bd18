using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;
using Chi2Plugins.Reports;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Works out how sure a basin's floor is: against the noise and the smoothing, and against an error in the contrast.</summary>
internal static class FloorAppraisal
{
    /// <summary>More than the usual 2, since a fault is rougher than the prior expects. Set by the benchmark suite <c>basins</c>.</summary>
    private const double BandDeviations = 2.5;

    private const double ContrastError = 0.2;

    /// <summary>How many times worse another contrast may fit. The wrong one fits somewhat worse, and its depth is still wanted.</summary>
    private const double WorstFit = 10;

    public static FloorReport Band(Basin basin, Solution solution)
    {
        double[] deviation = solution.PosteriorDeviation ?? new double[solution.Model.Length];
        double[] Edge(int side) => solution.Bounds!.Clip(Vectors.Sum(solution.Model, side * BandDeviations, deviation));
        return new FloorReport(basin, Edge(-1), Edge(1), null, null);
    }

    public static FloorReport WithOtherContrasts(
        FloorReport floor, InversionRequest request, Solution solution, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        // A contrast that is some times as strong is the same as data and errors that are so many times smaller.
        double? GreatestDepth(double factor)
        {
            using IDisposable silence = FindingLog.Silence();
            double[]? sigma = solution.InferredSigma is double inferred ? [.. request.Data.Select(_ => inferred)] : request.Sigma;
            Solution other = Inversion.Solve(
                request with
                {
                    Data = Vectors.Scaled(request.Data, 1 / factor),
                    Sigma = sigma is null ? null : Vectors.Scaled(sigma, 1 / factor),
                    Trend = request.Trend is Trend trend ? trend with { Constant = trend.Constant / factor } : null,
                    Start = Vectors.Scaled(solution.Model, 1 / factor),
                    AlphaOptions = new() { Alpha = solution.Alpha * factor },
                    Options = request.Options with { Appraise = false },
                    WantsPosterior = false,
                    KeepsUnfinished = false,
                },
                progress,
                cancellation);
            bool fits = other.MisfitPerDatum < WorstFit * Math.Max(solution.MisfitPerDatum, sigma is null ? 0 : 1);
            return other.Converged && fits && other.Model.Max() < 0.99 * floor.Basin.GreatestDepth ? other.Model.Max() : null;
        }

        return floor with { DepthIfWeaker = GreatestDepth(1 - ContrastError), DepthIfStronger = GreatestDepth(1 + ContrastError) };
    }
}
