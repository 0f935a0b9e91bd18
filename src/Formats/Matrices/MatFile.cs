using System.Buffers.Binary;

namespace Chi2Plugins.Formats;

/// <summary>Lists the numeric variables of a MAT v5 file, which is what MATLAB's save -v6 and -v7 write.</summary>
internal static class MatFile
{
    private const int HeaderBytes = 128, TagBytes = 8, Matrix = 14, Compressed = 15;

    public static bool IsVersion5(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderBytes && head[124..HeaderBytes] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    /// <summary>Version 4 has no mark, but begins with five integers: a type, two lengths, 0 or 1, and the length of a name.</summary>
    public static bool IsVersion4(ReadOnlySpan<byte> head) => head
        is [< 53, 0, 0, 0, _, _, _, _, _, _, _, _, 0 or 1, 0, 0, 0, > 1, 0, 0, 0, ..]
        or [0, 0, 3 or 4, _, _, _, _, _, _, _, _, _, 0, 0, 0, 0 or 1, 0, 0, 0, > 1, ..];

    public static List<StoredArray> List(FileInfo file)
    {
        using var source = BinarySource.Open(file);
        bool isBigEndian = source.IsBigEndian = source.ReadBytes(HeaderBytes)[^1] == 'I';
        List<StoredArray> arrays = [];
        while (source.TryReadBytes(TagBytes) is { } tag)
        {
            (uint type, uint size) = (Word(tag.AsSpan(0, 4), isBigEndian), Word(tag.AsSpan(4, 4), isBigEndian));
            var element = new Element(file, isBigEndian, source.Position, type == Compressed ? size : null);
            if (type is not (Matrix or Compressed))
            {
                throw source.Damaged("it holds something that is not a variable");
            }

            source.SkipTo(source.Position + size);
            if (size > 0 && element.Read(variable => variable.IsNumeric ? element.Describe(variable) : null) is { } array)
            {
                arrays.Add(array);
            }
        }

        return arrays.Count > 0 ? arrays : throw new InputException(
            $"{file} holds no array of numbers. Save the arrays as variables of their own, and not in a struct or a cell.");
    }

    private static uint Word(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>Where a variable lies in the file.</summary>
    private sealed record Element(FileInfo File, bool IsBigEndian, long Start, long? PackedBytes)
    {
        public StoredArray Describe(MatVariable header) => header.IsSparse
            ? new StoredArray(File, header.Name, header.Shape, null, () => Read(variable => variable.ReadSparse()))
            : new StoredArray(File, header.Name, header.Shape, () => Read(variable => variable.ReadDense()));

        public T Read<T>(Func<MatVariable, T> read)
        {
            using var source = BinarySource.Open(File);
            source.IsBigEndian = IsBigEndian;
            source.SkipTo(Start);
            using BinarySource? inflated = PackedBytes is { } size ? source.Inflate(size) : null;
            inflated?.SkipTo(TagBytes);
            return read(new MatVariable(File, inflated ?? source));
        }
    }
}
