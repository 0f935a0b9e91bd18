using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;

namespace Chi2Plugins.Formats;

/// <summary>Reads GeoTIFF grids of one band. The library is loaded only when there is one to read.</summary>
internal sealed class GeoTiff(FileInfo file, Tiff tiff)
{
    public const int PixelScale = 33550, TiePoint = 33922, GdalMetadata = 42112, GdalBlank = 42113;

    private const string OwnName = "chi2 grid";
    private const int Transformation = 34264;

    private readonly TiffPixels pixels = new(file, tiff);

    public static Grid Read(FileInfo file) => Open(file, tiff => new GeoTiff(file, tiff).Read());

    /// <summary>The file that GDAL keeps beside a grid, with 0 for each blank node.</summary>
    public static double[] ReadMask(FileInfo file, int columns, int rows) => Open(file, tiff =>
        new TiffPixels(file, tiff) is var mask && (mask.Columns, mask.Rows) == (columns, rows) ? Written(mask.Read())
        : throw new InputException($"{file} is the mask of a grid of another size. Remove it."));

    private static double[] Written(double[] mask) => System.Array.ConvertAll(mask, value => double.IsNaN(value) ? 0 : value);

    private static T Open<T>(FileInfo file, Func<Tiff, T> read)
    {
        ArraySegment<byte> bytes = Limits.ReadBytes(file);
        try
        {
            Tiff.SetErrorHandler(new StopAtErrors());
            using var stream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
            using Tiff tiff = Tiff.ClientOpen(OwnName, "r", stream, new TiffStream()) ?? throw new InvalidDataException();
            return read(tiff);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library throws whatever comes of the bytes that it meets.
            throw new InputException($"{file} is a damaged TIFF. Copy or save it again.", error);
        }
    }

    private Grid Read()
    {
        if (pixels.Field(TiffTag.SAMPLESPERPIXEL) != 1 || pixels.Field(TiffTag.BITSPERSAMPLE) == 1
            || tiff.GetField(TiffTag.COLORMAP) is not null)
        {
            throw new InputException($"{file} is a picture, or has several bands. Save the band of values alone, with gdal_translate -b.");
        }

        var keys = new GeoKeys(Array<ushort>(GeoKeys.DirectoryTag), Array<double>(GeoKeys.RealsTag), Text(GeoKeys.TextsTag));
        (double west, double north, double dx, double dy) = FirstNode(keys.TiesNode ? 0 : 0.5);
        (double[] values, CoordinateSystem? system) = (pixels.Read(), keys.System());

        // With a vertical system, the tags that place the grid scale its values too.
        (double scale, double offset) = (system?.MetresUp, Array<double>(PixelScale), Array<double>(TiePoint))
            is (not null, [_, _, not 0 and double sz], [_, _, double k, _, _, double z]) ? (sz, z - (k * sz)) : (1, 0);
        Grid grid = new Grid(Grid.Steps(west, dx, pixels.Columns), Grid.Steps(north, dy, pixels.Rows), values)
        {
            Unit = Metadata("unittype") ?? "",
            System = system,
        }.Without(Number.Parse(Text(GdalBlank)))
            .Scaled(Number.Parse(Metadata("scale")) ?? scale, Number.Parse(Metadata("offset")) ?? offset);
        while (tiff.ReadDirectory())
        {
            if (pixels.Field(TiffTag.SUBFILETYPE) == (int)FileType.MASK && (pixels.Columns, pixels.Rows) == (grid.X.Length, grid.Y.Length))
            {
                return grid.Masked(Written(pixels.Read()));
            }
        }

        return grid;
    }

    /// <summary>
    /// The place of the first value and the steps from it, given how many cells it lies from the point that the tags tie.
    /// </summary>
    private (double X, double Y, double Dx, double Dy) FirstNode(double offset) =>
        (Array<double>(TiePoint), Array<double>(PixelScale), Array<double>(Transformation)) switch
        {
            ([double i, double j, _, double x, double y, _], [double sx, double sy, ..], _) =>
                (x + ((offset - i) * sx), y - ((offset - j) * sy), sx, -sy),
            (_, _, [double sx, 0, _, double x, 0, double sy, _, double y, ..]) => (x + (offset * sx), y + (offset * sy), sx, sy),
            ([], _, []) when WorldFile() is [double sx, 0, 0, double sy, double x, double y] => (x, y, sx, sy),
            _ => throw new InputException($"{file} is a TIFF that is rotated, or does not say where it lies. Save it again with gdalwarp."),
        };

    private double?[] WorldFile() => SideFiles.Beside(file, SideFiles.World) is { } world
        ? [.. GridText.Words(SideFiles.TextOf(world)).Select(word => Number.Parse(word))]
        : [];

    private T[] Array<T>(int tag)
        where T : struct => MemoryMarshal.Cast<byte, T>(tiff.GetField((TiffTag)tag)?[^1].GetBytes()).ToArray();

    private string Text(int tag) => Encoding.UTF8.GetString(Array<byte>(tag)).Trim('\0', ' ');

    private string? Metadata(string role) => Text(GdalMetadata) is { Length: > 0 } xml
        ? XElement.Parse(xml).Elements().FirstOrDefault(item => (string?)item.Attribute("role") == role)?.Value
        : null;

    /// <summary>The library would otherwise write to the console of every tag that it does not know, and read on through damage.</summary>
    private sealed class StopAtErrors : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
            if (tif?.FileName() == OwnName)
            {
                throw new InvalidDataException(format);
            }
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
