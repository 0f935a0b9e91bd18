using System.Collections;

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
        Ray[] lines = [.. Enumerable.Range(0, drawn).Select(_ => new Ray(Point(), Point()))];
        double[] truth = TestImage.Draw(side), full = new double[drawn];
        int hits = 0;
        for (int ray = 0; ray < drawn; ray++)
        {
            cancellation.ThrowIfCancellationRequested();
            List<(int Cell, double Length)> path = lines[ray].Trace(side);
            full[ray] = path.Sum(hit => hit.Length * truth[hit.Cell]);
            hits += ray < rays ? path.Count : 0;
        }

        Axis[] axes = [Axis.Uniform(new Quantity("x"), 0, side, side), Axis.Uniform(new Quantity("z"), 0, -side, side)];
        return new ProblemDefinition
        {
            Operator = new SparseOperator(rays, n, new Entries(lines[..rays], side, hits, cancellation)),
            Mesh = new Mesh(axes, Enumerable.Range(0, n).Select(cell => (cell / side) + (side * (cell % side)))),
            Data = full[..rays],
            Truth = truth,
            Synthetic = new SyntheticSurvey(full, [.. Enumerable.Range(0, rays)]),
            DataQuantity = new Quantity("Line integral"),
        };
    }

    /// <summary>The matrix's entries, traced anew whenever they are read, since a list of them would be larger than the matrix.</summary>
    private sealed class Entries(Ray[] rays, int side, int count, CancellationToken cancellation) : IReadOnlyCollection<(int, int, double)>
    {
        public int Count => count;

        public IEnumerator<(int, int, double)> GetEnumerator()
        {
            for (int ray = 0; ray < rays.Length; ray++)
            {
                cancellation.ThrowIfCancellationRequested();
                foreach ((int cell, double length) in rays[ray].Trace(side))
                {
                    yield return (ray, cell, length);
                }
            }
        }

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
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
