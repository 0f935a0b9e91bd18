namespace Chi2Plugins.Stabilizers;

/// <summary>Minimum support plus total variation, with weights that follow the proportions of the bodies found so far.</summary>
/// <remarks>
/// Plain total variation favours round bodies, and a wide body can become round only by sinking. Here level faces cost less as the
/// bodies prove flatter, so that no shape is favoured. The constants were set by the benchmark suite <c>field</c>, on its first seeds.
/// </remarks>
[Stabilizer("bodies", "Sharp and compact bodies under a survey, wide or narrow, with depth weighting to suit their size.")]
internal sealed class BodiesStabilizer : IStabilizer
{
    /// <summary>The last ε for a jump, as a share of the contrast.</summary>
    private const double JumpEpsilon = 0.14, JumpEpsilonInVolumes = 0.25;

    /// <summary>What a level face costs beside an upright one, for a body that is as high as it is wide.</summary>
    private const double LevelFaceCost = 0.8;

    /// <summary>
    /// Few cells lie wholly within a body, and without a price on the last of the way, bodies shrink and sink until they reach the
    /// bound. The first model serves only to measure them, since focusing on it would keep them at the depth that it gave them. A
    /// survey does not reach past the flanks of a body with a bulk of 0.055, so depth weighting would only add mass beneath it.
    /// </summary>
    private static readonly Regime WithContrast =
        new(ValueEpsilon: 0.02, FullShare: 0.85, FaceCost: 5, FirstFocus: 1, Weighting: bulk => Math.Max(0, 1 - Math.Pow(bulk / 0.055, 2)));

    /// <summary>With no contrast to hold them, bodies need dearer faces not to shrink, and a gentler weighting not to sink.</summary>
    private static readonly Regime WithoutContrast =
        new(ValueEpsilon: 0.04, FullShare: 1, FaceCost: 7.5, FirstFocus: 0, Weighting: _ => 0.7);

    public bool Reweights => true;

    /// <summary>Under a finer one, bodies go on shrinking for many steps and get no better.</summary>
    public double? Tolerance => 0.02;

    public Penalty NextPenalty(StabilizerContext context)
    {
        (Mesh mesh, Regime regime) = (context.Mesh, context.IsContrastKnown ? WithContrast : WithoutContrast);
        double[] depthWeights = [.. context.CellWeights.Select((weight, cell) => weight / Math.Sqrt(mesh.RelativeVolume(cell)))];
        var bodies = Proportions.Of(context, depthWeights);
        double[] weights = Temper(depthWeights, bodies, regime.Weighting(bodies.Bulk));

        StabilizerContext step = Paced(context, regime);
        Focusing values = new(step, new(), regime.ValueEpsilon);
        Focusing jumps = new(step, new(), mesh.Axes.Count > 2 ? JumpEpsilonInVolumes : JumpEpsilon);
        var penalty = new Penalty(mesh.Count) { IsProvisional = values.IsProvisional };
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            double size = Math.Min(Math.Abs(step.Model[cell]), values.Scale);
            penalty.Add(cell, weights[cell] * Math.Sqrt(mesh.RelativeVolume(cell) * values.SupportWeight(size * size)));
        }

        double faceCost = bodies.Weight * regime.FaceCost;
        double[] axisWeights = [.. mesh.Axes.SkipLast(1).Select(_ => faceCost), faceCost * LevelFaceCost * bodies.Flatness];
        GradientPenalty.AddTo(penalty, step, new GradientOptions(), weights, jumps.MagnitudeWeight, axisWeights);
        return penalty;
    }

    /// <summary>The step as focusing is to see it.</summary>
    private static StabilizerContext Paced(StabilizerContext context, Regime regime)
    {
        bool isRestart = context.Step > 0 && context.Step == regime.FirstFocus;
        int step = Math.Max(0, context.Step - regime.FirstFocus);

        // Steps in a volume are dear, and ε can shrink half as fast again there with no loss.
        return context with
        {
            Step = context.Mesh.Axes.Count > 2 ? ((3 * step) + 1) / 2 : step,
            Contrast = context.Contrast * regime.FullShare,
            Model = isRestart ? new double[context.Mesh.Count] : context.Model,
        };
    }

    /// <summary>The depth weights with a gentler slope, unchanged at the depth of the bodies.</summary>
    private static double[] Temper(double[] weights, Proportions bodies, double share) =>
        Array.ConvertAll(weights, weight => bodies.Weight * Math.Pow(weight / bodies.Weight, share));

    /// <param name="ValueEpsilon">The last ε for a cell's value, as a share of the contrast.</param>
    /// <param name="FullShare">The share of the contrast at which a cell counts as full.</param>
    /// <param name="FaceCost">What a face costs beside a cell of a body.</param>
    /// <param name="FirstFocus">The step from which ε shrinks.</param>
    /// <param name="Weighting">The share of the depth weighting that is kept, given the bodies' bulk.</param>
    private sealed record Regime(double ValueEpsilon, double FullShare, double FaceCost, int FirstFocus, Func<double, double> Weighting);
}
