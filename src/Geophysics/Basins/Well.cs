using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>A well or an outcrop.</summary>
/// <param name="X">Its distance along the profile, or its easting.</param>
/// <param name="Y">Its northing; zero along a profile.</param>
/// <param name="Column">The column that holds it.</param>
/// <param name="Depth">How far it went below that column's ground.</param>
/// <param name="Reached">Whether it met bedrock there. If not, the floor lies deeper.</param>
internal sealed record Well(double X, double Y, int Column, double Depth, bool Reached)
{
    public static Well[] Read(FileInfo file, Basin basin, Survey survey, SurveyOptions options)
    {
        Table table = Table.Read(file);
        (int? depths, int? elevations) =
            (table.Find("depth", "thickness", "depth to bedrock"), table.Find(["floor", "bedrock", .. PlaceColumns.Elevations]));
        int heights = depths ?? elevations
            ?? throw new InputException($"{file} has {table}. Give the bedrock's 'depth' below the ground, or its 'elevation', in metres.");
        (double[] x, double[] y) = survey.Locate(table, file, options);
        double[] values = Array.ConvertAll(table.Numbers(heights), value => value * (table.Metres(heights) ?? 1));
        int? flags = table.Find("reached", "reached bedrock");
        List<Well> wells = [];
        for (int row = 0; row < table.RowCount; row++)
        {
            if (depths is not null && values[row] < 0)
            {
                throw table.Fault(row, "the depth is negative. Give depths down from the ground, or title the column 'elevation'.");
            }

            if (basin.ColumnAt(x[row], y[row]) is >= 0 and int column)
            {
                double depth = depths is null ? Math.Max(0, basin.Ground[column] - values[row]) : values[row];
                wells.Add(new Well(x[row], y[row], column, depth, flags is not int each || table.IsYes(row, each)));
            }
        }

        if (wells.Count < table.RowCount)
        {
            Finding.Raise("wells-outside-mesh", Invariant($"{table.RowCount - wells.Count} of the {table.RowCount} wells in {file.Name} ")
                + "lie beyond the mesh, and were left out. Check their places and unit, or widen the mesh (--extent).");
        }

        return [.. wells];
    }

    /// <summary>The bounds on each column's thickness. Wells that share a column fix it at their mean.</summary>
    public static (double[] Lower, double[] Upper) Bounds(Basin basin)
    {
        double[] lower = new double[basin.Mesh.Count], upper = [.. lower.Select(_ => basin.GreatestDepth)];
        foreach (IGrouping<int, Well> wells in basin.Wells.GroupBy(well => well.Column))
        {
            double[] met = [.. wells.Where(well => well.Reached).Select(well => well.Depth)];
            double least = wells.Where(well => !well.Reached).Select(well => well.Depth).DefaultIfEmpty().Max();
            lower[wells.Key] = Math.Min(basin.GreatestDepth, Math.Max(least, met.DefaultIfEmpty().Average()));
            upper[wells.Key] = met.Length > 0 ? lower[wells.Key] : upper[wells.Key];
        }

        return (lower, upper);
    }
}
