using System.IO.Compression;

namespace Chi2Plugins.Formats;

/// <summary>How large input may be. Readers ask here before they allocate.</summary>
internal static class Limits
{
    /// <summary>The most rows, or columns, that a header may declare.</summary>
    public const int MostRows = 50_000_000;

    private const long MostFileBytes = 2000L << 20, AlwaysUnpacked = 128L << 20;

    // Numbers pack about 3 to 1, and a bomb about 1000 to 1.
    private const int MostPacking = 200;

    /// <summary>The most bytes in a file, packed or unpacked.</summary>
    public static long FileBytes => Math.Min(MostFileBytes, MemoryBudget.Bytes / 2);

    /// <summary>Opens a file, and unpacks it if it is gzipped. Faults in opening or unpacking are <see cref="InputException"/>s.</summary>
    public static Stream Open(FileInfo file)
    {
        FileStream stream = OpenSeekable(file);
        long length = stream.Length;
        if (length > FileBytes)
        {
            stream.Dispose();
            throw new InputException($"{file} has {length >> 20} MiB, above the limit of {FileBytes >> 20} MiB. Use fewer data.");
        }

        bool isGzipped = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        stream.Position = 0;
        return isGzipped ? Unpack(file, new GZipStream(stream, CompressionMode.Decompress), UnpackedBytes(length)) : stream;
    }

    /// <summary>Refuses a file that <see cref="Open"/> would, such as one that is too large.</summary>
    public static void Check(FileInfo file) => Open(file).Dispose();

    /// <summary>All that <see cref="Open"/> gives.</summary>
    public static ArraySegment<byte> ReadBytes(FileInfo file)
    {
        using Stream stream = Open(file);
        var bytes = new MemoryStream(stream.CanSeek ? (int)stream.Length : 0);
        stream.CopyTo(bytes);
        return new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    /// <summary>The most that an archive of some size may unpack to.</summary>
    public static long UnpackedBytes(long packedBytes) => Math.Min(FileBytes, Math.Max(AlwaysUnpacked, MostPacking * packedBytes));

    /// <summary>Wraps and owns a decompressing stream, so that damage or too many bytes give an <see cref="InputException"/>.</summary>
    public static Stream Unpack(FileInfo file, Stream decompressor, long mostBytes) => new UnpackedStream(file, decompressor, mostBytes);

    /// <summary>A number of rows or columns that a header declares, if it is within <see cref="MostRows"/>.</summary>
    public static int Dimension(FileInfo file, long declared, string what) => declared is >= 0 and <= MostRows ? (int)declared
        : throw new InputException($"{file} declares {declared} {what}, and the limit is {MostRows}. Check its header, or use fewer.");

    /// <summary>Refuses a declared number of items that would not fit in one array, or in half of the memory.</summary>
    public static void CheckMemory(FileInfo file, long count, int bytesEach, string what)
    {
        long most = Math.Min(Array.MaxLength, MemoryBudget.Bytes / 2 / bytesEach);
        if (count < 0 || count > most)
        {
            throw new InputException(
                $"{file} declares {count} {what}, and {MemoryBudget.Bytes >> 20} MiB of memory allow {most}. Check its header, "
                + "or use fewer.");
        }
    }

    /// <summary>Up to so many of a file's first bytes, each as one character.</summary>
    public static string Head(FileInfo file, int count)
    {
        using Stream stream = Open(file);
        byte[] head = new byte[count];
        return System.Text.Encoding.Latin1.GetString(head, 0, stream.ReadAtLeast(head, count, throwOnEndOfStream: false));
    }

    public static FileStream OpenSeekable(FileInfo file)
    {
        try
        {
            FileStream stream = File.OpenRead(file.FullName);
            if (stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
            throw new InputException($"{file} is a pipe or a device, and input is read more than once. Save it to a file first.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(file.FullName) ? "is a folder, not a file."
                : error is FileNotFoundException or DirectoryNotFoundException ? "does not exist."
                : $"cannot be read: {error.Message}";
            throw new InputException($"{file} {cause} Check the path.", error);
        }
    }

    private sealed class UnpackedStream(FileInfo file, Stream decompressor, long mostBytes) : Stream
    {
        private long position;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => position; set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            try
            {
                int count = decompressor.Read(buffer);
                position += count;
                return position <= mostBytes ? count : throw new InputException(
                    $"{file} unpacks to more than {mostBytes >> 20} MiB, the limit for a file of its size. If it is sound, "
                    + "save it uncompressed.");
            }
            catch (Exception error) when (error is InvalidDataException or IOException)
            {
                throw new InputException($"{file} is damaged and cannot be unpacked. Copy or save it again.", error);
            }
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            decompressor.Dispose();
            base.Dispose(disposing);
        }
    }
}
