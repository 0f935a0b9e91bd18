namespace Chi2Plugins.Formats;

/// <summary>Reads one variable of a MAT v5 file. Its parts are tagged lists of numbers: flags, shape, name and then the values.</summary>
internal sealed class MatVariable
{
    private const int SparseClass = 5, LastNumericClass = 15, LogicalFlag = 0x200, ComplexFlag = 0x800, LongestHeaderPart = 256;

    private readonly FileInfo file;
    private readonly BinarySource source;
    private readonly uint flags;

    /// <summary>Reads as far as the values.</summary>
    public MatVariable(FileInfo file, BinarySource source)
    {
        (this.file, this.source) = (file, source);
        flags = ReadPart(LongestHeaderPart) is [double first, ..] ? (uint)first : throw source.Damaged("a variable has no class");
        if ((flags & 0xFF) is >= SparseClass and <= LastNumericClass)
        {
            Shape = Array.ConvertAll(ReadPart(LongestHeaderPart), length => (long)length);
            Name = string.Concat(ReadPart(LongestHeaderPart).Select(code => code is > ' ' and <= '~' ? (char)code : '?'));
        }

        if (IsSparse && Shape.Length != 2)
        {
            throw source.Damaged($"the sparse matrix {Name} does not have two dimensions");
        }
    }

    public string Name { get; } = "";

    public long[] Shape { get; } = [];

    /// <summary>False for text, structs, cells and objects, and for the nameless bytes that MATLAB keeps for its objects.</summary>
    public bool IsNumeric => Name.Length > 0;

    public bool IsSparse => (flags & 0xFF) == SparseClass;

    public double[] ReadDense()
    {
        RefuseComplex();
        int count = StoredArray.CountValues(file, Shape);
        double[] values = ReadPart(count);
        source.Finish();
        return values.Length == count ? values : throw source.Damaged($"{Name} has fewer values than its shape needs");
    }

    /// <summary>Reads compressed columns: the row of each entry, where each column starts, and the entries.</summary>
    public List<Entry> ReadSparse()
    {
        RefuseComplex();
        double[] rows = ReadPart(int.MaxValue), starts = ReadPart(Shape[1] + 1);

        // MATLAB tags the bytes of a logical matrix as doubles, and they are all 1.
        double[]? values = (flags & LogicalFlag) == 0 ? ReadPart(int.MaxValue) : null;
        source.Finish();
        if (starts.Length != Shape[1] + 1 || starts[0] != 0 || !starts.Zip(starts.Skip(1)).All(pair => pair.First <= pair.Second)
            || starts[^1] > Math.Min(rows.Length, (values ?? rows).Length))
        {
            throw source.Damaged($"the columns of {Name} do not match its entries");
        }

        List<Entry> entries = new((int)starts[^1]);
        for (int column = 0; column < Shape[1]; column++)
        {
            for (int i = (int)starts[column]; i < (int)starts[column + 1]; i++)
            {
                entries.Add(rows[i] >= 0 && rows[i] < Shape[0] ? ((int)rows[i], column, values?[i] ?? 1)
                    : throw source.Damaged($"an entry of {Name} lies outside it"));
            }
        }

        return entries;
    }

    private void RefuseComplex()
    {
        if ((flags & ComplexFlag) != 0)
        {
            throw new InputException($"{file}: {Name} is complex. Stack its real and imaginary parts in a real array.");
        }
    }

    private double[] ReadPart(long mostNumbers)
    {
        // A part of up to four bytes shares eight with its tag, whose upper half is then its size.
        long start = source.Position;
        uint tag = ReadWord(), size = tag >> 16 > 0 ? tag >> 16 : ReadWord();
        NumberType type = (tag & 0xFFFF) switch
        {
            1 => new('i', 1),
            2 or 16 => new('u', 1),
            3 => new('i', 2),
            4 => new('u', 2),
            5 => new('i', 4),
            6 => new('u', 4),
            7 => new('f', 4),
            9 => new('f', 8),
            12 => new('i', 8),
            13 => new('u', 8),
            _ => throw source.Damaged("a variable has an unknown type of number"),
        };
        double[] numbers = size / type.Size <= mostNumbers ? source.ReadNumbers(type, (int)(size / type.Size))
            : throw source.Damaged("a part of a variable is too long");
        source.SkipTo(start + ((source.Position - start + 7) / 8 * 8));
        return numbers;
    }

    private uint ReadWord() => (uint)source.ReadNumbers(new('u', 4), 1)[0];
}
