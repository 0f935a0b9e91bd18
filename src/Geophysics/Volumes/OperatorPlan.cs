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

    /// <summary>The error that precorrected products may have, as a share of the greatest datum.</summary>
    private const double StatedError = 1e-3;

    private readonly PrismKernel kernel;
    private readonly Mesh mesh;
    private readonly Points stations;
    private readonly StationGrid? grid;
    private readonly LevelGrids? levels;

    /// <param name="wanted">The user's choice.</param>
    /// <param name="kernel">The response of a cell.</param>
    /// <param name="mesh">The cells.</param>
    /// <param name="stations">The stations.</param>
    /// <param name="precision">The data's least error over their greatest size.</param>
    /// <exception cref="InputException">The choice does not suit the survey, or does not fit in memory.</exception>
    public OperatorPlan(OperatorStorage wanted, PrismKernel kernel, Mesh mesh, Points stations, double precision)
    {
        (this.kernel, this.mesh, this.stations) = (kernel, mesh, stations);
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
            offers.Add((OperatorStorage.Precorrected, copies * levels.Bytes, copies * levels.Work * (precision < StatedError ? 1e6 : 1)));
        }

        offers.RemoveAll(offer => wanted != OperatorStorage.Auto && offer.Storage != wanted);
        double solver = (double)MemoryBudget.SolverBytesPerCell * mesh.Count, room = MemoryBudget.Bytes - solver;
        (Storage, Bytes, Work) = offers.Count == 0 ? throw Unsuited(wanted)
            : offers.Exists(offer => offer.Bytes <= room) ? offers.Where(offer => offer.Bytes <= room).MinBy(offer => offer.Work)
            : throw new InputException(
                $"{stations.Count} stations over {mesh.Count} cells need {Shortfall(offers.Min(offer => offer.Bytes) + solver)}. "
                + $"Use larger or fewer cells (--cell, --grid, "
                + $"--mesh) or fewer stations{(wanted == OperatorStorage.Auto ? "" : ", or leave out Problem:Storage")}.");
        Work = Storage == OperatorStorage.Precorrected ? copies * levels!.Work : Work;
    }

    public OperatorStorage Storage { get; }

    public double Bytes { get; }

    /// <summary>About the time of a product, as that of reading so many bytes.</summary>
    public double Work { get; }

    public string Description => Storage switch
    {
        OperatorStorage.Fft => "Exact products by FFT",
        OperatorStorage.Precorrected =>
            Invariant($"Precorrected products, right to {StatedError} of the greatest datum and checked on sample rows"),
        _ => $"A matrix in {(Storage == OperatorStorage.Single ? "single" : "double")} precision",
    };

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
        switch (Storage)
        {
            case OperatorStorage.Fft:
                return new GridOperator(kernel, mesh, grid!, cancellation);
            case OperatorStorage.Single:
                return new SingleOperator(kernel, mesh, stations, cancellation);
            case OperatorStorage.Precorrected:
                return kernel.IsShiftInvariant
                    ? Precorrect(kernel, cancellation)
                    : new MixedOperator(
                        [.. kernel.Parts.Select(part => ((ILinearOperator)Precorrect(part.Kernel, cancellation), part.Weights))]);
            default:
                var matrix = new MatrixOperator(stations.Count, mesh.Count);
                kernel.Sweep(mesh, stations, (cell, first, response) => response.CopyTo(matrix.Column(cell)[first..]), cancellation);
                return matrix;
        }
    }

    private static InputException Unsuited(OperatorStorage wanted) => new(wanted == OperatorStorage.Fft
        ? "Problem:Storage=fft needs stations at one elevation on a regular grid, over equal cells whose width divides the grid's spacing, "
            + "and one measured direction. Leave it out."
        : "Problem:Storage=precorrected needs a kernel that is the same at every station. Leave it out.");

    private static string Shortfall(double bytes) =>
        Invariant($"about {bytes / GiB:F1} GiB of memory (there are {MemoryBudget.Bytes / GiB:F1})");

    private PrecorrectedOperator Precorrect(PrismKernel part, CancellationToken cancellation)
    {
        var g = new PrecorrectedOperator(part, mesh, stations, levels!, cancellation);
        if (OperatorCheck.Error(g, part, mesh, stations, cancellation) is not <= StatedError and double error)
        {
            Finding.Raise("operator-error", Invariant($"On sample rows the forward operator is off by {error:G2} of the greatest datum. ")
                + "If that is not far below the noise, set Problem:Storage=single, or use cells that are more nearly square in plan.");
        }

        return g;
    }
}
