using PureHDF;
using PureHDF.VOL.Native;

namespace Chi2Plugins.Formats;

/// <summary>Lists the variables of a NetCDF-4 file, which is HDF5 with a dataset for each dimension.</summary>
internal static class NetCdf4
{
    private const string Scales = "DIMENSION_LIST", NoVariable = "This is a netCDF dimension but not";

    public static Grid Read(FileInfo file, string? wanted) => Hdf5.Read(file, root => NetCdfGrid.Choose(
        file,
        [.. root.Children().OfType<IH5Dataset>()
            .Where(dataset => (Hdf5.Attribute(dataset, "NAME") as string)?.StartsWith(NoVariable, StringComparison.Ordinal) != true)
            .Select(dataset => new NetCdfVariable(
                dataset.Name,
                [.. DimensionNames(root, dataset).Zip(Hdf5.Shape(dataset))],
                Hdf5.IsNumeric(dataset.Type) ? Hdf5.TypeOf(dataset.Type) : default,
                name => Hdf5.Attribute(dataset, name),
                () => Hdf5.Values(file, dataset)))],
        wanted));

    private static IEnumerable<string> DimensionNames(NativeFile root, IH5Dataset dataset) => dataset.AttributeExists(Scales)
        ? dataset.Attribute(Scales).Read<NativeObjectReference1[][]>().Select(scales => root.Get(scales[0]).Name)
        : [dataset.Name];
}
