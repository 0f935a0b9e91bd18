using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>Chooses between factoring each step and the large-scale path, which needs only products.</summary>
internal static class Paths
{
    /// <summary>The arithmetic that factorizations may take in all: a few seconds' worth.</summary>
    private const double AffordableWork = 2e11;

    /// <summary>About how many factorizations a reweighted inversion takes.</summary>
    private const double Refactorings = 80;

    private const double AffordableBytes = 1 << 30, GiB = 1 << 30;

    /// <summary>The order in which to factor the cells, or null for the large-scale path.</summary>
    /// <exception cref="InputException">The exact path is demanded, and cannot fit in memory.</exception>
    public static int[]? OrderToFactor(InversionRequest request, PenaltyMatrix penalty)
    {
        bool IsAffordable(double band) => request.Options.Path switch
        {
            SolverPath.Auto => Work(request, band) <= AffordableWork && Bytes(request, band) <= Math.Min(AffordableBytes, MemoryBudget.Bytes / 2.0),
            SolverPath.Exact when Bytes(request, band) > Math.Min(MemoryBudget.Bytes, 8.0 * Array.MaxLength) => throw new InputException(Invariant(
                $"Solver:Path=exact needs {Bytes(request, band) / GiB:F1} GiB, too much to hold. Leave the key out, or use fewer data or cells.")),
            SolverPath path => path == SolverPath.Exact,
        };

        return IsAffordable(1) && Cells.BandOrder(request.Mesh, penalty) is int[] order && IsAffordable(penalty.Bandwidth(order)) ? order : null;
    }

    public static Stencil StencilOf(PenaltyMatrix penalty, Mesh mesh)
    {
        try
        {
            return new Stencil(penalty.Diagonal, penalty.OffDiagonal, mesh.GridIndices);
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                $"The stabilizer couples cells in {error.Message}, which the large-scale path cannot take. "
                + "Choose another, or set Solver:Path=exact.",
                error);
        }
    }

    private static double Work(InversionRequest request, double band)
    {
        double m = request.Data.Length, n = request.Mesh.Count;
        return ((m * n * (Math.Min(m, n) + (2 * band))) + (n * band * band)) * (request.Stabilizer.Reweights ? Refactorings : 1);
    }

    private static double Bytes(InversionRequest request, double band)
    {
        double m = request.Data.Length, n = request.Mesh.Count;
        return sizeof(double) * ((2 * m * n) + Math.Pow(Math.Min(m, n), 2) + (n * band));
    }
}
