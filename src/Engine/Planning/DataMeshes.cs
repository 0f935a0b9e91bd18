namespace Chi2Plugins.Engine;

/// <summary>Finds the data's own axes where a problem that is no survey gave them as stations, as plugins for 1.0.0 had to.</summary>
internal static class DataMeshes
{
    public static Mesh? Of(ProblemDefinition problem) => problem.DataMesh ?? (problem.SamplesField ? null : problem.Stations switch
    {
        [double[] places] when problem.Mesh.Axes is [Axis axis] && !Spans(places, axis) && Axis.AreOrdered(places) =>
            new Mesh([Axis.Through(new Quantity("Position"), places)]),
        [double[] x, double[] y] when problem.Mesh.Axes is [Axis across, Axis up] => Pixels(across, up, x, y),
        _ => null,
    });

    /// <summary>Data with axes of their own are drawn on those, and not as stations over the model.</summary>
    public static ProblemDefinition ForReport(ProblemDefinition problem) =>
        problem.DataMesh is null ? problem : problem with { Stations = null };

    /// <summary>Whether places lie on an axis, and cover enough of it to be drawn along it.</summary>
    private static bool Spans(double[] places, Axis axis) =>
        places.All(place => axis.Locate(place) >= 0) && places.Max() - places.Min() > Math.Abs(axis.Edges[^1] - axis.Edges[0]) / 2;

    /// <summary>The image that places make if there is one in each cell of a grid.</summary>
    private static Mesh? Pixels(Axis across, Axis up, double[] x, double[] y)
    {
        int[] cells = [.. x.Zip(y, (a, b) => across.Locate(a) < 0 ? -1 : across.Locate(a) + (across.Count * up.Locate(b)))];
        bool isFull = up.Count > 1 && cells.Order().SequenceEqual(Enumerable.Range(0, across.Count * up.Count));
        return isFull ? new Mesh([across, up], cells) : null;
    }
}
