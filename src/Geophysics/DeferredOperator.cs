namespace Chi2Plugins.Geophysics;

/// <summary>An operator that is built at its first use, which never comes in a dry run or when a model is only run forward.</summary>
internal sealed class DeferredOperator(int rows, int columns, Lazy<ILinearOperator> built) : ILinearOperator, IPricedOperator
{
    public int Rows => rows;

    public int Columns => columns;

    public bool HasEntries => built.Value.HasEntries;

    /// <summary>About its memory, and the time of a product as that of reading so many bytes; null for those of a plain matrix.</summary>
    public (double Bytes, double Work)? Cost { get; init; }

    (double Bytes, double Work) IPricedOperator.Cost => Cost ?? (8.0 * rows * columns, 8.0 * rows * columns);

    /// <summary>For the operator of induced magnetization, what it takes to free the directions.</summary>
    public Remanence? Remanence { get; init; }

    /// <summary>For the operator of a survey, what it takes to learn a prior.</summary>
    public SurveyLayout? Layout { get; init; }

    public ILinearOperator Built => built.Value;

    public void Apply(double[] model, double[] data) => built.Value.Apply(model, data);

    public void ApplyTransposed(double[] data, double[] model) => built.Value.ApplyTransposed(data, model);

    public void ApplyTransposed(double[] data, double[] model, int[] cells) => built.Value.ApplyTransposed(data, model, cells);

    public void CopyColumn(int column, Span<double> destination) => built.Value.CopyColumn(column, destination);
}
