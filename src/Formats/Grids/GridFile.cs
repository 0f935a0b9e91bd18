using System.Text;

namespace Chi2Plugins.Formats;

/// <summary>Tells the formats of grids apart by their first bytes, whatever their extension.</summary>
internal static class GridFile
{
    /// <summary>Enough to pass the comments that a GXF file may begin with.</summary>
    private const int HeadBytes = 1 << 16;

    private const string Convert = "Convert it with gdal_translate to a GeoTIFF", Export = "Export it as CSV or XYZ";

    /// <summary>Formats that users have and we do not read, by how they begin.</summary>
    private static readonly (string Mark, string Name, string Mend)[] Unread =
    [
        ("!CBD", "a Geosoft database", Export),
        ("\0\0\u0027\n", "a shapefile", Export),
        ("SQLite format 3", "a GeoPackage or another SQLite database", $"{Convert}, or export its points as CSV"),
        ("\u00D0\u00CF\u0011\u00E0", "an Excel 97 workbook or another old Office file", "Save it as xlsx or CSV"),
        ("EHFA_HEADER_TAG", "an ERDAS Imagine grid", Convert),
        ("\u000E\u0003\u0013\u0001", "an HDF4 file", Convert),
        ("MM\0+", "a big-endian BigTIFF", Convert),
        ("GRIB\0", "a GRIB file", Convert),
        ("\u0089PNG", "a PNG picture", "Give the grid that it was drawn from"),
        ("\u00FF\u00D8\u00FF", "a JPEG picture", "Give the grid that it was drawn from"),
        ("%PDF-", "a PDF document", "Give its numbers as a table"),
    ];

    public static bool IsGrid(FileInfo file) =>
        ReaderScope.TryRead(file) is FileContents contents ? contents is GridContents : Find(file) is not null;

    /// <summary>The grid in a file; null if the file is no grid.</summary>
    /// <param name="file">The file.</param>
    /// <param name="variable">Which grid, where the file holds several.</param>
    public static Grid? TryRead(FileInfo file, string? variable) => ReaderScope.TryRead(file) switch
    {
        GridContents grids => ReaderContents.ToGrid(file, grids, variable),
        null when Find(file) is Format format =>
            ReadOnce.Get((file.FullName, variable), () => SideFiles.Apply(format.Read(variable), file)),
        _ => null,
    };

    /// <summary>The error for a file in which the user has not chosen one of the grids, to be thrown.</summary>
    public static InputException Ambiguous(FileInfo file, IEnumerable<string> names) => new(
        $"{file} holds the grids {string.Join(", ", names.Take(12).Select(Table.Shorten))}. "
        + "Choose one with --column (Problem:ValueColumn).");

    /// <summary>Refuses a grid, or a known format that is not read, where a table is needed.</summary>
    public static void RefuseAsTable(FileInfo file, ReadOnlySpan<byte> bytes)
    {
        if (Find(file, Encoding.Latin1.GetString(bytes[..Math.Min(HeadBytes, bytes.Length)])) is { } format)
        {
            throw new InputException(
                $"{file} is {format.Name}, and a table is needed here. A grid serves as the data or the topography of a 3D problem. "
                + "Save a profile as CSV, or a matrix as NPY or MAT.");
        }
    }

    private static Format? Find(FileInfo file) => Find(file, Limits.Head(file, HeadBytes));

    private static Format? Find(FileInfo file, string head)
    {
        bool Starts(params string[] marks) => marks.Any(mark => head.StartsWith(mark, StringComparison.Ordinal));

        // Without its NULs and its byte order mark, ASCII is the same in every encoding.
        string text = head.Replace("\0", "").TrimStart(GridText.Padding);
        foreach ((_, string name, string mend) in Unread.Where(format => Starts(format.Mark)))
        {
            throw new InputException($"{file} is {name}, which is not read. {mend}.");
        }

        return text.StartsWith("DSAA", StringComparison.Ordinal) ? new("a Surfer grid", _ => SurferGrid.ReadText(file))
            : Starts("DSBB") ? new("a Surfer grid", _ => SurferGrid.ReadVersion6(file))
            : Starts("DSRB") ? new("a Surfer grid", _ => SurferGrid.ReadVersion7(file))
            : Starts("CDF\u0001", "CDF\u0002", "CDF\u0005") ? new("NetCDF", name => NetCdfGrid.Choose(file, ClassicNetCdf.List(file), name))
            : Starts("\u0089HDF") ? new("NetCDF-4 or other HDF5", name => NetCdf4.Read(file, name))
            : Starts("II*\0", "MM\0*", "II+\0") ? new("a GeoTIFF", _ => GeoTiff.Read(file))
            : EsriGrid.Marks(text) ? new("an ESRI ASCII grid", _ => EsriGrid.Read(file))
            : GxfGrid.Marks(text) ? new("a GXF grid", _ => GxfGrid.Read(file))
            : ErMapperGrid.Marks(text) ? new("an ER Mapper grid", _ => ErMapperGrid.Read(file))
            : GeosoftGrid.Marks(Encoding.Latin1.GetBytes(head)) ? new("a Geosoft grid", _ => GeosoftGrid.Read(file))
            : file.Extension == "" && SideFiles.Beside(file, ".ers") is { } header
                ? new("an ER Mapper grid", _ => ErMapperGrid.Read(header))
            : file.Extension.ToUpperInvariant() is ".FLT" or ".BIL" or ".BSQ" or ".BIP" && SideFiles.Beside(file, ".hdr") is not null
                ? throw new InputException($"{file} is an ESRI or ENVI binary grid, which is not read. {Convert}.")
            : null;
    }

    private sealed record Format(string Name, Func<string?, Grid> Read);
}
