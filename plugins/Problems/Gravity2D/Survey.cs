using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>Points along a profile in the order of their file, in metres and mGal, with whatever was measured at them.</summary>
internal sealed record Survey(double[] X, double[]? Z, double[]? Gravity, double[]? Sigma)
{
    private const double HighestGroundInKilometres = 9, LongestLength = 1e9;

    public static Survey Read(FileInfo file, Gravity2DOptions options, List<string> warnings)
    {
        Table table = Table.Read(file, mayBeOneColumn: options.Data is null);
        SurveyColumns columns = SurveyColumns.Find(table, file, options, warnings);
        if (columns.Sigma is not null && (options.Sigma ?? options.SigmaPercent) is not null)
        {
            warnings.Add($"The errors in {file.Name} were replaced by Problem:Sigma and SigmaPercent.");
            columns = columns with { Sigma = null };
        }

        return Convert(table, columns, file, options, warnings);
    }

    public static Surface ReadTopography(FileInfo file, Gravity2DOptions options, double[] stations, List<string> warnings)
    {
        Table table = Table.Read(file);
        Survey points = Convert(table, SurveyColumns.FindForTopography(table, file), file, options, warnings);
        double left = points.X.Min(), right = points.X.Max();
        if (stations.Count(x => x < left || x > right) is > 0 and int beyond)
        {
            warnings.Add($"{beyond} of {stations.Length} stations lie beyond {file.Name}. The ground there is taken as level.");
        }

        return new Surface(points.X, points.Z!);
    }

    private static Survey Convert(Table all, SurveyColumns columns, FileInfo file, Gravity2DOptions options, List<string> warnings)
    {
        Table table = all.WithoutGaps([.. columns.All]);
        if (table.RowCount < all.RowCount)
        {
            warnings.Add($"Dropped {all.RowCount - table.RowCount} of the {all.RowCount} rows of {file.Name} for empty cells.");
        }

        double[] x = Lengths(columns.X, () => options.MetresPerUnit);
        double[]? z = columns.Z is { } heights ? Lengths(heights, () => ElevationScale(table.Numbers(heights))) : null;
        if (columns.Gravity is not { } anomalies)
        {
            return new Survey(x, z, null, null);
        }

        double scale = GravityScale(anomalies) ?? 1;
        double[] gravity = Array.ConvertAll(table.Numbers(anomalies), value => value * scale);
        double sigmaScale = columns.Sigma is { } errors && table.Unit(errors) != "percent" ? GravityScale(errors) ?? scale : 1;
        return new Survey(x, z, gravity, options.ResolveSigma(gravity, table, columns.Sigma, sigmaScale));

        double[] Lengths(int column, Func<double> unstated)
        {
            double metres = table.Metres(column) ?? unstated();
            double[] lengths = Array.ConvertAll(table.Numbers(column), value => value * metres);
            int bad = Array.FindIndex(lengths, length => Math.Abs(length) > LongestLength);
            return bad < 0 ? lengths
                : throw table.Fault(bad, $"column {column + 1} is too large for a length. Correct it, or remove the row.");
        }

        double? GravityScale(int column) => table.Unit(column) switch
        {
            "" => null,
            "mgal" or "mgals" or "milligal" or "milligals" => 1,
            "ugal" or "microgal" or "microgals" => 1e-3,
            "gu" or "ums2" => 0.1,
            "ms2" => 1e5,
            _ => throw UnknownUnit(column, "mGal, µGal, gu or m/s²"),
        };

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

        InputException UnknownUnit(int column, string known) =>
            new($"{file}: the unit '{table.Unit(column)}' in the title of column {column + 1} is unknown. Use {known}.");
    }
}
