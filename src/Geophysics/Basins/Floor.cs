using System.Globalization;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>How sure a basin's floor is: against the noise and the smoothing, and against an error in the contrast.</summary>
/// <param name="Basin">The columns, the ground and the wells.</param>
/// <param name="Thinnest">The least thickness of each column within the band of uncertainty.</param>
/// <param name="Thickest">The greatest.</param>
/// <param name="DepthIfWeaker">The greatest depth for a contrast 20% weaker; null if no floor then fits.</param>
/// <param name="DepthIfStronger">That for one 20% stronger.</param>
internal sealed record Floor(Basin Basin, double[] Thinnest, double[] Thickest, double? DepthIfWeaker, double? DepthIfStronger)
{
    /// <summary>More than the usual 2, since a fault is rougher than the prior expects. Set by the benchmark suite <c>basins</c>.</summary>
    private const double BandDeviations = 2.5;

    private const double ContrastError = 0.2;

    /// <summary>How many times worse another contrast may fit. The wrong one fits somewhat worse, and its depth is still wanted.</summary>
    private const double WorstFit = 10;

    public static Floor Appraise(Basin basin, InterpretationContext context)
    {
        (ModelPrior prior, double[] thickness) = (context.Prior, context.Fit.Model);
        double[] deviation = context.PosteriorDeviation() ?? new double[thickness.Length];
        double[] Edge(double deviations, double slab) => [.. thickness.Select((value, column) =>
            Math.Clamp(value + (deviations * deviation[column]) + slab, prior.Lower[column], prior.Upper[column]))];

        return new Floor(
            basin, Edge(-BandDeviations, 0), Edge(BandDeviations, BasinLevel.HiddenFill(basin, prior, context.Fit)),
            GreatestDepth(basin, context, 1 - ContrastError), GreatestDepth(basin, context, 1 + ContrastError));
    }

    /// <summary>A contrast that is some times as strong needs a floor about so many times shallower, and as smooth for its size.</summary>
    private static double? GreatestDepth(Basin basin, InterpretationContext context, double factor)
    {
        (ProblemDefinition problem, ModelFit fit) = (context.Problem, context.Fit);
        ModelFit? other = context.SolveAgain(new Variation
        {
            Problem = problem with
            {
                Nonlinear = new ScaledResponse(problem.Nonlinear!, factor),
                StartingModel = Vectors.Scaled(fit.Model, 1 / factor),
            },
            Settings = new Dictionary<string, string> { ["Estimator:Alpha"] = (fit.Alpha * factor).ToString(CultureInfo.InvariantCulture) },
        });
        double mostMisfit = WorstFit * Math.Max(fit.MisfitPerDatum, fit.HasErrors ? 1 : 0);
        return other is { Converged: true } && other.MisfitPerDatum < mostMisfit && other.Model.Max() < 0.99 * basin.GreatestDepth
            ? other.Model.Max()
            : null;
    }
}
