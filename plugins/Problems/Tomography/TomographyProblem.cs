namespace Chi2Plugins.Problems;

/// <summary>
/// Line integrals through an image of unit cells, stacked by columns. Each ray is the whole line through two random points.
/// </summary>
[Problem("tomo", "Test problem: 2D tomography with random straight rays.")]
internal sealed class TomographyProblem : IProblem, IConfigurable<TomographyOptions>
{
    public TomographyOptions Options { get; } = new();

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        int side = Options.Side, n = side * side, rays = Options.Rays ?? n, drawn = Math.Max(n, rays);
        var random = new Random(Options.RaySeed);
        (double, double) Point() => (side * random.NextDouble(), side * random.NextDouble());
        List<(int Row, int Column, double Value)> entries = [];
        for (int ray = 0; ray < drawn; ray++)
        {
            cancellation.ThrowIfCancellationRequested();
            entries.AddRange(Trace(Point(), Point(), side).Select(hit => (ray, hit.Cell, hit.Length)));
        }

        double[] truth = TestImage.Draw(side), full = new double[drawn];
        new SparseOperator(drawn, n, entries).Apply(truth, full);
        Axis[] axes = [Axis.Uniform(new Quantity("x"), 0, side, side), Axis.Uniform(new Quantity("z"), 0, -side, side)];
        return new ProblemDefinition
        {
            Operator = new SparseOperator(rays, n, entries.FindAll(entry => entry.Row < rays)),
            Mesh = new Mesh(axes, Enumerable.Range(0, n).Select(cell => (cell / side) + (side * (cell % side)))),
            Data = full[..rays],
            Truth = truth,
            Synthetic = new SyntheticSurvey(full, [.. Enumerable.Range(0, rays)]),
            DataQuantity = new Quantity("Line integral"),
        };
    }

    /// <summary>The length of the line through two points within each cell that it crosses.</summary>
    internal static IEnumerable<(int Cell, double Length)> Trace((double X, double Y) from, (double X, double Y) to, int side)
    {
        double distance = double.Hypot(to.X - from.X, to.Y - from.Y), dx = (to.X - from.X) / distance, dy = (to.Y - from.Y) / distance;
        double[] crossings = [.. Enumerable.Range(0, side + 1).SelectMany(edge => (double[])[(edge - from.X) / dx, (edge - from.Y) / dy])];
        Array.Sort(crossings);
        for (int i = 1; i < crossings.Length; i++)
        {
            double middle = (crossings[i - 1] + crossings[i]) / 2, x = from.X + (middle * dx), y = from.Y + (middle * dy);
            if (x > 0 && x < side && y > 0 && y < side)
            {
                yield return (((int)x * side) + (int)y, crossings[i] - crossings[i - 1]);
            }
        }
    }
}

internal sealed class TomographyOptions
{
    [Description("The number of cells along each side, N.")]
    [Range(8, 256)]
    public int Side { get; set; } = 60;

    [Description("How many rays to keep, from the first. By default there are N².")]
    [Range(1, 200_000)]
    public int? Rays { get; set; }

    [Description("The seed of the rays.")]
    public int RaySeed { get; set; } = 1;
}
