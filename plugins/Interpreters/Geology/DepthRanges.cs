namespace Chi2Plugins.Interpreters;

/// <summary>Says how far up and down bodies move in other models that fit the data as well.</summary>
internal static class DepthRanges
{
    /// <summary>Keeps the factors finite at the ground, as a share of the bodies' depth.</summary>
    private const double SurfaceOffset = 0.2;

    /// <summary>Factors for each cell's penalty that grow as a power of its depth, and are 1 at a body's.</summary>
    public static double[] Tilt(Mesh mesh, BuriedBody body, double power)
    {
        int vertical = mesh.Axes.Count - 1;
        int Column(int cell) => mesh.Position(cell, 0) + (vertical > 1 ? mesh.Axes[0].Count * mesh.Position(cell, 1) : 0);
        Dictionary<int, double> ground = Enumerable.Range(0, mesh.Count).GroupBy(Column).ToDictionary(
            column => column.Key, column => column.Max(cell => mesh.Centre(cell, vertical) + (mesh.Width(cell, vertical) / 2)));
        double Depth(int cell) => ground[Column(cell)] - mesh.Centre(cell, vertical);
        double middle = Depth(Enumerable.Range(0, mesh.Count).MinBy(cell => SquaredDistance(mesh, cell, body, mesh.Axes.Count)));
        return [.. Enumerable.Range(0, mesh.Count)
            .Select(cell => Math.Pow((SurfaceOffset + (Depth(cell) / middle)) / (SurfaceOffset + 1), power))];
    }

    /// <summary>
    /// The bodies with their ranges, which reach beyond what the models show by half a layer, and by a whole one for a top.
    /// </summary>
    /// <param name="mesh">The cells.</param>
    /// <param name="bodies">Those of the chosen model.</param>
    /// <param name="alternatives">Other models, less the reference.</param>
    public static BuriedBody[] Of(Mesh mesh, BuriedBody[] bodies, IEnumerable<double[]> alternatives)
    {
        ILookup<BuriedBody, BuriedBody> counterparts = alternatives.SelectMany(model => Counterparts(mesh, bodies, model))
            .ToLookup(pair => pair.Body, pair => pair.Counterpart);
        Axis layers = mesh.Axes[^1];
        double Layer(double elevation) =>
            layers.Width(Enumerable.Range(0, layers.Count).MinBy(i => Math.Abs(layers.Centre(i) - elevation)));
        double ceiling = Math.Max(layers.Edges[0], layers.Edges[^1]);
        (double, double) Range(BuriedBody body, Func<BuriedBody, double> height, double margin)
        {
            double[] heights = [.. counterparts[body].Append(body).Select(height)];
            return (heights.Min() - (margin * Layer(heights.Min())), Math.Min(ceiling, heights.Max() + (margin * Layer(heights.Max()))));
        }

        return Array.ConvertAll(bodies, body =>
            body with { CentreRange = Range(body, each => each.Centre[^1], 0.5), TopRange = Range(body, each => each.Top, 1) });
    }

    /// <summary>A root as tall again as a body can hide in a regional field. No model shows it, since none needs it.</summary>
    public static BuriedBody WithHiddenRoot(BuriedBody body) => body.CentreRange is (double low, double high)
        ? body with { CentreRange = (low - ((body.Top - body.Base) / 2), high) }
        : body;

    /// <summary>In another model, a body is whatever has its sign and lies nearer to it, in plan, than to any other such body.</summary>
    private static IEnumerable<(BuriedBody Body, BuriedBody Counterpart)> Counterparts(Mesh mesh, BuriedBody[] bodies, double[] contrast) =>
        from cell in Enumerable.Range(0, mesh.Count)
        where contrast[cell] != 0
        group cell by bodies.Where(body => body.Peak * contrast[cell] > 0)
            .MinBy(body => SquaredDistance(mesh, cell, body, mesh.Axes.Count - 1)) into owned
        where owned.Key is not null
        select (owned.Key, BuriedBody.Measure(mesh, contrast, MainPart(mesh, contrast, owned)));

    /// <summary>The heaviest body among some cells, so that a speck beside it is not taken for its peak.</summary>
    private static List<int> MainPart(Mesh mesh, double[] contrast, IEnumerable<int> cells)
    {
        double[] alone = new double[contrast.Length];
        foreach (int cell in cells)
        {
            alone[cell] = contrast[cell];
        }

        return BodyFinder.Segment(mesh, alone).MaxBy(part => part.Sum(cell => Math.Abs(contrast[cell]) * BuriedBody.Volume(mesh, cell)))!;
    }

    private static double SquaredDistance(Mesh mesh, int cell, BuriedBody body, int axes)
    {
        double sum = 0;
        for (int axis = 0; axis < axes; axis++)
        {
            sum += Math.Pow(mesh.Centre(cell, axis) - body.Centre[axis], 2);
        }

        return sum;
    }
}
