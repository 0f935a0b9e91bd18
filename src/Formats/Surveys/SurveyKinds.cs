namespace Chi2Plugins.Formats;

/// <summary>What a survey appears to be.</summary>
public enum SurveyKind
{
    /// <summary>There is no survey.</summary>
    None,

    /// <summary>Stations along a line, or a file that shows nothing else.</summary>
    Profile,

    /// <summary>Stations over an area, with no mark of magnetics.</summary>
    Map,

    /// <summary>Magnetic stations over an area.</summary>
    MagneticMap,
}

/// <summary>Tells profiles from maps.</summary>
public static class SurveyKinds
{
    /// <summary>Glances at the survey and the mesh that some options name, without throwing and without raising findings.</summary>
    public static SurveyKind Recognize(SurveyOptions options) => Glance(options).Kind;

    /// <summary>Likewise, what the survey's titles or unit say that it measures; null if they do not say.</summary>
    public static Anomaly? AnomalyOf(SurveyOptions options) => Glance(options).Anomaly;

    private static (SurveyKind Kind, Anomaly? Anomaly) Glance(SurveyOptions options)
    {
        if ((options.Data ?? options.Stations) is not { } file)
        {
            return (SurveyKind.None, null);
        }

        using IDisposable silence = Finding.Listen(_ => { });
        (bool isMap, Anomaly? titled) = ReadOnce.Get(
            (file.FullName, options.Data is null, options.Grid, options.Mesh?.FullName, options.Truth?.FullName,
                options.XColumn, options.NorthingColumn, options.ValueColumn),
            () => Read(file, options));
        Anomaly? anomaly = Anomaly.Of(options.DataUnit) ?? titled;
        return (!isMap ? SurveyKind.Profile : anomaly == Anomaly.Magnetic ? SurveyKind.MagneticMap : SurveyKind.Map, anomaly);
    }

    private static (bool IsMap, Anomaly? Anomaly) Read(FileInfo file, SurveyOptions options)
    {
        bool isMap = options.GridCounts() is { Length: 3 };
        try
        {
            if (GridFile.IsGrid(file))
            {
                isMap = true;
                return (true, DataTitles.AnomalyIn(SurveyGrid.TitleOf(GridFile.TryRead(file, options.ValueColumn)!)));
            }

            isMap |= (options.Mesh is not null && UbcMeshFile.IsVolume(options.Mesh))
                || (options.ModelThatGivesMesh() is { } model && HasThreeAxes(model));
            if (UbcSurveyFile.TryOpen(file) is ({ IsMagnetic: true } or { Width: 5 }) and { } ubc)
            {
                return (true, ubc.IsMagnetic ? Anomaly.Magnetic : null);
            }

            Table table = Table.Read(file, mayBeOneColumn: options.Data is null);
            isMap = isMap || IsMap(table, options);
            return (isMap, DataTitles.AnomalyIn(table, options));
        }
        catch (InputException)
        {
            // The problem that is picked reports the fault.
            return (isMap, null);
        }
    }

    private static bool HasThreeAxes(FileInfo model) =>
        !ArrayFile.Recognize(model) && Table.Read(model) is var cells && cells.Find("y") is not null && cells.Find("z") is not null;

    private static bool IsMap(Table table, SurveyOptions options)
    {
        if (table.HasHeader || options.NorthingColumn is not null)
        {
            return (options.XColumn is null || options.NorthingColumn is not null)
                && PlaceColumns.OnMap(table, options.XColumn, options.NorthingColumn) is ({ } east, { } north)
                && table.NumericColumns.Count >= (options.Data is null ? 2 : 3) && CoversArea(table, east, north);
        }

        // Untitled columns that end in a profile's gravity and sigma are left to it.
        return table.NumericColumns.ToArray() is [int x, int y, _, ..] columns && options.XColumn is null && CoversArea(table, x, y)
            && (options.Data is null || columns.Length > 4 || !SurveyColumns.LooksLikeErrors(table, columns[^2], columns[^1]));
    }

    private static bool CoversArea(Table table, int xColumn, int yColumn)
    {
        table = table.WithoutGaps(xColumn, yColumn);
        return new ProfileLine(table.Numbers(xColumn), table.Numbers(yColumn)).CoversArea();
    }
}
