using System.Numerics;
using PureHDF;
using PureHDF.VOL.Native;

namespace Chi2Plugins.Formats;

/// <summary>What NetCDF-4 and MAT v7.3 need of HDF5. The library is loaded only when there is such a file to read.</summary>
internal static class Hdf5
{
    public static T Read<T>(FileInfo file, Func<NativeFile, T> read)
    {
        ArraySegment<byte> bytes = Limits.ReadBytes(file);
        try
        {
            using NativeFile root = H5File.Open(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false));
            return read(root);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library throws whatever comes of the bytes that it meets.
            throw new InputException(
                $"{file} is damaged, or uses a part of HDF5 that is not read. Save it again, as classic NetCDF or with save -v7.", error);
        }
    }

    public static bool IsNumeric(IH5DataType type) => type.Class is H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint;

    public static long[] Shape(IH5Dataset dataset) => Array.ConvertAll(dataset.Space.Dimensions, length => (long)length);

    public static NumberType TypeOf(IH5DataType type) =>
        new(type.Class == H5DataTypeClass.FloatingPoint ? 'f' : type.FixedPoint.IsSigned ? 'i' : 'u', type.Size);

    /// <summary>A chunk is unpacked whole, however little of it the dataset fills.</summary>
    public static double[] Values(FileInfo file, IH5Dataset dataset)
    {
        long[] shape = Shape(dataset);
        double bytes = (double)StoredArray.CountValues(file, shape) * dataset.Type.Size;
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
        {
            bytes = shape.Zip(dataset.Layout.Chunks, (length, chunk) => Math.Ceiling((double)length / chunk) * chunk)
                .Aggregate((double)dataset.Type.Size, (product, length) => product * length);
        }

        return bytes <= Limits.UnpackedBytes(file.Length) ? Numbers(dataset.Type, dataset, null) : throw new InputException(
            $"{file} would unpack to {(long)bytes >> 20} MiB, too much for a file of its size. Save it uncompressed, in small chunks.");
    }

    /// <summary>A string, an array of doubles, or null.</summary>
    public static object? Attribute(IH5Object owner, string name) =>
        (owner.AttributeExists(name) ? owner.Attribute(name) : null) switch
        {
            null or { Space.Type: H5DataspaceType.Null } => null,
            { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } text => text.Read<string[]>().FirstOrDefault(),
            { } number when IsNumeric(number.Type) => Numbers(number.Type, null, number),
            _ => null,
        };

    /// <summary>Datasets and attributes are read alike, but share no interface.</summary>
    private static double[] Numbers(IH5DataType type, IH5Dataset? dataset, IH5Attribute? attribute)
    {
        double[] As<T>()
            where T : INumberBase<T> => Array.ConvertAll(dataset?.Read<T[]>() ?? attribute!.Read<T[]>(), double.CreateTruncating);
        return TypeOf(type) switch
        {
            ('f', 8) => As<double>(),
            ('f', 4) => As<float>(),
            ('i', 8) => As<long>(),
            ('i', 4) => As<int>(),
            ('i', 2) => As<short>(),
            ('i', 1) => As<sbyte>(),
            ('u', 8) => As<ulong>(),
            ('u', 4) => As<uint>(),
            ('u', 2) => As<ushort>(),
            ('u', 1) => As<byte>(),
            _ => throw new NotSupportedException(),
        };
    }
}
