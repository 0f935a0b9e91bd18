using System.ComponentModel;
using System.Reflection;

namespace Chi2Plugins.Engine;

/// <summary>A flag that a plugin's option declares.</summary>
/// <param name="Name">With its two hyphens.</param>
/// <param name="Values">The words for its values; empty for a switch.</param>
/// <param name="Help">Its line of help.</param>
/// <param name="Family">The heading that it stands under.</param>
/// <param name="Keys">The configuration key that each value sets.</param>
internal sealed record PluginFlag(string Name, string Values, string Help, string Family, string[] Keys)
{
    /// <summary>Whether a command line can take it.</summary>
    public bool IsWellFormed => Name is ['-', '-', char first, ..] && char.IsLetter(first)
        && Name.All(letter => char.IsLetterOrDigit(letter) || letter == '-')
        && Keys.Length == Math.Max(1, Words(Values).Length);

    /// <summary>The flags of a plugin, from its types alone. One that cannot be loaded has none, and `chi2 plugins` says why.</summary>
    public static PluginFlag[] Of(PluginEntry entry)
    {
        try
        {
            return
            [
                .. from contract in entry.Assembly.TypeOf(entry).GetInterfaces()
                   where contract.IsGenericType && contract.GetGenericTypeDefinition() == typeof(IConfigurable<>)
                   from property in contract.GenericTypeArguments[0].GetProperties()
                   from flag in property.GetCustomAttributes<FlagAttribute>()
                   select Describe(flag, property, entry),
            ];
        }
        catch (Exception error) when (error is InputException or IOException or BadImageFormatException or TypeLoadException)
        {
            return [];
        }
    }

    private static string[] Words(string values) => values.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static PluginFlag Describe(FlagAttribute flag, PropertyInfo property, PluginEntry entry)
    {
        string[] words = Words(flag.Values);
        IEnumerable<string> keys = flag.Keys
            ?? (words.Length > 1 ? words.Select((_, item) => FormattableString.Invariant($"{property.Name}:{item}")) : [property.Name]);
        return new PluginFlag(
            flag.Name,
            string.Join(' ', words),
            flag.Help ?? property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "",
            flag.Family ?? $"The {entry.Title}",
            [.. keys.Select(key => $"{entry.Section}:{key}")]);
    }
}
