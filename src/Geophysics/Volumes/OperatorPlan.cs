using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>How the forward operator will be held, and what that will cost. Making the plan allocates nothing large.</summary>
internal sealed class OperatorPlan
{
    private const double MostEntriesInDouble = 1 << 21, GiB = 1 << 30;

    /// <summary>A matrix of up to this many entries is exact, and too small to be worth replacing.</summary>
    private const double MostEntriesAlwaysStored = 1 << 23;

    /// <summary>A product by FFT costs about as much, for each entry of its kernel table, as reading this many bytes.</summary>
    private const double FftWork = 48;

    /// <summary>As shares of the greatest datum: the most error that precorrected products may have, and about their least.</summary>
    private const double GreatestError = 1e-3, LeastError = 2e-5;

    /// <summary>The share of the data's least error that the operator's may reach.</summary>
    private const double ShareOfNoise = 0.25;

    private readonly PrismKernel kernel;
    private readonly Mesh mesh;
    private readonly Points stations;
    private readonly StationGrid? grid;
    private readonly LevelGrids? levels;
    private readonly double allowedError;

    /// <summary>The next quickest way that fits in memory, if there is one and the choice is ours.</summary>
    private readonly OperatorStorage? fallback;

    /// <param name="wanted">The user's choice.</param>
    /// <param name="kernel">The response of a cell.</param>
    /// <param name="mesh">The cells.</param>
    /// <param name="stations">The stations.</param>
    /// <param name="precision">The data's least error over their greatest size.</param>
    /// <exception cref="InputException">The choice does not suit the survey, or does not fit in memory.</exception>
    public OperatorPlan(OperatorStorage wanted, PrismKernel kernel, Mesh mesh, Points stations, double precision)
    {
        (this.kernel, this.mesh, this.stations) = (kernel, mesh, stations);
        allowedError = Math.Clamp(ShareOfNoise * precision, LeastError, GreatestError);
        double entries = (double)stations.Count * mesh.Count;
        bool isSmall = wanted == OperatorStorage.Auto && entries <= MostEntriesAlwaysStored;
        grid = kernel.IsShiftInvariant ? StationGrid.Find(mesh, stations) : null;
        levels = !isSmall && (kernel.IsShiftInvariant || kernel.Parts.Length > 0) ? new LevelGrids(mesh, stations) : null;
        int copies = kernel.IsShiftInvariant ? 1 : kernel.Parts.Length;
        List<(OperatorStorage Storage, double Bytes, double Work)> offers =
        [
            (OperatorStorage.Double, sizeof(double) * entries, entries <= MostEntriesInDouble ? entries : 8 * entries),
            (OperatorStorage.Single, sizeof(float) * entries, 3 * entries),
        ];
        if (grid?.TableSize(mesh) is < int.MaxValue / 2 and double table)
        {
            offers.Add((OperatorStorage.Fft, GridOperator.BytesPerTableEntry * table, FftWork * table));
        }

        if (levels is not null)
        {
            // For data so precise that its error would show, it is the last resort.
            double work = copies * levels.Work * (allowedError == LeastError ? 1e6 : 1);
            offers.Add((OperatorStorage.Precorrected, copies * levels.Bytes, work));
        }

        offers.RemoveAll(offer => wanted != OperatorStorage.Auto && offer.Storage != wanted);
        double solver = (double)MemoryBudget.SolverBytesPerCell * mesh.Count, room = MemoryBudget.Bytes - solver;
        (OperatorStorage Storage, double Bytes, double Work)[] fitting =
            [.. offers.Where(offer => offer.Bytes <= room).OrderBy(offer => offer.Work)];
        (Storage, Bytes, Work) = offers.Count == 0 ? throw Unsuited(wanted)
            : fitting.Length > 0 ? fitting[0]
            : throw new InputException(
                $"{stations.Count} stations over {mesh.Count} cells need {Shortfall(offers.Min(offer => offer.Bytes) + solver)}. "
                + "Use larger or fewer cells (--cell, --grid, --mesh) or fewer stations"
                + (wanted == OperatorStorage.Auto ? "." : ", or leave out Problem:Storage."));
        fallback = fitting.Length > 1 ? fitting[1].Storage : null;
        Work = Storage == OperatorStorage.Precorrected ? copies * levels!.Work : Work;
    }

    public OperatorStorage Storage { get; }

    public double Bytes { get; }

    /// <summary>About the time of a product, as that of reading so many bytes.</summary>
    public double Work { get; }

    public string Description => Describe(Storage);

    /// <summary>Refuses a grid of cells that is too large whatever the survey.</summary>
    public static void RequireRoomFor(double east, double north, double layers)
    {
        double cells = east * north * layers, bytes = cells * MemoryBudget.SolverBytesPerCell;
        if (bytes > MemoryBudget.Bytes || cells > int.MaxValue)
        {
            throw new InputException(
                Invariant($"A mesh of {east} × {north} × {layers} cells needs {Shortfall(bytes)}. ")
                    + "Use larger or fewer cells (--cell, --grid, --mesh).");
        }
    }

    public ILinearOperator Build(CancellationToken cancellation)
    {
        if (Storage != OperatorStorage.Precorrected)
        {
            return BuildExact(Storage, cancellation);
        }

        double error = 0;
        ILinearOperator Precorrect(PrismKernel part)
        {
            var products = new PrecorrectedOperator(part, mesh, stations, levels!, cancellation);
            error = Math.Max(error, OperatorCheck.Error(products, part, mesh, stations, cancellation));
            return products;
        }

        ILinearOperator g = kernel.IsShiftInvariant ? Precorrect(kernel)
            : new MixedOperator([.. kernel.Parts.Select(part => (Precorrect(part.Kernel), part.Weights))]);
        if (error <= allowedError)
        {
            return g;
        }

        Finding.Raise("operator-error", Invariant($"On sample rows, precorrected products were off by {error:G2} of the greatest datum. ")
            + (fallback is { } exact ? $"{Describe(exact)} took their place, at a greater cost."
                : "If that is not far below the noise, set Problem:Storage=single, or use cells that are more nearly square in plan."));
        return fallback is null ? g : BuildExact(fallback.Value, cancellation);
    }

    private static InputException Unsuited(OperatorStorage wanted) => new(wanted == OperatorStorage.Fft
        ? "Problem:Storage=fft needs stations at one elevation on a regular grid, over equal cells whose width divides the grid's spacing, "
            + "and one measured direction. Leave it out."
        : "Problem:Storage=precorrected needs a kernel that is the same at every station. Leave it out.");

    private static string Shortfall(double bytes) =>
        Invariant($"about {bytes / GiB:F1} GiB of memory (there are {MemoryBudget.Bytes / GiB:F1})");

    private string Describe(OperatorStorage storage) => storage switch
    {
        OperatorStorage.Fft => "Exact products by FFT",
        OperatorStorage.Precorrected =>
            Invariant($"Precorrected products, right to {allowedError:0.#e0} of the greatest datum and checked on sample rows"),
        _ => $"A matrix in {(storage == OperatorStorage.Single ? "single" : "double")} precision",
    };

    private ILinearOperator BuildExact(OperatorStorage storage, CancellationToken cancellation)
    {
        switch (storage)
        {
            case OperatorStorage.Fft:
                return new GridOperator(kernel, mesh, grid!, cancellation);
            case OperatorStorage.Single:
                return new SingleOperator(kernel, mesh, stations, cancellation);
            default:
                var matrix = new MatrixOperator(stations.Count, mesh.Count);
                kernel.Sweep(mesh, stations, (cell, first, response) => response.CopyTo(matrix.Column(cell)[first..]), cancellation);
                return matrix;
        }
    }
}
