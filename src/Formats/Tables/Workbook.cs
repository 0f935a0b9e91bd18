using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Chi2Plugins.Formats;

/// <summary>Reads xlsx workbooks. Nothing else names the library, so it is loaded only when there is one to read.</summary>
internal static class Workbook
{
    // Excel's own limits.
    private const int MostRows = 1 << 20, MostColumns = 1 << 14;

    /// <summary>The rows of the visible sheet that has the most numbers, with a finding if another sheet holds a table too.</summary>
    public static List<Row> Read(FileInfo file, ArraySegment<byte> bytes)
    {
        try
        {
            RefuseHuge(file, bytes);
            (string Name, List<Row> Rows)[] sheets = [.. Sheets(file, bytes).OrderByDescending(sheet => RowsOfNumbers(sheet.Rows))];
            if (sheets is [var best, var next, ..] && RowsOfNumbers(next.Rows) > 1)
            {
                Finding.Raise(
                    "several-sheets",
                    $"{file.Name} has several sheets of numbers. The longest, '{Table.Shorten(best.Name)}', was read; "
                    + "hide it to read another.");
            }

            return sheets is [var longest, ..] ? longest.Rows : [];
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library passes on whatever its XML and zip readers throw.
            throw new InputException($"{file} is damaged, or is an archive but not an xlsx workbook. Save it again as xlsx or CSV.", error);
        }
    }

    private static int RowsOfNumbers(List<Row> rows) => rows.Count(row => !row.IsComment && row.Any(Number.Is));

    // An entry never unpacks to more than the length that it declares.
    private static void RefuseHuge(FileInfo file, ArraySegment<byte> bytes)
    {
        using var archive = new ZipArchive(Open(bytes));
        long most = Limits.UnpackedBytes(file.Length);
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > most)
        {
            throw new InputException($"{file} unpacks to more than {most >> 20} MiB, the limit for a file of its size. Save it as CSV.");
        }
    }

    private static MemoryStream Open(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);

    /// <summary>Strict Open XML differs from the usual form, as far as numbers go, only in its namespaces.</summary>
    private static MemoryStream Transitional(ArraySegment<byte> bytes)
    {
        const string Strict = "http://purl.oclc.org/ooxml/", Usual = "http://schemas.openxmlformats.org/";
        static string TextOf(ZipArchiveEntry entry)
        {
            using var reader = new StreamReader(entry.Open());
            return reader.ReadToEnd();
        }

        using var archive = new ZipArchive(Open(bytes));
        if (archive.GetEntry("xl/workbook.xml") is not { } book || !TextOf(book).Contains(Strict, StringComparison.Ordinal))
        {
            return Open(bytes);
        }

        using var copy = new MemoryStream();
        using (var target = new ZipArchive(copy, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels"))
            {
                using var writer = new StreamWriter(target.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open());
                writer.Write(TextOf(entry)
                    .Replace(Strict + "spreadsheetml/", Usual + "spreadsheetml/2006/")
                    .Replace(Strict + "officeDocument/", Usual + "officeDocument/2006/"));
            }
        }

        return new MemoryStream(copy.ToArray());
    }

    private static IEnumerable<(string Name, List<Row> Rows)> Sheets(FileInfo file, ArraySegment<byte> bytes)
    {
        // The library asks for code page 1252 even where it has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(Transitional(bytes));
        do
        {
            if (reader.VisibleState is not ("hidden" or "veryhidden"))
            {
                yield return (reader.Name, Rows(file, reader));
            }
        }
        while (reader.NextResult());
    }

    private static List<Row> Rows(FileInfo file, IExcelDataReader sheet)
    {
        if (sheet.RowCount > MostRows || sheet.FieldCount > MostColumns)
        {
            throw new InputException(
                $"{file} declares {sheet.RowCount} rows of {sheet.FieldCount} cells, more than a sheet can hold. Save it again.");
        }

        Limits.CheckMemory(file, (long)sheet.RowCount * sheet.FieldCount, Row.BytesPerCell, "cells");
        List<Row> rows = [];
        for (int line = 1; line <= MostRows && sheet.Read(); line++)
        {
            string[] cells = [.. Enumerable.Range(0, sheet.FieldCount).Select(column => Text(sheet, column))];
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                rows.Add(Row.Of(line, cells, DelimitedText.IsComment(cells[0])));
            }
        }

        return rows;
    }

    // A percentage is stored as a fraction, which must not pass for the number that the user sees.
    private static string Text(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
    {
        double number when Percentages.FactorOf(sheet.GetNumberFormatString(column) ?? "") is int factor =>
            string.Create(CultureInfo.InvariantCulture, $"{factor * number:G12}%"),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };
}
