using System.Globalization;
using System.Text.RegularExpressions;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The stabilizer that a configuration names or implies: one plugin, or a weighted sum such as "ms + 0.5*tv".</summary>
internal sealed partial record StabilizerPlan(string Name, IStabilizer Stabilizer, PluginEntry[] Entries)
{
    private const string Section = "Stabilizer", Auto = "auto";

    /// <param name="binder">The configuration.</param>
    /// <param name="catalog">The plugins.</param>
    /// <param name="defaults">What to use if none is named: the first that has all the options the user set, such as an order.</param>
    public static StabilizerPlan Bind(SectionBinder binder, PluginCatalog catalog, string[] defaults)
    {
        Setting[] choices = binder.Settings["Stabilizer:Name"] is { Value: not null } named
            ? [named]
            : [.. defaults.Select(name => new Setting("Stabilizer:Name", name, "the recipe's choice", ""))];
        Setting choice = choices.Length == 1
            ? choices[0]
            : Array.Find(choices, each => TakesAllKeys(each, binder.Settings, catalog)) ?? choices[0];
        (PluginEntry Entry, double? Weight)[] terms = Parse(choice, catalog);
        string name = string.Join("+", terms.Select(term => Factor(term.Weight) + term.Entry.Name));
        binder.Record("Stabilizer:Name", name);

        List<SumTerm> parts = [];
        foreach ((PluginEntry entry, double? weight) in terms)
        {
            var plugin = (IStabilizer)entry.Create();
            string own = $"{Section}:{entry.Name}";
            binder.Bind(PluginEntry.OptionsObject(plugin), terms.Length > 1 || binder.Settings.Under(own).Any()
                ? [Section, own]
                : [Section]);
            parts.Add(new SumTerm(entry.Name, plugin, weight));
        }

        binder.RefuseUnknown(Section, key => catalog.AnyHasOption(PluginKind.Stabilizer, key));
        return new StabilizerPlan(
            name, parts is [(_, IStabilizer only, 1)] ? only : new StabilizerSum([.. parts]), [.. terms.Select(term => term.Entry)]);
    }

    private static string Factor(double? weight) => weight switch { 1 => "", null => $"{Auto}*", _ => $"{OptionValue.Format(weight)}*" };

    private static bool TakesAllKeys(Setting choice, Settings settings, PluginCatalog catalog) => settings.Under(Section)
        .Where(setting => !setting.IsFromRecipe && setting.Value is not null)
        .All(setting => Parse(choice, catalog)
            .SelectMany(term => PluginEntry.OptionsOf(term.Entry.Create()))
            .Any(option => setting.Key.EndsWith($":{option.Name}", StringComparison.OrdinalIgnoreCase)));

    private static (PluginEntry Entry, double? Weight)[] Parse(Setting setting, PluginCatalog catalog)
    {
        (PluginEntry Entry, double? Weight)[] terms = [.. Plus().Split(setting.Value!).Select(term => ParseTerm(term, setting, catalog))];
        if (terms.All(term => term.Weight is null))
        {
            throw setting.Error("α already weighs the whole sum, so one term needs a fixed weight, as in \"ms + auto*tv\".");
        }

        if (terms.DistinctBy(term => term.Entry).Count() < terms.Length)
        {
            throw setting.Error("a stabilizer is named twice. Add up its weights.");
        }

        return terms;
    }

    private static (PluginEntry Entry, double? Weight) ParseTerm(string term, Setting setting, PluginCatalog catalog)
    {
        string[] parts = term.Split('*', StringSplitOptions.TrimEntries);
        string factor = parts.Length == 1 ? "1" : parts[0];
        bool isChosen = factor.Equals(Auto, StringComparison.OrdinalIgnoreCase);
        bool isNumber = double.TryParse(factor, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight);
        if (parts.Length > 2 || !(isChosen || (isNumber && weight is > 0 and < 1e15)))
        {
            throw setting.Error($"'{term}' is not a term. Give positive weights, as in \"ms + 0.5*tv\" or \"ms + auto*tv\".");
        }

        return (catalog.Find(PluginKind.Stabilizer, parts[^1], setting), isChosen ? null : weight);
    }

    /// <summary>A plus between terms, and not that of an exponent such as 1e+3.</summary>
    [GeneratedRegex(@"(?<![0-9.][eE])\+|\+(?![0-9])")]
    private static partial Regex Plus();
}
