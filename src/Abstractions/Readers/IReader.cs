namespace Chi2Plugins;

/// <summary>Turns a file into the table, grids or arrays that problems take.</summary>
/// <remarks>
/// Nobody names a reader: each one that is installed is asked about each input file, before the built-in formats are tried. A reader
/// passes on what the file says. The host makes sense of titles, converts units and leaves out blanks, as for any other format.
/// </remarks>
public interface IReader
{
    /// <summary>Whether a file is in this reader's format. It is asked about every input, so it must be quick and never throw.</summary>
    /// <param name="file">A file that exists.</param>
    /// <param name="head">Its first 4,096 bytes, or all of a shorter file.</param>
    bool Recognizes(FileInfo file, ReadOnlySpan<byte> head);

    /// <summary>Reads a file that it recognizes.</summary>
    /// <exception cref="InputException">The file is at fault. The message names it, the line, the cause and the mend.</exception>
    FileContents Read(FileInfo file);

    /// <summary>The other files that <see cref="Read"/> may open. The service copies them too, and a study watches them.</summary>
    IEnumerable<FileInfo> SideFiles(FileInfo file) => [];
}
