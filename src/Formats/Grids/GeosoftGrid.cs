using System.Buffers.Binary;

namespace Chi2Plugins.Formats;

/// <summary>Reads Geosoft's binary grids: a header of 512 bytes, then vectors of values, perhaps in compressed blocks.</summary>
internal static class GeosoftGrid
{
    private const int HeaderBytes = 512, Compressed = 1024, BlockHeaderBytes = 16, Colour = 3;

    /// <summary>The format has no mark, but begins with the size and the kind of a value, two counts and a sense.</summary>
    public static bool Marks(byte[] head)
    {
        int Word(int index) => BinaryPrimitives.ReadInt32LittleEndian(head.AsSpan(4 * index));
        return head.Length >= HeaderBytes && (Word(0) & ~Compressed) is 1 or 2 or 4 or 8 && Word(1) is >= 0 and <= Colour
            && Word(2) > 0 && Word(3) > 0 && Word(4) is >= -4 and <= 4 and not 0;
    }

    public static Grid Read(FileInfo file)
    {
        using var source = BinarySource.Open(file);
        int[] words = Array.ConvertAll(source.ReadNumbers(NumberType.Int, 5), word => (int)word);
        (int size, int kind, int length, int sense) = (words[0] & ~Compressed, words[1], words[2], words[4]);
        double[] layout = source.ReadNumbers(NumberType.Double, 7);
        (double rotation, double offset, double divisor) = (layout[4], layout[5], layout[6]);
        NumberType type = kind != Colour && (kind != 2 || size >= 4) ? new("uif"[kind], size)
            : throw new InputException($"{file} is a Geosoft grid of colours. Give the grid that it was drawn from.");

        int count = Grid.CountNodes(file, length, words[3]);
        source.SkipTo(HeaderBytes);
        double[] values = size == words[0] ? source.ReadNumbers(type, count) : Inflate(source, file, type, length, count);
        double? blank = type.Kind switch { 'u' => Math.Pow(256, size) - 1, 'i' => 1 - (Math.Pow(256, size) / 2), _ => -1e32 };
        Grid grid = Grid.OfVectors(values, length, sense, origin: (layout[2], layout[3]), spacing: (layout[0], layout[1]));
        return grid.Without(blank).Scaled(1 / divisor, offset) with { Rotation = rotation };
    }

    private static double[] Inflate(BinarySource source, FileInfo file, NumberType type, int length, int count)
    {
        double[] header = source.ReadNumbers(NumberType.Int, 4);
        (int blocks, double valuesEach) = ((int)header[2], header[3] * length);
        if (valuesEach < 1 || blocks != Math.Ceiling(count / valuesEach))
        {
            throw source.Damaged("its blocks do not add up to its size");
        }

        double[] starts = source.ReadNumbers(new('i', 8), blocks), sizes = source.ReadNumbers(NumberType.Int, blocks);
        List<double> values = [];
        foreach ((double start, double size) in starts.Zip(sizes))
        {
            using var packed = BinarySource.Open(file);
            packed.SkipTo((long)start + BlockHeaderBytes);
            using BinarySource block = packed.Inflate((long)size);
            values.AddRange(block.ReadNumbers(type, (int)Math.Min(valuesEach, count - values.Count)));
        }

        return [.. values];
    }
}
