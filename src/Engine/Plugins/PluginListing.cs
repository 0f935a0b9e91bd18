using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>Every plugin that can really be created, with its options, and every failure.</summary>
internal sealed class PluginListing
{
    /// <param name="catalog">The plugins.</param>
    /// <param name="beforeCreating">Hears of each plugin first, and may refuse it with an <see cref="InputException"/>.</param>
    public PluginListing(PluginCatalog catalog, Action<PluginEntry>? beforeCreating = null)
    {
        Failures = [.. catalog.Failures];
        foreach (PluginEntry entry in Enum.GetValues<PluginKind>().SelectMany(catalog.OfKind))
        {
            try
            {
                beforeCreating?.Invoke(entry);
                Plugins.Add((entry, PluginEntry.OptionsOf(entry.Create())));
            }
            catch (InputException error)
            {
                Failures.Add(new(entry.Assembly.Path, error.Message));
            }
        }
    }

    public List<(PluginEntry Entry, List<Option> Options)> Plugins { get; } = [];

    public List<PluginFailure> Failures { get; }

    public JsonObject ToJson() => new()
    {
        ["plugins"] = new JsonArray([.. Plugins.Select(plugin => new JsonObject
        {
            ["kind"] = OptionValue.Format(plugin.Entry.Kind),
            ["name"] = plugin.Entry.Name,
            ["version"] = plugin.Entry.Version,
            ["description"] = plugin.Entry.Description,
            ["options"] = new JsonArray([.. plugin.Options.Select(option => new JsonObject
            {
                ["name"] = option.Name,
                ["accepts"] = option.Accepts,
                ["isFile"] = option.Type == typeof(FileInfo),
                ["choices"] = ConfigFile.ToJson(option.IsList ? null : OptionValue.Choices(option.Type)),
                ["default"] = ConfigFile.ToJson(option.Value),
                ["description"] = option.Description,
            })]),
        })]),
        ["failures"] = new JsonArray(
            [.. Failures.Select(failure => new JsonObject { ["path"] = failure.Path, ["reason"] = failure.Reason })]),
    };
}
