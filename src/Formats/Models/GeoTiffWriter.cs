using System.Runtime.InteropServices;
using System.Security;
using System.Text;

namespace Chi2Plugins.Formats;

/// <summary>Writes maps of a mesh as a plain GeoTIFF, with a band for each. It takes less time than loading a library would.</summary>
internal static class GeoTiffWriter
{
    private const ushort Ascii = 2, Short = 3, Long = 4, Double = 12;
    private const int HeaderBytes = 8, EntryBytes = 12, MostPixels = 2000;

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
        int bandBytes = sizeof(float) * columns.Length * rows.Length;
        using var file = new BinaryWriter(File.Create(path));
        file.Write("II*\0"u8);
        file.Write(HeaderBytes + (bandBytes * bands.Length));
        foreach ((_, Func<int, int, double> at) in bands)
        {
            foreach (int row in rows)
            {
                Array.ForEach(columns, column => file.Write((float)at(column, row)));
            }
        }

        int[] ForEach(int value) => Array.ConvertAll(bands, _ => value);
        string Item(int band, string role, string text) => $"<Item name=\"{role.ToUpperInvariant()}\" sample=\"{band}\" role=\"{role}\">"
            + $"{SecurityElement.Escape(text)}</Item>";
        string notes = string.Concat(bands.Select((band, k) => Item(k, "description", band.Name) + Item(k, "unittype", unit)));
        WriteDirectory(file,
        [
            Longs(256, [columns.Length]), Longs(257, [rows.Length]), Shorts(258, ForEach(32)), Shorts(259, [1]), Shorts(262, [1]),
            Longs(273, [.. bands.Select((_, band) => HeaderBytes + (band * bandBytes))]), Shorts(277, [bands.Length]),
            Longs(278, [rows.Length]), Longs(279, ForEach(bandBytes)), Shorts(284, [2]),
            Shorts(338, ForEach(0)[1..]), Shorts(339, ForEach(3)),
            Doubles(GeoTiff.PixelScale, [east.Width(0), north.Width(0), 0]),
            Doubles(GeoTiff.TiePoint, [0, 0, 0, east.Edges[0], north.Edges[^1], 0]),
            .. Keys(system), Text(GeoTiff.GdalMetadata, $"<GDALMetadata>{notes}</GDALMetadata>"), Text(GeoTiff.GdalBlank, "nan"),
        ]);
    }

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
    private static Tag[] Keys(CoordinateSystem? system)
    {
        const int Projected = 1, PixelIsArea = 1;
        static Tag Directory(int model, params int[] last) =>
            Shorts(GeoKeys.DirectoryTag, [1, 1, 0, 3, GeoKeys.Model, 0, 1, model, GeoKeys.Raster, 0, 1, PixelIsArea, .. last]);
        string citation =
            $"{GeoKeys.TextMark}{string.Concat(system?.Wkt?.Select(letter => letter is < ' ' or > '~' or '|' ? ' ' : letter) ?? [])}|";
        return system switch
        {
            { Code: > 0 and < GeoKeys.UserDefined and int code } => [Directory(Projected, GeoKeys.Projected, 0, 1, code)],
            { Wkt.Length: < short.MaxValue } =>
            [
                Directory(GeoKeys.UserDefined, GeoKeys.ProjectedCitation, GeoKeys.TextsTag, citation.Length, 0),
                Text(GeoKeys.TextsTag, citation),
            ],
            _ => [],
        };
    }

    /// <summary>A value of over four bytes follows the entries, and its entry says where.</summary>
    private static void WriteDirectory(BinaryWriter file, Tag[] tags)
    {
        tags = Array.FindAll(tags, tag => tag.Count > 0);
        int next = (int)file.BaseStream.Position + sizeof(ushort) + (EntryBytes * tags.Length) + sizeof(int);
        List<byte> longer = [];
        file.Write((ushort)tags.Length);
        foreach (Tag tag in tags)
        {
            file.Write((ushort)tag.Code);
            file.Write(tag.Type);
            file.Write(tag.Count);
            if (tag.Bytes.Length > 4)
            {
                file.Write(next + longer.Count);
                longer.AddRange([.. tag.Bytes, .. new byte[tag.Bytes.Length % 2]]);
            }
            else
            {
                file.Write([.. tag.Bytes, .. new byte[4 - tag.Bytes.Length]]);
            }
        }

        file.Write(0);
        file.Write([.. longer]);
    }

    private static Tag Shorts(int code, int[] values) =>
        new(code, Short, values.Length, [.. MemoryMarshal.AsBytes<ushort>(Array.ConvertAll(values, value => (ushort)value))]);

    private static Tag Longs(int code, int[] values) => new(code, Long, values.Length, [.. MemoryMarshal.AsBytes<int>(values)]);

    private static Tag Doubles(int code, double[] values) => new(code, Double, values.Length, [.. MemoryMarshal.AsBytes<double>(values)]);

    private static Tag Text(int code, string text) =>
        new(code, Ascii, Encoding.UTF8.GetByteCount(text) + 1, Encoding.UTF8.GetBytes(text + '\0'));

    private sealed record Tag(int Code, ushort Type, int Count, byte[] Bytes);
}
