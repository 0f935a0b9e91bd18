using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Chi2Plugins.Formats;

/// <summary>How a number is stored, in NumPy's terms: a kind (f, i, u or b) and a size in bytes.</summary>
internal readonly record struct NumberType(char Kind, int Size)
{
    public static NumberType Int => new('i', 4);

    public static NumberType Double => new('f', 8);

    public bool IsReadable => this is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1);
}

/// <summary>Reads and owns a stream of binary numbers. It allocates only for what the stream is long enough to hold.</summary>
internal sealed class BinarySource(FileInfo file, Stream stream, long mostBytes) : IDisposable
{
    private const int ChunkBytes = 1 << 16;

    public bool IsBigEndian { get; set; }

    /// <summary>What holds the stream, and is closed with it.</summary>
    public IDisposable? Container { get; init; }

    public long Position => stream.Position;

    public static BinarySource Open(FileInfo file)
    {
        Stream stream = Limits.Open(file);
        return new BinarySource(file, stream, stream.CanSeek ? stream.Length : Limits.UnpackedBytes(file.Length));
    }

    /// <summary>Opens a file of bare numbers, which may begin as a gzipped one does by chance.</summary>
    public static BinarySource OpenBare(FileInfo file) => new(file, Limits.OpenSeekable(file), file.Length);

    /// <summary>The next bytes; null if the stream has just ended.</summary>
    public byte[]? TryReadBytes(long count)
    {
        int first = stream.ReadByte();
        return first < 0 ? null : [(byte)first, .. ReadBytes(count - 1)];
    }

    public byte[] ReadBytes(long count)
    {
        Require(count);
        byte[] bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    public double ReadNumber(NumberType type) => ReadNumbers(type, 1)[0];

    public double[] ReadNumbers(NumberType type, int count)
    {
        Require((long)count * type.Size);
        Limits.CheckMemory(file, count, sizeof(double), "values");
        double[] values = new double[count];
        byte[] chunk = new byte[Math.Min(ChunkBytes, (long)count * type.Size)];
        for (Span<double> left = values; !left.IsEmpty;)
        {
            int part = Math.Min(left.Length, chunk.Length / type.Size);
            Fill(chunk.AsSpan(0, part * type.Size));
            Decode(type, chunk, left[..part]);
            left = left[part..];
        }

        return values;
    }

    public void SkipTo(long position)
    {
        Require(position - Position);
        if (stream.CanSeek)
        {
            stream.Position = position;
        }

        while (Position < position)
        {
            ReadBytes(Math.Min(ChunkBytes, position - Position));
        }
    }

    /// <summary>Runs a compressed stream to its end, which is where its checksum is tested.</summary>
    public void Finish()
    {
        if (!stream.CanSeek)
        {
            stream.CopyTo(Stream.Null);
        }
    }

    /// <summary>A source for the zlib stream that comes next.</summary>
    public BinarySource Inflate(long packedBytes)
    {
        long most = Limits.UnpackedBytes(packedBytes);
        var inflater = new System.IO.Compression.ZLibStream(stream, System.IO.Compression.CompressionMode.Decompress, leaveOpen: true);
        return new BinarySource(file, Limits.Unpack(file, inflater, most), most) { IsBigEndian = IsBigEndian };
    }

    public InputException Damaged(string cause) => new($"{file} is damaged: {cause}. Copy or save it again.");

    public void Dispose()
    {
        stream.Dispose();
        Container?.Dispose();
    }

    private void Require(long count)
    {
        if (count < 0 || count > mostBytes - Position)
        {
            throw count < 0 || stream.CanSeek ? Damaged("it is shorter than its header says") : new InputException(
                $"{file} would unpack to more than {mostBytes >> 20} MiB, the limit for a file of its size. If it is sound, "
                + "save it uncompressed.");
        }
    }

    private void Fill(Span<byte> bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw Damaged("it is shorter than its header says");
        }
    }

    private void Decode(NumberType type, Span<byte> bytes, Span<double> values)
    {
        switch (type)
        {
            case ('f', 8): Decode<double>(bytes, values); break;
            case ('f', 4): Decode<float>(bytes, values); break;
            case ('f', 2): Decode<Half>(bytes, values); break;
            case ('i', 8): Decode<long>(bytes, values); break;
            case ('i', 4): Decode<int>(bytes, values); break;
            case ('i', 2): Decode<short>(bytes, values); break;
            case ('i', 1): Decode<sbyte>(bytes, values); break;
            case (_, 8): Decode<ulong>(bytes, values); break;
            case (_, 4): Decode<uint>(bytes, values); break;
            case (_, 2): Decode<ushort>(bytes, values); break;
            default: Decode<byte>(bytes, values); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode<T>(Span<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T>
    {
        int size = Unsafe.SizeOf<T>();
        for (int i = 0; i < values.Length; i++)
        {
            Span<byte> number = bytes.Slice(i * size, size);
            if (IsBigEndian == BitConverter.IsLittleEndian)
            {
                number.Reverse();
            }

            values[i] = double.CreateTruncating(MemoryMarshal.Read<T>(number));
        }
    }
}
