using System.Text;
using System.Text.Unicode;

namespace Chi2Plugins.Formats;

/// <summary>Decodes text files, whichever way they were saved.</summary>
internal static class TextFile
{
    /// <summary>The lines of a file in UTF-8, UTF-16, UTF-32 or a legacy code page, with any line ending.</summary>
    public static List<string> ReadLines(FileInfo file)
    {
        byte[] bytes = ReadBytes(file);
        using var reader = new StreamReader(new MemoryStream(bytes), UnmarkedEncoding(bytes), detectEncodingFromByteOrderMarks: true);
        List<string> lines = [];
        while (reader.ReadLine() is { } line)
        {
            lines.Add(line.Contains('\0')
                ? throw new InputException($"{file} is not a text file. Save it as CSV or plain text.")
                : line.Trim('\uFEFF', '\u001A'));
        }

        return lines;
    }

    private static byte[] ReadBytes(FileInfo file)
    {
        try
        {
            return File.ReadAllBytes(file.FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(file.FullName) ? "is a folder, not a file."
                : error is FileNotFoundException or DirectoryNotFoundException ? "does not exist."
                : $"cannot be read: {error.Message}";
            throw new InputException($"{file} {cause} Check the path.", error);
        }
    }

    // Digits and separators are the same in every legacy code page, and the usual ones agree with Latin-1 on µ and °.
    private static Encoding UnmarkedEncoding(byte[] bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
    };
}
