namespace Chi2Plugins.Formats;

/// <summary>Stations or points of the ground in the order of their file, in metres, with whatever was measured at them.</summary>
/// <remarks>The readers raise a <see cref="Finding"/> for a doubt, and throw an <see cref="InputException"/> for a fault.</remarks>
public sealed class Survey
{
    private readonly double[][]? degrees;

    internal Survey(Places places, double[]? z) =>
        (X, Y, Z, Projection, degrees) = (places.X, places.Y, z, places.Projection, places.Degrees);

    /// <summary>Distances along a profile, or eastings.</summary>
    public double[] X { get; private set; }

    /// <summary>Northings; null for a profile.</summary>
    public double[]? Y { get; private set; }

    /// <summary>Elevations, if given.</summary>
    public double[]? Z { get; }

    /// <summary>Anomalies in mGal, nT or Eötvös; null unless the file is the options' <see cref="SurveyOptions.Data"/>.</summary>
    public double[]? Values { get; internal init; }

    /// <summary>Their standard deviations, from the options or the file, if given.</summary>
    public double[]? Sigma { get; internal init; }

    /// <summary>What to call each station in a message: its label if it has one, its line in the file, and its place.</summary>
    public IReadOnlyList<string>? Names { get; internal init; }

    /// <summary>The field and directions that a UBC-GIF magnetic file states; null for other files.</summary>
    public MagneticHeader? Magnetic { get; private set; }

    /// <summary>The direction in which a profile's distance grows, in degrees east of north, if its places show it.</summary>
    public double? Azimuth => Line?.Azimuth;

    /// <summary>
    /// Which columns were taken, as what and in which unit, and any projection; for <see cref="ProblemDefinition.Facts"/>.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> Facts => Projection is null
        ? [new("Columns", string.Join("; ", Taken))]
        : [new("Columns", string.Join("; ", Taken)), new("Projection", Projection.Name)];

    internal string[] Taken { get; init; } = [];

    internal Projection? Projection { get; }

    /// <summary>The line on which a profile's eastings and northings were projected, if they were.</summary>
    private ProfileLine? Line { get; set; }

    /// <summary>Reads a gravity profile from a table. Eastings and northings become distances along the line that fits them best.</summary>
    public static Survey ReadProfile(FileInfo file, SurveyOptions options) => ReadProfileOf(Anomaly.Gravity, file, options);

    /// <summary>As <see cref="ReadProfile(FileInfo, SurveyOptions)"/>, for any anomaly.</summary>
    public static Survey ReadProfileOf(Anomaly anomaly, FileInfo file, SurveyOptions options)
    {
        Table table = Table.Read(file, mayBeOneColumn: options.Data is null);
        Survey survey = new SurveyTable(table, SurveyColumns.Find(table, file, options, anomaly), file, options).Read(anomaly);
        if (survey.Y is { } northings)
        {
            survey.Project(new ProfileLine(survey.X, northings), file);
            if (options.Data is null)
            {
                Finding.Raise(
                    "line-from-stations",
                    "That line comes from these stations alone. If the model was made with others, give distances along its line.");
            }
        }

        return survey.Within(options, file);
    }

    /// <summary>
    /// Reads a survey over an area from a table, a grid or a UBC-GIF file; <paramref name="yColumn"/> may choose its northings.
    /// </summary>
    public static Survey ReadMap(FileInfo file, SurveyOptions options, string? yColumn, Anomaly anomaly)
    {
        if (GridFile.TryRead(file, options.ValueColumn) is { } grid)
        {
            return SurveyGrid.ReadStations(grid, file, options, anomaly).Within(options, file);
        }

        UbcSurveyFile? ubc = UbcSurveyFile.TryOpen(file);
        Table table = ubc?.ReadTable() ?? Table.Read(file);
        SurveyColumns columns = MapColumns.Find(table, file, options, yColumn, anomaly) with { Others = ubc?.AngleColumns ?? [] };
        columns.NoteUnusedColumns(table, file);
        var rows = new SurveyTable(table, columns, file, options);
        Survey survey = rows.Read(anomaly);
        survey.Magnetic = ubc?.ReadMagnetic(rows.Kept);
        return survey.Within(options, file);
    }

    /// <summary>Reads points of the ground from a table, a grid or a UBC-GIF file.</summary>
    public static Survey ReadMapTopography(FileInfo file, SurveyOptions options) => ReadGround(file, options, zone: null);

    /// <summary>Reads the ground along this profile, as elevations at distances that are measured as its own are.</summary>
    public Survey ReadProfileTopography(FileInfo file, SurveyOptions options)
    {
        Table table = UbcSectionFile.TryReadTopography(file)?.Points ?? Table.Read(file);
        SurveyColumns columns = SurveyColumns.FindForTopography(table, file, isProjected: Line is not null);
        Survey ground = new SurveyTable(table, columns, file, options).Read(null, Projection?.Zone);
        if (Line is not null && ground.Y is { } northings)
        {
            ground.Project(
                !new ProfileLine(ground.X, northings).CoversArea() ? Line
                    : throw new InputException($"{file} covers an area. Give only the points of the ground that lie along the profile."),
                file);
        }
        else if (Line is not null)
        {
            Finding.Raise(
                "topography-distances",
                $"The distances in {file.Name} were taken to run along the stations' line, from its distance 0.");
        }

        return ground;
    }

    /// <summary>As <see cref="ReadProfile(FileInfo, SurveyOptions)"/>, but adds the findings' messages to a list.</summary>
    [Obsolete(WarningList.Advice)]
    public static Survey ReadProfile(FileInfo file, SurveyOptions options, ICollection<string> warnings) =>
        WarningList.Fill(warnings, () => ReadProfile(file, options));

    /// <summary>As <see cref="ReadMap(FileInfo, SurveyOptions, string, Anomaly)"/>, but adds the findings' messages to a list.</summary>
    [Obsolete(WarningList.Advice)]
    public static Survey ReadMap(FileInfo file, SurveyOptions options, string? yColumn, Anomaly anomaly, ICollection<string> warnings) =>
        WarningList.Fill(warnings, () => ReadMap(file, options, yColumn, anomaly));

    /// <summary>As <see cref="ReadMapTopography(FileInfo, SurveyOptions)"/>, but adds the findings' messages to a list.</summary>
    [Obsolete(WarningList.Advice)]
    public static Survey ReadMapTopography(FileInfo file, SurveyOptions options, ICollection<string> warnings) =>
        WarningList.Fill(warnings, () => ReadMapTopography(file, options));

    /// <summary>As <see cref="ReadProfileTopography(FileInfo, SurveyOptions)"/>, but adds the findings' messages to a list.</summary>
    [Obsolete(WarningList.Advice)]
    public Survey ReadProfileTopography(FileInfo file, SurveyOptions options, ICollection<string> warnings) =>
        WarningList.Fill(warnings, () => ReadProfileTopography(file, options));

    /// <summary>Reads the ground under this survey, in its projection.</summary>
    internal Survey ReadGround(FileInfo file, SurveyOptions options)
    {
        Survey ground = ReadGround(file, options, Projection?.Zone);
        if (ground.Projection is { } own && own != Projection && (Projection is not null || ground.degrees is not null))
        {
            Finding.Raise("projections-differ", $"The places of {file.Name} are in {own.Name}, and those of the survey in "
                + $"{Projection?.Name ?? "metres of no stated projection"}. "
                + "They were taken to be the same; if they are not, project both alike.");
        }

        return ground;
    }

    /// <summary>The places of another table's rows in this survey's coordinates. Along a profile, the northings are zero.</summary>
    internal (double[] X, double[] Y) Locate(Table table, FileInfo file, SurveyOptions options)
    {
        (int? east, int? north) = PlaceColumns.OnMap(table);
        int? distance = table.Find(SurveyColumns.Distances) ?? (Line is null || north is null ? east : null);
        if (Y is null && distance is int along)
        {
            return (table.Lengths(along, options.InMetres(1)), new double[table.RowCount]);
        }

        Places places = (east, north) is (int x, int y) && (Y is not null || Line is not null)
            ? PlaceColumns.Read(table, x, y, file, options, Projection?.Zone)
            : throw new InputException(
                $"{file} has {table}. Give places as the survey does: {(Y is null ? "a distance, or " : "")}easting and northing.");
        return Line is null ? (places.X, places.Y!) : (Line.Distances(places.X, places.Y!), new double[table.RowCount]);
    }

    /// <summary>The stations in the options' window, which is in degrees if they are and it can be.</summary>
    internal Survey Within(SurveyOptions options, FileInfo file)
    {
        double[] ends = Array.ConvertAll(options.Window ?? [], options.InMetres);
        bool isInDegrees = Y is not null && degrees is not null && ends.All(end => Math.Abs(end) <= 360);
        double[][] places = isInDegrees ? degrees! : Y is null ? [X] : [X, Y];
        if (ends.Length == 0)
        {
            return this;
        }

        bool Holds(int i) => places.Index().All(axis => axis.Item[i] >= ends[2 * axis.Index] && axis.Item[i] <= ends[(2 * axis.Index) + 1]);
        int[] kept = ends.Length == 2 * places.Length ? [.. Enumerable.Range(0, X.Length).Where(Holds)] : [];
        if (kept.Length == 0)
        {
            string spans =
                string.Join(" and ", places.Select(axis => FormattableString.Invariant($"{axis.Min():0.#} to {axis.Max():0.#}")));
            throw new InputException(
                $"Problem:Window holds no station of {file.Name}, which spans {spans} {(isInDegrees ? "degrees" : "m")}. "
                    + $"Give {(Y is null ? "left and right" : "west, east, south and north")}.");
        }

        T[]? Kept<T>(IReadOnlyList<T>? values) => values is null ? null : Array.ConvertAll(kept, i => values[i]);
        return new Survey(new Places(Kept(X)!, Kept(Y), Projection, degrees?.Select(axis => Kept(axis)!).ToArray()), Kept(Z))
        {
            Taken = Taken,
            Values = Kept(Values),
            Sigma = Kept(Sigma),
            Names = Kept(Names),
            Line = Line,
            Magnetic = Magnetic is { Measured.Count: > 1 } ? Magnetic with { Measured = Kept(Magnetic.Measured)! } : Magnetic,
        };
    }

    private static Survey ReadGround(FileInfo file, SurveyOptions options, UtmZone? zone)
    {
        if (GridFile.TryRead(file, variable: null) is { } grid)
        {
            return SurveyGrid.ReadGround(grid, file, options, zone);
        }

        Table table = UbcSurveyFile.TryOpen(file)?.ReadTable() ?? Table.Read(file);
        return new SurveyTable(table, MapColumns.FindForTopography(table, file), file, options).Read(null, zone);
    }

    private void Project(ProfileLine line, FileInfo file)
    {
        Finding.Raise("projected-on-line", line.Describe(file, X, Y!));
        (X, Y, Line) = (line.Distances(X, Y!), null, line);
    }
}
