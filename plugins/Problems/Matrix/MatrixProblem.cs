using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>Any linear problem, given as a matrix and data in files.</summary>
[Problem("matrix", "Your own matrix G and data d.")]
internal sealed class MatrixProblem : IRecognizableProblem, IConfigurable<MatrixOptions>
{
    private const double SymmetryTolerance = 1e-6;

    public MatrixOptions Options { get; } = new();

    public Recognition Recognize() => Options.Matrix is null ? Recognition.No : Recognition.Certain;

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        object?[] errors = [Options.Sigma ?? Options.SigmaPercent, Options.SigmaFile, Options.Covariance];
        if (errors.Count(way => way is not null) > 1)
        {
            throw new InputException("The errors are given twice. Keep one of Problem:Sigma or SigmaPercent, SigmaFile and Covariance.");
        }

        MatrixOperator matrix = ReadMatrix(
            Options.Matrix ?? throw new InputException("The matrix problem needs G. Name its file with --matrix (Problem:Matrix)."),
            cancellation);
        Mesh mesh = Mesh.Indexed(matrix.Columns);
        double[]? truth = Options.Truth is null ? null : ModelFile.Read(Options.Truth, mesh);
        (double[] data, double[]? sigma) = Options.Data is null ? Synthesize(matrix, truth) : ReadData(Options.Data, matrix.Rows);
        return new ProblemDefinition
        {
            Operator = matrix,
            Mesh = mesh,
            Data = data,
            Sigma = Options.SigmaFile is null ? sigma : ReadSigma(Options.SigmaFile, data),
            Covariance = Options.Covariance is null ? null : ReadCovariance(Options.Covariance, data.Length, cancellation),
            Truth = truth,
            Synthetic = Options.Data is null ? new SyntheticSurvey(data) : null,
        };
    }

    private static MatrixOperator ReadMatrix(FileInfo file, CancellationToken cancellation)
    {
        Table table = Table.Read(file);
        IReadOnlyList<int> columns = table.NumericColumns;
        var matrix = new MatrixOperator(table.RowCount, columns.Count);
        for (int column = 0; column < columns.Count; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            table.Numbers(columns[0] + column).CopyTo(matrix.Column(column));
        }

        return matrix;
    }

    private static double[,] ReadCovariance(FileInfo file, int count, CancellationToken cancellation)
    {
        MatrixOperator c = ReadMatrix(file, cancellation);
        if (c.Rows != count || c.Columns != count)
        {
            throw new InputException(
                $"{file} is {c.Rows} by {c.Columns}, but there are {count} data. Give a {count} by {count} covariance.");
        }

        double[,] covariance = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            if (c.Column(i)[i] <= 0)
            {
                throw new InputException($"{file}: the variance in row {i + 1} is zero or negative. Give a positive diagonal.");
            }

            for (int j = 0; j <= i; j++)
            {
                double lower = c.Column(j)[i], upper = c.Column(i)[j];
                if (Math.Abs(lower - upper) > SymmetryTolerance * Math.Sqrt(c.Column(i)[i] * c.Column(j)[j]))
                {
                    throw new InputException(
                        $"{file}: entries ({i + 1}, {j + 1}) and ({j + 1}, {i + 1}) differ. Give a symmetric covariance.");
                }

                covariance[i, j] = covariance[j, i] = (lower + upper) / 2;
            }
        }

        return covariance;
    }

    /// <summary>Reads a table that should hold one value for each row of G, and gives its values if they stand in a single row.</summary>
    private (Table Table, double[]? Row) ReadList(FileInfo file, int count)
    {
        Table table = Table.Read(file, mayBeOneColumn: true);
        bool isRow = table.RowCount == 1 && count > 1;
        int found = isRow ? table.NumericColumns.Count : table.RowCount;
        return found == count ? (table, isRow ? [.. table.NumericColumns.SelectMany(table.Numbers)] : null) : throw new InputException(
            $"{file} has {found} values, but {Options.Matrix} has {count} rows. Give one for each row, and see that G is not transposed.");
    }

    private (double[] Data, double[]? Sigma) Synthesize(MatrixOperator matrix, double[]? truth)
    {
        double[] data = new double[matrix.Rows];
        matrix.Apply(truth ?? throw new InputException("There are no data. Set Problem:Data, or Problem:Truth for synthetic data."), data);
        return (data, Options.ResolveSigma(data));
    }

    private (double[] Data, double[]? Sigma) ReadData(FileInfo file, int count)
    {
        (Table table, double[]? row) = ReadList(file, count);
        if (row is not null)
        {
            return (row, Options.ResolveSigma(row));
        }

        int? sigma = Options.FindSigmaColumn(table), index = table.Find("index", "i", "id", "row", "x", "t");
        int? value = Options.ValueColumn is { } name ? table.Choose(name)
            : table.Find("value", "values", "data", "d", "observed", "obs", "b");
        if (value is null)
        {
            (value, sigma) = table.NumericColumns.Where(column => column != sigma && column != index).ToArray() switch
            {
                [int only] => (only, sigma),
                [int first, int second] when sigma is null && !CountsRows(table.Numbers(first)) => (first, second),
                _ => throw new InputException(
                    $"{file}: the values could be in any of {table}. Title them 'value', or set Problem:ValueColumn."),
            };
        }

        double[] data = table.Numbers(value.Value);
        return (data, Options.SigmaFile is null && Options.Covariance is null ? Options.ResolveSigma(data, table, sigma) : null);

        static bool CountsRows(double[] values) =>
            values is [0 or 1, _, _, _, ..] && values.Index().All(v => v.Item == values[0] + v.Index);
    }

    private double[]? ReadSigma(FileInfo file, double[] data)
    {
        (Table table, double[]? row) = ReadList(file, data.Length);
        if (row is not null)
        {
            return row.Min() > 0 ? row : throw table.Fault(0, "a σ is zero or negative. Give positive standard deviations.");
        }

        int? column = table.NumericColumns is [int only] ? only : Options.FindSigmaColumn(table);
        return Options.ResolveSigma(data, table, column ?? throw new InputException($"{file} has {table}. Title one of them 'sigma'."));
    }
}
