namespace Chi2Plugins.Formats;

/// <summary>Stations or points of the ground in the order of their file, in metres, with whatever was measured at them.</summary>
/// <remarks>The readers raise a <see cref="Finding"/> for a doubt, and throw an <see cref="InputException"/> for a fault.</remarks>
public sealed class Survey
{
    internal Survey(Places places, double[]? z) => (X, Y, Z, Frame) = (places.X, places.Y, z, places.Frame);

    /// <summary>Distances along a profile, or eastings.</summary>
    public double[] X { get; private set; }

    /// <summary>Northings; null for a profile.</summary>
    public double[]? Y { get; private set; }

    /// <summary>Elevations, if given.</summary>
    public double[]? Z { get; }

    /// <summary>Anomalies in mGal, nT or Eötvös; null unless the file is the options' <see cref="SurveyOptions.Data"/>.</summary>
    public double[]? Values { get; internal set; }

    /// <summary>Their standard deviations, from the options or the file, if given.</summary>
    public double[]? Sigma { get; internal set; }

    /// <summary>What to call each station in a message: its label if it has one, its line in the file, and its place.</summary>
    public IReadOnlyList<string>? Names { get; internal init; }

    /// <summary>Null for the nodes of a grid.</summary>
    internal DataOrigin? Origin { get; init; }

    /// <summary>The field and directions that a UBC-GIF magnetic file states; null for other files.</summary>
    public MagneticHeader? Magnetic { get; internal set; }

    /// <summary>The direction in which a profile's distance grows, in degrees east of grid north, if its places show it.</summary>
    public double? Azimuth => Line?.Azimuth ?? (RunsDueEast ? 90 : null);

    /// <summary>
    /// Which columns were taken, as what and in which unit, and any projection; for <see cref="ProblemDefinition.Facts"/>.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> Facts => Frame?.Plane is { Name.Length: > 0 } plane
        ? [new("Columns", string.Join("; ", Taken)), new("Projection", plane.Title)]
        : [new("Columns", string.Join("; ", Taken))];

    /// <summary>The line of each station, counted from 0, if the file says. A grid has just one.</summary>
    internal int[]? Lines { get; init; }

    internal string[] Taken { get; init; } = [];

    /// <summary>That of the values.</summary>
    internal Heading? Title { get; init; }

    internal bool IsGrid { get; init; }

    internal bool RunsDueEast { get; set; }

    /// <summary>The plane of the eastings and northings; null if the file has only distances.</summary>
    internal MapFrame? Frame { get; }

    /// <summary>The stations' heights above the ground, if the file gives them.</summary>
    internal double[]? Clearances { get; init; }

    /// <summary>Their latitudes, from a column or from a profile's map, where a reduction needs them.</summary>
    internal double[]? Latitudes { get; set; }

    /// <summary>The readings, and what was taken from them or added to give <see cref="Values"/>.</summary>
    internal ResultColumn[] Reductions { get; set; } = [];

    /// <summary>The line on which a profile's eastings and northings were projected, if they were.</summary>
    internal ProfileLine? Line { get; private set; }

    /// <summary>The elevation from which a UBC-GIF mesh hangs under this ground.</summary>
    internal double MeshTop { get; set; }

    /// <summary>Reads a gravity profile from a table. Eastings and northings become distances along the line that fits them best.</summary>
    public static Survey ReadProfile(FileInfo file, SurveyOptions options) => ReadProfileOf(Anomaly.Gravity, file, options);

    /// <summary>As <see cref="ReadProfile"/>, for any anomaly.</summary>
    public static Survey ReadProfileOf(Anomaly anomaly, FileInfo file, SurveyOptions options) =>
        StationFile.ReadProfile(file, options, anomaly).Within(options, file);

    /// <summary>
    /// Reads a survey over an area from a table, a grid or a UBC-GIF file; <paramref name="yColumn"/> may choose its northings.
    /// </summary>
    public static Survey ReadMap(FileInfo file, SurveyOptions options, string? yColumn, Anomaly anomaly) =>
        StationFile.ReadMap(file, options, yColumn, anomaly);

    /// <summary>Reads points of the ground from a table, a grid or a UBC-GIF file.</summary>
    public static Survey ReadMapTopography(FileInfo file, SurveyOptions options) => GroundFile.ReadMap(file, options, frame: null);

    /// <summary>Reads the ground along this profile, as elevations at distances that are measured as its own are.</summary>
    public Survey ReadProfileTopography(FileInfo file, SurveyOptions options) => GroundFile.ReadAlong(this, file, options);

    /// <summary>The places of another table's rows in this survey's coordinates. Along a profile, the northings are zero.</summary>
    internal (double[] X, double[] Y, int[] Columns, string[] Taken) Locate(Table table, FileInfo file, SurveyOptions options)
    {
        (int? east, int? north) = PlaceColumns.OnMap(table);
        int? distance = table.Find(SurveyColumns.Distances) ?? (Line is null || north is null ? east : null);
        (int x, int? y) = Y is null && distance is int along ? (along, null)
            : (east, north) is (int first, not null) && Frame is not null ? (first, north)
            : throw new InputException(
                $"{file} has {table}. Give places as the survey does: {(Y is null ? "a distance, or " : "")}easting and northing.");
        Places stated = PlaceColumns.Read(table, x, y, file, options), laid = y is null ? stated : Frame!.Take(stated, file);
        double[] xs = y is null || Line is null ? laid.X : Line.Distances(laid.X, laid.Y!);
        return (xs, Y is null ? new double[xs.Length] : laid.Y!, [x, y ?? x], [.. PlaceColumns.Describe(table, x, y, stated, options)]);
    }

    /// <summary>The latitude of each station; null if neither a column nor the map says.</summary>
    internal double[]? FindLatitudes() => Latitudes
        ?? (Y is not null && new Places(X, Y, Frame?.Plane).Locations() is var places && !places.Contains(null)
            ? Array.ConvertAll(places, place => place!.Value.Latitude)
            : null);

    /// <summary>Some of the stations.</summary>
    internal Survey Keep(int[] kept)
    {
        T[]? Kept<T>(IReadOnlyList<T>? values) => values is null ? null : Array.ConvertAll(kept, i => values[i]);
        return new Survey(new Places(Kept(X)!, Kept(Y)) { Frame = Frame }, Kept(Z))
        {
            Taken = Taken,
            Title = Title,
            Values = Kept(Values),
            Sigma = Kept(Sigma),
            Clearances = Kept(Clearances),
            Latitudes = Kept(Latitudes),
            Names = Kept(Names),
            Origin = Origin?.Keep(kept),
            Lines = Kept(Lines),
            Line = Line,
            RunsDueEast = RunsDueEast,
        };
    }

    /// <summary>Turns eastings and northings into distances along a line.</summary>
    internal void Project(ProfileLine line, FileInfo file)
    {
        Finding.Raise("projected-on-line", line.Describe(file, X, Y!));
        (X, Y, Line) = (line.Distances(X, Y!), null, line);
    }
}
