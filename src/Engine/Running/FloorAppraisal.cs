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

    public static FloorReport Of(Basin basin, InversionRequest request, Solution solution, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        double[] Edge(int side) => solution.Bounds!.Clip(Vectors.Sum(solution.Model, side * BandDeviations, solution.PosteriorDeviation!));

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
                },
                progress,
                cancellation);
            bool fits = other.MisfitPerDatum < 2 * Math.Max(solution.MisfitPerDatum, sigma is null ? 0 : 1);
            return other.Converged && fits && other.Model.Max() < 0.99 * basin.GreatestDepth ? other.Model.Max() : null;
        }

        return new FloorReport(basin, Edge(-1), Edge(1), GreatestDepth(1 - ContrastError), GreatestDepth(1 + ContrastError));
    }
}
