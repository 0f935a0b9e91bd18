using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>
/// The plugins as they are now. Each state of their folders is copied and loaded apart, and unloaded once no job holds it.
/// </summary>
internal sealed class LivePlugins(Chi2ServiceOptions options, DataFolder folder) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Lease> pinned = [];
    private Lease? current;

    /// <summary>The present plugins, with any more that the settings name.</summary>
    public Lease Acquire(Settings settings)
    {
        string[] places = [.. options.PluginDirectories, folder.Plugins, .. PluginSource.PlacesIn(settings)];
        lock (gate)
        {
            // A file that is still being copied in gets a little time.
            for (int tries = 0; StateOf(places) is string state && state != current?.Version.State && tries < 20; tries++)
            {
                Thread.Sleep(current is null ? 0 : 100);
                if (StateOf(places) == state || tries == 19)
                {
                    var next = new Lease(new Version(places, state, folder.NewScratch()));
                    current?.Dispose();
                    current = next;
                }
            }

            return new Lease(current!.Version);
        }
    }

    /// <summary>The plugins that a job began with here, so that all its parts use the same.</summary>
    public Lease AcquireFor(Job job, Settings settings)
    {
        lock (gate)
        {
            return new Lease((pinned.GetValueOrDefault(job.Token) ?? (pinned[job.Token] = Acquire(settings))).Version);
        }
    }

    /// <summary>Lets go of the plugins of the jobs that have ended.</summary>
    public void Release(Func<string, bool> hasEnded)
    {
        lock (gate)
        {
            foreach (string token in pinned.Keys.Where(hasEnded).ToArray())
            {
                pinned[token].Dispose();
                pinned.Remove(token);
            }
        }
    }

    public void Dispose()
    {
        Release(_ => true);
        Interlocked.Exchange(ref current, null)?.Dispose();
    }

    /// <summary>A lone DLL may need the libraries beside it.</summary>
    private static (string Name, string Path)[] FilesOf(string place) => File.Exists(place)
        ? [.. Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(place))!)
            .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".dll" or ".so" or ".dylib"
                || path.EndsWith(".deps.json", StringComparison.Ordinal))
            .Select(path => (Path.GetFileName(path), path))]
        : Disk.FilesUnder(place);

    private static string StateOf(string[] places) => string.Join('\0', places.Concat(places.SelectMany(FilesOf)
        .Select(file => new FileInfo(file.Path))
        .Select(file => file.Exists ? FormattableString.Invariant($"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}") : "")));

    /// <summary>A hold on one version of the plugins.</summary>
    internal sealed class Lease : IDisposable
    {
        public Lease(Version version) => (Version = version).Hold(1);

        public Version Version { get; }

        public void Dispose() => Version.Hold(-1);
    }

    /// <summary>One state of the plugin folders, loaded from a copy so that the originals can be replaced.</summary>
    internal sealed class Version
    {
        private readonly string copy;
        private int holds;

        public Version(string[] places, string state, string copy)
        {
            (State, this.copy) = (state, copy);
            Places = [.. places.Select((place, index) =>
            {
                string target = Path.Combine(copy, FormattableString.Invariant($"{index}"));
                foreach ((string name, string path) in FilesOf(place))
                {
                    using FileStream source = File.OpenRead(path), duplicate = Disk.Create(Path.Combine(target, name));
                    source.CopyTo(duplicate);
                }

                return File.Exists(place) ? Path.Combine(target, Path.GetFileName(place)) : target;
            })];
            Catalog = new PluginCatalog(Places, collectible: true);
        }

        public string State { get; }

        /// <summary>Where the copies lie.</summary>
        public string[] Places { get; }

        public PluginCatalog Catalog { get; }

        public void Hold(int change)
        {
            if (Interlocked.Add(ref holds, change) == 0)
            {
                Catalog.Unload();
                Disk.TryDelete(copy);

                // Unloading ends only with a collection, which an idle service would not get round to.
                _ = Task.Delay(500).ContinueWith(_ => GC.Collect(), TaskScheduler.Default);
            }
        }
    }
}
