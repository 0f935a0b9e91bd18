using System.ComponentModel;

namespace Chi2Plugins.Formats;

/// <summary>The options that state the errors of data. Derive a problem's options from it.</summary>
public abstract class SigmaOptions
{
    /// <summary>An absolute standard deviation.</summary>
    [Description("The standard deviation of every datum, in the unit of the data. Replaces a column of errors.")]
    public double? Sigma { get; set; }

    /// <summary>A relative standard deviation.</summary>
    [Description("A standard deviation in percent of each datum's size, added to Sigma. Replaces a column of errors.")]
    public double? SigmaPercent { get; set; }

    /// <summary>The user's choice of a column of errors.</summary>
    [Description("The title, or the number from 1, of the data file's column of standard deviations.")]
    public string? SigmaColumn { get; set; }

    /// <summary>The column that <see cref="SigmaColumn"/> names, or else one with a usual title; null if there is none.</summary>
    public int? FindSigmaColumn(Table table) => SigmaColumn is not null ? table.Choose(SigmaColumn) : table.Find(
        "sigma", "σ", "sd", "std", "stdev", "stddev", "standard deviation", "uncertainty", "unc", "error", "errors", "err",
        "standard error", "std error", "stderr", "gravity error", "gravity sigma", "gravity std", "gravity uncertainty",
        "g error", "g err");

    /// <summary>The standard deviation of each datum: from these options if set, or else from a column; null without either.</summary>
    /// <param name="data">The data.</param>
    /// <param name="table">A table with one row for each datum.</param>
    /// <param name="column">Its column of errors, which are percentages if the title says so.</param>
    /// <param name="scale">The factor from the column's unit to that of <paramref name="data"/>.</param>
    /// <exception cref="InputException">A standard deviation is not positive.</exception>
    public double[]? ResolveSigma(double[] data, Table? table = null, int? column = null, double scale = 1)
    {
        if (Sigma is not null || SigmaPercent is not null)
        {
            return FromOptions(data);
        }

        if (table is null || column is not { } index)
        {
            return null;
        }

        bool isPercent = table.Unit(index) == "percent";
        double[] sigma = [.. table.NumbersAsShown(index).Zip(data, (value, datum) => value * (isPercent ? Math.Abs(datum) / 100 : scale))];
        if (sigma.Length > 1 && !isPercent && !sigma.AsSpan().ContainsAnyExcept(0.0))
        {
            Finding.Raise("zero-sigma", "Every σ in the file is 0, so the data were taken to have none.");
            return null;
        }

        int bad = Array.FindIndex(sigma, value => value <= 0);
        return bad < 0 ? sigma
            : throw table.Fault(bad, "σ is zero or negative. Give a positive standard deviation, or set Problem:Sigma.");
    }

    private static double Positive(double? value, string key) => value is null or (> 0 and < double.PositiveInfinity)
        ? value ?? 0
        : throw new InputException(FormattableString.Invariant($"Problem:{key} is {value}. Give a positive number, or leave it out."));

    private double[] FromOptions(double[] data)
    {
        double floor = Positive(Sigma, nameof(Sigma)), fraction = Positive(SigmaPercent, nameof(SigmaPercent)) / 100;
        double[] sigma = Array.ConvertAll(data, datum => floor + (fraction * Math.Abs(datum)));
        int bad = Array.IndexOf(sigma, 0);
        return bad < 0 ? sigma
            : throw new InputException($"Datum {bad + 1} is 0, so Problem:SigmaPercent gives it σ = 0. Add a floor with Problem:Sigma.");
    }
}
