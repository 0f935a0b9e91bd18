using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>Turns the nodes of a grid into stations, or into points of the ground.</summary>
internal static class SurveyGrid
{
    private const double LongestLength = 1e9, LargestValue = 1e20;

    /// <summary>Names that programs give to any grid.</summary>
    private static readonly string[] Meaningless = ["z", "band1", "xarraydataarrayvariable"];

    public static Survey ReadStations(Grid grid, FileInfo file, SurveyOptions options, Anomaly anomaly)
    {
        int[] nodes = grid.Filled();
        (Places stated, double[] values) = Locate(grid, nodes, file, options);
        (Places places, int[]? kept) = SurveyWindow.Lay(stated, options, file);
        List<string> taken = [Describe(grid, stated, options)];
        (nodes, values) = kept is null ? (nodes, values) : (Array.ConvertAll(kept, i => nodes[i]), Array.ConvertAll(kept, i => values[i]));
        double[]? z = grid.Heights is not { } heights ? null
            : Elevations(heights with { System = stated.System }, [.. nodes.Select(node => grid.HeightAt(node)!.Value)], file, taken);
        if (options.Data is null)
        {
            return new Survey(places, z) { Taken = [.. taken], IsGrid = true };
        }

        (string unit, double scale) = UnitOf(grid, file, options, anomaly);
        values = Array.ConvertAll(values, value => Math.Abs(value * scale) <= LargestValue ? value * scale : throw Absurd(file));
        var survey = new Survey(places, z)
        {
            Values = values,
            Sigma = options.ResolveSigma(values),
            Lines = new int[values.Length],
            Names = new LazyNames(values.Length, node => Invariant($"the node at {places.X[node]:0.#}, {places.Y![node]:0.#}")),
            Taken = [.. taken, $"{NameOf(grid)} as {anomaly.Name} in {unit}"],
            Title = TitleOf(grid),
            IsGrid = true,
        };
        SurveyChecks.CheckSizes(survey, file, anomaly, options, statesLengthUnit: grid.Metres is not null || stated.System is not null);
        SurveyChecks.CheckForDummies(values, file.Name);
        return survey;
    }

    /// <summary>The points are as the file has them, and not yet on a plane.</summary>
    public static (Places Stated, double[] Z, List<string> Taken) ReadGround(Grid grid, FileInfo file, SurveyOptions options)
    {
        (Places stated, double[] heights) = Locate(grid, grid.Filled(), file, options);
        if (Heading.MetresIn(TitleOf(grid).Unit) is null && DataTitles.AnomalyIn(TitleOf(grid)) is { } anomaly)
        {
            throw new InputException($"{file} holds {anomaly.Name}, and elevations are needed. Give a grid of the ground.");
        }

        List<string> taken = [Describe(grid, stated, options)];
        int[] solid = SurveyChecks.WithoutVoids(heights, file);
        return (stated.Keep(solid), Elevations(grid with { System = stated.System }, [.. solid.Select(i => heights[i])], file, taken),
            taken);
    }

    public static Heading TitleOf(Grid grid) =>
        Heading.Parse(Meaningless.Contains(Heading.Spelling(grid.Name)) ? "" : grid.Name) with { Unit = Heading.Spelling(grid.Unit) };

    /// <summary>
    /// Converters often fill in a unit that belongs to nothing in the file, so one that measures no other thing is only a doubt.
    /// </summary>
    private static (string Name, double Scale) UnitOf(Grid grid, FileInfo file, SurveyOptions options, Anomaly anomaly)
    {
        if (TextFile.IsGarbled(grid.Unit) && options.DataUnit is null)
        {
            throw new InputException($"{file}: the unit '{Table.Shorten(grid.Unit)}' cannot be read. {TextFile.NotUtf8}");
        }

        Heading title = TitleOf(grid);
        bool isMeant = Anomaly.Of(title.Unit) is not null || Heading.MetresIn(title.Unit) is not null;
        if (!isMeant && options.DataUnit is null)
        {
            string cause = title.Unit.Length == 0 ? "no unit" : $"the unit '{Table.Shorten(grid.Unit)}', which is not known";
            DataTitles.RaiseUnknown($"The grid in {file.Name} states {cause}.", anomaly, anomaly.UsualUnit);
            title = title with { Name = "", Unit = "" };
        }

        return DataTitles.UnitOf(title, $"the grid in {file.Name}", options, anomaly);
    }

    private static (Places Stated, double[] Values) Locate(Grid grid, int[] nodes, FileInfo file, SurveyOptions options)
    {
        if (nodes.Length == 0)
        {
            throw new InputException($"Every node of {file} is blank. Check how it was exported.");
        }

        (double[] x, double[] y, double[] values) = grid.Nodes(nodes);
        CoordinateSystem? system = StatedSystem.Of(grid.System, statesUnit: grid.Metres is not null, file, options);
        if (grid.Metres is null && (system?.Degrees is not null || (options.LengthUnit == LengthUnit.Deg && system?.Metres is null)))
        {
            return (Places.OfAngles(x, y, system?.Degrees is null ? CoordinateSystem.LongitudeAndLatitude : system, file), values);
        }

        system = system?.Degrees is null ? system : null;
        double metres = MetresOf(grid, system, options);
        double InMetres(double place) => Math.Abs(place * metres) <= LongestLength && metres > 0 ? place * metres : throw Absurd(file);
        return (new Places(Array.ConvertAll(x, InMetres), Array.ConvertAll(y, InMetres), system), values);
    }

    /// <summary>The values of a grid of heights in metres: by its own unit, or else by that of its system.</summary>
    private static double[] Elevations(Grid grid, double[] heights, FileInfo file, List<string> taken)
    {
        double? stated = Heading.MetresIn(TitleOf(grid).Unit);
        double metres = stated * Math.Sign(grid.System?.MetresUp ?? 1) ?? StatedSystem.MetresUp(grid.System, file);
        if (stated is null && grid.Unit.Trim().Length > 0)
        {
            Finding.Raise("unknown-unit", $"{file.Name} gives its elevations in '{Table.Shorten(grid.Unit)}', which is not known. "
                + $"They were taken to be in {Places.UnitName(Math.Abs(metres))}.");
        }

        taken.Add($"{NameOf(grid)} as {(metres < 0 ? "depth" : "elevation")} in {Places.UnitName(Math.Abs(metres))}");
        return Array.ConvertAll(heights, height => Math.Abs(height) <= LongestLength ? height * metres : throw Absurd(file));
    }

    private static double MetresOf(Grid grid, CoordinateSystem? system, SurveyOptions options) =>
        grid.Metres ?? grid.System?.Metres ?? PlaceColumns.UnstatedMetres(system, options);

    private static string NameOf(Grid grid) => grid.Name.Length == 0 ? "its values" : Table.Shorten(grid.Name);

    private static string Describe(Grid grid, Places stated, SurveyOptions options) =>
        $"{stated.X.Length} nodes of a grid of {grid.X.Length} × {grid.Y.Length}, with places in "
        + (stated.AreDegrees ? "degrees" : Places.UnitName(MetresOf(grid, stated.System, options)));

    private static InputException Absurd(FileInfo file) =>
        new($"{file} holds a place or a value that is absurdly large. Check its header and its byte order.");
}
