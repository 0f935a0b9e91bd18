using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>Reads the data and their errors, one for each row of G, from tables or files of arrays.</summary>
internal sealed class DataReader(OwnOptions options, ArrayChooser chooser, string source, ILinearOperator matrix)
{
    private readonly int count = matrix.Rows;

    /// <summary>Which columns of a table were taken, once the data are read, if it has several.</summary>
    public KeyValuePair<string, string>[] Facts { get; private set; } = [];

    /// <summary>The width and height of data that came as a picture, once they are read.</summary>
    public int[]? Picture { get; private set; }

    public (double[] Data, double[]? Sigma) ReadData(FileInfo file)
    {
        if (chooser.ChooseData(file, matrix) is { } chosen)
        {
            return ReadColumns(file, chosen);
        }

        (Table table, double[]? row) = ReadList(file);
        if (row is not null)
        {
            return (row, options.ResolveSigma(row));
        }

        int? sigma = options.FindSigmaColumn(table), index = table.Find("index", "i", "id", "row", "x", "t", "time");
        int? value = options.ValueColumn is { } name ? table.Choose(name)
            : table.Find("value", "values", "data", "d", "observed", "obs", "b");
        if (value is null)
        {
            (value, sigma) = table.NumericColumns.Where(column => column != sigma && column != index).ToArray() switch
            {
                [int only] => (only, sigma),
                [int first, int second] when sigma is null && !table.HasHeader && !CountsRows(table.Numbers(first)) => (first, second),
                _ => throw new InputException(
                    $"{file}: the values could be in any of {table}. Title them 'value', or choose with --column (Problem:ValueColumn)."),
            };
            if (sigma is not null && !table.HasHeader && options.SigmaColumn is null)
            {
                Finding.Raise(
                    "columns-guessed", $"The columns of {file.Name} were taken as value and sigma. If they are not, choose with --column.");
            }
        }

        sigma = sigma is not null && KeepsErrors(file) ? sigma : null;
        string errors = sigma is int column ? $"; {table.Describe(column)} as σ" : "";
        Facts = table.NumericColumns.Count > 1 ? [new("Columns", $"{table.Describe(value.Value)} as the data{errors}")] : [];
        double[] data = table.Numbers(value.Value);
        return (data, options.ResolveSigma(data, table, sigma));

        static bool CountsRows(double[] values) =>
            values is [0 or 1, _, _, _, ..] && values.Index().All(v => v.Item == values[0] + v.Index);
    }

    public double[]? ReadSigma(FileInfo file, double[] data)
    {
        if (chooser.Choose(file, chooser.Sigma, array => array.HasShape(count) || array.HasShape(1)) is { } chosen)
        {
            return Positive(file, chosen.HasShape(count) ? chosen.ReadValues()
                : chosen.Shape is [int high, int wide] && (long)high * wide == count ? Flatten([.. chosen.ReadValues().Chunk(high)])
                : chosen.HasShape(1) ? [.. Enumerable.Repeat(chosen.ReadValues()[0], count)]
                : throw Mismatch(file, $"holds {chosen}"));
        }

        (Table table, double[]? row) = ReadList(file);
        if (row is not null)
        {
            return Positive(file, row);
        }

        int? column = table.NumericColumns is [int only] ? only : options.FindSigmaColumn(table);
        return options.ResolveSigma(data, table, column ?? throw new InputException($"{file} has {table}. Title one of them 'sigma'."));
    }

    private static double[] Positive(FileInfo file, double[] sigma) => Array.FindIndex(sigma, value => value <= 0) is >= 0 and int bad
        ? throw new InputException($"{file}: σ number {bad + 1} is zero or negative. Give positive standard deviations.")
        : sigma;

    /// <summary>Reads a vector, or chosen columns of a matrix. Two columns could as well be two sets of data, so none is assumed.</summary>
    private (double[] Data, double[]? Sigma) ReadColumns(FileInfo file, StoredArray array)
    {
        if (array.Shape is [> 1 and int high, > 1 and int wide] && (long)high * wide == count)
        {
            double[] picture = Flatten([.. array.ReadValues().Chunk(high)]);
            return (picture, options.ResolveSigma(picture));
        }

        int width = array.HasShape(count) ? 1
            : array.Shape is [int rows, int columns] && rows == count ? columns
            : throw Mismatch(file, $"holds {array}");
        double[] values = array.ReadValues();
        double[] Column(string? number) => int.TryParse(number, out int column) && column >= 1 && column <= width
            ? values[((column - 1) * count)..(column * count)]
            : throw new InputException(
                $"{file} holds {array}. Choose its columns by number, from 1 to {width}, "
                + "with Problem:ValueColumn and Problem:SigmaColumn.");

        double[] data = Column(options.ValueColumn ?? (width == 1 ? "1" : null));
        return (data, options.SigmaColumn is not null && KeepsErrors(file)
            ? Positive(file, Column(options.SigmaColumn))
            : options.ResolveSigma(data));
    }

    /// <summary>Whether the data file's own errors stand. If an option replaces them, a finding says so.</summary>
    private bool KeepsErrors(FileInfo file)
    {
        string? option = (options.Sigma ?? options.SigmaPercent) is not null ? "Sigma and SigmaPercent"
            : options.SigmaFile is not null ? nameof(options.SigmaFile)
            : options.Covariance is not null ? nameof(options.Covariance)
            : null;
        if (option is not null)
        {
            Finding.Raise("errors-replaced", $"The errors in {file.Name} were replaced by Problem:{option}.");
        }

        return option is null;
    }

    /// <summary>Reads a table, and gives its values if they stand in a single row, or make a picture.</summary>
    private (Table Table, double[]? Row) ReadList(FileInfo file)
    {
        Table table = Table.Read(file, mayBeOneColumn: true);
        if (table is { HasHeader: false, RowCount: > 1, NumericColumns.Count: > 1 and int wide } && (long)wide * table.RowCount == count)
        {
            return (table, Flatten([.. table.NumericColumns.Select(table.Numbers)]));
        }

        bool isRow = table.RowCount == 1 && count > 1;
        int found = isRow ? table.NumericColumns.Count : table.RowCount;
        return found == count ? (table, isRow ? [.. table.NumericColumns.SelectMany(table.Numbers)] : null)
            : throw Mismatch(file, $"has {found} values");
    }

    /// <summary>A picture's values, row by row from the top.</summary>
    private double[] Flatten(double[][] columns)
    {
        Picture ??= [columns.Length, columns[0].Length];
        return [.. Enumerable.Range(0, count).Select(k => columns[k % columns.Length][k / columns.Length])];
    }

    private InputException Mismatch(FileInfo file, string contents) =>
        new($"{file} {contents}, but {source} has {count} rows. Give one value for each row, and see that G is not transposed.");
}
