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
    public static SurveyKind Recognize(SurveyOptions options)
    {
        if ((options.Data ?? options.Stations) is not { } file)
        {
            return SurveyKind.None;
        }

        using IDisposable silence = Finding.Listen(_ => { });
        return ReadOnce.Get((file.FullName, options.Data is null, options.Grid, options.Mesh?.FullName, options.XColumn), () =>
            KindOf(file, options));
    }

    private static SurveyKind KindOf(FileInfo file, SurveyOptions options)
    {
        bool hasVolume = options.GridCounts() is { Length: 3 };
        try
        {
            hasVolume |= options.Mesh is not null && UbcMeshFile.IsVolume(options.Mesh);
            UbcSurveyFile? ubc = UbcSurveyFile.TryOpen(file);
            if (ubc is { IsMagnetic: true } or { Width: 5 })
            {
                return ubc.IsMagnetic ? SurveyKind.MagneticMap : SurveyKind.Map;
            }

            Table table = Table.Read(file, mayBeOneColumn: options.Data is null);
            return !hasVolume && !IsMap(table, options) ? SurveyKind.Profile
                : Anomaly.Magnetic.Marks(table) && !Anomaly.Gravity.Marks(table) ? SurveyKind.MagneticMap
                : SurveyKind.Map;
        }
        catch (InputException)
        {
            // The problem that is picked reports the fault.
            return hasVolume ? SurveyKind.Map : SurveyKind.Profile;
        }
    }

    private static bool IsMap(Table table, SurveyOptions options)
    {
        if (table.HasHeader)
        {
            return options.XColumn is null && (table.Find(MapColumns.Eastings), table.Find(MapColumns.Northings)) is ({ } east, { } north)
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
