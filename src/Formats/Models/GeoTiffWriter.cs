using System.Runtime.InteropServices;
using System.Security;
using System.Text;
using BitMiracle.LibTiff.Classic;

namespace Chi2Plugins.Formats;

/// <summary>Writes maps of a mesh as a plain GeoTIFF, with a band for each.</summary>
internal static class GeoTiffWriter
{
    private const int MostPixels = 2000;

    /// <param name="path">The file.</param>
    /// <param name="mesh">Its first two axes are east and north.</param>
    /// <param name="stations">The maps cover the cells under these, and so leave out any padding.</param>
    /// <param name="system">That of the axes, if it is known.</param>
    /// <param name="unit">That of the values.</param>
    /// <param name="bands">The name of each map, and its value at a column and a row; NaN for none.</param>
    public static void Write(
        string path, Mesh mesh, double[][]? stations, CoordinateSystem? system, string unit,
        (string Name, Func<int, int, double> At)[] bands)
    {
        (Axis east, Axis north) = (Pixels(mesh.Axes[0], stations?[0]), Pixels(mesh.Axes[1], stations?[1]));
        int[] columns = [.. Enumerable.Range(0, east.Count).Select(i => mesh.Axes[0].Locate(east.Centre(i)))];
        int[] rows = [.. Enumerable.Range(0, north.Count).Reverse().Select(j => mesh.Axes[1].Locate(north.Centre(j)))];
        using FileStream file = File.Create(path);
        using Tiff tiff = Tiff.ClientOpen(path, "w", file, new TiffStream()) ?? throw CannotWrite(path);
        tiff.SetField(TiffTag.IMAGEWIDTH, columns.Length);
        tiff.SetField(TiffTag.IMAGELENGTH, rows.Length);
        tiff.SetField(TiffTag.ROWSPERSTRIP, rows.Length);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, bands.Length);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 32);
        tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.SEPARATE);
        tiff.SetField(TiffTag.EXTRASAMPLES, bands.Length - 1, new short[bands.Length - 1]);

        string Item(int band, string role, string text) => $"<Item name=\"{role.ToUpperInvariant()}\" sample=\"{band}\" role=\"{role}\">"
            + $"{SecurityElement.Escape(text)}</Item>";
        string notes = string.Concat(bands.Select((band, k) => Item(k, "description", band.Name) + Item(k, "unittype", unit)));
        SetArray<double>(tiff, GeoTiff.PixelScale, TiffType.DOUBLE, [east.Width(0), north.Width(0), 0]);
        SetArray<double>(tiff, GeoTiff.TiePoint, TiffType.DOUBLE, [0, 0, 0, east.Edges[0], north.Edges[^1], 0]);
        SetKeys(tiff, system);
        SetText(tiff, GeoTiff.GdalMetadata, $"<GDALMetadata>{notes}</GDALMetadata>");
        SetText(tiff, GeoTiff.GdalBlank, "nan");
        for (int band = 0; band < bands.Length; band++)
        {
            float[] pixels = [.. from row in rows from column in columns select (float)bands[band].At(column, row)];
            byte[] bytes = [.. MemoryMarshal.AsBytes<float>(pixels)];
            if (tiff.WriteRawStrip(band, bytes, bytes.Length) < 0)
            {
                throw CannotWrite(path);
            }
        }

        if (!tiff.WriteDirectory())
        {
            throw CannotWrite(path);
        }
    }

    /// <summary>The library catches the stream's exceptions, and says only that it failed.</summary>
    private static IOException CannotWrite(string path) => new($"{path} cannot be written. Check that the disk has room.");

    /// <summary>Even pixels, as fine as the finest of the cells that they cover.</summary>
    private static Axis Pixels(Axis axis, double[]? stations)
    {
        (double least, double most) = stations is null ? (double.MinValue, double.MaxValue) : (stations.Min(), stations.Max());
        int[] all = [.. Enumerable.Range(0, axis.Count).OrderBy(axis.Centre)];
        int[] under = Array.FindAll(all, i => axis.Centre(i) + (axis.Width(i) / 2) > least && axis.Centre(i) - (axis.Width(i) / 2) < most);
        under = under.Length > 0 ? under : all;
        double first = axis.Centre(under[0]) - (axis.Width(under[0]) / 2), last = axis.Centre(under[^1]) + (axis.Width(under[^1]) / 2);
        return Axis.Uniform(axis.Quantity, first, last, (int)Math.Min(MostPixels, Math.Round((last - first) / under.Min(axis.Width))));
    }

    /// <summary>A system without a code is given as text, in the way that ESRI began and GDAL follows.</summary>
    private static void SetKeys(Tiff tiff, CoordinateSystem? system)
    {
        const int Projected = 1, PixelIsArea = 1;
        void SetDirectory(int model, params int[] last)
        {
            int[] keys = [1, 1, 0, 3, GeoKeys.Model, 0, 1, model, GeoKeys.Raster, 0, 1, PixelIsArea, .. last];
            SetArray(tiff, GeoKeys.DirectoryTag, TiffType.SHORT, Array.ConvertAll(keys, key => (short)key));
        }

        if (system is { Code: > 0 and < GeoKeys.UserDefined and int code })
        {
            SetDirectory(Projected, GeoKeys.Projected, 0, 1, code);
        }
        else if (system is { Wkt: { Length: < short.MaxValue } wkt })
        {
            string citation = $"{GeoKeys.TextMark}{string.Concat(wkt.Select(letter => letter is < ' ' or > '~' or '|' ? ' ' : letter))}|";
            SetDirectory(GeoKeys.UserDefined, GeoKeys.ProjectedCitation, GeoKeys.TextsTag, citation.Length, 0);
            SetText(tiff, GeoKeys.TextsTag, citation);
        }
    }

    private static void SetArray<T>(Tiff tiff, int tag, TiffType type, T[] values)
    {
        Declare(tiff, tag, type, isCounted: true);
        tiff.SetField((TiffTag)tag, values.Length, values);
    }

    private static void SetText(Tiff tiff, int tag, string text)
    {
        Declare(tiff, tag, TiffType.ASCII, isCounted: false);

        // The library writes Latin-1, and GDAL reads UTF-8.
        tiff.SetField((TiffTag)tag, Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>The library knows none of GeoTIFF's tags, nor GDAL's.</summary>
    private static void Declare(Tiff tiff, int tag, TiffType type, bool isCounted) => tiff.MergeFieldInfo(
        [new((TiffTag)tag, TiffFieldInfo.Variable, TiffFieldInfo.Variable, type, FieldBit.Custom, true, isCounted, $"Tag {tag}")], 1);
}
