namespace Chi2Plugins.Formats;

/// <summary>Reads points of the ground.</summary>
internal static class GroundFile
{
    /// <summary>From a table, a grid or a UBC-GIF file. Degrees are projected, in the zone if one is given.</summary>
    public static Survey ReadMap(FileInfo file, SurveyOptions options, UtmZone? zone)
    {
        if (GridFile.TryRead(file, variable: null) is { } grid)
        {
            return SurveyGrid.ReadGround(grid, file, options, zone);
        }

        Table table = UbcSurveyFile.TryOpen(file)?.ReadTable() ?? Table.Read(file);
        return new SurveyTable(table, MapColumns.FindForTopography(table, file), file, options).Read(null, zone);
    }

    /// <summary>The ground under a survey of an area, in its projection.</summary>
    public static Survey ReadUnder(Survey survey, FileInfo file, SurveyOptions options)
    {
        Survey ground = ReadMap(file, options, survey.Projection?.Zone);
        if (ground.Projection is { } own && own != survey.Projection && (survey.Projection is not null || ground.Degrees is not null))
        {
            Finding.Raise("projections-differ", $"The places of {file.Name} are in {own.Name}, and those of the survey in "
                + $"{survey.Projection?.Name ?? "metres of no stated projection"}. "
                + "They were taken to be the same; if they are not, project both alike.");
        }

        return ground;
    }

    /// <summary>The ground along a profile, at distances that are measured as its own are.</summary>
    public static Survey ReadAlong(Survey profile, FileInfo file, SurveyOptions options)
    {
        (Table table, double meshTop) = UbcSectionFile.TryReadTopography(file) ?? (Table.Read(file), 0);
        SurveyColumns columns = SurveyColumns.FindForTopography(table, file, isProjected: profile.Line is not null);
        Survey ground = new SurveyTable(table, columns, file, options).Read(null, profile.Projection?.Zone);
        ground.MeshTop = meshTop;
        if (profile.Line is { } line && ground.Y is { } northings)
        {
            ground.Project(
                !new ProfileLine(ground.X, northings).CoversArea() ? line
                    : throw new InputException($"{file} covers an area. Give only the points of the ground that lie along the profile."),
                file);
        }
        else if (profile.Line is not null)
        {
            Finding.Raise(
                "topography-distances",
                $"The distances in {file.Name} were taken to run along the stations' line, from its distance 0.");
        }

        return ground;
    }
}
