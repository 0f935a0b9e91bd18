using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The stations and the cells under the ground, checked against each other.</summary>
internal sealed record Site(Mesh Mesh, Points Stations, Terrain Ground)
{
    // In cell widths: what rounding may leave between a station and a face that it is on.
    private const double Contact = 1e-9;

    private static readonly Quantity[] Coordinates = [new("Easting", "m"), new("Northing", "m"), new("Elevation", "m")];

    /// <summary>Whether the ground rests on elevations, and not on a level that was assumed.</summary>
    public bool HasElevations { get; private init; }

    /// <summary>What the survey shows of the rock.</summary>
    public Quantity Property { get; private init; } = Quantities.Density;

    /// <summary>Ground that was only drawn through the stations is no higher than the mesh.</summary>
    private double HighestGround { get; init; } = double.PositiveInfinity;

    public static Site Lay(VolumeOptions options, Survey survey, PrismKernel kernel)
    {
        (double[] x, double[] y, JoinedSurveys joined) = (survey.X, survey.Y!, JoinedSurveys.Current());
        FileInfo? model = options.ModelThatGivesMesh();
        Mesh? recovered = joined.Mesh ?? (model is null ? null : ModelFile.ReadMesh(model, Coordinates));
        Axis[]? given = options.Mesh is null ? recovered?.Axes.ToArray() : Axes(UbcMeshFile.ReadVolume(options.Mesh));
        Terrain? topography = options.Topography is null
            ? JoinedSurveys.Lowest(joined.Grounds, survey, options.Height ?? 0)
            : ReadTopography(options.Topography, options, survey);
        bool keepsOffEdges = kernel.IsSingularOnEdges && (options.Mesh ?? model) is null;
        double[] heights =
            SensorClearance.Of(survey, options, topography is not null, keepsOffEdges ? () => VolumeDesign.Spacing(x, y) : null);
        double top = (options.Mesh ?? model) is null ? 0 : given![2].Edges[0];
        var stations =
            new Points(x, y, survey.Z ?? [.. heights.Select((height, i) => (topography?.ElevationAt(x[i], y[i]) ?? top) + height)]);
        var own = new Terrain(stations with { Z = [.. stations.Z.Zip(heights, (z, height) => z - height)] });
        Terrain ground = options.Topography is null && survey.Z is not null
            ? JoinedSurveys.Extended(topography ?? own, [own, .. joined.Grounds])
            : topography ?? own;

        Points all = joined.With(stations);
        Axis[] axes = given ?? Axes(VolumeDesign.Choose(options, all, ground, joined.ByProperty(stations, kernel.ModelQuantity)));
        var site = new Site(recovered ?? Carve(axes, all, ground, spareAll: options.Topography is null), stations, ground)
        {
            HasElevations = survey.Z is not null || topography is not null,
            Property = kernel.ModelQuantity,
            HighestGround = topography is null && survey.Clearances is null ? axes[2].Edges[0] : double.PositiveInfinity,
        };
        int air = (axes[0].Count * axes[1].Count * axes[2].Count) - site.Mesh.Count;
        if (topography is null && survey.Clearances is null && air > 0
            && (options.Mesh is not null || AreStacked(stations, axes[2].Width(0))))
        {
            Finding.Raise(
                "ground-from-stations",
                $"With no topography, the ground was drawn through the stations, and {air} cells above it were left out. "
                + "If any station lies in a borehole or in the air, give the ground with --topography.");
        }

        MeshChecks.CheckTop(site.Mesh, Heights(axes, ground));
        site.CheckStations();
        return kernel.IsSingularOnEdges ? site.AwayFromEdges() : site;
    }

    /// <summary>The elevation from which a body's depth is told.</summary>
    public double GroundAt(double x, double y) => Math.Min(Ground.ElevationAt(x, y), HighestGround);

    /// <summary>Each cell's distance below the surface through the stations or below the ground, and at least half its height.</summary>
    public double[] Depths()
    {
        double[] sensors = Heights(Mesh.Axes, new Terrain(Stations)), ground = Heights(Mesh.Axes, Ground), depths = new double[Mesh.Count];
        for (int cell = 0; cell < depths.Length; cell++)
        {
            int column = Mesh.Position(cell, 0) + (Mesh.Axes[0].Count * Mesh.Position(cell, 1));
            depths[cell] = Math.Max(Math.Max(sensors[column], ground[column]) - Mesh.Centre(cell, 2), Mesh.Width(cell, 2) / 2);
        }

        return depths;
    }

    /// <summary>Whether some lie in boreholes or in tunnels.</summary>
    public bool HasBuriedStations() =>
        Enumerable.Range(0, Stations.Count).Any(i => IsBuried(Stations, i, Ground, Mesh.Axes[2]) || IsInsideCell(i));

    public KeyValuePair<string, string> SensorHeight(bool hasTopography) => SurveyFacts.SensorHeight(
        Stations.Z.Select((z, i) => z - Ground.ElevationAt(Stations.X[i], Stations.Y[i])), hasTopography);

    /// <summary>Whether some station lies more steeply over its neighbour than ground does, and by more than a layer.</summary>
    private static bool AreStacked(Points stations, double layer)
    {
        var plan = new Numerics.NearestPoints([stations.X, stations.Y]);
        return Enumerable.Range(0, stations.Count).Any(i => plan.Around(i, 1) is [int other]
            && Math.Abs(stations.Z[i] - stations.Z[other]) > Math.Max(layer, 2 * Math.Sqrt(plan.SquaredDistance(i, other))));
    }

    public static Terrain ReadTopography(FileInfo file, SurveyOptions options, Survey survey)
    {
        (double[] x, double[] y) = (survey.X, survey.Y!);
        Survey points = GroundFile.ReadMap(file, options, survey.Frame);
        var terrain = new Terrain(new Points(points.X, points.Y!, points.Z!), isTriangulated: true)
        {
            Facts = [SurveyFacts.OfFile("Topography", file, points.Taken)],
        };
        if (x.Zip(y, terrain.Covers).Count(isCovered => !isCovered) is > 0 and int beyond)
        {
            Finding.Raise(
                "stations-beyond-topography",
                $"{beyond} of {x.Length} stations lie beyond {file.Name}. The ground there follows its nearest points.");
        }

        return terrain;
    }

    private static Axis[] Axes(double[][] edges)
    {
        OperatorPlan.RequireRoomFor(edges[0].Length - 1, edges[1].Length - 1, edges[2].Length - 1);
        return edges.All(axis => axis.All(edge => Math.Abs(edge) < 1e10) && axis.Distinct().Count() == axis.Length)
            ? [.. Coordinates.Zip(edges, (quantity, axis) => new Axis(quantity, axis))]
            : throw new InputException(
                "The mesh has cells of no size, or lies absurdly far out. Check its corner, widths, extent and depth.");
    }

    private static double[] Heights(IReadOnlyList<Axis> axes, Terrain surface) => [.. Enumerable.Range(0, axes[0].Count * axes[1].Count)
        .Select(column => surface.ElevationAt(axes[0].Centre(column % axes[0].Count), axes[1].Centre(column / axes[0].Count)))];

    // Keeps the cells whose top is under the ground. A station on a slope may still be lower than that, so the cells around it give way.
    private static Mesh Carve(Axis[] axes, Points stations, Terrain ground, bool spareAll)
    {
        double[] heights = Heights(axes, ground);
        for (int i = 0; i < stations.Count; i++)
        {
            if (spareAll || !IsBuried(stations, i, ground, axes[2]))
            {
                foreach (int column in Touching(axes[0], stations.X[i])
                    .SelectMany(_ => Touching(axes[1], stations.Y[i]), (p, q) => p + (axes[0].Count * q)))
                {
                    heights[column] = Math.Min(heights[column], stations.Z[i]);
                }
            }
        }

        double[] tops = [.. Enumerable.Range(0, axes[2].Count).Select(layer => axes[2].Edges[layer] - (Contact * axes[2].Width(layer)))];
        var mesh = new Mesh(
            axes, Enumerable.Range(0, heights.Length * tops.Length).Where(i => tops[i / heights.Length] <= heights[i % heights.Length]));
        return mesh.Count > 0 ? mesh : throw new InputException(
            "Every cell of the mesh is above the ground. Deepen the mesh, and check the sign and the unit of the elevations.");
    }

    private static bool IsBuried(Points stations, int i, Terrain ground, Axis vertical) =>
        stations.Z[i] < ground.ElevationAt(stations.X[i], stations.Y[i]) - (vertical.Width(0) / 2);

    // The two sides of a coordinate: intervals that differ on an edge, with −1 for outside.
    private static (int Before, int After) Sides(Axis axis, double coordinate) =>
        (axis.Locate(coordinate - (Contact * axis.Width(0))), axis.Locate(coordinate + (Contact * axis.Width(0))));

    private static int[] Touching(Axis axis, double coordinate) => Sides(axis, coordinate) switch
    {
        (-1, -1) => [],
        (int before, int after) => before < 0 || after < 0 || before == after ? [Math.Max(before, after)] : [before, after],
    };

    private void CheckStations()
    {
        IEnumerable<int> all = Enumerable.Range(0, Stations.Count);
        if (all.Count(i => Mesh.Axes[0].Locate(Stations.X[i]) < 0 || Mesh.Axes[1].Locate(Stations.Y[i]) < 0) is > 0 and int outside)
        {
            Finding.Raise(
                "stations-outside-mesh",
                $"{outside} of {Stations.Count} stations lie beyond the sides of the mesh. "
                + "Check its extent and the unit of length.");
        }

        if (all.Count(i => IsBuried(Stations, i, Ground, Mesh.Axes[2]) || IsInsideCell(i)) is > 0 and int buried)
        {
            Finding.Raise(
                "stations-underground",
                $"{buried} of {Stations.Count} stations lie under the ground. "
                + "Unless they are in boreholes, check the datum and unit of the elevations.");
        }
    }

    private bool IsInsideCell(int i) =>
        Mesh.CellAt(Mesh.Axes[0].Locate(Stations.X[i]), Mesh.Axes[1].Locate(Stations.Y[i]), Sides(Mesh.Axes[2], Stations.Z[i]).After) >= 0;

    private Site AwayFromEdges()
    {
        int[] singular = [.. Enumerable.Range(0, Stations.Count).Where(IsOnEdge)];
        return singular is not [int first, ..] ? this : throw new InputException(
            Invariant($"Station {first + 1} (E {Stations.X[first]}, N {Stations.Y[first]}, elevation {Stations.Z[first]})")
            + (singular.Length > 1 ? $", like {singular.Length - 1} more," : "")
            + " lies on an edge of a cell, where the field is infinite. Give the elevation of the sensor rather than of the "
            + "ground, set Problem:Height, or shift the mesh.");
    }

    private bool IsOnEdge(int i)
    {
        double[] place = [Stations.X[i], Stations.Y[i], Stations.Z[i]];
        return Mesh.Axes.Zip(place, Sides).Count(sides => sides.Before != sides.After) >= 2
            && Touching(Mesh.Axes[0], place[0]).Any(p => Touching(Mesh.Axes[1], place[1]).Any(q =>
                Touching(Mesh.Axes[2], place[2]).Any(layer => Mesh.CellAt(p, q, layer) >= 0)));
    }
}
