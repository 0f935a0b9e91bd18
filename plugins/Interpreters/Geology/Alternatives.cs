namespace Chi2Plugins.Interpreters;

/// <summary>A shallower and a deeper model that fit the data as well as the chosen one; null where none was found.</summary>
internal sealed record Alternatives(ModelFit? Shallow, ModelFit? Deep)
{
    /// <summary>How often the tilt is halved for a model that does not fit, before that alternative is given up.</summary>
    private const int Retries = 2;

    /// <summary>
    /// The powers of depth by which the penalty is tilted, and the factor on an unknown contrast, since a deeper body must be denser.
    /// They were set by the benchmark suite <c>ranges</c>, on its seeds 1 and 2.
    /// </summary>
    private static readonly (double Power, double Contrast) Upwards = (0.22, 1), Downwards = (-0.36, 3.5);

    /// <summary>Keeps the factors finite at the ground, as a share of the bodies' depth.</summary>
    private const double SurfaceOffset = 0.2;

    private IEnumerable<ModelFit> All => new[] { Shallow, Deep }.OfType<ModelFit>();

    public static Alternatives Find(InterpretationContext context, BuriedBody strongest)
    {
        var found = new Alternatives(Tilted(context, strongest, Upwards), Tilted(context, strongest, Downwards));
        if (found.All.Count() < 2 && !context.Cancellation.IsCancellationRequested)
        {
            Finding.Raise(
                "no-alternative", $"No {(found.Shallow is null ? "shallower" : "deeper")} model was found that fits the data as well.");
        }

        return found;
    }

    public IEnumerable<ResultColumn> Columns() =>
        Named(("shallow", Shallow), ("deep", Deep)).Select(each => new ResultColumn(each.Name, each.Fit.Model));

    /// <summary>The chosen model between the others, if there are any.</summary>
    public IEnumerable<ReportSection> Sections(InterpretationContext context)
    {
        const string Caption =
            "Models that fit the data equally well. The others were found by making depth dearer and cheaper than the chosen one did.";
        IEnumerable<ResultColumn> models = Named(("Shallower", Shallow), ("Chosen", context.Fit), ("Deeper", Deep))
            .Select(each => new ResultColumn($"{each.Name}, χ²/m {ReportPart.Format(each.Fit.MisfitPerDatum, 2)}", each.Fit.Model));
        return All.Any()
            ? [new("How deep?", new ReportMap(Caption, context.Problem.ModelQuantity, models) { FileName = "alternatives.svg" })]
            : [];
    }

    private static IEnumerable<(string Name, ModelFit Fit)> Named(params (string Name, ModelFit? Fit)[] models) =>
        models.Where(each => each.Fit is not null).Select(each => (each.Name, each.Fit!));

    /// <summary>Factors for each cell's penalty that grow as a power of its depth, and are 1 at a body's.</summary>
    private static double[] Tilt(Mesh mesh, BuriedBody body, double power)
    {
        int vertical = mesh.Axes.Count - 1;
        int Column(int cell) => mesh.Position(cell, 0) + (vertical > 1 ? mesh.Axes[0].Count * mesh.Position(cell, 1) : 0);
        Dictionary<int, double> ground = Enumerable.Range(0, mesh.Count).GroupBy(Column).ToDictionary(
            column => column.Key, column => column.Max(cell => mesh.Centre(cell, vertical) + (mesh.Width(cell, vertical) / 2)));
        double Depth(int cell) => ground[Column(cell)] - mesh.Centre(cell, vertical);
        double SquaredDistance(int cell) => body.Centre.Select((centre, axis) => Math.Pow(mesh.Centre(cell, axis) - centre, 2)).Sum();
        double middle = Depth(body.Core.MinBy(cell => SquaredDistance(cell)));
        return [.. Enumerable.Range(0, mesh.Count)
            .Select(cell => Math.Pow((SurfaceOffset + (Depth(cell) / middle)) / (SurfaceOffset + 1), power))];
    }

    private static ModelFit? Tilted(InterpretationContext context, BuriedBody strongest, (double Power, double Contrast) tilt)
    {
        (ProblemDefinition problem, ModelFit fit) = (context.Problem, context.Fit);
        double mostMisfit = Math.Max(fit.HasErrors ? 1 : 0, fit.MisfitPerDatum) * (1 + (2 * Math.Sqrt(2.0 / problem.Data.Length)));
        return Enumerable.Range(0, Retries + 1)
            .Select(retry => Tilt(problem.Mesh, strongest, tilt.Power / (1 << retry)))
            .Select(factors => context.SolveAgain(new Variation { PenaltyFactors = factors, ContrastFactor = tilt.Contrast }))
            .FirstOrDefault(other => other is null || other.MisfitPerDatum <= mostMisfit);
    }
}
