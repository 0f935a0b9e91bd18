namespace Chi2Plugins.Formats;

/// <summary>Turns the chosen columns of a table into a survey: drops the rows that cannot be used, and converts the units.</summary>
internal sealed class SurveyTable
{
    private const double HighestGroundInKilometres = 9, LongestLength = 1e9, LargestValue = 1e20;

    private readonly SurveyColumns columns;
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
    public Survey Read(Anomaly? anomaly)
    {
        double[] x = Lengths(columns.X, options.InMetres(1));
        double[]? y = columns.Y is { } northings ? Lengths(northings, options.InMetres(1)) : null;
        double[]? z = columns.Z is { } heights ? Lengths(heights, Kept.Metres(heights) ?? ElevationScale(heights, x, y ?? x)) : null;
        if (anomaly is null)
        {
            return new Survey(x, y, z);
        }

        (double[]? values, double[]? sigma) = columns.Value is { } column ? Measurements(anomaly, column) : (null, null);
        int? labels = Kept.Find("station", "station id", "station name", "stn", "name", "id", "site");
        string Name(int row) =>
            FormattableString.Invariant($"{Kept.NameOf(row, labels)} at {x[row]:0.#}{(y is null ? "" : ", ")}{y?[row]:0.#}");
        var survey = new Survey(x, y, z) { Values = values, Sigma = sigma, Names = [.. Enumerable.Range(0, x.Length).Select(Name)] };
        bool statesUnit = options.LengthUnit != LengthUnit.M || Kept.Metres(columns.X) is not null;
        SurveyChecks.CheckSizes(survey, file, anomaly, statesUnit);
        foreach (int each in new[] { columns.Z, columns.Value }.OfType<int>())
        {
            SurveyChecks.CheckForDummies(Kept.Numbers(each), file, each);
        }

        return survey;
    }

    private (double[] Values, double[]? Sigma) Measurements(Anomaly anomaly, int column)
    {
        double scale = anomaly.Scale(Kept, column, file) ?? 1;
        double[] values = Scaled(column, scale, LargestValue, "an anomaly");
        double sigmaScale = columns.Sigma is { } errors && Kept.Unit(errors) != "percent" ? anomaly.Scale(Kept, errors, file) ?? scale : 1;
        return (values, options.ResolveSigma(values, Kept, columns.Sigma, sigmaScale));
    }

    private double[] Lengths(int column, double unstated) => Scaled(column, Kept.Metres(column) ?? unstated, LongestLength, "a length");

    private double[] Scaled(int column, double scale, double largest, string what)
    {
        double[] values = Array.ConvertAll(Kept.Numbers(column), value => value * scale);
        int bad = Array.FindIndex(values, value => Math.Abs(value) > largest);
        return bad < 0 ? values : throw Kept.Fault(bad, $"column {column + 1} is too large for {what}. Correct it, or remove the row.");
    }

    // Profiles in kilometres often give heights in metres, which would make impossible mountains.
    private double ElevationScale(int column, double[] x, double[] y)
    {
        if (options.LengthUnit == LengthUnit.M || (Kept.Numbers(column) is var elevations && elevations.All(elevation => elevation == 0)))
        {
            return 1;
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
            Finding.Raise("empty-column", $"Column {column + 1} of {file.Name} holds no values, and was left out.");
            return null;
        }

        return optional;
    }
}
