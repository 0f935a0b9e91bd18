using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>R = LᵀL of a stabilizer's penalty.</summary>
internal sealed class PenaltyMatrix
{
    /// <summary>For each cell, the sum of the squares of the rows of L that hold it alone.</summary>
    private readonly double[] own;
    private readonly SparseRows rows;

    /// <summary>Left until a factorization wants it, since products and stencils are made from the rows of L.</summary>
    private readonly Lazy<SparseRows> offDiagonal;

    public PenaltyMatrix(Penalty penalty)
    {
        own = penalty.Diagonal;
        rows = penalty.Rows;
        IsProvisional = penalty.IsProvisional;
        Diagonal = [.. own];
        for (int k = 0, end = rows.Starts[^1]; k < end; k++)
        {
            Diagonal[rows.Columns[k]] += rows.Values[k] * rows.Values[k];
        }

        offDiagonal = new(() => Assemble(rows, own.Length));
        if (!double.IsFinite(Diagonal.Sum()))
        {
            throw new ArithmeticException("The stabilizer returned weights that are not finite.");
        }

        LeastOwnShare = LeastShare(own, Diagonal);
    }

    private PenaltyMatrix(PenaltyMatrix other, double[] added)
    {
        own = Vectors.Sum(other.own, 1, added);
        rows = other.rows;
        offDiagonal = other.offDiagonal;
        Diagonal = Vectors.Sum(other.Diagonal, 1, added);
        LeastOwnShare = LeastShare(own, Diagonal);
    }

    public double[] Diagonal { get; }

    public bool IsProvisional { get; }

    /// <summary>The terms of which it is the sum, where their weights are being chosen.</summary>
    public (PenaltyMatrix Matrix, double Weight)[] Parts { get; init; } = [];

    /// <summary>If set, the penalty is this sum of sizes, and R only has the same rows.</summary>
    public GroupLasso? Absolute { get; init; }

    public bool IsDiagonal => rows.Count == 0;

    /// <summary>
    /// The least share of a cell's diagonal that comes from terms of its own. No eigenvalue of R, scaled to a unit diagonal, is less.
    /// </summary>
    public double LeastOwnShare { get; }

    /// <summary>Whether every cell has a term of its own that rounding does not swamp, which rules out a null space.</summary>
    public bool IsDefinite => LeastOwnShare > 1e-10;

    private SparseRows OffDiagonal => offDiagonal.Value;

    /// <summary>R as a stencil; null if it couples the cells in too many directions.</summary>
    public Stencil? ToStencil(Mesh mesh) => Stencil.TryCreate(Diagonal, rows, mesh.GridIndices);

    /// <summary>R with something added to its diagonal.</summary>
    public PenaltyMatrix Plus(double[] diagonal) => new(this, diagonal);

    public bool IsSameAs(PenaltyMatrix other) => SameBits(Diagonal, other.Diagonal)
        && OffDiagonal.Starts.AsSpan().SequenceEqual(other.OffDiagonal.Starts)
        && OffDiagonal.Columns.AsSpan().SequenceEqual(other.OffDiagonal.Columns)
        && SameBits(OffDiagonal.Values, other.OffDiagonal.Values);

    /// <summary>‖Lx‖².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Value(double[] x)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += own[i] * x[i] * x[i];
        }

        for (int row = 0; row < rows.Count; row++)
        {
            double term = rows.Dot(row, x);
            sum += term * term;
        }

        return sum;
    }

    /// <summary>
    /// (Lxᵢ)ᵀ(Lxⱼ) for each pair of some models. Summed over the rows of L, it stays precise where they are nearly unpenalized.
    /// </summary>
    public double[,] InnerProducts(double[][] models)
    {
        var products = new double[models.Length, models.Length];
        var terms = new double[models.Length];
        for (int row = 0; row < rows.Count + own.Length; row++)
        {
            int cell = row - rows.Count;
            for (int i = 0; i < models.Length; i++)
            {
                terms[i] = cell < 0 ? rows.Dot(row, models[i]) : Math.Sqrt(own[cell]) * models[i][cell];
                for (int j = 0; j <= i; j++)
                {
                    products[j, i] = products[i, j] += terms[i] * terms[j];
                }
            }
        }

        return products;
    }

    public double[] Apply(double[] x)
    {
        double[] product = [.. x];
        Vectors.Scale(product, own);
        rows.AddTransposedTimes(rows.Times(x), product);
        return product;
    }

    /// <summary>
    /// L for models that are zero outside some cells: a row for each of those that has a term of its own, and then the rest.
    /// </summary>
    public SparseRows Root(int[] cells)
    {
        int[] alone = Array.FindAll(cells, cell => own[cell] > 0);
        int entries = rows.Starts[^1];
        return new SparseRows(
            [.. Enumerable.Range(0, alone.Length), .. rows.Starts.Select(start => alone.Length + start)],
            [.. alone, .. rows.Columns.AsSpan(0, entries)],
            [.. alone.Select(cell => Math.Sqrt(own[cell])), .. rows.Values.AsSpan(0, entries)]);
    }

    /// <summary>Lᵀ times random signs, whose covariance is R.</summary>
    public double[] RandomPull(Random random)
    {
        double[] pull = Array.ConvertAll(own, Math.Sqrt);
        Vectors.Scale(pull, random.NextSigns(own.Length));
        rows.AddTransposedTimes(random.NextSigns(rows.Count), pull);
        return pull;
    }

    /// <summary>The rows and columns of the given cells, in that order.</summary>
    public SparseRows Submatrix(int[] cells)
    {
        int[] places = Places(cells);
        return SparseRows.Build(cells.Length, cells.Length, (i, add) =>
        {
            add(i, Diagonal[cells[i]]);
            for (int k = OffDiagonal.Starts[cells[i]]; k < OffDiagonal.Starts[cells[i] + 1]; k++)
            {
                if (places[OffDiagonal.Columns[k]] >= 0)
                {
                    add(places[OffDiagonal.Columns[k]], OffDiagonal.Values[k]);
                }
            }
        });
    }

    /// <summary>How many entries a row of the factor holds when the given cells are numbered in that order.</summary>
    public int Bandwidth(int[] cells) => IsDiagonal ? 1 : Bandwidth(cells, Places(cells));

    /// <summary>Factors the rows and columns of the given cells, in that order.</summary>
    /// <param name="cells">The cells.</param>
    /// <param name="ridge">The share by which to enlarge the diagonal, which makes any R definite.</param>
    public BandFactor Factor(int[] cells, double ridge = 0)
    {
        int[] places = Places(cells);
        int width = Bandwidth(cells, places);
        if (!IsDefinite && ridge == 0)
        {
            return BandFactor.Givens(cells.Length, width, RowsWithin(cells, places, width));
        }

        var band = new RowMatrix(cells.Length, width);
        for (int i = 0; i < cells.Length; i++)
        {
            Span<double> row = band[i];
            row[0] = Diagonal[cells[i]] * (1 + ridge);
            for (int k = OffDiagonal.Starts[cells[i]]; k < OffDiagonal.Starts[cells[i] + 1]; k++)
            {
                if (places[OffDiagonal.Columns[k]] - i is > 0 and int offset)
                {
                    row[offset] += OffDiagonal.Values[k];
                }
            }
        }

        return BandFactor.Cholesky(band);
    }

    private static double LeastShare(double[] part, double[] whole)
    {
        double least = 1;
        for (int i = 0; i < part.Length; i++)
        {
            least = Math.Min(least, part[i] > 0 ? part[i] / whole[i] : 0);
        }

        return least;
    }

    private static bool SameBits(double[] a, double[] b) =>
        MemoryMarshal.AsBytes(a.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(b.AsSpan()));

    /// <summary>The off-diagonal part of LᵀL.</summary>
    private static SparseRows Assemble(SparseRows l, int cellCount)
    {
        var starts = new int[cellCount + 1];
        for (int row = 0; row < l.Count; row++)
        {
            for (int k = l.Starts[row]; k < l.Starts[row + 1]; k++)
            {
                starts[l.Columns[k]] += l.Starts[row + 1] - l.Starts[row] - 1;
            }
        }

        // Each start first points past its row, and moves back as the row fills.
        for (int i = 1; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        var product = new SparseRows(starts, new int[starts[^1]], new double[starts[^1]]);
        for (int row = 0; row < l.Count; row++)
        {
            for (int k = l.Starts[row]; k < l.Starts[row + 1]; k++)
            {
                for (int other = l.Starts[row]; other < l.Starts[row + 1]; other++)
                {
                    if (other != k)
                    {
                        int slot = --starts[l.Columns[k]];
                        (product.Columns[slot], product.Values[slot]) = (l.Columns[other], l.Values[k] * l.Values[other]);
                    }
                }
            }
        }

        return product;
    }

    /// <summary>Each cell's index among the given ones, or −1.</summary>
    private int[] Places(int[] cells)
    {
        var places = new int[Diagonal.Length];
        Array.Fill(places, -1);
        for (int i = 0; i < cells.Length; i++)
        {
            places[cells[i]] = i;
        }

        return places;
    }

    private int Bandwidth(int[] cells, int[] places)
    {
        int reach = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            for (int k = OffDiagonal.Starts[cells[i]]; k < OffDiagonal.Starts[cells[i] + 1]; k++)
            {
                reach = Math.Max(reach, places[OffDiagonal.Columns[k]] - i);
            }
        }

        return reach + 1;
    }

    /// <summary>The rows of L, cut down to the given cells, in the order of their first cell.</summary>
    private IEnumerable<(int First, double[] Entries)> RowsWithin(int[] cells, int[] places, int width)
    {
        int First(int row) =>
            rows.Columns[rows.Starts[row]..rows.Starts[row + 1]].Min(cell => places[cell] < 0 ? int.MaxValue : places[cell]);
        ILookup<int, int> rowsByFirst = Enumerable.Range(0, rows.Count).ToLookup(First);
        var entries = new double[width];
        for (int first = 0; first < cells.Length; first++)
        {
            Array.Clear(entries);
            entries[0] = Math.Sqrt(own[cells[first]]);
            yield return (first, entries);
            foreach (int row in rowsByFirst[first])
            {
                Array.Clear(entries);
                for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
                {
                    if (places[rows.Columns[k]] is >= 0 and int place)
                    {
                        entries[place - first] += rows.Values[k];
                    }
                }

                yield return (first, entries);
            }
        }
    }
}
