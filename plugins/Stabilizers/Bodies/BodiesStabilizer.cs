namespace Chi2Plugins.Stabilizers;

/// <summary>Minimum support plus total variation, with weights that follow the proportions of the bodies found so far.</summary>
/// <remarks>
/// Plain total variation favours round bodies, and a wide body can become round only by sinking. Here level faces cost less as the
/// bodies prove flatter, so that no shape is favoured. The constants were set by the benchmark suite <c>field</c>, on its first seeds.
/// </remarks>
[Stabilizer("bodies", "The default for surveys: compact bodies, wide or narrow, with depth weighting to suit their size.")]
internal sealed class BodiesStabilizer : IStabilizer
{
    /// <summary>The last ε for a cell's value and for a jump, as shares of the contrast.</summary>
    private const double ValueEpsilon = 0.02, ValueEpsilonWithoutContrast = 0.04, JumpEpsilon = 0.14, JumpEpsilonInVolumes = 0.25;

    /// <summary>
    /// The share of a known contrast at which a cell counts as full. Few cells lie wholly within a body, and without a price on the
    /// rest of the way, bodies shrink and sink until they reach the bound.
    /// </summary>
    private const double FullShare = 0.85;

    /// <summary>What a face costs beside a cell of a body. Without a contrast to hold them, bodies need more of it not to shrink.</summary>
    private const double FaceCost = 5, FaceCostWithoutContrast = 7.5;

    /// <summary>What a level face costs beside an upright one, for a body that is as high as it is wide.</summary>
    private const double LevelFaceCost = 0.8;

    /// <summary>The share of the depth weighting that is kept without a contrast, when nothing else stops a body from sinking.</summary>
    private const double WeightingWithoutContrast = 0.7;

    /// <summary>
    /// A survey does not reach past the flanks of a body of this bulk, so depth weighting would only add mass beneath it.
    /// </summary>
    private const double UnweightedBulk = 0.055;

    public bool Reweights => true;

    public Penalty NextPenalty(StabilizerContext context)
    {
        Mesh mesh = context.Mesh;
        double[] depthWeights = [.. context.CellWeights.Select((weight, cell) => weight / Math.Sqrt(mesh.RelativeVolume(cell)))];
        var bodies = Proportions.Of(context, depthWeights);
        double[] weights = Temper(depthWeights, bodies, context);

        StabilizerContext step = Paced(context);
        Focusing values = new(step, new(), context.IsContrastKnown ? ValueEpsilon : ValueEpsilonWithoutContrast);
        Focusing jumps = new(step, new(), mesh.Axes.Count > 2 ? JumpEpsilonInVolumes : JumpEpsilon);
        var penalty = new Penalty(mesh.Count) { IsProvisional = values.IsProvisional };
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            double size = Math.Min(Math.Abs(step.Model[cell]), values.Scale);
            penalty.Add(cell, weights[cell] * Math.Sqrt(mesh.RelativeVolume(cell) * values.SupportWeight(size * size)));
        }

        double faceCost = bodies.Weight * (context.IsContrastKnown ? FaceCost : FaceCostWithoutContrast);
        double[] axisWeights = [.. mesh.Axes.SkipLast(1).Select(_ => faceCost), faceCost * LevelFaceCost * bodies.Flatness];
        GradientPenalty.AddTo(penalty, step, new GradientOptions(), weights, jumps.MagnitudeWeight, axisWeights);
        return penalty;
    }

    /// <summary>The step as focusing is to see it.</summary>
    private static StabilizerContext Paced(StabilizerContext context)
    {
        // With a contrast, the first model serves only to measure the bodies. Focusing on it would keep them at the depth it gave them.
        bool isRestart = context is { IsContrastKnown: true, Step: 1 };
        int step = Math.Max(0, context.Step - (context.IsContrastKnown ? 1 : 0));

        // Steps in a volume are dear, and ε can shrink half as fast again there with no loss.
        return context with
        {
            Step = context.Mesh.Axes.Count > 2 ? ((3 * step) + 1) / 2 : step,
            Contrast = context.Contrast * (context.IsContrastKnown ? FullShare : 1),
            Model = isRestart ? new double[context.Mesh.Count] : context.Model,
        };
    }

    /// <summary>The depth weights with a gentler slope, unchanged at the depth of the bodies.</summary>
    private static double[] Temper(double[] weights, Proportions bodies, StabilizerContext context)
    {
        double share = context.IsContrastKnown ? Math.Max(0, 1 - Math.Pow(bodies.Bulk / UnweightedBulk, 2)) : WeightingWithoutContrast;
        return Array.ConvertAll(weights, weight => bodies.Weight * Math.Pow(weight / bodies.Weight, share));
    }
}
