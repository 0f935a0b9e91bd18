using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>How an inversion's steps are solved: by factorization, or on the large-scale path, which needs only products.</summary>
/// <param name="Mesh">The cells.</param>
/// <param name="Order">All cells, in the order in which to factor a penalty.</param>
/// <param name="IsLarge">Whether the operator is never factored.</param>
/// <param name="IsPrecise">Whether the penalty is fixed, so that the steps are few and each is worth more precision.</param>
internal sealed record SolutionPath(Mesh Mesh, int[] Order, bool IsLarge, bool IsPrecise)
{
    /// <summary>The arithmetic that factorizations may take in all: a few seconds' worth.</summary>
    private const double AffordableWork = 2e11;

    /// <summary>The same where products are far quicker than factors.</summary>
    private const double AffordableBesideProducts = 5e9;

    /// <summary>So they are if at most this share of the operator's entries are not zero.</summary>
    private const double Sparse = 0.05;

    /// <summary>About how many factorizations an inversion takes if it reweights, and if it needs interior points.</summary>
    private const double Reweightings = 80, InteriorPoints = 400;

    private const int ManyData = 1000;

    private const double AffordableBytes = 1 << 30, GiB = 1 << 30;

    /// <summary>Whether there are so many data that solves for the model are quicker than Lanczos steps among the data.</summary>
    public bool IsPrimal { get; private init; }

    /// <summary>Factors wherever that is affordable.</summary>
    /// <exception cref="InputException">The exact path is demanded, and cannot fit in memory.</exception>
    public static SolutionPath For(InversionRequest request, PenaltyMatrix penalty, Box bounds)
    {
        bool reweights = request.Iterates, isAbsolute = penalty.Absolute is not null;
        bool isPrimal = isAbsolute || (!request.Reweights && !penalty.IsDiagonal && request.Expected is null
            && 2 * request.Data.Length >= request.Mesh.Count && request.Data.Length > ManyData);
        bool isSparse = isPrimal && (isAbsolute || bounds.IsOpen) && IsSparse(request.Operator);

        // A splitting factors once, but its many steps are then dense, which counts against it only where products are sparse.
        double factorizations = isAbsolute ? (isSparse ? Reweightings : 1)
            : reweights ? Reweightings
            : penalty.IsDefinite || bounds.IsOpen ? 1
            : InteriorPoints;
        bool IsExact(double band) => request.Options.Path switch
        {
            PathChoice.Auto => IsAffordable(request, band, factorizations, isSparse ? AffordableBesideProducts : Affordable(request)),
            PathChoice.Exact when Bytes(request, band) > Math.Min(MemoryBudget.Bytes, 8.0 * Array.MaxLength) =>
                throw new InputException(Invariant($"Solver:Path=exact needs {Bytes(request, band) / GiB:F1} GiB, too much to hold. ")
                    + "Leave the key out, or use fewer data or cells."),
            PathChoice path => path == PathChoice.Exact,
        };

        return IsExact(1) && Cells.BandOrder(request.Mesh, penalty) is int[] order && IsExact(penalty.Bandwidth(order))
            ? new(request.Mesh, order, IsLarge: false, IsPrecise: !reweights)
            : new(request.Mesh, [.. Enumerable.Range(0, request.Mesh.Count)], IsLarge: true, IsPrecise: !reweights) { IsPrimal = isPrimal };
    }

    /// <summary>Whether the operator is factored, as far as that can be told without the penalty.</summary>
    public static bool MayFactor(InversionRequest request) => request.Options.Path == PathChoice.Auto
        ? IsAffordable(request, band: 1, request.Iterates ? Reweightings : 1, Affordable(request))
        : request.Options.Path == PathChoice.Exact;

    /// <summary>
    /// In a volume the penalty's band is a whole slab, and reweighting factors it anew each time. Runs that state their errors in full
    /// keep to the exact path all the same, so that saved configurations keep their numbers.
    /// </summary>
    private static double Affordable(InversionRequest request) =>
        request is { Mesh.Axes.Count: 3, Reweights: true } and not { ErrorSearch: null, Errors: null } ? AffordableBesideProducts
            : AffordableWork;

    /// <summary>It is judged by a few columns, so that an operator takes the same path however it is stored.</summary>
    private static bool IsSparse(ILinearOperator g)
    {
        const int Samples = 8;
        double[] column = new double[g.Rows];
        return Enumerable.Range(0, Samples).Average(k =>
        {
            g.CopyColumn((int)(g.Columns * ((k + 0.5) * 0.618 % 1)), column);
            return column.Count(entry => entry != 0);
        }) <= Sparse * g.Rows;
    }

    private static bool IsAffordable(InversionRequest request, double band, double factorizations, double work)
    {
        (double m, double n) = (request.Data.Length, request.Mesh.Count);
        return factorizations * ((m * n * (Math.Min(m, n) + (2 * band))) + (n * band * band)) <= work
            && Bytes(request, band) <= Math.Min(AffordableBytes, MemoryBudget.Bytes / 2.0);
    }

    private static double Bytes(InversionRequest request, double band)
    {
        (double m, double n) = (request.Data.Length, request.Mesh.Count);
        return sizeof(double) * ((2 * m * n) + Math.Pow(Math.Min(m, n), 2) + (n * band));
    }
}
