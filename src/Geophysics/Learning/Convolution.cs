using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>A layer of a network. It maps planes, which are the rows of a matrix, to others of the same size.</summary>
/// <param name="weights">A row for each plane that it gives.</param>
/// <param name="bias">A constant for each.</param>
internal sealed class Convolution(DenseFloats weights, float[] bias)
{
    /// <summary>Reads its rows and columns in 32 bits, and then its weights and its bias in half precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Convolution Read(BinaryReader file)
    {
        var weights = new DenseFloats(rows: file.ReadInt32(), columns: file.ReadInt32());
        var bias = new float[weights.Rows];
        for (int row = 0; row <= weights.Rows; row++)
        {
            Span<float> values = row < weights.Rows ? weights[row] : bias;
            ReadOnlySpan<Half> stored = MemoryMarshal.Cast<byte, Half>(file.ReadBytes(2 * values.Length));
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = (float)stored[i];
            }
        }

        return new Convolution(weights, bias);
    }

    /// <summary>A convolution over three points each way, with zeros beyond the edges, and then a rectifier.</summary>
    /// <param name="planes">Squares, or single rows.</param>
    /// <param name="side">The points in a row.</param>
    public DenseFloats Rectified(DenseFloats planes, int side) => Mix(Neighbourhoods(planes, side), least: 0);

    /// <summary>A 1 × 1 convolution.</summary>
    public DenseFloats Linear(DenseFloats planes) => Mix(planes, least: float.NegativeInfinity);

    /// <summary>The planes shifted each way, which makes the convolution one product of matrices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DenseFloats Neighbourhoods(DenseFloats planes, int side)
    {
        var shifted = new DenseFloats(weights.Columns, planes.Columns);
        int rows = planes.Columns / side, reach = rows > 1 ? 1 : 0;
        for (int row = 0; row < shifted.Rows; row++)
        {
            (int way, int plane) = Math.DivRem(row, planes.Rows);
            int north = (way / 3) - reach, east = (way % 3) - 1;
            for (int y = Math.Max(0, -north); y < Math.Min(rows, rows - north); y++)
            {
                Span<float> line = planes[plane].Slice(((y + north) * side) + Math.Max(0, east), side - Math.Abs(east));
                line.CopyTo(shifted[row][((y * side) + Math.Max(0, -east))..]);
            }
        }

        return shifted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DenseFloats Mix(DenseFloats planes, float least)
    {
        DenseFloats mixed = weights.Times(planes);
        for (int row = 0; row < mixed.Rows; row++)
        {
            foreach (ref float value in mixed[row])
            {
                value = Math.Max(value + bias[row], least);
            }
        }

        return mixed;
    }
}
