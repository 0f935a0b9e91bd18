using System.Text.Json.Nodes;

namespace Chi2Plugins.Service;

/// <summary>Lists the plugins once for each state of their folders. One that crashes or hangs is listed as a failure.</summary>
internal sealed class PluginLister(LivePlugins plugins, Inquirer inquirer) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private (string State, JsonObject Listing)? latest;

    public async Task<JsonObject> List(CancellationToken stopping)
    {
        await turn.WaitAsync(stopping);
        try
        {
            using LivePlugins.Lease lease = plugins.Acquire(new([]));
            if (latest?.State != lease.Version.State)
            {
                latest = (lease.Version.State, await ListAnew([.. lease.Version.Catalog.Entries.Select(entry => entry.Title)], stopping));
            }

            return latest.Value.Listing.DeepClone().AsObject();
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    /// <summary>Each plugin is named before it is created, so the last one named is to blame. Native code may print other lines.</summary>
    private async Task<JsonObject> ListAnew(HashSet<string> titles, CancellationToken stopping)
    {
        Dictionary<string, string> barred = [];
        while (true)
        {
            string? last = null;
            try
            {
                JobOrder order = Inquirer.Order(Errand.List, new([])) with { Barred = barred };
                JsonObject listing = (await inquirer.Ask(order, line => last = titles.Contains(line) ? line : last, stopping)).Listing!;
                foreach (JsonNode? failure in listing["failures"]!.AsArray())
                {
                    failure!["path"] = Path.GetFileName((string?)failure["path"]);
                }

                return listing;
            }
            catch (Exception error) when (error is InputException or TimeoutException && last is string title && !barred.ContainsKey(title))
            {
                barred[title] = error is TimeoutException ? $"It was not ready in {inquirer.MostSeconds} s." : error.Message;
            }
        }
    }
}
