using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>What a problem of the user's own takes, however its operator is given.</summary>
internal abstract class OwnOptions : SigmaOptions
{
    [Description("The data d: one column, one row, a picture, or the columns value and sigma.")]
    public FileInfo? Data { get; set; }

    [Description("The title, or the number from 1, of the data file's column of values.")]
    public string? ValueColumn { get; set; }

    [Description("A file with the standard deviation of each datum.")]
    public FileInfo? SigmaFile { get; set; }

    [Description("A file with the full covariance matrix of the data errors.")]
    public FileInfo? Covariance { get; set; }

    [Description("The true model. It scores the result, and without Data it gives synthetic data.")]
    public FileInfo? Truth { get; set; }

    [Description("The grid of the unknowns, such as 28x20 or 10x10x5, with the first axis fastest. Unset, they lie in one row.")]
    [Flag("--shape", "28x20", Family = "Your own matrix", Help = "The grid of the unknowns, with the first axis fastest.")]
    public string? Shape { get; set; }

    [Description("Likewise the grid of data that are an image. Unset, that of Shape if there are as many data as unknowns.")]
    public string? DataShape { get; set; }

    [Description("The name of the data in a MAT or NPZ file.")]
    public string? DataVariable { get; set; }

    [Description("The name of the standard deviations in a MAT or NPZ file.")]
    public string? SigmaVariable { get; set; }

    [Description("The name of the covariance in a MAT or NPZ file.")]
    public string? CovarianceVariable { get; set; }

    [Description("The name of the true model in a MAT or NPZ file.")]
    public string? TruthVariable { get; set; }
}
