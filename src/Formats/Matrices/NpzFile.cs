using System.IO.Compression;

namespace Chi2Plugins.Formats;

/// <summary>Reads NumPy's NPZ, a ZIP archive of NPY files: named arrays, or the parts of one of SciPy's sparse matrices.</summary>
internal static class NpzFile
{
    private const string Ending = ".npy";

    public static bool Marks(ReadOnlySpan<byte> head) => head.StartsWith("PK\u0003\u0004"u8) && head.IndexOf(".npy"u8) > 0;

    public static IReadOnlyList<StoredArray> List(FileInfo file)
    {
        string[] names;
        using (ZipArchive archive = OpenArchive(file))
        {
            names = [.. from entry in archive.Entries where entry.FullName.EndsWith(Ending, StringComparison.Ordinal)
                select entry.FullName[..^Ending.Length]];
        }

        T Read<T>(string name, Func<BinarySource, T> read)
        {
            using BinarySource source = Open(file, name);
            return read(source);
        }

        StoredArray Member(string name) => NpyFile.Open(file, name, () => Open(file, name));
        StoredArray[] arrays = names.Contains("format") && names.Contains("shape") && names.Contains("data")
            ? [new SciPyMatrix(file, Read("format", NpyFile.ReadWord), Member).Describe()]
            : [.. names.Where(name => Read(name, NpyFile.HoldsNumbers)).Select(Member)];
        return arrays.Length > 0 ? arrays : throw new InputException($"{file} holds no array of real numbers. Save one with numpy.savez.");
    }

    private static ZipArchive OpenArchive(FileInfo file)
    {
        FileStream stream = Limits.OpenSeekable(file);
        return Guard(file, stream, () =>
        {
            var archive = new ZipArchive(stream, ZipArchiveMode.Read);

            // The list of members is read at its first use.
            _ = archive.Entries;
            return archive;
        });
    }

    private static BinarySource Open(FileInfo file, string name)
    {
        ZipArchive archive = OpenArchive(file);
        return Guard(file, archive, () =>
        {
            ZipArchiveEntry entry = archive.GetEntry(name + Ending) ?? throw new InvalidDataException();
            long most = Limits.UnpackedBytes(Math.Min(entry.CompressedLength, file.Length));
            return new BinarySource(file, Limits.Unpack(file, entry.Open(), most), most) { Container = archive };
        });
    }

    private static T Guard<T>(FileInfo file, IDisposable owned, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            owned.Dispose();
            throw new InputException($"{file} is damaged: a part of it is missing, or cannot be opened. Copy or save it again.", error);
        }
    }
}
