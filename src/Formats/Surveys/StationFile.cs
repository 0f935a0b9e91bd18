namespace Chi2Plugins.Formats;

/// <summary>Reads the stations of a survey, with whatever was measured at them.</summary>
internal static class StationFile
{
    public static Survey ReadProfile(FileInfo file, SurveyOptions options, Anomaly anomaly)
    {
        Table table = Table.Read(file, mayBeOneColumn: options.Data is null);
        SurveyColumns columns = SurveyColumns.Find(table, file, options, anomaly);
        Survey survey = new SurveyTable(table, columns, file, options).Read(anomaly, isMap: false);
        survey.RunsDueEast = columns.RunsDueEast(table);
        if (survey.Y is { } northings)
        {
            survey.Latitudes = options is IGravityOptions { Bouguer: not null } ? survey.FindLatitudes() : null;
            survey.Project(new ProfileLine(survey.X, northings), file);
            if (options.Data is null)
            {
                Finding.Raise(
                    "line-from-stations",
                    "That line comes from these stations alone. If the model was made with others, give distances along its line.");
            }
        }

        return survey;
    }

    public static Survey ReadMap(FileInfo file, SurveyOptions options, string? yColumn, Anomaly anomaly)
    {
        if (GridFile.TryRead(file, options.ValueColumn) is { } grid)
        {
            return SurveyGrid.ReadStations(grid, file, options, anomaly);
        }

        UbcSurveyFile? ubc = UbcSurveyFile.TryOpen(file);
        Table table = ubc?.ReadTable() ?? Table.Read(file);
        SurveyColumns columns = MapColumns.Find(table, file, options, yColumn, anomaly) with { Others = ubc?.AngleColumns ?? [] };
        columns.NoteUnusedColumns(table, file);
        var rows = new SurveyTable(table, columns, file, options);
        Survey survey = rows.Read(anomaly, isMap: true);
        survey.Magnetic = ubc?.ReadMagnetic(rows.Kept);
        return survey;
    }
}
