namespace Chi2Plugins.Engine;

/// <summary>Finds the installed plugins, and any more that a configuration names.</summary>
internal sealed class PluginSource
{
    private readonly Dictionary<string, PluginCatalog> catalogs = [];
    private readonly IList<string> installed = [];
    private readonly PluginCatalog? only;

    public PluginSource(Chi2Options options) => installed = options.PluginDirectories;

    /// <summary>A source that gives one catalog, whatever the configuration.</summary>
    public PluginSource(PluginCatalog catalog) => only = catalog;

    /// <summary>The places under a configuration's Plugins key.</summary>
    public static string[] PlacesIn(Settings settings) =>
    [
        .. from setting in settings
           where setting.Value is not null && (setting.IsAt("Plugins") || setting.IsUnder("Plugins"))
           let place = setting.IsConfined
               ? throw setting.Error("a job sent over HTTP cannot name plugin paths. Remove the key.")
               : setting.Resolve(setting.Value!)
           select Path.Exists(place)
               ? place
               : throw setting.Error($"there is no file or folder '{place}'. Give a plugin's DLL, or a folder with plugins."),
    ];

    public PluginCatalog For(Settings settings)
    {
        string[] places = [.. installed, .. PlacesIn(settings)];
        lock (catalogs)
        {
            string key = string.Join('\0', places);
            return only ?? catalogs.GetValueOrDefault(key) ?? (catalogs[key] = new PluginCatalog(places));
        }
    }
}
