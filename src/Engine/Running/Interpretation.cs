using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The bodies in a survey's model, and if it was appraised, a shallower and a deeper model that fit the data as well.</summary>
internal sealed record Interpretation(BuriedBody[] Bodies, Solution? Shallow = null, Solution? Deep = null)
{
    /// <summary>
    /// The powers of depth by which the penalty is tilted, and the factor on an unknown contrast, since a deeper body must be denser.
    /// They were set by the benchmark suite <c>ranges</c>, on its seeds 1 and 2.
    /// </summary>
    private static readonly (double Power, double Contrast) Upwards = (0.22, 1), Downwards = (-0.36, 3.5);

    /// <summary>How often the tilt is halved for a model that does not fit, before that alternative is given up.</summary>
    private const int Retries = 2;

    public Interpretation WithRanges(
        ProblemDefinition survey, InversionRequest request, Solution solution, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        double[] Contrast(Solution each) => Vectors.Difference(each.Model, request.Reference!);
        if (Bodies.Length == 0)
        {
            return this;
        }

        InversionRequest same = request with
        {
            Sigma = solution.InferredSigma is double sigma ? [.. request.Data.Select(_ => sigma)] : request.Sigma,
            Lower = solution.Bounds!.Lower,
            Upper = solution.Bounds.Upper,
            PrefersOneSign = false,
            KeepsUnfinished = false,
            Cache = null,
            Options = request.Options with { Appraise = false },
        };
        bool hasErrors = same.Sigma is not null || same.Covariance is not null;
        double mostMisfit = Math.Max(hasErrors ? 1 : 0, solution.MisfitPerDatum) * (1 + (2 * Math.Sqrt(2.0 / request.Data.Length)));
        Solution? Alternative((double Power, double Contrast) tilt)
        {
            using IDisposable silence = FindingLog.Silence();
            return Enumerable.Range(0, Retries + 1)
                .Select(retry => DepthRanges.Tilt(survey.Mesh, Bodies[0], tilt.Power / (1 << retry)))
                .Select(factors => same with { Stabilizer = new Tilted(request.Stabilizer, factors, tilt.Contrast) })
                .Select(tilted => Inversion.Solve(tilted, progress, cancellation))
                .FirstOrDefault(found => found.MisfitPerDatum <= mostMisfit);
        }

        (Solution? shallow, Solution? deep) = (Alternative(Upwards), Alternative(Downwards));
        if (shallow is null || deep is null)
        {
            Finding.Raise("no-alternative", $"No {(shallow is null ? "shallower" : "deeper")} model was found that fits the data as well, "
                + "so the ranges of depth may be too narrow on that side.");
        }

        return new Interpretation(
            DepthRanges.Of(survey.Mesh, Bodies, new[] { shallow, deep }.OfType<Solution>().Select(Contrast)), shallow, deep);
    }
}
