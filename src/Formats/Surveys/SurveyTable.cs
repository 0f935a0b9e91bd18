namespace Chi2Plugins.Formats;

/// <summary>Turns the chosen columns of a table into a survey: drops the rows that cannot be used, and converts the units.</summary>
internal sealed class SurveyTable
{
    private const double HighestGroundInKilometres = 9, LargestValue = 1e20;

    private readonly SurveyColumns columns;
    private readonly Table all;
    private readonly FileInfo file;
    private readonly SurveyOptions options;

    public SurveyTable(Table table, SurveyColumns columns, FileInfo file, SurveyOptions options)
    {
        (this.file, this.options) = (file, options);
        if (columns.Sigma is not null && (options.Sigma ?? options.SigmaPercent) is not null)
        {
            Finding.Raise("errors-replaced", $"The errors in {file.Name} were replaced by --sigma or Problem:SigmaPercent.");
            columns = columns with { Sigma = null };
        }

        this.columns = columns with
        {
            Z = columns.Value is null ? columns.Z : UnlessBlank(table, columns.Z),
            Sigma = UnlessBlank(table, columns.Sigma),
            Clearance = UnlessBlank(table, columns.Clearance),
            Ground = UnlessBlank(table, columns.Ground),
        };
        all = table;
        int[] used = [.. this.columns.All];
        Table whole = table.WithoutGaps(used);
        Kept = columns.Value is null ? whole : whole.WithoutCopies(used);
        if (table.RowCount - whole.RowCount is > 0 and int gaps)
        {
            Finding.Raise("missing-values", $"Dropped {gaps} of the {table.RowCount} rows of {file.Name} for missing values.");
        }

        if (whole.RowCount - Kept.RowCount is > 0 and int copies)
        {
            Finding.Raise("repeated-rows", $"Dropped {copies} of the {table.RowCount} rows of {file.Name} as exact copies of other rows.");
        }
    }

    /// <summary>The rows that make up the survey.</summary>
    public Table Kept { get; private set; }

    /// <summary>Points of the ground, as the file has them and not yet on a plane.</summary>
    public (Places Stated, double[] Z, List<string> Taken) ReadGround()
    {
        int[] solid = SurveyChecks.WithoutVoids(Kept.Numbers(columns.Z!.Value), file);
        Kept = Kept.Keep(solid);
        Places stated = PlaceColumns.Read(Kept, columns.X, columns.Y, file, options);
        List<string> taken = [.. PlaceColumns.Describe(Kept, columns.X, columns.Y, stated, options)];
        return (stated, Heights(columns.Z, "elevation", stated, taken)!, taken);
    }

    /// <summary>Reads stations, with their values if there is such a column.</summary>
    /// <param name="anomaly">What was measured.</param>
    /// <param name="isMap">Whether the options' window is one on the map, and not along a profile.</param>
    public Survey Read(Anomaly anomaly, bool isMap)
    {
        Places stated = PlaceColumns.Read(Kept, columns.X, columns.Y, file, options);
        (Places places, int[]? rows) =
            isMap ? SurveyWindow.Lay(stated, options, file) : (MapFrame.Lay(stated, file, StatedSystem.Given(options)), null);
        Kept = rows is null ? Kept : Kept.Keep(rows);
        (double[] x, double[]? y) = (places.X, places.Y);
        List<string> taken = [.. PlaceColumns.Describe(Kept, columns.X, columns.Y, stated, options)];
        (double[]? z, double[]? clearances) = ReadHeights(places with { System = stated.System }, taken);
        (double[]? values, double[]? sigma) = columns.Value is { } column ? Measurements(anomaly, column, taken) : (null, null);
        int? labels = Kept.Find("station", "station id", "station name", "stn", "name", "id", "site");
        Func<int, string> rowName = Kept.RowNames(labels);
        string Name(int row) => FormattableString.Invariant($"{rowName(row)} at {x[row]:0.#}{(y is null ? "" : ", ")}{y?[row]:0.#}");
        var survey = new Survey(places, z)
        {
            Values = values,
            Sigma = sigma,
            Names = new LazyNames(x.Length, Name),
            Origin = Kept.OriginIn(all, labels),
            Lines = y is null ? null : Kept.Groups(Kept.Find("line", "flight line", "line no", "line number", "line id", "line name")),
            Clearances = clearances,
            Latitudes = columns.Latitude is int latitudes ? Kept.Numbers(latitudes) : null,
            Taken = [.. taken, .. columns.Latitude is int own ? [Kept.Took(own, "latitude", "degrees")] : Array.Empty<string>()],
            Title = columns.Value is int titled ? Kept.Title(titled) : null,
        };
        SurveyChecks.CheckSizes(survey, file, anomaly, options, stated.System is not null || Kept.Metres(columns.X) is not null);
        foreach (int each in new[] { columns.Z, columns.Clearance, columns.Ground, columns.Value }.OfType<int>())
        {
            SurveyChecks.CheckForDummies(Kept.Numbers(each), $"In {file.Name}, {Kept.Describe(each)}");
        }

        return survey;
    }

    private (double[] Values, double[]? Sigma) Measurements(Anomaly anomaly, int column, List<string> taken)
    {
        (string unit, double scale) = DataTitles.UnitOf(Kept.Title(column), $"{Kept.Describe(column)} of {file.Name}", options, anomaly);
        double[] values = Kept.Scaled(column, scale, LargestValue, "an anomaly");
        taken.Add(Kept.Took(column, anomaly.Name, unit));
        if (columns.Sigma is int errors)
        {
            (unit, scale) = Kept.Unit(errors) switch
            {
                "" => (unit, scale),
                "percent" => ("percent", 1),
                string own => anomaly.Find(own) ?? throw new InputException(
                    $"{file}: the unit '{Table.Shorten(own)}' in the title of {Kept.Describe(errors)} is unknown. "
                        + $"Use {anomaly.Units} or %."),
            };
            taken.Add(Kept.Took(errors, "σ", unit));
        }

        return (values, options.ResolveSigma(values, Kept, columns.Sigma, scale));
    }

    /// <summary>Any two of the sensor's elevation, its clearance and the ground's elevation give the third.</summary>
    private (double[]? Z, double[]? Clearances) ReadHeights(Places places, List<string> taken)
    {
        double[]? z = Heights(columns.Z, "elevation", places, taken);
        double[]? clearances = Heights(columns.Clearance, "height above the ground", places, taken);
        double[]? ground = Heights(columns.Ground, "elevation of the ground", places, taken);
        return (z, clearances, ground) switch
        {
            (null, not null, not null) => ([.. ground.Zip(clearances, (below, gap) => below + gap)], clearances),
            (not null, null, not null) => (z, [.. z.Zip(ground, (above, below) => above - below)]),
            _ => (z, clearances),
        };
    }

    private double[]? Heights(int? column, string role, Places places, List<string> taken)
    {
        if (column is not int up)
        {
            return null;
        }

        double metres = Kept.Metres(up) ?? (options.InMetres(1) == 1 || places.System?.MetresUp is not null
            ? StatedSystem.MetresUp(places.System, file)
            : ElevationScale(up, places.X, places.Y ?? places.X));
        taken.Add(Kept.Took(up, role, Places.UnitName(Math.Abs(metres))));
        return Kept.Lengths(up, metres);
    }

    // Profiles in kilometres often give heights in metres, which would make impossible mountains.
    private double ElevationScale(int column, double[] x, double[] y)
    {
        if (options.LengthUnit != LengthUnit.Km || (Kept.Numbers(column) is var elevations && elevations.All(elevation => elevation == 0)))
        {
            return options.InMetres(1);
        }

        bool inKilometres = elevations.Max(Math.Abs) <= HighestGroundInKilometres
            && 1000 * (elevations.Max() - elevations.Min()) <= Math.Max(x.Max() - x.Min(), y.Max() - y.Min()) / 2;
        Finding.Raise(
            "elevation-unit-guessed",
            $"From their size, the elevations in {file.Name} were taken to be in {(inKilometres ? "kilometres" : "metres")}. "
            + "To state the unit, title the column 'z (m)' or 'z (km)'.");
        return inKilometres ? 1000 : 1;
    }

    private int? UnlessBlank(Table table, int? optional)
    {
        if (optional is { } column && table.IsBlank(column))
        {
            Finding.Raise("empty-column", $"In {file.Name}, {table.Describe(column)} holds no values, and was left out.");
            return null;
        }

        return optional;
    }
}
