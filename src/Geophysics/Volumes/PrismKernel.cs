using System.Numerics;
using System.Runtime.CompilerServices;
using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Eastings, northings and elevations in metres.</summary>
internal sealed record Points(double[] X, double[] Y, double[] Z)
{
    public int Count => X.Length;

    public Points Only(int[] points) =>
        new(Array.ConvertAll(points, i => X[i]), Array.ConvertAll(points, i => Y[i]), Array.ConvertAll(points, i => Z[i]));
}

/// <summary>Takes the response of one cell at consecutive stations. Calls for different stations come from different threads.</summary>
internal delegate void ResponseSink(int cell, int firstStation, ReadOnlySpan<double> response);

/// <summary>The exact field of rectangular prisms: the triple difference, over a cell's corners, of a function of the corner.</summary>
/// <remarks>
/// Take <see cref="Gravity"/> or <see cref="Magnetic"/>, or derive from this class and give the function in <see cref="Corner"/>.
/// Neighbouring cells share corners, so it is evaluated once for each node of the mesh, for several stations at once.
/// </remarks>
public abstract class PrismKernel
{
    private const int Block = 32;

    // Far below any real length, yet its fourth power is a normal number.
    private const double Infinitesimal = 1e-30;

    /// <summary>The vertical gravity in mGal for 1 g/cc, positive over excess mass.</summary>
    public static PrismKernel Gravity { get; } = new GravityKernel();

    /// <summary>What the response is, with its unit.</summary>
    public abstract Quantity DataQuantity { get; }

    /// <summary>What a cell holds, in the unit for which the response is given.</summary>
    public abstract Quantity ModelQuantity { get; }

    /// <summary>The power of a cell's depth with which the norm of its response over a wide survey falls: 1 for gravity.</summary>
    public abstract int Decay { get; }

    /// <summary>Whether the response depends only on where a station is relative to a cell, and not on which station it is.</summary>
    public virtual bool IsShiftInvariant => true;

    /// <summary>Whether the field is infinite on the edges of a cell, so that stations must keep off them.</summary>
    public virtual bool IsSingularOnEdges => false;

    /// <summary>The conventions and the field that a report should state.</summary>
    internal virtual IEnumerable<KeyValuePair<string, string>> Facts => [];

    /// <summary>For a kernel that is not shift-invariant, others that are, with the weights at each station that add up to it.</summary>
    internal virtual (PrismKernel Kernel, double[] Weights)[] Parts => [];

    /// <summary>The anomalous field μ₀H in nT for a susceptibility of 1 SI, with no self-demagnetization.</summary>
    /// <param name="field">The inducing field, and the measured direction: one for all stations, or one for each.</param>
    public static PrismKernel Magnetic(MagneticHeader field) => new MagneticKernel(field);

    /// <summary>The data of a model, in double precision and with no stored matrix.</summary>
    internal double[] Forward(Mesh mesh, Points stations, double[] model, CancellationToken cancellation)
    {
        double[] data = new double[stations.Count];
        ResponseSink add = (cell, first, response) => Vectors.AddScaled(data.AsSpan(first, response.Length), model[cell], response);
        Sweep(mesh, stations, add, cancellation, cell => model[cell] != 0);
        return data;
    }

    /// <summary>Writes the function of a shift-invariant kernel on a level grid of corners, with eastings fastest.</summary>
    /// <param name="east">How far the corners lie east of a station.</param>
    /// <param name="north">How far they lie north of it.</param>
    /// <param name="up">How far they lie above it.</param>
    /// <param name="values">Receives the values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Tabulate(double[] east, double[] north, double up, double[] values)
    {
        int lanes = Vector<double>.Count, count = east.Length * north.Length;
        Span<double> x = stackalloc double[lanes], y = stackalloc double[lanes];
        Vector<double> z = OffZero(Vector.Create(up));
        for (int first = 0, i = 0, j = 0; first < count; first += lanes)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                (x[lane], y[lane]) = (east[i], north[Math.Min(j, north.Length - 1)]);
                (i, j) = i + 1 == east.Length ? (0, j + 1) : (i + 1, j);
            }

            Corner(OffZero(new(x)), OffZero(new(y)), z, 0).CopyTo(x);
            x[..Math.Min(lanes, count - first)].CopyTo(values.AsSpan(first));
        }
    }

    /// <summary>Hands over the response of every cell, or of the wanted ones, at every station.</summary>
    internal void Sweep(Mesh mesh, Points stations, ResponseSink sink, CancellationToken cancellation, Predicate<int>? isWanted = null)
    {
        (int nx, int ny, int nz) = (mesh.Axes[0].Count, mesh.Axes[1].Count, mesh.Axes[2].Count);
        var rows = new int[]?[ny, nz];
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            if (isWanted?.Invoke(cell) != false)
            {
                (rows[mesh.Position(cell, 1), mesh.Position(cell, 2)] ??= [.. Enumerable.Repeat(-1, nx)])[mesh.Position(cell, 0)] = cell;
            }
        }

        Parallel.For(
            0,
            (stations.Count + Block - 1) / Block,
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
            () => new double[2 * (nz + 1) * (nx + 1) * Block],
            (block, _, nodes) =>
            {
                SweepBlock(mesh, rows, stations, block * Block, nodes, sink, cancellation);
                return nodes;
            },
            _ => { });
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>ln(a + r), without the cancellation at negative a. <paramref name="others"/> is r² − a².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector<double> LogOfSum(Vector<double> a, Vector<double> r, Vector<double> others)
    {
        Vector<double> sum = Vector.Abs(a) + r;
        return VectorMath.Log(Vector.ConditionalSelect(Vector.LessThan(a, Vector<double>.Zero), others / sum, sum));
    }

    /// <summary>
    /// The function of a corner, with one station in each lane. A cell's response is its difference east less west, north less south
    /// and top less bottom. Several threads call it at once.
    /// </summary>
    /// <param name="x">How far the corner lies east of the station, in metres. No offset is ever exactly zero.</param>
    /// <param name="y">How far it lies north of the station.</param>
    /// <param name="z">How far it lies above the station.</param>
    /// <param name="station">
    /// The index of the first lane's station, for a kernel that is not <see cref="IsShiftInvariant"/>. Lanes beyond the last are ignored.
    /// </param>
    protected abstract Vector<double> Corner(Vector<double> x, Vector<double> y, Vector<double> z, int station);

    /// <summary>
    /// A corner's coordinate relative to the stations. One level with it counts as just beyond it, and so gives the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Offset(double corner, double[] stations, int first) =>
        OffZero(Vector.Create(corner) - new Vector<double>(stations, first));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> OffZero(Vector<double> offset)
    {
        Vector<double> least = Vector.Create(Infinitesimal);
        return Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(offset), least), -least, offset);
    }

    /// <summary>The entries of a whole block, which repeat the last station where the survey ends.</summary>
    private static double[] BlockOf(double[] values, int first)
    {
        double[] block = new double[Block];
        for (int i = 0; i < Block; i++)
        {
            block[i] = values[Math.Min(first + i, values.Length - 1)];
        }

        return block;
    }

    /// <summary>Writes the corner function along a line of nodes, stations fastest, for the block that begins at a station.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateLine(
        ReadOnlySpan<double> eastings, double northing, double elevation, Points block, int first, int count, Span<double> values)
    {
        for (int s = 0; s < count; s += Vector<double>.Count)
        {
            Vector<double> y = Offset(northing, block.Y, s), z = Offset(elevation, block.Z, s);
            for (int i = 0; i < eastings.Length; i++)
            {
                Corner(Offset(eastings[i], block.X, s), y, z, first + s).CopyTo(values[((i * Block) + s)..]);
            }
        }
    }

    // Sweeps northwards, keeping the nodes south and north of a slice of cells. Lines of nodes that no wanted cell touches are skipped.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBlock(
        Mesh mesh, int[]?[,] rows, Points stations, int first, double[] nodes, ResponseSink sink, CancellationToken cancellation)
    {
        var block = new Points(BlockOf(stations.X, first), BlockOf(stations.Y, first), BlockOf(stations.Z, first));
        int layers = mesh.Axes[2].Count, length = mesh.Axes[0].Edges.Length * Block, count = Math.Min(Block, stations.Count - first);
        int[] held = new int[2 * (layers + 1)];
        Array.Fill(held, -1);
        double[] response = new double[Block];
        for (int j = 0; j < mesh.Axes[1].Count && !cancellation.IsCancellationRequested; j++)
        {
            for (int k = 0; k < layers; k++)
            {
                if (rows[j, k] is not { } cells)
                {
                    continue;
                }

                int southTop = Line(j, k), southBottom = Line(j, k + 1), northTop = Line(j + 1, k), northBottom = Line(j + 1, k + 1);
                for (int i = 0; i < cells.Length; i++)
                {
                    if (cells[i] >= 0)
                    {
                        for (int s = 0, at = i * Block; s < Block; s += Vector<double>.Count, at += Vector<double>.Count)
                        {
                            (Step(nodes, northTop + at) - Step(nodes, northBottom + at)
                                - (Step(nodes, southTop + at) - Step(nodes, southBottom + at)))
                                .CopyTo(response, s);
                        }

                        sink(cells[i], first, response.AsSpan(0, count));
                    }
                }
            }
        }

        int Line(int j, int k)
        {
            int slot = (2 * k) + (j % 2);
            if (held[slot] != j)
            {
                Span<double> line = nodes.AsSpan(slot * length, length);
                EvaluateLine(mesh.Axes[0].Edges, mesh.Axes[1].Edges[j], mesh.Axes[2].Edges[k], block, first, count, line);
                held[slot] = j;
            }

            return slot * length;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<double> Step(double[] nodes, int west) => new Vector<double>(nodes, west + Block) - new Vector<double>(nodes, west);
    }
}
