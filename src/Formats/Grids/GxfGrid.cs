namespace Chi2Plugins.Formats;

/// <summary>Reads Geosoft's Grid eXchange Files: labels such as #ROWS, each above its value, and then #GRID.</summary>
internal sealed class GxfGrid(FileInfo file)
{
    private const int Base = 90, MostDigits = 9;
    private const char Blank = '!', Repeat = '"', Comment = '$', Zero = '%';

    private readonly GridText text = new(file);

    public static bool Marks(string head) => head.Contains("#ROWS", StringComparison.OrdinalIgnoreCase)
        && head.Split('\n', '\r').Count(line => IsLabel(line, "POINTS") || IsLabel(line, "ROWS")) >= 2;

    public static Grid Read(FileInfo file) => new GxfGrid(file).Read();

    private Grid Read()
    {
        double points = Value("POINTS"), sense = Value("SENSE", 1), digits = Value("GTYPE", 0);
        int count = Grid.CountNodes(file, points, Value("ROWS")), first = LineOf("GRID") + 1;
        if (first == 0 || Math.Abs(sense) is not (1 or 2 or 3 or 4) || !double.IsInteger(digits) || digits is < 0 or > MostDigits)
        {
            throw new InputException($"{file} needs a line #GRID, a #SENSE of ±1 to ±4, and a #GTYPE of 0 to {MostDigits}. Correct it.");
        }

        double[] values = text.Exactly(count, digits == 0 ? text.Numbers(first) : Unpack(first, (int)digits, count));
        (double, double) origin = (Value("XORIGIN", 0), Value("YORIGIN", 0)),
            spacing = (Value("PTSEPARATION", 1), Value("RWSEPARATION", 1));
        Grid grid = Grid.OfVectors(values, (int)points, (int)sense, origin, spacing)
            .Without(digits == 0 && Fields("DUMMY") is [string dummy, ..] ? Number.Parse(dummy) : null)
            .Scaled(Value("TRANSFORM", 1), Value("TRANSFORM", 0, field: 1));
        string[] unit = Fields("UNIT_LENGTH");
        bool isInDegrees = unit is [string name, ..] && name.StartsWith("deg", StringComparison.OrdinalIgnoreCase);
        return grid with
        {
            Unit = Fields("TRANSFORM").ElementAtOrDefault(2) ?? "",
            Rotation = Value("ROTATION", 0),
            Metres = isInDegrees ? null
                : (unit is [_, .., string size] ? Number.Parse(size) : null) ?? Grid.MetresIn(string.Join(' ', unit), file),
            System = isInDegrees ? CoordinateSystem.LongitudeAndLatitude : CoordinateSystem.Parse(Under("MAP_PROJECTION").Trim('"', ' ')),
        };
    }

    /// <summary>A label may be cut short, to no fewer than four letters.</summary>
    private static bool IsLabel(string line, string label) => line.AsSpan().Trim() is ['#', _, _, _, _, ..] word
        && label.AsSpan().StartsWith(word[1..], StringComparison.OrdinalIgnoreCase);

    private int LineOf(string label) => text.Lines.FindIndex(line => IsLabel(line, label));

    private string Under(string label) => LineOf(label) is >= 0 and int line
        ? text.Lines.Skip(line + 1).TakeWhile(next => !next.StartsWith('#')).FirstOrDefault(next => next.Trim().Length > 0) ?? ""
        : "";

    private string[] Fields(string label) => GridText.Words(Under(label).Replace(',', ' ').Replace('"', ' '));

    private double Value(string label, double? usual = null, int field = 0) =>
        (Fields(label).ElementAtOrDefault(field) is { } word ? Number.Parse(word) : usual) ?? throw text.Lacks("#" + label);

    /// <summary>Each value is a word of digits in base 90. A run is a word of quotes, then its length, then its value.</summary>
    private double[] Unpack(int firstLine, int digits, int count)
    {
        Queue<string> words = new(text.Lines.Skip(firstLine).Where(line => !line.StartsWith(Comment))
            .SelectMany(line => line.Trim().Chunk(digits)).Select(word => new string(word)));
        InputException Damaged() => new($"{file}: its compressed values are damaged. Copy or save it again.");
        double Decode(string word) => word[0] == Blank ? double.NaN
            : word.Length == digits
                && word.All(digit => digit is >= Zero and <= '~') ? word.Aggregate(0.0, (sum, digit) => (Base * sum) + (digit - Zero))
            : throw Damaged();
        double Next() => words.TryDequeue(out string? word) ? Decode(word) : throw Damaged();

        List<double> values = [];
        while (words.TryDequeue(out string? word))
        {
            (double run, double value) = word[0] == Repeat ? (Next(), Next()) : (1, Decode(word));
            values.AddRange(Enumerable.Repeat(value, run <= count - values.Count ? (int)run : throw Damaged()));
        }

        return [.. values];
    }
}
