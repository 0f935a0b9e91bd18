namespace Chi2Plugins.Formats;

/// <summary>A variable of a NetCDF file of either kind.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Dimensions">The name and the length of each, the slowest first.</param>
/// <param name="Type">How its values are stored.</param>
/// <param name="Attribute">Gives a string, an array of doubles, or null.</param>
/// <param name="Read">Gives its values as they are stored.</param>
internal sealed record NetCdfVariable(
    string Name, (string Name, long Length)[] Dimensions, NumberType Type, Func<string, object?> Attribute, Func<double[]> Read)
{
    /// <summary>The dimensions along which it varies.</summary>
    public (string Name, long Length)[] Spans => Array.FindAll(Dimensions, dimension => dimension.Length != 1);

    /// <summary>
    /// What NetCDF leaves in a whole number that was never written. In a float it is beyond any value, and bytes have none.
    /// </summary>
    private double[] Unwritten => Type switch
    {
        ('i', > 1) => [1 - (Math.Pow(256, Type.Size) / 2)],
        ('u', > 1) => [Math.Pow(256, Type.Size) - 1],
        _ => [],
    };

    public string Text(string attribute) => (Attribute(attribute) as string ?? "").Trim('\0', ' ');

    public double[] Numbers(string attribute) => Attribute(attribute) as double[] ?? [];

    public double? Number(string attribute) => Numbers(attribute) is [double first, ..] ? first : null;

    /// <summary>Its values by the CF conventions, with NaN for those that are missing or not valid.</summary>
    public double[] Unpacked()
    {
        bool isUnsigned = Type.Kind == 'i' && Text("_Unsigned").Equals("true", StringComparison.OrdinalIgnoreCase);
        double Meant(double value) => isUnsigned && value < 0 ? value + Math.Pow(256, Type.Size) : Type is ('f', 4) ? (float)value : value;

        // Marks and limits are in the packed type. One that is not must have been meant for the unpacked values, and is passed over.
        double[] Marks(string attribute) => Numbers(attribute) is var marks && (Type.Kind == 'f' || marks.All(double.IsInteger))
            ? Array.ConvertAll(marks, Meant)
            : [];
        bool isAxis = Dimensions.Length == 1;
        double[] blanks = [.. Marks("missing_value"), .. Attribute("_FillValue") is null && !isAxis ? Unwritten : Marks("_FillValue")];
        double[] range = isAxis ? [] : Marks("valid_range") is [_, _] stated ? stated
            : [Marks("valid_min").FirstOrDefault(double.MinValue), Marks("valid_max").FirstOrDefault(double.MaxValue)];
        double factor = Number("scale_factor") ?? 1, offset = Number("add_offset") ?? 0;
        bool IsBlank(double value) => (range is [double least, double most] && (value < least || value > most))
            || Array.Exists(blanks, blank => Type.Kind == 'f' ? (float)blank == (float)value : blank == value);
        return Array.ConvertAll(Read(), stored => Meant(stored) is var value && IsBlank(value) ? double.NaN : (value * factor) + offset);
    }
}
