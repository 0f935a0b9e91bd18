namespace Chi2Plugins.Formats;

/// <summary>Finds the columns of a survey over an area: as the options say, or else by title, or else by position.</summary>
internal static class MapColumns
{
    private const string Mend =
        "Title the columns x, y, z, value and sigma, or set Problem:XColumn, YColumn, ZColumn, ValueColumn and SigmaColumn.";

    /// <summary>The values are those of a given column where the table holds several components of the gradient.</summary>
    public static SurveyColumns Find(Table table, FileInfo file, SurveyOptions options, string? yColumn, Anomaly anomaly, int? given = null)
    {
        (int? x, int? y) = PlaceColumns.OnMap(table, options.XColumn, yColumn);
        int? z = options.ZColumn is null ? HeightTitles.FindElevation(table) : table.Choose(options.ZColumn);
        bool needsValues = options.Data is not null;
        int? value = given ?? (needsValues ? DataTitles.FindValues(table, file, options, anomaly) : null);
        string? component = value is int column ? DataTitles.ComponentIn(table.Title(column)) : null;
        int? sigma = needsValues ? DataTitles.FindErrors(table, options, anomaly, component) : null;
        int?[] known = [x, y, z, value, sigma, .. SurveyColumns.Incidental(table)];
        int[] rest = [.. table.NumericColumns.Where(column => !known.Contains(column))];
        InputException Unclear() =>
            new($"{file}: cannot tell easting, northing{(needsValues ? " and the anomaly" : "")} from {table}. {Mend}");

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

        return columns.All.Distinct().Count() < columns.All.Count() ? throw Unclear() : columns.WithFurther(table, options);
    }

    public static SurveyColumns FindForTopography(Table table, FileInfo file)
    {
        (int? east, int? north) = PlaceColumns.OnMap(table);
        int? heights = table.FindPlace(HeightTitles.Elevations) ?? HeightTitles.FindGround(table) ?? HeightTitles.FindElevation(table);
        return (east, north, table.NumericColumns) switch
        {
            ({ } x, { } y, _) when heights is { } z => new(x, z, null, null, y),
            ({ } x, { } y, [_, _, _] all) when all.Except([x, y]).ToArray() is [int z] => new(x, z, null, null, y),
            (null, null, [int x, int y, int z]) when !table.HasHeader => new(x, z, null, null, y),
            _ => throw new InputException(
                $"{file} has {table}. Give three columns, easting, northing and elevation, or title them x, y and z."),
        };
    }
}
