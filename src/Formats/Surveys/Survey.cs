namespace Chi2Plugins.Formats;

/// <summary>Stations or points of the ground in the order of their file, in metres, with whatever was measured at them.</summary>
/// <remarks>The readers raise a <see cref="Finding"/> for a doubt, and throw an <see cref="InputException"/> for a fault.</remarks>
public sealed class Survey
{
    internal Survey(Places places, double[]? z) =>
        (X, Y, Z, Projection, Degrees) = (places.X, places.Y, z, places.Projection, places.Degrees);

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

    /// <summary>Null for the nodes of a grid.</summary>
    internal DataOrigin? Origin { get; init; }

    /// <summary>The field and directions that a UBC-GIF magnetic file states; null for other files.</summary>
    public MagneticHeader? Magnetic { get; internal set; }

    /// <summary>The direction in which a profile's distance grows, in degrees east of north, if its places show it.</summary>
    public double? Azimuth => Line?.Azimuth;

    /// <summary>
    /// Which columns were taken, as what and in which unit, and any projection; for <see cref="ProblemDefinition.Facts"/>.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> Facts => Projection is null
        ? [new("Columns", string.Join("; ", Taken))]
        : [new("Columns", string.Join("; ", Taken)), new("Projection", Projection.Name)];

    /// <summary>The line of each station, counted from 0, if the file says. A grid has just one.</summary>
    internal int[]? Lines { get; init; }

    internal string[] Taken { get; init; } = [];

    internal Projection? Projection { get; }

    /// <summary>The longitudes and the latitudes, if the places came from those.</summary>
    internal double[][]? Degrees { get; }

    /// <summary>The line on which a profile's eastings and northings were projected, if they were.</summary>
    internal ProfileLine? Line { get; private set; }

    /// <summary>The elevation from which a UBC-GIF mesh hangs under this ground.</summary>
    internal double MeshTop { get; set; }

    /// <summary>Reads a gravity profile from a table. Eastings and northings become distances along the line that fits them best.</summary>
    public static Survey ReadProfile(FileInfo file, SurveyOptions options) => ReadProfileOf(Anomaly.Gravity, file, options);

    /// <summary>As <see cref="ReadProfile(FileInfo, SurveyOptions)"/>, for any anomaly.</summary>
    public static Survey ReadProfileOf(Anomaly anomaly, FileInfo file, SurveyOptions options) =>
        StationFile.ReadProfile(file, options, anomaly).Within(options, file);

    /// <summary>
    /// Reads a survey over an area from a table, a grid or a UBC-GIF file; <paramref name="yColumn"/> may choose its northings.
    /// </summary>
    public static Survey ReadMap(FileInfo file, SurveyOptions options, string? yColumn, Anomaly anomaly) =>
        StationFile.ReadMap(file, options, yColumn, anomaly).Within(options, file);

    /// <summary>Reads points of the ground from a table, a grid or a UBC-GIF file.</summary>
    public static Survey ReadMapTopography(FileInfo file, SurveyOptions options) => GroundFile.ReadMap(file, options, zone: null);

    /// <summary>Reads the ground along this profile, as elevations at distances that are measured as its own are.</summary>
    public Survey ReadProfileTopography(FileInfo file, SurveyOptions options) => GroundFile.ReadAlong(this, file, options);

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

    /// <summary>Some of the stations.</summary>
    internal Survey Keep(int[] kept)
    {
        T[]? Kept<T>(IReadOnlyList<T>? values) => values is null ? null : Array.ConvertAll(kept, i => values[i]);
        return new Survey(new Places(Kept(X)!, Kept(Y), Projection, Degrees?.Select(axis => Kept(axis)!).ToArray()), Kept(Z))
        {
            Taken = Taken,
            Values = Kept(Values),
            Sigma = Kept(Sigma),
            Names = Kept(Names),
            Origin = Origin?.Keep(kept),
            Lines = Lines is null ? null : Array.ConvertAll(kept, i => Lines[i]),
            Line = Line,
            Magnetic = Magnetic is { Measured.Count: > 1 } ? Magnetic with { Measured = Kept(Magnetic.Measured)! } : Magnetic,
        };
    }

    /// <summary>Turns eastings and northings into distances along a line.</summary>
    internal void Project(ProfileLine line, FileInfo file)
    {
        Finding.Raise("projected-on-line", line.Describe(file, X, Y!));
        (X, Y, Line) = (line.Distances(X, Y!), null, line);
    }
}
