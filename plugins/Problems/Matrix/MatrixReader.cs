using System.Runtime.InteropServices;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>Reads G and the covariance, from tables or from files of arrays.</summary>
internal sealed class MatrixReader(ArrayChooser chooser, CancellationToken cancellation)
{
    private const double SymmetryTolerance = 1e-6;

    public ILinearOperator ReadMatrix(FileInfo file) =>
        chooser.Choose(file, chooser.Matrix, array => array.Shape is [> 1, > 1])?.ReadOperator() ?? ReadTable(file);

    public double[,] ReadCovariance(FileInfo file, int count)
    {
        ILinearOperator c = chooser.Choose(file, chooser.Covariance, array => array.HasShape(count, count))?.ReadOperator()
            ?? ReadTable(file);
        if (c.Rows != count || c.Columns != count)
        {
            throw new InputException(
                $"{file} is {c.Rows} by {c.Columns}, but there are {count} data. Give a {count} by {count} covariance.");
        }

        if ((long)count * count > Math.Min(Array.MaxLength, MemoryBudget.Bytes / 2 / sizeof(double)))
        {
            throw new InputException(
                $"{file}: a covariance of {count} data is too much to hold in full. Give their σ with Problem:SigmaFile.");
        }

        double[,] covariance = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            c.CopyColumn(i, MemoryMarshal.CreateSpan(ref covariance[i, 0], count));
        }

        return Symmetrize(file, covariance, count);
    }

    private static double[,] Symmetrize(FileInfo file, double[,] covariance, int count)
    {
        for (int i = 0; i < count; i++)
        {
            if (covariance[i, i] <= 0)
            {
                throw new InputException($"{file}: the variance in row {i + 1} is zero or negative. Give a positive diagonal.");
            }

            for (int j = 0; j <= i; j++)
            {
                double lower = covariance[i, j], upper = covariance[j, i];
                if (Math.Abs(lower - upper) > SymmetryTolerance * Math.Sqrt(covariance[i, i] * covariance[j, j]))
                {
                    throw new InputException(
                        $"{file}: entries ({i + 1}, {j + 1}) and ({j + 1}, {i + 1}) differ. Give a symmetric covariance.");
                }

                covariance[i, j] = covariance[j, i] = (lower + upper) / 2;
            }
        }

        return covariance;
    }

    private MatrixOperator ReadTable(FileInfo file)
    {
        Table table = Table.ReadMatrix(file);
        IReadOnlyList<int> columns = table.NumericColumns;
        var matrix = new MatrixOperator(table.RowCount, columns.Count);
        for (int column = 0; column < columns.Count; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            table.Numbers(columns[0] + column).CopyTo(matrix.Column(column));
        }

        return matrix;
    }
}
