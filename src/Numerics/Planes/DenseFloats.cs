using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>A matrix in single precision, stored by rows. Each row is padded with zeros to whole panels.</summary>
internal sealed unsafe class DenseFloats(int rows, int columns)
{
    /// <summary>So many rows of a Gram matrix's factor stay in the cache, and their sum in single precision loses little.</summary>
    private const int Block = 400;

    private readonly float[] entries = new float[rows * FloatMatrix.Padded(columns)];

    public int Rows => rows;

    public int Columns => columns;

    private int Stride => FloatMatrix.Padded(columns);

    public Span<float> this[int row] => entries.AsSpan(row * Stride, columns);

    /// <summary>AB.</summary>
    public DenseFloats Times(DenseFloats b) => Product(Rows, Stride, 1, b);

    /// <summary>AᵀB.</summary>
    public DenseFloats TransposedTimes(DenseFloats b) => Product(Columns, 1, Stride, b);

    /// <summary>Adds the lower triangle of AᵀA to a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGramTo(RowMatrix gram)
    {
        const int Panel = FloatMatrix.Panel;
        fixed (float* all = entries, strip = new float[columns * Panel])
        {
            for (int first = 0; first < rows; first += Block)
            {
                for (int left = 0; left < columns; left += Panel)
                {
                    var block = new FloatMatrix(all + (first * Stride) + left, Stride);
                    FloatMatrix.Multiply(block.Transposed, block, new(strip, Panel), columns - left, Math.Min(Block, rows - first), Panel);
                    for (int i = left; i < columns; i++)
                    {
                        Span<double> sums = gram[i][left..Math.Min(i + 1, left + Panel)];
                        for (int j = 0; j < sums.Length; j++)
                        {
                            sums[j] += strip[((i - left) * Panel) + j];
                        }
                    }
                }
            }
        }
    }

    /// <summary>Sets a row to keep · itself + factor · a row of some matrix as wide, which may be this one.</summary>
    public void Blend(int row, float keep, float factor, DenseFloats source, int sourceRow) =>
        FloatVectors.Blend(Padded(row), keep, factor, source.Padded(sourceRow));

    private Span<float> Padded(int row) => entries.AsSpan(row * Stride, Stride);

    private DenseFloats Product(int count, int rowStride, int columnStride, DenseFloats b)
    {
        var product = new DenseFloats(count, b.Columns);
        Threads.Split(count, (double)count * b.Rows * b.Stride / FloatMatrix.Lanes, (from, to) =>
        {
            fixed (float* left = entries, right = b.entries, result = product.entries)
            {
                FloatMatrix a = new(left + (from * rowStride), rowStride, columnStride), c = new(result + (from * b.Stride), b.Stride);
                FloatMatrix.Multiply(a, new(right, b.Stride), c, to - from, b.Rows, b.Stride);
            }
        });
        return product;
    }
}
