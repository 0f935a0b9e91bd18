using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>How a pass's steps are solved: by factorization, or on the large-scale path, which needs only products.</summary>
/// <param name="Mesh">The cells.</param>
/// <param name="Order">All cells, in the order in which to factor a penalty.</param>
/// <param name="IsLarge">Whether the operator is never factored.</param>
/// <param name="IsPrecise">Whether the penalty is fixed, so that the steps are few and each is worth more precision.</param>
internal sealed record SolutionPath(Mesh Mesh, int[] Order, bool IsLarge, bool IsPrecise)
{
    /// <summary>The arithmetic that factorizations may take in all: a few seconds' worth.</summary>
    private const double AffordableWork = 2e11;

    /// <summary>The arithmetic that they may take where products are far quicker than factors.</summary>
    private const double AffordableBesideProducts = 5e9;

    /// <summary>The greatest share of an operator's entries that are not zero at which it counts as sparse.</summary>
    private const double Sparse = 0.05;

    /// <summary>About how many factorizations a pass takes if it reweights, and if it needs interior points.</summary>
    private const double Reweightings = 80, InteriorPoints = 400;

    private const int ManyData = 1000;

    private const double AffordableBytes = 1 << 30, GiB = 1 << 30;

    /// <summary>Whether there are so many data that solves for the model are quicker than Lanczos steps among the data.</summary>
    public bool IsPrimal { get; private init; }

    /// <summary>Factors wherever that is affordable.</summary>
    /// <exception cref="InputException">The exact path is demanded, and cannot fit in memory.</exception>
    public static SolutionPath For(Problem request, PenaltyMatrix penalty, Box bounds)
    {
        bool isAbsolute = penalty.Absolute is not null;
        bool isPrimal = isAbsolute || HasManyData(request, penalty);
        bool isSparse = isPrimal && (isAbsolute || bounds.IsOpen) && IsSparse(request.Forward.Operator);
        double factorizations = Factorizations(request, penalty, bounds, isSparse);

        // Differences in a volume have a band of a whole slab, and a search for the errors factors that again in every round. Only
        // bounds on a penalty with a null space are slower still without factors.
        bool hasWideBand = request.Mesh.Axes.Count == 3 && !penalty.IsDiagonal && (penalty.IsDefinite || bounds.IsOpen);
        factorizations = hasWideBand && request.Errors.Found is not null ? Reweightings : factorizations;
        double work = isSparse || hasWideBand ? AffordableBesideProducts : Affordable(request);

        // The order of the cells is costly to find, so the narrowest band is tried first.
        Mesh mesh = request.Mesh;
        if (IsExact(request, band: 1, factorizations, work))
        {
            int[] order = Cells.BandOrder(mesh, penalty);
            if (IsExact(request, penalty.Bandwidth(order), factorizations, work))
            {
                return new(mesh, order, IsLarge: false, IsPrecise: !request.Iterates);
            }
        }

        return new(mesh, [.. Enumerable.Range(0, mesh.Count)], IsLarge: true, IsPrecise: !request.Iterates) { IsPrimal = isPrimal };
    }

    /// <summary>Whether the operator is factored, as far as that can be told without the penalty.</summary>
    public static bool MayFactor(Problem request) => request.Method.Options.Path == PathChoice.Auto
        ? IsAffordable(request, band: 1, request.Iterates ? Reweightings : 1, Affordable(request))
        : request.Method.Options.Path == PathChoice.Exact;

    private static bool HasManyData(Problem request, PenaltyMatrix penalty)
    {
        int count = request.Data.Values.Length;
        bool hasFixedDifferences = request.Prior is { Reweights: false, Expected: null } && !penalty.IsDiagonal;
        return hasFixedDifferences && count > ManyData && 2 * count >= request.Mesh.Count;
    }

    private static double Factorizations(Problem request, PenaltyMatrix penalty, Box bounds, bool isSparse)
    {
        // ADMM factors once, but its many steps are then dense, which counts against it only where products are sparse.
        if (penalty.Absolute is not null)
        {
            return isSparse ? Reweightings : 1;
        }

        if (request.Iterates)
        {
            return Reweightings;
        }

        return penalty.IsDefinite || bounds.IsOpen ? 1 : InteriorPoints;
    }

    /// <summary>In a volume the penalty's band is a whole slab, and reweighting factors it anew each time.</summary>
    private static double Affordable(Problem request) =>
        request is { Mesh.Axes.Count: 3, Prior.Reweights: true } ? AffordableBesideProducts : AffordableWork;

    /// <summary>It is judged by a few columns, so that an operator takes the same path however it is stored.</summary>
    private static bool IsSparse(ILinearOperator g)
    {
        const int Samples = 8;
        const double GoldenRatio = 0.618;
        double[] column = new double[g.Rows];
        double EntriesOf(int sample)
        {
            g.CopyColumn((int)(g.Columns * ((sample + 0.5) * GoldenRatio % 1)), column);
            return column.Count(entry => entry != 0);
        }

        return Enumerable.Range(0, Samples).Average(EntriesOf) <= Sparse * g.Rows;
    }

    private static bool IsExact(Problem request, double band, double factorizations, double work)
    {
        PathChoice choice = request.Method.Options.Path;
        double bytes = Bytes(request, band);
        if (choice == PathChoice.Exact && bytes > Math.Min(MemoryBudget.Bytes, 8.0 * Array.MaxLength))
        {
            throw new InputException(Invariant($"The exact path needs {bytes / GiB:F1} GiB, too much to hold. ")
                + "Leave the solver's Path at auto, or use fewer data or cells.");
        }

        return choice == PathChoice.Auto ? IsAffordable(request, band, factorizations, work) : choice == PathChoice.Exact;
    }

    private static bool IsAffordable(Problem request, double band, double factorizations, double work)
    {
        double m = request.Data.Values.Length, n = request.Mesh.Count;
        double each = (m * n * (Math.Min(m, n) + (2 * band))) + (n * band * band);
        return factorizations * each <= work && Bytes(request, band) <= Math.Min(AffordableBytes, MemoryBudget.Bytes / 2.0);
    }

    private static double Bytes(Problem request, double band)
    {
        double m = request.Data.Values.Length, n = request.Mesh.Count;
        return sizeof(double) * ((2 * m * n) + Math.Pow(Math.Min(m, n), 2) + (n * band));
    }
}
