using PureHDF;

namespace Chi2Plugins.Formats;

/// <summary>Lists the real numeric variables of a MAT v7.3 file, which is HDF5 with the dimensions in reverse.</summary>
internal static class HdfMatFile
{
    public static List<StoredArray> List(FileInfo file)
    {
        List<StoredArray> arrays =
            Hdf5.Read(file, root => root.Children().Select(each => Describe(file, each)).OfType<StoredArray>().ToList());
        return arrays.Count > 0 ? arrays : throw new InputException(
            $"{file} holds no array of real numbers. Save the arrays as variables of their own, and not in a struct or a cell.");
    }

    private static StoredArray? Describe(FileInfo file, IH5Object variable)
    {
        string name = variable.Name;
        return variable switch
        {
            _ when variable.AttributeExists("MATLAB_empty") || Hdf5.Attribute(variable, "MATLAB_class") is "char" => null,
            IH5Dataset dense when Hdf5.IsNumeric(dense.Type) => new StoredArray(
                file, name, [.. Hdf5.Shape(dense).Reverse()], () => Hdf5.Read(file, root => Hdf5.Values(file, root.Dataset(name)))),
            IH5Group sparse when Hdf5.Attribute(sparse, "MATLAB_sparse") is double[] and [double rows]
                && sparse.LinkExists("data") && Hdf5.IsNumeric(sparse.Dataset("data").Type) => new StoredArray(
                file, name, [(long)rows, Hdf5.Shape(sparse.Dataset("jc"))[0] - 1], null,
                () => Hdf5.Read(file, root => Entries(file, root.Group(name), rows))),
            _ => null,
        };
    }

    /// <summary>The entries are stored by columns, and jc says where each column starts.</summary>
    private static List<Entry> Entries(FileInfo file, IH5Group sparse, double rowCount)
    {
        double[] Part(string name) => Hdf5.Values(file, sparse.Dataset(name));
        double[] values = Part("data"), rows = Part("ir"), starts = Part("jc");
        if (starts[0] != 0 || starts.Zip(starts.Skip(1)).Any(pair => pair.First > pair.Second)
            || rows.Any(row => row < 0 || row >= rowCount))
        {
            throw new InputException($"{file} is damaged: an entry lies outside its matrix. Copy or save it again.");
        }

        return [.. Enumerable.Range(0, starts.Length - 1).SelectMany(
            column => Enumerable.Range((int)starts[column], (int)(starts[column + 1] - starts[column])),
            (column, entry) => ((int)rows[entry], column, values[entry]))];
    }
}
