using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Inverts a penalty exactly, by its banded factor, which also gives its null space.</summary>
internal sealed class BandedInverse(BandFactor factor, int[] cells, int cellCount) : IPenaltyInverse
{
    /// <summary>A band of this width takes 1 KiB a cell.</summary>
    private const int MostWidth = 128;

    /// <summary>On a small mesh a wider band is no burden, up to this many entries.</summary>
    private const int FewEntries = 4_000_000;

    public IEnumerable<double[]> NullVectors => factor.NullPivots.Select(pivot => factor.NullVector(pivot).Scatter(cells, cellCount));

    /// <summary>Null if the band is too wide.</summary>
    public static BandedInverse? TryCreate(Quadratic problem, int[] cells)
    {
        Mesh mesh = problem.Path.Mesh;
        HashSet<int> chosen = [.. cells];
        int[] ordered = Array.FindAll(Cells.BandOrder(mesh, problem.Penalty), chosen.Contains);
        long width = problem.Penalty.Bandwidth(ordered);
        bool isAffordable = width <= MostWidth || width * cells.Length <= FewEntries;
        return isAffordable ? new BandedInverse(problem.Penalty.Factor(ordered), ordered, mesh.Count) : null;
    }

    public double[] Apply(double[] b)
    {
        double[] x = b.Gather(cells);
        factor.Invert(x);
        return x.Scatter(cells, cellCount);
    }
}
