using System.Text;

namespace Chi2Plugins.Formats;

/// <summary>Lists the variables of a classic NetCDF file: version 1, 2 (long offsets) or 5 (long counts too).</summary>
internal sealed class ClassicNetCdf(FileInfo file, BinarySource source)
{
    private const int Text = 2;

    private static readonly NumberType[] Types =
        [default, new('i', 1), new('u', 1), new('i', 2), new('i', 4), new('f', 4), new('f', 8),
            new('u', 1), new('u', 2), new('u', 4), new('i', 8), new('u', 8)];

    private readonly int version = source.ReadBytes(4)[3];

    public static NetCdfVariable[] List(FileInfo file)
    {
        using var source = BinarySource.Open(file);
        source.IsBigEndian = true;
        return new ClassicNetCdf(file, source).ReadHeader();
    }

    private NetCdfVariable[] ReadHeader()
    {
        long records = ReadCount();
        List<(string Name, long Length)> dimensions = ReadList(() => (ReadName(), ReadCount()));
        ReadAttributes();
        List<Stored> variables = ReadList(() => new Stored(
            ReadName(),
            [.. Repeat(ReadCount(), () =>
                ReadCount() is long id && id < dimensions.Count ? dimensions[(int)id] : throw source.Damaged("a dimension is unknown"))],
            ReadAttributes(),
            Types[ReadType()],
            ReadCount(),
            (long)source.ReadNumber(new('i', version == 1 ? 4 : 8))));

        // Variables whose first dimension has the length 0 are stored a record at a time, side by side.
        long recordBytes = variables.Where(each => each.HasRecords).Sum(each => Math.Min(each.Bytes, int.MaxValue));
        return [.. variables.Select(each => new NetCdfVariable(
            each.Name,
            Array.ConvertAll(each.Dimensions, dimension => dimension.Length == 0 ? (dimension.Name, records) : dimension),
            each.Type,
            name => each.Attributes.Find(attribute => attribute.Name == name).Value,
            () => Read(each, each.HasRecords ? records : 1, recordBytes)))];
    }

    private double[] Read(Stored variable, long records, long recordBytes)
    {
        using var values = BinarySource.Open(file);
        values.IsBigEndian = true;
        int count = StoredArray.CountValues(
            file, variable.Dimensions.Skip(variable.HasRecords ? 1 : 0).Select(dimension => dimension.Length));
        List<double> all = [];
        for (long record = 0; record < records; record++)
        {
            values.SkipTo(variable.Start + (record * recordBytes));
            all.AddRange(values.ReadNumbers(variable.Type, count > 0 ? count : throw values.Damaged("a variable is empty")));
        }

        return [.. all];
    }

    private List<(string Name, object Value)> ReadAttributes() => ReadList<(string, object)>(() =>
    {
        (string name, int type) = (ReadName(), ReadType());
        return (name, type == Text ? ReadName() : Padded(source.ReadNumbers(Types[type], Limits.Dimension(file, ReadCount(), "values"))));
    });

    private List<T> ReadList<T>(Func<T> read)
    {
        source.ReadBytes(4);
        return Repeat(ReadCount(), read);
    }

    private static List<T> Repeat<T>(long count, Func<T> read)
    {
        List<T> items = [];
        while (items.Count < count)
        {
            items.Add(read());
        }

        return items;
    }

    private long ReadCount() => source.ReadNumber(new('i', version == 5 ? 8 : 4)) is >= 0 and double count
        ? (long)count
        : throw source.Damaged("a count is negative");

    private int ReadType() =>
        source.ReadNumber(NumberType.Int) is >= 1 and <= 11 and double type ? (int)type : throw source.Damaged("a type is unknown");

    private string ReadName() => Padded(Encoding.UTF8.GetString(source.ReadBytes(ReadCount())));

    private T Padded<T>(T item)
    {
        source.SkipTo((source.Position + 3) / 4 * 4);
        return item;
    }

    private sealed record Stored(
        string Name, (string Name, long Length)[] Dimensions, List<(string Name, object Value)> Attributes,
        NumberType Type, long Bytes, long Start)
    {
        public bool HasRecords => Dimensions is [(_, 0), ..];
    }
}
