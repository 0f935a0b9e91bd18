namespace Chi2Plugins.Formats;

/// <summary>Reads ER Mapper grids: a header of keys and values, beside a file of bare numbers in rows from the north.</summary>
internal sealed class ErMapperGrid(FileInfo file)
{
    private readonly GridText text = new(file);

    public static bool Marks(string head) => head.StartsWith("DatasetHeader", StringComparison.OrdinalIgnoreCase);

    public static Grid Read(FileInfo header) => new ErMapperGrid(header).Read();

    /// <summary>The values that go with a header, or the header that goes with values; null for any other file.</summary>
    public static FileInfo? PartnerOf(FileInfo file) => Marks(Limits.Head(file, 100).Replace("\0", "").TrimStart(GridText.Padding))
        ? new ErMapperGrid(file).FindValues()
        : file.Extension == "" ? SideFiles.Beside(file, ".ers") : null;

    private Grid Read()
    {
        if (Value("NrOfBands", 1) != 1 || Value("Rotation", 0) != 0 || Text("DataSetType")?.ToUpperInvariant() is not (null or "ERSTORAGE"))
        {
            throw new InputException(
                $"{file} is an ER Mapper grid that has several bands, is rotated or is compressed, and such are not read. "
                + "Save one band with gdalwarp as a GeoTIFF.");
        }

        // The registration is the place of the north-west corner of a cell.
        double columns = Value("NrOfCellsPerLine"), rows = Value("NrOfLines"), dx = Value("Xdimension"), dy = Value("Ydimension");
        double west = First("Eastings", "Longitude", "MetersX") + ((0.5 - Value("RegistrationCellX", 0)) * dx);
        double north = First("Northings", "Latitude", "MetersY") - ((0.5 - Value("RegistrationCellY", 0)) * dy);
        double[] values = ReadValues(Grid.CountNodes(file, columns, rows));
        CoordinateSystem? system = ReadSystem();
        return new Grid(Grid.Steps(west, dx, columns), Grid.Steps(north, -dy, rows), values)
        {
            Unit = Text("Units", within: "BandId") ?? "",
            Metres = system is { Code: not null, Metres: not 1 } or { Degrees: not null } ? null : ReadUnit(),
            System = system,
        }.Without(Text("NullCellValue") is { } blank ? Number.Parse(blank) : null);
    }

    /// <summary>ER Mapper's foot is that of the US survey.</summary>
    private double? ReadUnit() => Text("Units", within: "CoordinateSpace")?.ToUpperInvariant() switch
    {
        "FEET" => Heading.MetresIn("ftus"),
        "NATURAL" => null,
        var unit => Grid.MetresIn(unit, file),
    };

    private CoordinateSystem? ReadSystem() => (Text("Projection")?.ToUpperInvariant(), Text("Datum")?.ToUpperInvariant()) switch
    {
        (['E', 'P', 'S', 'G', ..] and string code, _) => CoordinateSystem.Parse(code),
        _ when Text("CoordinateType")?.ToUpperInvariant() is "LL" or "LATLONG" => CoordinateSystem.LongitudeAndLatitude,
        ("GEODETIC", _) => CoordinateSystem.LongitudeAndLatitude,
        (null or "RAW" or "LOCAL", _) => null,
        ([('N' or 'S') and char side, 'U', 'T', 'M', .. string zone], var datum) => Zone(datum, $"UTM zone {zone.TrimStart('0')}{side}"),
        (['M', 'G', 'A', .. string zone], var datum) => Zone(datum, $"MGA zone {zone}"),
        (['T', 'M', 'A', 'M', 'G', .. string zone], var datum) => Zone(datum, $"AMG zone {zone}"),
        (string name, var datum) => new($"{name} on {datum}"),
    };

    private static CoordinateSystem Zone(string? datum, string zone) => Epsg.Named($"{(datum == "WGS84" ? "WGS 84" : datum)} / {zone}")
        ?? new($"{zone} on {datum}") { Metres = 1, Map = Epsg.Named($"WGS 84 / {zone}")?.Map };

    /// <summary>Only a name is taken from the header, so that it cannot lead out of its own folder.</summary>
    private string ValuesName() =>
        Path.GetFileName(Text("DataFile")?.Replace('\\', '/').Replace('\0', ' ')) ?? Path.GetFileNameWithoutExtension(file.Name);

    private FileInfo? FindValues() =>
        new FileInfo(Path.Join(file.DirectoryName, ValuesName())) is { Exists: true } data && data.Name != file.Name ? data : null;

    private double[] ReadValues(int count)
    {
        using BinarySource source = BinarySource.OpenBare(FindValues() ?? throw new InputException(
            $"{file} is only the header of an ER Mapper grid, and its values in '{Table.Shorten(ValuesName())}' are not beside it. "
                + "Put them there."));
        source.IsBigEndian = Text("ByteOrder")?.ToUpperInvariant() == "MSBFIRST";
        source.SkipTo((long)Value("HeaderOffset", 0));
        return source.ReadNumbers(
            Text("CellType")?.ToUpperInvariant() switch
            {
                "IEEE4BYTEREAL" => new('f', 4),
                "IEEE8BYTEREAL" => new('f', 8),
                "SIGNED8BITINTEGER" => new('i', 1),
                "SIGNED16BITINTEGER" => new('i', 2),
                "SIGNED32BITINTEGER" => new('i', 4),
                "UNSIGNED8BITINTEGER" => new('u', 1),
                "UNSIGNED16BITINTEGER" => new('u', 2),
                "UNSIGNED32BITINTEGER" => new('u', 4),
                _ => throw new InputException($"{file} has no known CellType. Give one such as IEEE4ByteReal."),
            },
            count);
    }

    private string? Text(string key, string within = "DatasetHeader") => text.Lines
        .SkipWhile(line => !IsMark(line, within, "Begin")).TakeWhile(line => !IsMark(line, within, "End"))
        .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
        .FirstOrDefault(pair => pair.Length == 2 && pair[0].Equals(key, StringComparison.OrdinalIgnoreCase))?[1].Trim('"');

    private static bool IsMark(string line, string block, string mark) =>
        GridText.Words(line).Take(2).SequenceEqual([block, mark], StringComparer.OrdinalIgnoreCase);

    private double First(params string[] keys) => Value(Array.Find(keys, key => Text(key) is not null) ?? keys[0]);

    /// <summary>A number, or degrees:minutes:seconds.</summary>
    private double Value(string key, double? usual = null) => Text(key) is not { } given ? usual ?? throw text.Lacks(key)
        : (given.StartsWith('-') ? -1 : 1)
            * given.Split(':').Select((part, place) => Math.Abs(Number.Parse(part) ?? throw text.Lacks(key)) / Math.Pow(60, place)).Sum();
}
