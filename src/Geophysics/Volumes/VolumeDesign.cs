using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Chooses cell edges from the stations and whatever the user fixed, by rules that hold in any unit of length.</summary>
internal static class VolumeDesign
{
    private const int FewestColumns = 400, OrdinaryColumns = 2000, ColumnsPerStation = 2, MostLayers = 26;

    /// <summary>The most cells to choose, however much memory there is: a few minutes' work.</summary>
    private const int MostCells = 700_000;

    /// <summary>The share of the sensors' height under which finer cells resolve no more.</summary>
    private const double CellPerHeight = 0.75;

    private const int FewestGridded = 256, MostCellsPerStep = 4, FewestPadding = 4, MostPadding = 16;
    private const double DepthPerWidth = 0.4, PaddingPerWidth = 0.2, TopLayerPerColumn = 0.5, Narrowest = 0.1, SparsestGrid = 0.25;

    /// <summary>Eastings and northings that rise, and elevations that fall.</summary>
    /// <param name="options">What the user fixed.</param>
    /// <param name="stations">All the stations.</param>
    /// <param name="ground">The ground.</param>
    /// <param name="surveys">Those of each property, if there are several. The cells suit the one that is resolved best.</param>
    public static double[][] Choose(VolumeOptions options, Points stations, Terrain ground, Points[]? surveys = null)
    {
        int[]? grid = options.GridCounts();
        if (grid is not (null or [> 0, > 0, > 0]))
        {
            throw new InputException(
                $"Problem:Grid is '{options.Grid}'. Give cells eastwards, northwards and downwards, such as 40x40x15.");
        }

        Side[]? extent = ReadExtent(options);
        Side[] area = extent ?? Bounds(stations.X, stations.Y);
        double width = Math.Sqrt(area[0].Length * area[1].Length);
        if (width == 0)
        {
            throw new InputException("All stations are at one place, which gives the mesh no width. Check them, or set Problem:Extent.");
        }

        double cell = options.CellInMetres() ?? (surveys ?? [stations]).Min(each => CellFor(each, ground, width));
        Lattice[]? lattices = grid is null && options.Cell is null ? FindLattices(stations, cell) : null;
        OperatorPlan.RequireRoomFor(Math.Ceiling(area[0].Length / cell), Math.Ceiling(area[1].Length / cell), 1);
        if (grid is not null)
        {
            OperatorPlan.RequireRoomFor(grid[0], grid[1], grid[2]);
        }

        double[][] plan = [.. area.Select((side, axis) =>
            grid is not null ? Equal(side, grid[axis], widen: extent is null)
            : lattices is not null ? Aligned(side, lattices[axis], Math.Min(cell, Spacing(stations.X, stations.Y)))
            : Padded(extent is null ? side.Widened(cell / 2) : side, cell, width))];
        OperatorPlan.RequireRoomFor(plan[0].Length - 1, plan[1].Length - 1, 1);

        double[] heights = [.. Centres(plan[1]).SelectMany(_ => Centres(plan[0]), (y, x) => ground.ElevationAt(x, y))];
        double top = heights.Max(), relief = top - heights.Min(), total = options.DepthInMetres() ?? (relief + (width * DepthPerWidth));
        double thinnest = TopLayerPerColumn * plan.Min(edges => edges.Zip(edges.Skip(1), (a, b) => b - a).Min());
        double[] depths = grid is null ? CellEdges.Layers(thinnest, relief, total, MostLayers) : CellEdges.Even(0, total, grid[2]);
        return [.. plan, Array.ConvertAll(depths, below => top - below)];
    }

    /// <summary>The side of the square that each station would have to itself.</summary>
    public static double Spacing(double[] x, double[] y) =>
        Math.Sqrt(Bounds(x, y).Aggregate(1.0, (area, side) => area * side.Length) / x.Length);

    /// <summary>
    /// Two columns for each station; but beyond an ordinary mesh, no finer than the sensors' height and the memory allow.
    /// </summary>
    private static double CellFor(Points stations, Terrain ground, double width)
    {
        double affordable = Math.Min(MostCells, MemoryBudget.Bytes / 2.0 / MemoryBudget.SolverBytesPerCell) / MostLayers;
        double Cell(double mostColumns) =>
            width / Math.Sqrt(Math.Max(FewestColumns, Math.Min(ColumnsPerStation * stations.Count, mostColumns)));
        double[] heights = [.. Enumerable.Range(0, stations.Count).Where(i => i % (1 + (stations.Count / 1000)) == 0)
            .Select(i => stations.Z[i] - ground.ElevationAt(stations.X[i], stations.Y[i]))];
        return Math.Max(Cell(affordable), Math.Min(Cell(OrdinaryColumns), CellPerHeight * OrderStatistics.Median(heights)));
    }

    private static Side[]? ReadExtent(VolumeOptions options)
    {
        double[] ends = Array.ConvertAll(options.Extent ?? [], options.InMetres);
        Side[] extent = ends.Length is 2 or 4 ? [new(ends[0], ends[1]), new(ends[^2], ends[^1])] : [default];
        return ends.Length == 0 ? null : extent.All(side => side.Length is > 0 and < 1e10) ? extent : throw new InputException(
            "Problem:Extent needs west, east, south and north, or two ends that serve both ways. Give the lesser of each pair first.");
    }

    // Stations along a line are given some breadth.
    private static Side[] Bounds(double[] x, double[] y)
    {
        Side[] sides = [new(x.Min(), x.Max()), new(y.Min(), y.Max())];
        double least = Narrowest * sides.Max(side => side.Length);
        return Array.ConvertAll(sides, side => side.Widened(Math.Max(0, least - side.Length) / 2));
    }

    // A survey that fills a level grid gets cells in step with it, which spares the corrections, unless it is small or too fine.
    private static Lattice[]? FindLattices(Points stations, double cell) =>
        stations.Count >= FewestGridded && StationGrid.IsLevel(stations, cell) && Lattice.Find(stations.X) is { } x
        && Lattice.Find(stations.Y) is { } y && stations.Count >= SparsestGrid * x.Count * y.Count
        && cell < 1.3 * Math.Sqrt(x.Spacing * y.Spacing) ? [x, y] : null;

    // Widened, the end stations lie over the centres of the end cells.
    private static double[] Equal(Side side, int count, bool widen)
    {
        side = widen && count > 1 ? side.Widened(side.Length / (count - 1) / 2) : side;
        return CellEdges.Even(side.From, side.To, count);
    }

    private static double[] Padded(Side side, double cell, double width) =>
        CellEdges.Padded(
            side.From, side.To, (int)Math.Clamp(Math.Round(side.Length / cell * CellEdges.Slack), 1, int.MaxValue),
                width * PaddingPerWidth);

    private static double[] Aligned(Side side, Lattice stations, double wanted)
    {
        double cell = stations.Spacing / Math.Clamp(Math.Round(stations.Spacing / wanted * CellEdges.Slack), 1, MostCellsPerStep);
        double first = Math.Round((side.From - stations.Greatest) / cell), last = Math.Round((side.To - stations.Greatest) / cell);
        double padding = Math.Clamp(Math.Round((last - first) * PaddingPerWidth / 2), FewestPadding, MostPadding);
        double count = last - first + 1 + (2 * padding), from = stations.Greatest + ((first - padding - 0.5) * cell);
        OperatorPlan.RequireRoomFor(count, 1, 1);
        return CellEdges.Even(from, from + (count * cell), (int)count);
    }

    private static IEnumerable<double> Centres(double[] edges) => edges.Zip(edges.Skip(1), (a, b) => (a + b) / 2);

    private readonly record struct Side(double From, double To)
    {
        public double Length => To - From;

        public Side Widened(double margin) => new(From - margin, To + margin);
    }
}
