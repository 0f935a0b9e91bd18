using System.Globalization;
using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>Writes UBC-GIF 3D mesh, model and observation files.</summary>
internal static class UbcWriter
{
    /// <summary>What GRAV3D writes for a cell above the ground.</summary>
    private const double Air = -100;

    /// <summary>Writes the counts, the south-west top corner, and the widths eastward, northward and downward.</summary>
    public static void WriteMesh(string path, Mesh mesh)
    {
        (Axis east, Axis north, Axis up) = (mesh.Axes[0], mesh.Axes[1], mesh.Axes[2]);
        using StreamWriter writer = NumberRows.Create(path);
        writer.WriteLine(Invariant($"{east.Count} {north.Count} {up.Count}"));
        writer.WriteLine(Invariant(
            $"{Math.Min(east.Edges[0], east.Edges[^1])} {Math.Min(north.Edges[0], north.Edges[^1])} {Math.Max(up.Edges[0], up.Edges[^1])}"));
        foreach ((Axis axis, int[] order) in mesh.Axes.Zip(Order(mesh)))
        {
            // Twelve digits drop what rounding adds to the difference of two large coordinates.
            writer.WriteLine(string.Join(' ', order.Select(i => axis.Width(i).ToString("G12", CultureInfo.InvariantCulture))));
        }
    }

    /// <summary>Writes a value for every place in the grid: downward fastest, then eastward, then northward.</summary>
    public static void WriteModel(string path, Mesh mesh, double[] values)
    {
        int[][] order = Order(mesh);
        (int[] columns, int[] rows, int[] layers) = (order[0], order[1], order[2]);
        using StreamWriter writer = NumberRows.Create(path);
        NumberRows.Write(writer, ' ', columns.Length * rows.Length * layers.Length, index =>
        {
            (int pillar, int layer) = Math.DivRem(index, layers.Length);
            int cell = mesh.CellAt(columns[pillar % columns.Length], rows[pillar / columns.Length], layers[layer]);
            return cell < 0 ? Air : values[cell];
        });
    }

    /// <summary>Writes the header, the count, and each station's easting, northing, elevation, value and any standard deviation.</summary>
    public static void WriteObservations(string path, IReadOnlyList<string> header, double[][] stations, double[] values, double[]? sigma)
    {
        double[][] columns = sigma is null ? [.. stations, values] : [.. stations, values, sigma];
        using StreamWriter writer = NumberRows.Create(path);
        foreach (string line in header.Append(Invariant($"{values.Length}")))
        {
            writer.WriteLine(line);
        }

        NumberRows.Write(writer, ' ', values.Length, Array.ConvertAll(columns, Func<int, double> (column) => row => column[row]));
    }

    private static int[][] Order(Mesh mesh) =>
        [.. mesh.Axes.Select(
            int[] (axis, index) => [.. Enumerable.Range(0, axis.Count).OrderBy(i => index == 2 ? -axis.Centre(i) : axis.Centre(i))])];
}
