using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>
/// R = Tᵀ J T for a banded positive semidefinite R. T is upper triangular and invertible, and J is the identity but for zeros
/// at <see cref="NullPivots"/>. So y = Tx turns xᵀRx into a plain sum of squares that leaves those few coordinates out.
/// </summary>
internal sealed class BandFactor
{
    /// <summary>Up to this length a plain loop beats a call to vector code.</summary>
    private const int ShortRow = 12;

    /// <summary>Row i holds T[i, i], T[i, i + 1] and so on.</summary>
    private readonly RowMatrix band;

    private BandFactor(RowMatrix band)
    {
        this.band = band;
        var nullPivots = new List<int>();
        for (int i = 0; i < band.Rows; i++)
        {
            if (band[i][0] == 0)
            {
                nullPivots.Add(i);
                band[i][0] = 1;
            }
        }

        NullPivots = [.. nullPivots];
    }

    public int[] NullPivots { get; }

    /// <summary>Factors a positive definite matrix, given as its upper band, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BandFactor Cholesky(RowMatrix band)
    {
        for (int i = 0; i < band.Rows; i++)
        {
            Span<double> row = Occupied(band[i]);
            if (!(row[0] > 0))
            {
                row.Clear();
                continue;
            }

            Vectors.Scale(row, 1 / Math.Sqrt(row[0]));
            for (int j = 1; j < row.Length; j++)
            {
                if (row[j] != 0)
                {
                    Vectors.AddScaled(band[i + j][..(row.Length - j)], -row[j], row[j..]);
                }
            }
        }

        return new BandFactor(band);
    }

    /// <summary>
    /// Factors LᵀL by rotating L's rows into T (George and Heath). It costs more than Cholesky, but does not square the
    /// condition number, and so finds the null space of a difference operator reliably.
    /// </summary>
    /// <param name="size">The number of columns.</param>
    /// <param name="width">The length of every row.</param>
    /// <param name="rows">Each row's first column and its entries from there on, ordered by first column. They are overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BandFactor Givens(int size, int width, IEnumerable<(int First, double[] Entries)> rows)
    {
        var band = new RowMatrix(size, width);
        foreach ((int first, double[] row) in rows)
        {
            double negligible = 1e-9 * Vectors.Norm(row);

            // No earlier row reaches beyond this one's last column, so neither does any row of T.
            for (int k = 0; k < Math.Min(width, size - first); k++)
            {
                Span<double> pivot = band[first + k][..(width - k)], rest = row.AsSpan(k);
                if (rest[0] != 0 && (pivot[0] != 0 || Math.Abs(rest[0]) > negligible))
                {
                    double radius = Math.Sqrt((pivot[0] * pivot[0]) + (rest[0] * rest[0]));
                    Vectors.Rotate(pivot, rest, pivot[0] / radius, rest[0] / radius);
                }
            }
        }

        return new BandFactor(band);
    }

    /// <summary>The vector of R's null space that is 1 at one of the <see cref="NullPivots"/>, and 0 at the others.</summary>
    public double[] NullVector(int pivot)
    {
        var vector = new double[band.Rows];
        vector[pivot] = 1;
        Solve(vector);
        return vector;
    }

    /// <summary>Overwrites y with T⁻¹y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> y)
    {
        for (int i = y.Length - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = band[i][..Math.Min(band.Columns, y.Length - i)];
            double rest = row.Length > ShortRow ? y[i] - Vectors.Dot(row[1..], y[(i + 1)..]) : y[i];
            for (int j = row.Length > ShortRow ? 0 : row.Length - 1; j > 0; j--)
            {
                rest -= row[j] * y[i + j];
            }

            y[i] = rest * (1 / row[0]);
        }
    }

    /// <summary>Overwrites b with T⁻ᵀb.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveTransposed(Span<double> b)
    {
        for (int i = 0; i < b.Length; i++)
        {
            ReadOnlySpan<double> row = band[i][..Math.Min(band.Columns, b.Length - i)];
            b[i] /= row[0];
            if (row.Length > 1)
            {
                Vectors.AddScaled(b.Slice(i + 1, row.Length - 1), -b[i], row[1..]);
            }
        }
    }

    /// <summary>Overwrites B with T⁻ᵀB.</summary>
    public void SolveTransposed(RowMatrix b)
    {
        // Threads take whole groups of eight columns, so that rounding does not depend on how many there are.
        Threads.Split((b.Columns + 7) / 8, 0.5 * b.Entries.Length * band.Columns, (from, to) =>
            SolveColumns(b, (8 * from)..Math.Max(8 * from, Math.Min(b.Columns, 8 * to))));
    }

    /// <summary>Overwrites b with a solution of Rx = b, for b in the range of R.</summary>
    public void Invert(Span<double> b)
    {
        SolveTransposed(b);
        foreach (int i in NullPivots)
        {
            b[i] = 0;
        }

        Solve(b);
    }

    private static Span<double> Occupied(Span<double> row)
    {
        int length = row.Length;
        while (length > 1 && row[length - 1] == 0)
        {
            length--;
        }

        return row[..length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveColumns(RowMatrix b, Range columns)
    {
        for (int i = 0; i < b.Rows; i++)
        {
            ReadOnlySpan<double> row = band[i];
            Span<double> solved = b[i][columns];
            Vectors.Scale(solved, 1 / row[0]);
            for (int j = 1; j < row.Length; j++)
            {
                if (row[j] != 0)
                {
                    Vectors.AddScaled(b[i + j][columns], -row[j], solved);
                }
            }
        }
    }
}
