using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Chi2Plugins.Service;

/// <summary>Finished jobs' files: in the results folder, and in a cluster in the database too.</summary>
internal sealed partial class Results(Chi2ServiceOptions options, DataFolder folder, JobStore store, FileStore files)
{
    /// <summary>The file that says which job a folder belongs to.</summary>
    public const string Label = "job.json";

    public string FolderOf(string id) => Path.Combine(folder.Results, id);

    /// <summary>Publishes a job's files and ends it. Returns whether it was still active.</summary>
    /// <exception cref="InputException">The results folder cannot take them.</exception>
    public bool Publish(Job job, (string Name, string Path)[] made)
    {
        Place(job, draft =>
        {
            foreach ((string name, string path) in made)
            {
                using FileStream source = File.OpenRead(path), copy = Disk.Create(Path.Combine(draft, name));
                source.CopyTo(copy);
                copy.Flush(flushToDisk: true);
            }
        });
        bool ended = store.Finish(job, JobStatus.Done, results: options.IsCluster ? made : null);
        if (!ended && store.Find(job.Token)?.Status != JobStatus.Done)
        {
            Withdraw(job);
        }

        return ended;
    }

    /// <summary>Puts here the results that another worker made.</summary>
    /// <exception cref="InputException">The results folder cannot take them.</exception>
    public void Fetch(Job job) => Place(job, draft => files.CopyTo(draft, job, FileStore.Results));

    public IEnumerable<string> Names(Job job) => job.Status != JobStatus.Done ? []
        : options.IsCluster ? files.Names(job, FileStore.Results).Order(StringComparer.Ordinal)
        : Disk.FilesUnder(FolderOf(job.Id)).Select(file => file.Name);

    /// <summary>Writes out one of <see cref="Names"/>.</summary>
    public async Task Send(Job job, string name, Stream target)
    {
        if (!options.IsCluster)
        {
            await using FileStream file = File.OpenRead(Path.Combine(FolderOf(job.Id), name));
            await file.CopyToAsync(target);
            return;
        }

        foreach (byte[] bytes in files.Pieces(job, FileStore.Results, name))
        {
            await target.WriteAsync(bytes);
        }
    }

    /// <summary>Deletes a job's folder of results here, if it has one. It vanishes whole, as it came.</summary>
    public void Withdraw(Job job)
    {
        if (OwnerOf(FolderOf(job.Id)) == job.Token)
        {
            string draft = NewDraft(job);
            Directory.Move(FolderOf(job.Id), draft);
            Disk.TryDelete(draft);
        }
    }

    /// <summary>Deletes the drafts that workers left when they were killed as they published, fetched or withdrew results.</summary>
    /// <param name="isSettled">Whether no worker has any more to write for the job with this token.</param>
    public void ClearDrafts(Func<string, bool> isSettled)
    {
        foreach (string path in Directory.Exists(folder.Results) ? Directory.GetDirectories(folder.Results, ".*") : [])
        {
            if (DraftName().Match(Path.GetFileName(path)) is { Success: true } draft && isSettled(draft.Groups["token"].Value))
            {
                Disk.TryDelete(path);
            }
        }
    }

    /// <summary>The token of the job that a folder of results belongs to; null if it is not the service's.</summary>
    public static string? OwnerOf(string results)
    {
        try
        {
            return (string?)JsonNode.Parse(File.ReadAllText(Path.Combine(results, Label)))?["token"];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"\A\.(?<token>[0-9a-f]{32})-[0-9a-f]{32}\z")]
    private static partial Regex DraftName();

    private string NewDraft(Job job) => Path.Combine(folder.Results, $".{job.Token}-{Guid.NewGuid():N}");

    private void Place(Job job, Action<string> fill)
    {
        string target = FolderOf(job.Id);
        try
        {
            // In a cluster, an earlier job of this name may have left its folder with another worker than the one that was asked.
            if (OwnerOf(target) is string earlier && earlier != job.Token && job.Origin != folder.Identity && store.Find(earlier) is null)
            {
                Withdraw(job with { Token = earlier });
            }

            folder.Provide(folder.Results);
            Disk.CreateWhole(target, NewDraft(job), fill);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The results cannot be written to {target}. {error.Message} Free some space or mend the folder's permissions.", error);
        }

        if (OwnerOf(target) != job.Token)
        {
            throw new InputException(
                $"The results cannot be written to {target}, which holds something else. Move that away, or rename the job.");
        }
    }
}
