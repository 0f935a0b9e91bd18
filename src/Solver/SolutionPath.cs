using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>How an inversion's steps are solved: by factorization, or on the large-scale path, which needs only products.</summary>
/// <param name="Order">All cells, in the order in which to factor a penalty.</param>
/// <param name="IsLarge">Whether nothing is factored.</param>
internal sealed record SolutionPath(int[] Order, bool IsLarge)
{
    /// <summary>The arithmetic that factorizations may take in all: a few seconds' worth.</summary>
    private const double AffordableWork = 2e11;

    /// <summary>About how many factorizations a reweighted inversion takes.</summary>
    private const double Refactorings = 80;

    private const double AffordableBytes = 1 << 30, GiB = 1 << 30;

    /// <summary>Factors wherever that is affordable.</summary>
    /// <exception cref="InputException">The exact path is demanded, and cannot fit in memory.</exception>
    public static SolutionPath For(InversionRequest request, PenaltyMatrix penalty)
    {
        bool IsAffordable(double band) => request.Options.Path switch
        {
            // Only a factorization treats a null space exactly, which is worth minutes and all the memory that can be spared.
            PathChoice.Auto when !penalty.IsDefinite && !request.Stabilizer.Reweights => Work(request, band) <= 50 * AffordableWork
                && Bytes(request, band) <= Math.Min(8.0 * Array.MaxLength, MemoryBudget.Bytes / 2.0),
            PathChoice.Auto =>
                Work(request, band) <= AffordableWork && Bytes(request, band) <= Math.Min(AffordableBytes, MemoryBudget.Bytes / 2.0),
            PathChoice.Exact when Bytes(request, band) > Math.Min(MemoryBudget.Bytes, 8.0 * Array.MaxLength) =>
                throw new InputException(Invariant(
                    $"Solver:Path=exact needs {Bytes(request, band) / GiB:F1} GiB, too much to hold. ")
                    + "Leave the key out, or use fewer data or cells."),
            PathChoice path => path == PathChoice.Exact,
        };

        return IsAffordable(1) && Cells.BandOrder(request.Mesh, penalty) is int[] order && IsAffordable(penalty.Bandwidth(order))
            ? new(order, IsLarge: false)
            : new([.. Enumerable.Range(0, request.Mesh.Count)], IsLarge: true);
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
