using System.Runtime.CompilerServices;

namespace Chi2Plugins.Formats;

/// <summary>A sparse matrix as <c>scipy.sparse.save_npz</c> lays it out.</summary>
/// <param name="file">The archive.</param>
/// <param name="format">csr, csc, bsr, coo or dia.</param>
/// <param name="member">Opens one of the archive's arrays.</param>
internal sealed class SciPyMatrix(FileInfo file, string format, Func<string, StoredArray> member)
{
    private int rows, columns;

    public StoredArray Describe()
    {
        double[] shape = member("shape").ReadValues();
        (rows, columns) = shape is [double high, double wide]
            ? (Limits.Dimension(file, (long)high, "rows"), Limits.Dimension(file, (long)wide, "columns"))
            : throw new InputException($"{file} holds a sparse array of {shape.Length} dimensions. Save a matrix.");
        return new StoredArray(file, "", [rows, columns], readDense: null, Entries);
    }

    private List<Entry> Entries()
    {
        StoredArray data = member("data");
        double[] values = data.ReadAnyValues();
        Limits.CheckMemory(file, values.Length, 4 * sizeof(double), "entries");
        List<Entry> entries = new(values.Length);
        switch (format, data.Shape)
        {
            case ("csr" or "csc", [_]):
                AddCompressed(entries, values, height: 1, width: 1);
                break;
            case ("bsr", [_, > 0 and int height, > 0 and int width]):
                AddCompressed(entries, values, height, width);
                break;
            case ("coo", [int count]):
                (double[] down, double[] along) = (Numbers("row", count), Numbers("col", count));
                entries.AddRange(values.Select((value, k) => At(down[k], along[k], value)));
                break;
            case ("dia", [int count, _]):
                double[] offsets = Numbers("offsets", count);
                entries.AddRange(
                    from k in Enumerable.Range(0, values.Length)
                    let column = k / count
                    let row = column - offsets[k % count]
                    where row >= 0 && row < rows && column < columns
                    select At(row, column, values[k]));
                break;
            default:
                throw Damaged("its format is none of csr, csc, bsr, coo and dia, or its data do not suit that");
        }

        return entries;
    }

    /// <summary>The values come with the block's number fastest, then its row, and then its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCompressed(List<Entry> entries, double[] values, int height, int width)
    {
        (bool byColumn, int count) = (format == "csc", values.Length / height / width);
        (double[] starts, double[] indices) = (Numbers("indptr", (byColumn ? columns : rows / height) + 1), Numbers("indices", count));
        if (starts[0] != 0 || !starts.Zip(starts.Skip(1).Append(count)).All(pair => pair.First <= pair.Second))
        {
            throw Damaged("its indptr does not rise from 0 to the number of entries");
        }

        for (int line = 0; line < starts.Length - 1; line++)
        {
            for (int k = (int)starts[line]; k < (int)starts[line + 1]; k++)
            {
                for (int place = 0; place < height * width; place++)
                {
                    (double along, double across) = ((line * height) + (place % height), (indices[k] * width) + (place / height));
                    double value = values[k + (place * count)];
                    entries.Add(byColumn ? At(across, along, value) : At(along, across, value));
                }
            }
        }
    }

    private double[] Numbers(string name, int count) => member(name) is { Shape: [int length] } array && length == count
        ? array.ReadAnyValues()
        : throw Damaged($"its {name} do not match its shape and its data");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Entry At(double row, double column, double value) => row >= 0 && row < rows && column >= 0 && column < columns
        ? ((int)row, (int)column, value)
        : throw Damaged("an entry lies outside it");

    private InputException Damaged(string cause) => new($"{file} is a damaged sparse matrix: {cause}. Save it again with save_npz.");
}
