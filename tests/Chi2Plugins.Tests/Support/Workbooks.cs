using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace Chi2Plugins.Tests;

/// <summary>Writes the least xlsx workbook that holds some sheets, each given as comma-separated text.</summary>
internal static class Workbooks
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params string[] sheets) => FromXml([.. sheets.Select(sheet => string.Concat(sheet.Split('\n').Select(Row)))]);

    public static byte[] FromXml(params string[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name, CompressionLevel.Optimal);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + Each(i => $"<sheet name='Sheet{i}' sheetId='{i}' r:id='rId{i}'/>") + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(i => $"<Relationship Id='rId{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")
                + "</Relationships>");
            foreach ((int index, string rows) in sheets.Index())
            {
                Add($"xl/worksheets/sheet{index + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Row(string line, int row) =>
        $"<row r='{row + 1}'>{string.Concat(line.Split(',').Select((cell, column) => Cell($"{(char)('A' + column)}{row + 1}", cell)))}</row>";

    private static string Cell(string place, string text) => text.Length == 0 ? ""
        : double.TryParse(text, CultureInfo.InvariantCulture, out _) ? $"<c r='{place}'><v>{text}</v></c>"
        : text[0] == '#' ? $"<c r='{place}' t='e'><v>{text}</v></c>"
        : $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>";
}
