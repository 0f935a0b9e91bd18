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
            Finding.Raise("errors-replaced", $"The errors in {file.Name} were replaced by Problem:Sigma and SigmaPercent.");
            columns = columns with { Sigma = null };
        }

        this.columns = columns with
        {
            Z = columns.Value is null ? columns.Z : UnlessBlank(table, columns.Z),
            Sigma = UnlessBlank(table, columns.Sigma),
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
    public Table Kept { get; }

    /// <summary>Reads stations, with their values if there is such a column; or with no anomaly, points of the ground.</summary>
    /// <param name="anomaly">What was measured.</param>
    /// <param name="zone">Where to project degrees; null for the zone of their own middle.</param>
    public Survey Read(Anomaly? anomaly, UtmZone? zone = null)
    {
        Places places = PlaceColumns.Read(Kept, columns.X, columns.Y, file, options, zone);
        (double[] x, double[]? y) = (places.X, places.Y);
        double metresUp = columns.Z is int up ? Kept.Metres(up) ?? ElevationScale(up, x, y ?? x) : 1;
        double[]? z = columns.Z is int heights ? Kept.Lengths(heights, metresUp) : null;
        if (anomaly is null)
        {
            return new Survey(places, z);
        }

        List<string> taken = [.. DescribePlaces(areDegrees: places.Degrees is not null, metresUp)];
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
            Taken = [.. taken],
        };
        bool statesUnit = options.LengthUnit != LengthUnit.M || places.Degrees is not null || Kept.Metres(columns.X) is not null;
        SurveyChecks.CheckSizes(survey, file, anomaly, statesUnit);
        foreach (int each in new[] { columns.Z, columns.Value }.OfType<int>())
        {
            SurveyChecks.CheckForDummies(Kept.Numbers(each), $"In {file.Name}, {Kept.Describe(each)}");
        }

        return survey;
    }

    private (double[] Values, double[]? Sigma) Measurements(Anomaly anomaly, int column, List<string> taken)
    {
        (string unit, double scale) = DataTitles.UnitOf(Kept.Title(column), $"{Kept.Describe(column)} of {file.Name}", options, anomaly);
        double[] values = Kept.Scaled(column, scale, LargestValue, "an anomaly");
        taken.Add(Took(column, anomaly.Name, unit));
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
            taken.Add(Took(errors, "σ", unit));
        }

        return (values, options.ResolveSigma(values, Kept, columns.Sigma, scale));
    }

    private string Took(int column, string role, string unit) => $"{Kept.Describe(column)} as {role} in {unit}";

    private IEnumerable<string> DescribePlaces(bool areDegrees, double metresUp)
    {
        string UnitOf(int column) => areDegrees ? "degrees" : Places.UnitName(Kept.Metres(column) ?? options.InMetres(1));
        yield return Took(columns.X, columns.Y is null ? "distance" : areDegrees ? "longitude" : "easting", UnitOf(columns.X));
        if (columns.Y is int north)
        {
            yield return Took(north, areDegrees ? "latitude" : "northing", UnitOf(north));
        }

        if (columns.Z is int up)
        {
            yield return Took(up, "elevation", Places.UnitName(metresUp));
        }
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
