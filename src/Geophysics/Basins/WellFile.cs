using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The wells of a table that lie over a basin, and which of its columns were taken.</summary>
internal sealed record WellFile(Well[] Wells, KeyValuePair<string, string>[] Facts)
{
    private static readonly string[] Floors = ["bedrock", "basement", "floor", "rockhead"], Depths = ["depth", "thickness"];
    private static readonly string[] Arrivals = ["reached", "reaches", "hit", "met", "intersected", "penetrated"];

    public static WellFile Read(FileInfo file, Basin basin, Survey survey, SurveyOptions options)
    {
        Table table = Table.Read(file);
        int? flags = Find(table, table.TitledColumns, Arrivals);
        (int heights, bool areDepths) = FindHeights(table, [.. table.NumericColumns.Where(column => column != flags)], file);
        (double[] x, double[] y, int[] placed, string[] taken) = survey.Locate(table, file, options);
        double metres = table.Metres(heights) ?? 1;
        double[] values = table.Lengths(heights, metres);
        List<Well> wells = [];
        for (int row = 0; row < table.RowCount; row++)
        {
            if (areDepths && values[row] < 0)
            {
                throw table.Fault(row, "the depth is negative. Give depths down from the ground, or title the column 'elevation'.");
            }

            if (double.IsFinite(x[row]) && basin.ColumnAt(x[row], y[row]) is >= 0 and int column)
            {
                double depth = areDepths ? values[row] : Math.Max(0, basin.Ground[column] - values[row]);
                wells.Add(new Well(x[row], y[row], column, depth, flags is not int each || table.IsYes(row, each)));
            }
        }

        if (wells.Count < table.RowCount)
        {
            Finding.Raise("wells-outside-mesh", Invariant($"{table.RowCount - wells.Count} of the {table.RowCount} wells in {file.Name} ")
                + "lie beyond the mesh, and were left out. Check their places and unit, or widen the mesh (--extent).");
        }

        List<string> said =
            [.. taken, table.Took(heights, $"the bedrock's {(areDepths ? "depth" : "elevation")}", Places.UnitName(metres))];
        said.AddRange(flags is int reached ? [$"{table.Describe(reached)} as whether a well reached it"] : []);
        int[] left = [.. table.TitledColumns.Except([.. placed, heights, flags ?? heights]).Take(12)];
        said.AddRange(left is [] ? [] : [$"not {string.Join(", ", left.Select(table.Describe))}"]);
        return new([.. wells], [SurveyFacts.OfFile("Wells", file, said)]);
    }

    /// <summary>
    /// A title that names the bedrock comes first, since a bare elevation may be the collar's and a bare depth the hole's.
    /// </summary>
    private static (int Column, bool AreDepths) FindHeights(Table table, int[] columns, FileInfo file)
    {
        int[] named = [.. columns.Where(column => table.Title(column).Words.Intersect(Floors).Any())];
        int? depth = Find(table, named, Depths) ?? table.Find([.. Depths, "depth to bedrock"]);
        int? elevation = Find(table, named, Floors);
        depth ??= elevation is null ? Find(table, columns, ["thickness"]) : null;
        if ((depth ?? elevation) is int plain)
        {
            return (plain, depth is not null);
        }

        if (Find(table, columns, Depths) is int other)
        {
            throw new InputException($"{file}: {table.Describe(other)} may be the depth of the bedrock or of the hole. Title the "
                + "bedrock's depth 'depth_to_bedrock', or its elevation 'bedrock_elevation'.");
        }

        return (table.Find(HeightTitles.Elevations) ?? throw new InputException(
            $"{file} has {table}. Give the bedrock's 'depth' below the ground, or its 'elevation', in metres."), false);
    }

    private static int? Find(Table table, IEnumerable<int> columns, string[] words) =>
        columns.Cast<int?>().FirstOrDefault(column => table.Title(column!.Value).Words.Intersect(words).Any());
}
