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
        (Places places, double[] values) = Locate(grid, file, options, zone: null);
        string lengths = places.Degrees is null ? Places.UnitName(MetresOf(grid) ?? options.InMetres(1)) : "degrees";
        string nodes = $"{values.Length} nodes of a grid of {grid.X.Length} × {grid.Y.Length}, with places in {lengths}";
        if (options.Data is null)
        {
            return new Survey(places, null) { Taken = [nodes] };
        }

        (string unit, double scale) = UnitOf(grid, file, options, anomaly);
        values = Array.ConvertAll(values, value => Math.Abs(value * scale) <= LargestValue ? value * scale : throw Absurd(file));
        var survey = new Survey(places, null)
        {
            Values = values,
            Sigma = options.ResolveSigma(values),
            Lines = new int[values.Length],
            Names = new LazyNames(values.Length, node => Invariant($"the node at {places.X[node]:0.#}, {places.Y![node]:0.#}")),
            Taken = [nodes, $"{(grid.Name.Length == 0 ? "its values" : Table.Shorten(grid.Name))} as {anomaly.Name} in {unit}"],
        };
        SurveyChecks.CheckSizes(
            survey, file, anomaly, options.LengthUnit != LengthUnit.M || MetresOf(grid) is not null || places.Degrees is not null);
        SurveyChecks.CheckForDummies(values, file.Name);
        return survey;
    }

    /// <summary>Elevations are in metres unless the grid says otherwise, whatever the unit of its places.</summary>
    public static Survey ReadGround(Grid grid, FileInfo file, SurveyOptions options, UtmZone? zone)
    {
        (Places places, double[] heights) = Locate(grid, file, options, zone);
        double metres = Heading.MetresIn(TitleOf(grid).Unit) ?? (DataTitles.AnomalyIn(TitleOf(grid)) is not { } anomaly ? 1
            : throw new InputException($"{file} holds {anomaly.Name}, and elevations are needed. Give a grid of the ground."));
        SurveyChecks.CheckForDummies(heights, file.Name);
        return new Survey(
            places, Array.ConvertAll(heights, height => Math.Abs(height) <= LongestLength ? height * metres : throw Absurd(file)));
    }

    public static Heading TitleOf(Grid grid) =>
        Heading.Parse(Meaningless.Contains(Heading.Spelling(grid.Name)) ? "" : grid.Name) with { Unit = Heading.Spelling(grid.Unit) };

    /// <summary>
    /// Converters often fill in a unit that belongs to nothing in the file, so one that measures no other thing is only a doubt.
    /// </summary>
    private static (string Name, double Scale) UnitOf(Grid grid, FileInfo file, SurveyOptions options, Anomaly anomaly)
    {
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

    private static (Places Places, double[] Values) Locate(Grid grid, FileInfo file, SurveyOptions options, UtmZone? zone)
    {
        (double[] x, double[] y, double[] values) = grid.Nodes();
        if (values.Length == 0)
        {
            throw new InputException($"Every node of {file} is blank. Check how it was exported.");
        }

        if (grid.Projection == Projection.Degrees
            || (options.LengthUnit == LengthUnit.Deg && grid.Projection is null && grid.Metres is null))
        {
            return (Places.FromDegrees(x, y, file, zone), values);
        }

        double metres = MetresOf(grid) ?? options.InMetres(1);
        double InMetres(double place) => Math.Abs(place * metres) <= LongestLength && metres > 0 ? place * metres : throw Absurd(file);
        Projection? projection = metres == 1 || grid.Projection is null
            ? grid.Projection
            : new($"{grid.Projection.Name}, converted to metres");
        return (new Places(Array.ConvertAll(x, InMetres), Array.ConvertAll(y, InMetres), projection), values);
    }

    private static double? MetresOf(Grid grid) => grid.Metres ?? grid.Projection?.Metres;

    private static InputException Absurd(FileInfo file) =>
        new($"{file} holds a place or a value that is absurdly large. Check its header and its byte order.");
}
