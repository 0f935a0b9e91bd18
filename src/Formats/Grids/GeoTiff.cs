using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;

namespace Chi2Plugins.Formats;

/// <summary>Reads GeoTIFF grids of one band. Nothing else names the library, so it is loaded only when there is one to read.</summary>
internal sealed class GeoTiff(FileInfo file, Tiff tiff)
{
    private const string OwnName = "chi2 grid";
    private const int PixelScale = 33550, TiePoint = 33922, Transformation = 34264, GeoKeys = 34735,
        GdalMetadata = 42112, GdalBlank = 42113;
    private const int ModelTypeKey = 1024, RasterTypeKey = 1025, ProjectionKey = 3072, LengthUnitKey = 3076;
    private const int Geographic = 2, PixelIsPoint = 2, UserDefined = 32767;

    public static Grid Read(FileInfo file)
    {
        ArraySegment<byte> bytes = Limits.ReadBytes(file);
        try
        {
            Tiff.SetErrorHandler(new StopAtErrors());
            using var stream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
            using Tiff tiff = Tiff.ClientOpen(OwnName, "r", stream, new TiffStream()) ?? throw new InvalidDataException();
            return new GeoTiff(file, tiff).Read();
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library throws whatever comes of the bytes that it meets.
            throw new InputException($"{file} is a damaged TIFF. Copy or save it again.", error);
        }
    }

    private Grid Read()
    {
        if (Field(TiffTag.SAMPLESPERPIXEL) != 1 || Field(TiffTag.BITSPERSAMPLE) < 8 || tiff.GetField(TiffTag.COLORMAP) is not null)
        {
            throw new InputException($"{file} is a picture, or has several bands. Save the band of values alone, with gdal_translate -b.");
        }

        (double west, double north, double dx, double dy) =
            (Array<double>(TiePoint), Array<double>(PixelScale), Array<double>(Transformation)) switch
            {
                ([double i, double j, _, double x, double y, _], [double sx, double sy, ..], _) => (x - (i * sx), y + (j * sy), sx, -sy),
                (_, _, [double sx, 0, _, double x, 0, double sy, _, double y, ..]) => (x, y, sx, sy),
                _ => throw new InputException(
                    $"{file} is a TIFF that is rotated, or does not say where it lies. Save it again with gdalwarp."),
            };
        (int columns, int rows) = (Field(TiffTag.IMAGEWIDTH), Field(TiffTag.IMAGELENGTH));
        double[] values = ReadValues(columns, rows);
        double centre = Key(RasterTypeKey) == PixelIsPoint ? 0 : 0.5;
        return new Grid(Grid.Steps(west + (centre * dx), dx, columns), Grid.Steps(north + (centre * dy), dy, rows), values)
        {
            Unit = Metadata("unittype") ?? "",
            Metres = Key(LengthUnitKey) switch { 9001 => 1, 9002 => 0.3048, 9003 => 0.3048006096, 9036 => 1000, _ => null },
            Projection = Key(ModelTypeKey) == Geographic ? Projection.Degrees
                : Key(ProjectionKey) is > 0 and < UserDefined and int code ? Projection.OfText($"EPSG:{code}")
                : null,
        }.Without(Number.Parse(Text(GdalBlank))).Scaled(Number.Parse(Metadata("scale")) ?? 1, Number.Parse(Metadata("offset")) ?? 0);
    }

    /// <summary>A strip is a tile as wide as the grid.</summary>
    private double[] ReadValues(int columns, int rows)
    {
        if (!tiff.IsCodecConfigured((Compression)Field(TiffTag.COMPRESSION)))
        {
            throw new InputException($"{file} is a TIFF with a compression that is not read. Save it with -co COMPRESS=DEFLATE.");
        }

        bool isTiled = tiff.IsTiled();
        int width = isTiled ? Field(TiffTag.TILEWIDTH) : columns;
        int height = isTiled ? Field(TiffTag.TILELENGTH) : (int)Math.Min((uint)Field(TiffTag.ROWSPERSTRIP), (uint)rows);
        var type = new NumberType(" uif"[Field(TiffTag.SAMPLEFORMAT)], Field(TiffTag.BITSPERSAMPLE) / 8);
        long most = Math.Max(Grid.CountNodes(file, columns, rows), Grid.CountNodes(file, width, height));
        if (!type.IsReadable || most * type.Size > Limits.UnpackedBytes(file.Length))
        {
            throw new InputException($"{file} declares values of an unknown type, or too many for its size. Save it again, uncompressed.");
        }

        double[] values = new double[columns * rows];
        byte[] bytes = new byte[width * height * type.Size];
        for (int top = 0, block = 0; top < rows; top += height)
        {
            for (int left = 0; left < columns; left += width, block++)
            {
                int read = isTiled ? tiff.ReadEncodedTile(block, bytes, 0, -1) : tiff.ReadEncodedStrip(block, bytes, 0, -1);
                using var source = new BinarySource(file, new MemoryStream(bytes, 0, read), read);
                for (int row = top; row < Math.Min(rows, top + height); row++)
                {
                    source.ReadNumbers(type, width).AsSpan(0, Math.Min(width, columns - left))
                        .CopyTo(values.AsSpan(left + (row * columns)));
                }
            }
        }

        return values;
    }

    private int Field(TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();

    private T[] Array<T>(int tag)
        where T : struct => MemoryMarshal.Cast<byte, T>(tiff.GetField((TiffTag)tag)?[^1].GetBytes()).ToArray();

    private string Text(int tag) => Encoding.UTF8.GetString(Array<byte>(tag)).Trim('\0', ' ');

    private int? Key(int key) => Array<ushort>(GeoKeys).Chunk(4).Skip(1).FirstOrDefault(entry => entry[0] == key && entry[1] == 0)?[3];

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
