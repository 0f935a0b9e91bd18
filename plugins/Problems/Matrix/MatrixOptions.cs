namespace Chi2Plugins.Problems;

internal sealed class MatrixOptions : OwnOptions
{
    [Description("The matrix G: one row for each datum, one column for each unknown. By default it is sought in a MAT file of data.")]
    [Flag("--matrix", "FILE", Family = "Your own matrix", Help = "The forward matrix G.")]
    public FileInfo? Matrix { get; set; }

    [Description("The name of the matrix in a MAT or NPZ file.")]
    public string? MatrixVariable { get; set; }
}
