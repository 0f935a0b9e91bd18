using Chi2Plugins.Formats;

namespace Chi2Plugins.Engine;

/// <summary>Puts a catalog's readers behind every problem that reads through Formats.</summary>
internal static class InstalledReaders
{
    /// <summary>Offers the readers each file that the calling code reads, until the result is disposed.</summary>
    /// <returns>Null if no reader is installed.</returns>
    public static IDisposable? UseReaders(this PluginCatalog catalog) => catalog.Has(PluginKind.Reader) ? ScopeOf(catalog) : null;

    /// <summary>Some plugins, then the readers of the files that some options name, and then whatever all those have imported.</summary>
    /// <remarks>Call it within <see cref="UseReaders"/>.</remarks>
    public static PluginEntry[] WithReadersAndImports(
        this PluginCatalog catalog, PluginEntry[] plugins, IEnumerable<KeyValuePair<string, object?>> options)
    {
        List<PluginEntry> all = [.. plugins];
        if (catalog.Has(PluginKind.Reader))
        {
            string?[] titles = [.. options.SelectMany(option => InputFiles.In(option.Value)).Select(TitleOfReader)];
            all.AddRange(catalog.OfKind(PluginKind.Reader).Where(entry => titles.Contains(entry.Title)));
        }

        for (int i = 0; i < all.Count; i++)
        {
            all.AddRange([.. all[i].Assembly.ImportsOf(all[i]).Except(all)]);
        }

        return [.. all];
    }

    private static ReaderScope ScopeOf(PluginCatalog catalog)
    {
        List<PluginReader> readers = [];
        List<Finding> failures = [];
        foreach (PluginEntry entry in catalog.OfKind(PluginKind.Reader))
        {
            try
            {
                readers.Add(new PluginReader(entry.Title, (IReader)entry.Create()));
            }
            catch (InputException error)
            {
                failures.Add(new Finding("reader-failed", $"{error.Message} The files were read without it. Mend or remove that plugin."));
            }
        }

        return new ReaderScope([.. readers]) { Doubts = [.. failures] };
    }

    private static string? TitleOfReader(FileInfo file)
    {
        try
        {
            return ReaderScope.ReaderOf(file)?.Title;
        }
        catch (InputException)
        {
            // The fault is reported where the file is read.
            return null;
        }
    }
}
