using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// Reads a basin's floor: the columns' centres, and their thickness as <c>value</c> or the floor's elevation as <c>floor</c>.
/// </summary>
internal static class FloorFile
{
    /// <param name="file">The file, in metres.</param>
    /// <param name="axes">1 along a profile, 2 over an area.</param>
    /// <param name="lay">Puts columns under the ground.</param>
    public static (Basin Basin, double[] Thickness) Read(FileInfo file, int axes, Func<Mesh, Basin> lay)
    {
        Table table = Table.Read(file);
        string[] names = axes == 1 ? ["x"] : ["x", "y"];
        (int? depths, int? floors) = (table.Find("value", "thickness", "depth"), table.Find("floor"));
        if (names.Any(name => table.Find(name) is null) || (depths ?? floors) is not int heights)
        {
            throw new InputException(
                $"{file} has {table}. Give the columns {string.Join(',', names)} and either value, the thickness, or floor.");
        }

        Basin basin = lay(new Mesh(ModelGeometry.Recover(file, BasinMesh.Coordinates(axes == 1), names).Axes));
        double[] x = table.Numbers(table.Find("x")!.Value), y = table.Numbers(table.Find(names[^1])!.Value),
            values = table.Numbers(heights);
        double[] thickness = new double[basin.Mesh.Count];
        HashSet<int> given = [];
        for (int row = 0; row < table.RowCount; row++)
        {
            int column = basin.ColumnAt(x[row], y[row]);
            thickness[column] = !given.Add(column) ? throw table.Fault(row, "a second value for one column. Remove one.")
                : depths is null ? Math.Max(0, basin.Ground[column] - values[row])
                : values[row] >= 0 ? values[row]
                : throw table.Fault(row, "the thickness is negative. Give it as a positive number, or title elevations 'floor'.");
        }

        return (basin, thickness);
    }

    /// <summary>The thickness at the centres of other columns.</summary>
    public static double[] Resample(Basin basin, double[] thickness, Mesh other) => [.. Enumerable.Range(0, other.Count)
        .Select(column => basin.ColumnAt(other.Centre(column, 0), other.Centre(column, other.Axes.Count - 1)))
        .Select(found => found < 0 ? 0 : thickness[found])];
}
