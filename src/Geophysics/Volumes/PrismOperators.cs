namespace Chi2Plugins.Geophysics;

/// <summary>
/// Chooses how the forward operator is held, and refuses a job that cannot fit in memory before anything large is allocated.
/// </summary>
internal static class PrismOperators
{
    private const double MostEntriesInDouble = 1 << 21, GiB = 1 << 30;

    // A product by FFT costs about as much, for each entry of its kernel table, as this many entries of a matrix.
    private const double FftCost = 12;

    private const string GridRule = "stations at one elevation on a regular grid, over equal cells whose width divides the grid's spacing";

    /// <summary>A deferred matrix is assembled at its first use, which never comes when a model is only run forward.</summary>
    public static ILinearOperator Choose(
        OperatorStorage storage, PrismKernel kernel, Mesh mesh, Points stations, bool isDeferred, CancellationToken cancellation)
    {
        double entries = (double)stations.Count * mesh.Count;
        bool mayUseFft = storage is OperatorStorage.Auto or OperatorStorage.Fft && kernel.IsShiftInvariant;
        StationGrid? grid = mayUseFft ? StationGrid.Find(mesh, stations) : null;
        if (grid is not null && (storage == OperatorStorage.Fft || FftCost * grid.TableSize(mesh) < entries))
        {
            Require(GridOperator.BytesPerTableEntry * grid.TableSize(mesh), "FFT products", grid.TableSize(mesh) < int.MaxValue / 2);
            return new GridOperator(kernel, mesh, grid, cancellation);
        }

        if (storage == OperatorStorage.Fft)
        {
            throw new InputException($"Problem:Storage=fft needs {GridRule}, and one measured direction. Leave it out to store a matrix.");
        }

        return isDeferred ? new DeferredOperator(stations.Count, mesh.Count, new(Assemble)) : Assemble();

        ILinearOperator Assemble()
        {
            if (storage == OperatorStorage.Double || (storage == OperatorStorage.Auto && entries <= MostEntriesInDouble))
            {
                Require(sizeof(double) * entries, "a matrix in double precision");
                var matrix = new MatrixOperator(stations.Count, mesh.Count);
                kernel.Sweep(mesh, stations, (cell, first, response) => response.CopyTo(matrix.Column(cell)[first..]), cancellation);
                return matrix;
            }

            Require(sizeof(float) * entries, "a matrix in single precision");
            return new SingleOperator(kernel, mesh, stations, cancellation);
        }

        void Require(double bytes, string form, bool canIndex = true)
        {
            bytes += MemoryBudget.SolverBytesPerCell * mesh.Count;
            if (bytes > MemoryBudget.Bytes || !canIndex)
            {
                throw new InputException(
                    $"{stations.Count} stations over {mesh.Count} cells need {Shortfall(bytes)} with {form}. Use larger or fewer cells "
                    + $"(--grid, --mesh) or fewer stations{(storage == OperatorStorage.Auto ? "" : ", or leave out Problem:Storage")}. "
                    + $"No matrix is stored for {GridRule}.");
            }
        }
    }

    /// <summary>Refuses a grid of cells that is too large whatever the survey.</summary>
    public static void RequireRoomFor(double east, double north, double layers)
    {
        double cells = east * north * layers, bytes = cells * MemoryBudget.SolverBytesPerCell;
        if (bytes > MemoryBudget.Bytes || cells > int.MaxValue)
        {
            throw new InputException(FormattableString.Invariant(
                $"A mesh of {east} × {north} × {layers} cells needs {Shortfall(bytes)}. ")
                + "Use larger or fewer cells (--grid, --mesh).");
        }
    }

    private static string Shortfall(double bytes) =>
        FormattableString.Invariant($"about {bytes / GiB:F1} GiB of memory (there are {MemoryBudget.Bytes / GiB:F1})");

    private sealed class DeferredOperator(int rows, int columns, Lazy<ILinearOperator> matrix) : ILinearOperator
    {
        public int Rows => rows;

        public int Columns => columns;

        public bool HasEntries => true;

        public void Apply(double[] model, double[] data) => matrix.Value.Apply(model, data);

        public void ApplyTransposed(double[] data, double[] model) => matrix.Value.ApplyTransposed(data, model);

        public void ApplyTransposed(double[] data, double[] model, int[] cells) => matrix.Value.ApplyTransposed(data, model, cells);

        public void CopyColumn(int column, Span<double> destination) => matrix.Value.CopyColumn(column, destination);
    }
}
