using System.Xml;
using System.Xml.Linq;

namespace Chi2Plugins.Formats;

/// <summary>The files beside a grid, or beside a reader's file, that say more of it.</summary>
internal static class SideFiles
{
    public const string Projection = ".prj", World = ".tfw", Mask = ".msk", Notes = ".aux.xml";

    /// <summary>Every other file that reading one may open. Whoever copies or checks that file needs these too.</summary>
    public static FileInfo[] Of(FileInfo file)
    {
        try
        {
            using IDisposable silence = Finding.Listen(_ => { });
            return ReaderScope.ReaderOf(file)?.SideFiles(file) ?? (GridFile.IsGrid(file) ? [.. OfGrid(file)] : []);
        }
        catch (InputException)
        {
            // Its reader reports the fault.
            return [];
        }
    }

    /// <summary>A file of the same name with a further extension or another, in either case; null if there is none.</summary>
    public static FileInfo? Beside(FileInfo file, string extension) => new[] { extension, extension.ToUpperInvariant() }
        .SelectMany(each =>
            each is Mask or Notes ? [file.FullName + each] : new[] { file.FullName + each, Path.ChangeExtension(file.FullName, each) })
        .Select(path => new FileInfo(path))
        .FirstOrDefault(other => other.Exists);

    public static string TextOf(FileInfo file) => string.Join(' ', TextFile.Lines(file, Limits.ReadBytes(file)));

    /// <summary>Adds what GDAL or ESRI keep beside a grid whose own format has no room for it.</summary>
    public static Grid Apply(Grid grid, FileInfo file)
    {
        if (Beside(file, Notes) is { } notes)
        {
            grid = WithNotes(grid, notes);
        }

        if (grid.System is not { IsUnderstood: true, Name.Length: > 0 } && Beside(file, Projection) is { } projection)
        {
            grid = grid with { System = CoordinateSystem.Parse(TextOf(projection)) ?? grid.System };
        }

        if (Beside(file, Mask) is not { } mask)
        {
            return grid;
        }

        // A mask has its rows from the north.
        double[][] rows = [.. GeoTiff.ReadMask(mask, grid.X.Length, grid.Y.Length).Chunk(grid.X.Length)];
        return grid.Masked([.. (grid.Y[0] < grid.Y[^1] ? rows.Reverse() : rows).SelectMany(row => row)]);
    }

    private static IEnumerable<FileInfo> OfGrid(FileInfo file) => new[] { Projection, World, Mask, Notes }
        .Select(extension => Beside(file, extension))
        .Append(ErMapperGrid.PartnerOf(file))
        .OfType<FileInfo>();

    private static Grid WithNotes(Grid grid, FileInfo file)
    {
        XElement notes;
        try
        {
            notes = XElement.Load(XmlReader.Create(new StringReader(TextOf(file))));
        }
        catch (XmlException error)
        {
            throw new InputException($"{file}, which GDAL keeps beside a grid, is damaged. Copy it again, or remove it.", error);
        }

        string? Band(string name) => notes.Element("PAMRasterBand")?.Element(name)?.Value;
        return grid.Without(Number.Parse(Band("NoDataValue")))
            .Scaled(Number.Parse(Band("Scale")) ?? 1, Number.Parse(Band("Offset")) ?? 0) with
        {
            Unit = Band("UnitType") ?? grid.Unit,
            System = CoordinateSystem.Parse(notes.Element("SRS")?.Value ?? "") ?? grid.System,
        };
    }
}
