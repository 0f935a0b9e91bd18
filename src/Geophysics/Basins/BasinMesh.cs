using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>Chooses a basin's columns: equal ones, somewhat finer than the stations, which reach a little beyond them.</summary>
internal static class BasinMesh
{
    private const double Margin = 0.08;
    private const int FewestAlongLine = 60, MostAlongLine = 240, FewestAcrossArea = 24, MostAcrossArea = 200;

    public static Quantity[] Coordinates(bool isProfile) =>
        isProfile ? [new("Distance", "m")] : [new("Easting", "m"), new("Northing", "m")];

    /// <param name="options">May fix the numbers of columns, their width and their extent.</param>
    /// <param name="places">The stations' coordinates in plan.</param>
    public static Mesh Design(SurveyOptions options, double[][] places)
    {
        bool isProfile = places.Length == 1;
        if (options.Mesh is not null || options.Depth is not null)
        {
            throw new InputException(
                "A basin has columns, not cells. Leave out --mesh and --depth; --grid, --cell and --extent shape them.");
        }

        int[]? counts = options.GridCounts();
        if (counts is not null && (counts.Length != places.Length || counts.Min() < 2))
        {
            throw new InputException(
                $"Problem:Grid is '{options.Grid}'. Give the number of columns, such as {(isProfile ? "80" : "60x40")}.");
        }

        (double From, double To)[] sides = [.. places.Select((_, axis) => Side(options, places, axis))];
        double width = options.CellInMetres() ?? (isProfile
            ? (sides[0].To - sides[0].From) / Math.Clamp(1.2 * places[0].Length, FewestAlongLine, MostAlongLine)
            : Math.Sqrt((sides[0].To - sides[0].From) * (sides[1].To - sides[1].From))
                / Math.Clamp(Math.Sqrt(2.5 * places[0].Length), FewestAcrossArea, MostAcrossArea));
        double[] wanted =
            [.. sides.Select((side, axis) => counts?[axis] ?? Math.Max(2, Math.Round((side.To - side.From) / width * CellEdges.Slack)))];
        OperatorPlan.RequireRoomFor(wanted[0], isProfile ? 1 : wanted[1], isProfile ? places[0].Length / 16 : 2);
        return new Mesh(
            Coordinates(isProfile).Select((quantity, axis) => Axis.Uniform(quantity, sides[axis].From, sides[axis].To, (int)wanted[axis])));
    }

    private static (double From, double To) Side(SurveyOptions options, double[][] places, int axis)
    {
        double[] ends = Array.ConvertAll(options.Extent ?? [], options.InMetres);
        double margin = Margin * places.Max(each => each.Max() - each.Min());
        (double from, double to) = ends.Length == 0 ? (places[axis].Min() - margin, places[axis].Max() + margin)
            : ends.Length == 2 ? (ends[0], ends[1])
            : ends.Length == 2 * places.Length ? (ends[2 * axis], ends[(2 * axis) + 1])
            : (0, 0);
        return to - from is > 0 and < 1e10 ? (from, to) : throw new InputException(
            "The columns have no width. Check the stations' places, or give Problem:Extent as a lesser and a greater end for each axis.");
    }
}
