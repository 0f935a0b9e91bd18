namespace Chi2Plugins.Formats;

/// <summary>Finds the columns of a survey over an area: as the options say, or else by title, or else by position.</summary>
internal static class MapColumns
{
    public static readonly string[] Eastings = ["easting", "east", "x", "e", "utm e", "utm x", "x utm", "utm easting", "eastings"];
    public static readonly string[] Northings = ["northing", "north", "y", "n", "utm n", "utm y", "y utm", "utm northing", "northings"];

    private const string Mend =
        "Title the columns x, y, z, value and sigma, or set Problem:XColumn, YColumn, ZColumn, ValueColumn and SigmaColumn.";

    public static SurveyColumns Find(Table table, FileInfo file, SurveyOptions options, string? yColumn, Anomaly anomaly)
    {
        int? x = options.XColumn is null ? table.Find(Eastings) : table.Choose(options.XColumn);
        int? y = yColumn is null ? table.Find(Northings) : table.Choose(yColumn);
        int? z = options.ZColumn is null ? table.Find(SurveyColumns.Elevations) : table.Choose(options.ZColumn);
        bool needsValues = options.Data is not null;
        int? value = needsValues ? SurveyColumns.FindAnomaly(table, file, options, anomaly) : null;
        int? sigma = needsValues ? options.FindSigmaColumn(table) : null, label = table.Find(SurveyColumns.Labels);
        int[] rest = [.. table.NumericColumns.Where(column => !new[] { x, y, z, value, sigma, label }.Contains(column))];
        InputException Unclear() =>
            new($"{file}: cannot tell easting, northing{(needsValues ? " and the anomaly" : "")} from {table}. {Mend}");

        RefuseDegrees(table, file, x);
        bool isUntitled = !table.HasHeader && (x ?? y ?? z ?? value ?? sigma) is null;
        SurveyColumns columns = (x, y, rest) switch
        {
            ({ } east, not null, _) when value is not null || !needsValues => new(east, z, value, sigma, y),
            ({ } east, not null, [int only]) => new(east, z, only, sigma, y),
            (_, _, [int a, int b]) when isUntitled && !needsValues => new(a, null, null, null, b),
            (_, _, [int a, int b, int c, ..]) when isUntitled && !needsValues => new(a, c, null, null, b),
            (_, _, [int a, int b, int c]) when isUntitled => new(a, null, c, null, b),
            (_, _, [int a, int b, int c, int d]) when isUntitled && !SurveyColumns.LooksLikeErrors(table, c, d) => new(a, c, d, null, b),
            (_, _, [int a, int b, int c, int d, int e]) when isUntitled => new(a, c, d, e, b),
            _ => throw Unclear(),
        };
        if (isUntitled && rest.Length > 2)
        {
            string order = !needsValues ? "z" : rest.Length switch { 3 => "anomaly", 4 => "z, anomaly", _ => "z, anomaly, sigma" };
            Finding.Raise("columns-guessed", $"The columns of {file.Name} were taken as x, y, {order}. If they are not: {Mend}");
        }

        return columns.All.Distinct().Count() < columns.All.Count() ? throw Unclear() : columns;
    }

    public static SurveyColumns FindForTopography(Table table, FileInfo file)
    {
        RefuseDegrees(table, file, table.Find(Eastings));
        return (table.Find(Eastings), table.Find(Northings), table.NumericColumns) switch
        {
            ({ } x, { } y, _) when table.Find(SurveyColumns.Elevations) is { } z => new(x, z, null, null, y),
            ({ } x, { } y, [_, _, _] all) when all.Except([x, y]).ToArray() is [int z] => new(x, z, null, null, y),
            (null, null, [int x, int y, int z]) when !table.HasHeader => new(x, z, null, null, y),
            _ => throw new InputException(
                $"{file} has {table}. Give three columns, easting, northing and elevation, or title them x, y and z."),
        };
    }

    public static void RefuseDegrees(Table table, FileInfo file, int? easting)
    {
        if (easting is null && table.Find("longitude", "lon", "long", "latitude", "lat") is not null)
        {
            throw new InputException($"{file} gives longitude and latitude. Project them to eastings and northings in metres, as in UTM.");
        }
    }
}
