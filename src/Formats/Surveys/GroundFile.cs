namespace Chi2Plugins.Formats;

/// <summary>Reads points of the ground.</summary>
internal static class GroundFile
{
    /// <summary>From a table, a grid or a UBC-GIF file: on the plane of a survey, or else on one of their own.</summary>
    public static Survey ReadMap(FileInfo file, SurveyOptions options, MapFrame? frame)
    {
        if (GridFile.TryRead(file, variable: null) is { } grid)
        {
            return Lay(SurveyGrid.ReadGround(grid, file, options), file, options, frame);
        }

        Table table = UbcSurveyFile.TryOpen(file)?.ReadTable() ?? Table.Read(file);
        return Lay(new SurveyTable(table, MapColumns.FindForTopography(table, file), file, options).ReadGround(), file, options, frame);
    }

    /// <summary>The ground along a profile, at distances that are measured as its own are.</summary>
    public static Survey ReadAlong(Survey profile, FileInfo file, SurveyOptions options)
    {
        (Table table, double meshTop) = UbcSectionFile.TryReadTopography(file) ?? (Table.Read(file), 0);
        SurveyColumns columns = SurveyColumns.FindForTopography(table, file, isProjected: profile.Line is not null);
        Survey ground = Lay(new SurveyTable(table, columns, file, options).ReadGround(), file, options, profile.Frame);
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

    /// <summary>Of a grid that covers continents, only the part around the survey is kept.</summary>
    private static Survey Lay((Places Stated, double[] Z, List<string> Taken) points, FileInfo file, SurveyOptions options, MapFrame? frame)
    {
        Places laid = frame is null || points.Stated.Y is null
            ? MapFrame.Lay(points.Stated, file, StatedSystem.Given(options))
            : frame.Take(points.Stated, file);
        int[] near = [.. Enumerable.Range(0, laid.X.Length).Where(i => double.IsFinite(laid.X[i]))];
        return near.Length > 0
            ? new Survey(laid, points.Z) { Taken = [.. points.Taken] }.Keep(near)
            : throw new InputException($"{file} lies far from the survey. Check the places of both, and the systems that they state.");
    }
}
