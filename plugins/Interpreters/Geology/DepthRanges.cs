namespace Chi2Plugins.Interpreters;

/// <summary>Says how far up and down a body may lie.</summary>
internal static class DepthRanges
{
    /// <summary>Nine in ten normal errors lie within so many standard deviations.</summary>
    private const double Ninety = 1.645;

    /// <summary>Where nothing is known of the cells' errors, a body may move by this share of its centre's depth.</summary>
    private const double UsualShare = 1.0 / 3;

    /// <summary>The body with its ranges. They rest on how far above and below it a cell could still belong to its core.</summary>
    /// <param name="body">The body.</param>
    /// <param name="mesh">The cells.</param>
    /// <param name="contrast">The model less its reference.</param>
    /// <param name="deviation">Each cell's standard deviation, if that is known.</param>
    public static BuriedBody Of(BuriedBody body, Mesh mesh, double[] contrast, double[]? deviation)
    {
        Axis layers = mesh.Axes[^1];
        double centre = body.Centre[^1], ceiling = Math.Max(layers.Edges[0], layers.Edges[^1]);
        double layer = layers.Width(Enumerable.Range(0, layers.Count).MinBy(i => Math.Abs(layers.Centre(i) - body.Top)));
        double usual = UsualShare * (body.Depth + body.Top - centre);
        (double up, double down) = deviation is null ? (usual, usual) : Reach(body, mesh, contrast, deviation);

        // A top may sink about as far as it may rise, unless it is the ground that stops it.
        double sinking = Math.Max(layer, up + layer > body.Depth ? Math.Max(up, usual) : up);
        return body with
        {
            TopRange = (body.Top - sinking - (layer / 2), Math.Min(ceiling, body.Top + up + (layer / 2))),
            CentreRange = (centre - ((down + up + layer) / 2), Math.Min(ceiling, centre + ((up + layer) / 2))),
        };
    }

    private static (double Up, double Down) Reach(BuriedBody body, Mesh mesh, double[] contrast, double[] deviation)
    {
        int vertical = mesh.Axes.Count - 1;
        bool MayBelong(int cell) => (contrast[cell] / body.Peak) + (Ninety * deviation[cell] / Math.Abs(body.Peak)) >= 0.5;

        HashSet<int> reached = [.. body.Core];
        foreach ((int start, int step) in body.Core.SelectMany(_ => (int[])[-1, 1], (start, step) => (start, step)))
        {
            int cell = mesh.Neighbour(start, vertical, step);
            while (cell >= 0 && MayBelong(cell) && reached.Add(cell))
            {
                cell = mesh.Neighbour(cell, vertical, step);
            }
        }

        double Face(int cell, int side) => mesh.Centre(cell, vertical) + (side * mesh.Width(cell, vertical) / 2);
        return (reached.Max(cell => Face(cell, 1)) - body.Top, body.Base - reached.Min(cell => Face(cell, -1)));
    }
}
