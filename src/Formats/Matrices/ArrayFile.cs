namespace Chi2Plugins.Formats;

/// <summary>Opens Matrix Market, NPY, NPZ and MAT files, whatever their extension, and the arrays of reader plugins.</summary>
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
        if (ReaderScope.TryRead(file) is FileContents contents)
        {
            return contents is ArrayContents arrays ? () => ReaderContents.ToArrays(file, arrays) : null;
        }

        using Stream stream = Limits.Open(file);
        byte[] head = new byte[HeadBytes];
        head = head[..stream.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false)];
        return head.AsSpan().StartsWith(NpyFile.Magic) ? () => [NpyFile.Open(file)]
            : NpzFile.Marks(head) ? () => NpzFile.List(file)
            : MatFile.IsVersion5(head) ? () => MatFile.List(file)
            : head.AsSpan().StartsWith("MATLAB 7.3"u8) ? () => HdfMatFile.List(file)
            : MatrixMarketFile.Marks(head) ? () => [MatrixMarketFile.Open(file)]
            : MatFile.IsVersion4(head) && !GeosoftGrid.Marks(head) ? () => throw new InputException(
                $"{file} is a MAT v4 file. Save it again with save -v7, or with format='5' in SciPy.")
            : null;
    }
}
