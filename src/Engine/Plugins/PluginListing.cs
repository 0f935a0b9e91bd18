using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>Every plugin that can really be created, with its options, and every failure.</summary>
internal sealed class PluginListing
{
    public PluginListing(PluginCatalog catalog)
    {
        Failures = [.. catalog.Failures];
        IEnumerable<PluginEntry> entries = Enum.GetValues<PluginKind>().SelectMany(catalog.OfKind);
        Plugins = [.. PluginCatalog.CreateAll(entries, Failures.Add)
            .Select(created => (created.Entry, PluginEntry.OptionsOf(created.Plugin)))];
    }

    public List<(PluginEntry Entry, List<Option> Options)> Plugins { get; }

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
