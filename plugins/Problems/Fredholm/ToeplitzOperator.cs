using Chi2Plugins.Numerics;

namespace Chi2Plugins.Problems;

/// <summary>
/// Every <paramref name="step"/>-th row of a matrix with constant diagonals. All its rows fit in the processor's cache at once.
/// </summary>
/// <param name="diagonals">The 2n − 1 diagonals, from the bottom left corner to the top right.</param>
/// <param name="step">The distance between the rows that are kept.</param>
internal sealed class ToeplitzOperator(double[] diagonals, int step) : ILinearOperator
{
    /// <summary>The diagonals backwards, dealt into <c>step</c> lists, so that each column is a run within one list.</summary>
    private readonly double[][] byPhase =
        [.. Enumerable.Reverse(diagonals).Index().GroupBy(each => each.Index % step, each => each.Item).Select(Enumerable.ToArray)];

    public int Rows => ((Columns - 1) / step) + 1;

    public int Columns => (diagonals.Length + 1) / 2;

    public bool HasEntries => true;

    public void Apply(double[] model, double[] data)
    {
        for (int row = 0; row < data.Length; row++)
        {
            data[row] = Vectors.Dot(Row(row), model);
        }
    }

    public void ApplyTransposed(double[] data, double[] model)
    {
        Array.Clear(model);
        for (int row = 0; row < data.Length; row++)
        {
            Vectors.AddScaled(model, data[row], Row(row));
        }
    }

    public void CopyColumn(int column, Span<double> destination)
    {
        int first = Columns - 1 - column;
        byPhase[first % step].AsSpan(first / step, destination.Length).CopyTo(destination);
    }

    private ReadOnlySpan<double> Row(int row) => diagonals.AsSpan(Columns - 1 - (row * step), Columns);
}
