namespace Chi2Plugins.Formats;

/// <summary>Reads ER Mapper grids: a header of keys and values, beside a file of bare numbers in rows from the north.</summary>
internal sealed class ErMapperGrid(FileInfo file)
{
    private readonly GridText text = new(file);

    public static bool Marks(string head) => head.StartsWith("DatasetHeader", StringComparison.OrdinalIgnoreCase);

    public static Grid Read(FileInfo header) => new ErMapperGrid(header).Read();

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
        return new Grid(Grid.Steps(west, dx, columns), Grid.Steps(north, -dy, rows), values)
        {
            Metres = Text("Units")?.ToUpperInvariant() switch { "METERS" => 1, "FEET" or "U.S. SURVEY FOOT" => 0.3048006096, _ => null },
            Projection = ReadProjection(),
        }.Without(Text("NullCellValue") is { } blank ? Number.Parse(blank) : null);
    }

    private Projection? ReadProjection() => (Text("Projection"), Text("Datum")) switch
    {
        _ when Text("CoordinateType")?.ToUpperInvariant() is "LL" or "LATLONG" => Projection.Degrees,
        ("GEODETIC", _) => Projection.Degrees,
        (null or "RAW" or "LOCAL", _) => null,
        ([('N' or 'S') and char side, 'U', 'T', 'M', .. string zone], "WGS84") =>
            Projection.OfText($"EPSG:32{(side == 'N' ? 6 : 7)}{zone}"),
        (['E', 'P', 'S', 'G', ..] and string code, _) => Projection.OfText(code),
        (string name, var datum) => Projection.OfText($"{name} on {datum}"),
    };

    private double[] ReadValues(int count)
    {
        // Only a name is taken from the header, so that it cannot lead out of its own folder.
        string name = Path.GetFileName(Text("DataFile")?.Replace('\\', '/').Replace('\0', ' '))
            ?? Path.GetFileNameWithoutExtension(file.Name);
        var data = new FileInfo(Path.Join(file.DirectoryName, name));
        using BinarySource source = data.Exists && data.Name != file.Name ? BinarySource.OpenBare(data) : throw new InputException(
            $"{file} is only the header of an ER Mapper grid, and its values in '{Table.Shorten(name)}' are not beside it. "
                + "Put them there.");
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

    private string? Text(string key) => text.Lines.Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
        .FirstOrDefault(pair => pair.Length == 2 && pair[0].Equals(key, StringComparison.OrdinalIgnoreCase))?[1].Trim('"');

    private double First(params string[] keys) => Value(Array.Find(keys, key => Text(key) is not null) ?? keys[0]);

    /// <summary>A number, or degrees:minutes:seconds.</summary>
    private double Value(string key, double? usual = null) => Text(key) is not { } given ? usual ?? throw text.Lacks(key)
        : (given.StartsWith('-') ? -1 : 1)
            * given.Split(':').Select((part, place) => Math.Abs(Number.Parse(part) ?? throw text.Lacks(key)) / Math.Pow(60, place)).Sum();
}
