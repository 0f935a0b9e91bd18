using System.Globalization;

namespace Chi2Plugins.Engine;

/// <summary>Converts between the text of a setting and the value of an option.</summary>
internal static class OptionValue
{
    public static object Parse(Setting setting, Type type)
    {
        if (type == typeof(FileInfo))
        {
            return ParseFile(setting);
        }

        string text = setting.Value?.Trim() ?? "";
        return ParseText(text, type) ?? throw setting.Error($"'{text}' will not do. Give {Describe(type)}.");
    }

    public static string Format(object? value) => value switch
    {
        null => "",
        bool or Enum => value.ToString()!.ToLowerInvariant(),
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        FileInfo file => file.FullName,
        Array list => string.Join(",", list.Cast<object>().Select(Format)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>The values of a type that has only a few; null for any other.</summary>
    public static string[]? Choices(Type type) => type switch
    {
        { IsEnum: true } => [.. Members(type).Select(Format)],
        _ when type == typeof(bool) => ["true", "false"],
        _ => null,
    };

    public static string Describe(Type type) => type switch
    {
        _ when Choices(type) is string[] choices => string.Join(" or ", choices),
        _ when type == typeof(FileInfo) => "a file",
        _ when type == typeof(string) => "text",
        _ when IsWhole(type) => "a whole number",
        _ => "a number",
    };

    public static bool IsWhole(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.UInt64;

    public static bool IsSupported(Type type) =>
        type == typeof(FileInfo) || type == typeof(string) || type.IsEnum || type.IsPrimitive || type == typeof(decimal);

    private static IEnumerable<object> Members(Type enumeration) => Enum.GetValues(enumeration).Cast<object>();

    private static FileInfo ParseFile(Setting setting)
    {
        var file = new FileInfo(setting.Resolve(setting.Value ?? ""));
        if (!file.Exists)
        {
            // Whoever sent a job over the network is not told the service's folders.
            string? name = setting.IsConfined ? setting.Value?.Trim() : file.FullName;
            throw setting.Error($"there is no file '{name}'. Check its name and folder.");
        }

        return file;
    }

    /// <summary>Null if the text is no value of the type.</summary>
    private static object? ParseText(string text, Type type) => type switch
    {
        { IsEnum: true } => Members(type).FirstOrDefault(member => Format(member).Equals(text, StringComparison.OrdinalIgnoreCase)),
        _ when type == typeof(string) => text,
        _ when type == typeof(bool) => bool.TryParse(text, out bool flag) ? flag : null,
        _ => ParseNumber(text, type),
    };

    private static object? ParseNumber(string text, Type type)
    {
        // .NET reads "infinity", but not "inf".
        string spelled = text.EndsWith("inf", StringComparison.OrdinalIgnoreCase) ? text + "inity" : text;
        if (!double.TryParse(spelled, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || double.IsNaN(number)
            || (IsWhole(type) && !double.IsInteger(number)))
        {
            return null;
        }

        try
        {
            return Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
        }
        catch (OverflowException)
        {
            return null;
        }
    }
}
