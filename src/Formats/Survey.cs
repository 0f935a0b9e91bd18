namespace Chi2Plugins.Formats;

/// <summary>Stations or points of the ground in the order of their file, in metres, with whatever was measured at them.</summary>
/// <param name="X">Distances along a profile, or eastings.</param>
/// <param name="Y">Northings; null for a profile.</param>
/// <param name="Z">Elevations, if given.</param>
/// <param name="Values">Anomalies in mGal or nT; null unless the file is the options' <see cref="SurveyOptions.Data"/>.</param>
/// <param name="Sigma">Their standard deviations, from the options or the file, if given.</param>
/// <remarks>The readers add their doubts to a list of warnings, and throw an <see cref="InputException"/> for a fault.</remarks>
public sealed record Survey(double[] X, double[]? Y, double[]? Z, double[]? Values, double[]? Sigma)
{
    private const double HighestGroundInKilometres = 9, LongestLength = 1e9;

    /// <summary>The field and directions that a UBC-GIF magnetic file states; null for other files.</summary>
    public MagneticHeader? Magnetic { get; init; }

    /// <summary>Reads a gravity profile from a table.</summary>
    public static Survey ReadProfile(FileInfo file, SurveyOptions options, ICollection<string> warnings)
    {
        Table table = Table.Read(file, mayBeOneColumn: options.Data is null);
        return Convert(table, SurveyColumns.Find(table, file, options, warnings), file, options, Anomaly.Gravity, warnings);
    }

    /// <summary>Reads a survey over an area from a table or a UBC-GIF file; <paramref name="yColumn"/> may choose its northings.</summary>
    public static Survey ReadMap(FileInfo file, SurveyOptions options, string? yColumn, Anomaly anomaly, ICollection<string> warnings)
    {
        UbcSurveyFile? ubc = UbcSurveyFile.TryOpen(file);
        Table table = ubc?.ReadTable() ?? Table.Read(file);
        SurveyColumns columns = MapColumns.Find(table, file, options, yColumn, anomaly, warnings);
        return Convert(table, columns, file, options, anomaly, warnings) with { Magnetic = ubc?.ReadMagnetic(table) };
    }

    /// <summary>Reads the ground along a profile: distances and elevations.</summary>
    public static Survey ReadProfileTopography(FileInfo file, SurveyOptions options, ICollection<string> warnings)
    {
        Table table = Table.Read(file);
        return Convert(table, SurveyColumns.FindForTopography(table, file), file, options, null, warnings);
    }

    /// <summary>Reads scattered points of the ground from a table or a UBC-GIF file.</summary>
    public static Survey ReadMapTopography(FileInfo file, SurveyOptions options, ICollection<string> warnings)
    {
        Table table = UbcSurveyFile.TryOpen(file)?.ReadTable() ?? Table.Read(file);
        return Convert(table, MapColumns.FindForTopography(table, file), file, options, null, warnings);
    }

    private static Survey Convert(
        Table all, SurveyColumns columns, FileInfo file, SurveyOptions options, Anomaly? anomaly, ICollection<string> warnings)
    {
        if (columns.Sigma is not null && (options.Sigma ?? options.SigmaPercent) is not null)
        {
            warnings.Add($"The errors in {file.Name} were replaced by Problem:Sigma and SigmaPercent.");
            columns = columns with { Sigma = null };
        }

        Table table = all.WithoutGaps([.. columns.All]);
        if (table.RowCount < all.RowCount)
        {
            warnings.Add($"Dropped {all.RowCount - table.RowCount} of the {all.RowCount} rows of {file.Name} for empty cells.");
        }

        double[] x = Lengths(columns.X, () => options.InMetres(1));
        double[]? y = columns.Y is { } northings ? Lengths(northings, () => options.InMetres(1)) : null;
        double[]? z = columns.Z is { } heights ? Lengths(heights, () => ElevationScale(table.Numbers(heights))) : null;
        if (anomaly is null || columns.Value is not { } anomalies)
        {
            return new Survey(x, y, z, null, null);
        }

        double scale = anomaly.Scale(table, anomalies, file) ?? 1;
        double[] values = Array.ConvertAll(table.Numbers(anomalies), value => value * scale);
        double sigmaScale = columns.Sigma is { } errors && table.Unit(errors) != "percent" ? anomaly.Scale(table, errors, file) ?? scale : 1;
        return new Survey(x, y, z, values, options.ResolveSigma(values, table, columns.Sigma, sigmaScale));

        double[] Lengths(int column, Func<double> unstated)
        {
            double metres = table.Metres(column) ?? unstated();
            double[] lengths = Array.ConvertAll(table.Numbers(column), value => value * metres);
            int bad = Array.FindIndex(lengths, length => Math.Abs(length) > LongestLength);
            return bad < 0 ? lengths
                : throw table.Fault(bad, $"column {column + 1} is too large for a length. Correct it, or remove the row.");
        }

        // Profiles in kilometres often give heights in metres, which would make impossible mountains.
        double ElevationScale(double[] elevations)
        {
            if (options.LengthUnit == LengthUnit.M || elevations.All(elevation => elevation == 0))
            {
                return 1;
            }

            bool inKilometres = elevations.Max(Math.Abs) <= HighestGroundInKilometres
                && 1000 * (elevations.Max() - elevations.Min()) <= (x.Max() - x.Min()) / 2;
            warnings.Add($"From their size, the elevations in {file.Name} were taken to be in {(inKilometres ? "kilometres" : "metres")}. "
                + "To state the unit, title the column 'z (m)' or 'z (km)'.");
            return inKilometres ? 1000 : 1;
        }
    }
}
