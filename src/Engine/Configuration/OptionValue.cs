using System.Globalization;

namespace Chi2Plugins.Engine;

/// <summary>Converts between the text of a setting and the value of an option.</summary>
internal static class OptionValue
{
    public static object Parse(Setting setting, Type type)
    {
        string text = setting.Value?.Trim() ?? "";
        if (type == typeof(FileInfo))
        {
            var file = new FileInfo(setting.Resolve(setting.Value ?? ""));
            return file.Exists
                ? file
                : throw setting.Error($"there is no file '{(setting.IsConfined ? text : file.FullName)}'. Check its name and folder.");
        }

        object? value = type.IsEnum
            ? Enum.GetValues(type).Cast<object>().FirstOrDefault(choice => Format(choice).Equals(text, StringComparison.OrdinalIgnoreCase))
            : type == typeof(string) ? text
            : type == typeof(bool) ? (bool.TryParse(text, out bool flag) ? flag : null)
            : ParseNumber(text, type);
        return value ?? throw setting.Error($"'{text}' will not do. Give {Describe(type)}.");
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
    public static string[]? Choices(Type type) =>
        type.IsEnum ? [.. Enum.GetValues(type).Cast<object>().Select(Format)] : type == typeof(bool) ? ["true", "false"] : null;

    public static string Describe(Type type) =>
        Choices(type) is string[] choices ? string.Join(" or ", choices)
        : type == typeof(FileInfo) ? "a file"
        : type == typeof(string) ? "text"
        : IsWhole(type) ? "a whole number"
        : "a number";

    public static bool IsWhole(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.UInt64;

    public static bool IsSupported(Type type) =>
        type == typeof(FileInfo) || type == typeof(string) || type.IsEnum || type.IsPrimitive || type == typeof(decimal);

    private static object? ParseNumber(string text, Type type)
    {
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
