namespace Chi2Plugins.Formats;

/// <summary>Finds the grid among the variables of a NetCDF file, by the CF conventions.</summary>
internal sealed class NetCdfGrid(FileInfo file, NetCdfVariable[] variables)
{
    /// <summary>The attributes of a grid mapping that are parameters of the maps that are computed.</summary>
    private static readonly string[] Parameters =
    [
        "false_easting", "false_northing", "latitude_of_projection_origin", "longitude_of_projection_origin",
        "longitude_of_central_meridian", "straight_vertical_longitude_from_pole", "scale_factor_at_central_meridian",
        "scale_factor_at_projection_origin", "azimuth_of_central_line",
    ];

    /// <summary>Those that state a whole system, as text.</summary>
    private static readonly string[] Statements = ["crs_wkt", "spatial_ref", "epsg_code", "projection"];

    public static Grid Choose(FileInfo file, NetCdfVariable[] variables, string? wanted) => new NetCdfGrid(file, variables).Read(wanted);

    private static bool RunsEast(NetCdfVariable axis) => axis.Text("axis") == "X" || PlaceColumns.RunsEast(axis.Name)
        || axis.Text("standard_name") is "projection_x_coordinate" or "longitude" or "grid_longitude"
        || Heading.Spelling(axis.Text("units")) is "degreeseast" or "degreeeast" or "degreese" or "degreee";

    private static bool IsAngle(NetCdfVariable axis) => axis.Text("units").StartsWith("degree", StringComparison.OrdinalIgnoreCase)
        || (PlaceColumns.IsLongitude(axis.Name) && Heading.MetresIn(Heading.Spelling(axis.Text("units"))) is null);

    private static double[] Transposed(double[] values, int rows) =>
        [.. Enumerable.Range(0, values.Length).Select(node => values[(node / rows) + (values.Length / rows * (node % rows))])];

    private Grid Read(string? wanted)
    {
        NetCdfVariable chosen = Find(wanted);
        (NetCdfVariable slow, NetCdfVariable fast) = (AxesOf(chosen)[0], AxesOf(chosen)[1]);
        Grid.CountNodes(file, fast.Dimensions[0].Length, slow.Dimensions[0].Length);
        bool isTurned = RunsEast(slow) && !RunsEast(fast);
        (NetCdfVariable east, NetCdfVariable north) = isTurned ? (slow, fast) : (fast, slow);
        double[] EastFastest(NetCdfVariable variable, int columns) =>
            variable.Spans is [var first, _] && first.Name == east.Name ? Transposed(variable.Unpacked(), columns) : variable.Unpacked();
        Grid Of(NetCdfVariable variable, double[] x, double[] y) =>
            new(x, y, EastFastest(variable, x.Length)) { Name = variable.Name, Unit = variable.Text("units") };

        double? metres = IsAngle(east) ? null : Grid.MetresIn(east.Text("units"), file);
        double stretch = (IsAngle(east) ? null : Heading.MetresIn(Heading.Spelling(north.Text("units"))) / metres) ?? 1;
        CoordinateSystem? system = SystemOf(chosen, metres ?? 1);
        return Of(chosen, east.Unpacked(), Array.ConvertAll(north.Unpacked(), place => stretch * place)) with
        {
            Metres = metres,
            System = IsAngle(east) && system?.Degrees is null ? Angular(system) : system,
            Heights = HeightsOf(chosen) is { } heights ? Of(heights, new double[east.Dimensions[0].Length], []) : null,
        };
    }

    /// <summary>Degrees about a rotated pole give lengths as well as any, but neither north nor the place on the Earth.</summary>
    private CoordinateSystem Angular(CoordinateSystem? stated)
    {
        if (stated is { IsUnderstood: false })
        {
            Finding.Raise("unknown-projection", $"{file.Name} is in degrees of '{stated.Title}'. They were taken for longitudes and "
                + "latitudes. If they are not, warp it to UTM.");
        }

        return CoordinateSystem.LongitudeAndLatitude;
    }

    private NetCdfVariable Find(string? wanted)
    {
        string[] auxiliary = [.. variables.SelectMany(each => GridText.Words(each.Text("coordinates")))];
        NetCdfVariable[] grids = Array.FindAll(variables, each => each.Spans.Length == 2 && AxesOf(each).Length == 2
            && !PlaceColumns.NamesAPlace(each.Name));
        NetCdfVariable[] fitting = Array.FindAll(
            grids, each => wanted is null ? !auxiliary.Contains(each.Name) : each.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (grids.Length == 0)
        {
            throw new InputException(
                $"{file} holds no grid with two coordinate variables. Save a grid as CF NetCDF or GeoTIFF, or a matrix as NPY or MAT.");
        }

        return fitting is [NetCdfVariable only] ? only : throw GridFile.Ambiguous(file, grids.Select(each => each.Name));
    }

    private NetCdfVariable[] AxesOf(NetCdfVariable variable) => [.. variable.Spans
        .Select(span => Array.Find(variables, axis => axis.Name == span.Name && axis.Dimensions is [var only] && only == span))
        .OfType<NetCdfVariable>()];

    /// <summary>A coordinate of the grid that is an elevation: one that it names, or an axis of one step.</summary>
    private NetCdfVariable? HeightsOf(NetCdfVariable grid) => GridText.Words(grid.Text("coordinates"))
        .Concat(grid.Dimensions.Except(grid.Spans).Select(dimension => dimension.Name))
        .SelectMany(name => variables.Where(each => each.Name == name && each != grid))
        .FirstOrDefault(each => (each.Spans is [] || each.Spans.ToHashSet().SetEquals(grid.Spans)) && each.Text("positive") != "down"
            && (HeightTitles.IsElevation(Heading.Parse(each.Name)) || HeightTitles.IsElevation(Heading.Parse(each.Text("standard_name")))));

    /// <summary>A mapping's false easting is in the unit of the axes.</summary>
    private CoordinateSystem? SystemOf(NetCdfVariable grid, double metres)
    {
        if (Array.Find(variables, each => each.Name == grid.Text("grid_mapping").Split(':')[0]) is not { } mapping)
        {
            return null;
        }

        CoordinateSystem?[] stated = Array.ConvertAll(Statements, name => CoordinateSystem.Parse(mapping.Text(name)));
        string method = mapping.Text("grid_mapping_name");
        double radius = mapping.Number("semi_major_axis") ?? mapping.Number("earth_radius") ?? Datum.Wgs84.Radius;
        double inverse = mapping.Number("inverse_flattening") ?? (mapping.Number("semi_minor_axis") is double polar
            ? Datum.InverseFlatteningOf(radius, polar)
            : mapping.Number("earth_radius") is null ? Datum.Wgs84.InverseFlattening : 0);
        var datum = new Datum(radius, inverse) { Meridian = mapping.Number("longitude_of_prime_meridian") ?? 0 };
        IEnumerable<(string, double)> parameters = Parameters
            .SelectMany(name => mapping.Numbers(name).Take(1).Select(value => (name, value * (MapProjection.IsLength(name) ? metres : 1))))
            .Concat(((string[])["parallel 1", "parallel 2"]).Zip(mapping.Numbers("standard_parallel")));
        CoordinateSystem? own = method.Length == 0 ? null
            : method == "latitude_longitude" ? CoordinateSystem.LongitudeAndLatitude with { Datum = datum }
            : MapProjection.Named(method, datum, parameters) is { } map ? new(method) { Datum = datum, Metres = 1, Map = map }
            : new(method);
        return stated.Append(own).OfType<CoordinateSystem>().OrderByDescending(system => system.IsUnderstood).FirstOrDefault();
    }
}
