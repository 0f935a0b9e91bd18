namespace Chi2Plugins.Formats;

/// <summary>Opens Matrix Market, NPY and MAT files, gzipped or not, whatever their extension.</summary>
public static class ArrayFile
{
    private const int HeadBytes = 512;

    /// <summary>Whether the first bytes of a file mark it as a file of arrays. It does not throw.</summary>
    public static bool Recognize(FileInfo file)
    {
        try
        {
            return FindReader(file) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>The arrays of numbers in a file, of which only the headers are read; null for any other kind of file.</summary>
    /// <exception cref="InputException">The file is damaged, too large, of a version that is not read, or holds no array.</exception>
    public static IReadOnlyList<StoredArray>? TryList(FileInfo file) => FindReader(file)?.Invoke();

    private static Func<IReadOnlyList<StoredArray>>? FindReader(FileInfo file)
    {
        using Stream stream = Limits.Open(file);
        byte[] head = new byte[HeadBytes];
        head = head[..stream.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false)];
        return head.AsSpan().StartsWith(NpyFile.Magic) ? () => [NpyFile.Open(file)]
            : MatFile.IsVersion5(head) ? () => MatFile.List(file)
            : head.AsSpan().StartsWith("MATLAB 7.3"u8) ? () => HdfMatFile.List(file)
            : MatrixMarketFile.Marks(head) ? () => [MatrixMarketFile.Open(file)]
            : Unread(head) is { } causeAndMend ? () => throw new InputException($"{file} is {causeAndMend}")
            : null;
    }

    private static string? Unread(byte[] head) =>
        MatFile.IsVersion4(head) && !GeosoftGrid.Marks(head) ? "a MAT v4 file. Save it again with save -v7, or with format='5' in SciPy."
        : head.AsSpan().StartsWith("PK\u0003\u0004"u8) && head.AsSpan().IndexOf(".npy"u8) > 0
            ? "an NPZ archive. Unzip it into NPY files, or write a sparse matrix with scipy.io.mmwrite."
        : null;
}
