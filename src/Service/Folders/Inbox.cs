using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>Takes the configurations that are put in the inbox. It polls, since change notices get lost on network drives.</summary>
/// <remarks>
/// A refused file stays where it is, beside an error file, and is tried again whenever the inbox changes, and now and then.
/// </remarks>
internal sealed class Inbox(
    Chi2ServiceOptions options, DataFolder folder, JobStore store, Results results, Intake intake, Telemetry telemetry)
    : PeriodicTask(TimeSpan.FromSeconds(0.25), telemetry)
{
    /// <summary>With more files than this, they are tried again less often.</summary>
    private const int FilesPerRetry = 10;

    /// <summary>How long a file must stay unchanged to count as written, and how long when its JSON stops short.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(0.7), Patience = TimeSpan.FromSeconds(10);

    /// <summary>
    /// How often refused files are tried regardless, since what they lack may lie elsewhere: a data file, a plugin, a free name.
    /// </summary>
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(10);

    /// <summary>When each state of a file was first seen. Files' own times are not trusted, since other machines set them.</summary>
    private readonly Dictionary<string, DateTime> seen = [];
    private readonly Dictionary<string, int> refused = [];

    /// <summary>Why the files whose check ran out of time were refused. To try them again unchanged would hold up the others.</summary>
    private readonly Dictionary<string, string> overruns = [];

    /// <summary>The inputs of the files that passed their check while those were still being written.</summary>
    private readonly Dictionary<string, string[]> awaited = [];

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        folder.LeftOpen.ForEach(Telemetry.LeftOpen);
        Telemetry.Watching(folder.Inbox);
        return base.StartAsync(cancellationToken);
    }

    protected override async Task Round(CancellationToken stopping)
    {
        // A file that has just gone, or whose name is not valid Unicode, is listed but does not exist.
        FileInfo[] files =
            [.. folder.Provide(folder.Inbox).GetFiles()
                .Where(file => file.Exists && !file.Name.EndsWith(".error.txt", StringComparison.Ordinal))];
        FileInfo[] configs =
            [.. files.Where(file => file.Extension.Equals(".json", StringComparison.OrdinalIgnoreCase) && file.Name[0] != '.')];
        long period = Retry.Ticks * (1 + (configs.Length / FilesPerRetry));
        int listing = files.Aggregate(
            (int)(DateTime.UtcNow.Ticks / period), (hash, file) => hash ^ State(file).GetHashCode(StringComparison.Ordinal));
        if (configs.All(file => refused.GetValueOrDefault(file.Name) == listing))
        {
            seen.Clear();
            awaited.Clear();
            return;
        }

        Array.ForEach(files, file => QuietFor(file));
        foreach (FileInfo file in Due(configs, listing))
        {
            stopping.ThrowIfCancellationRequested();
            string id = Path.GetFileNameWithoutExtension(file.Name);
            try
            {
                if (await Take(file, id, stopping))
                {
                    refused.Remove(file.Name);
                }
            }
            catch (Exception error) when (error is InputException or UnauthorizedAccessException or IOException)
            {
                // Unless another worker has taken the file, or its writer still holds it.
                if (File.Exists(file.FullName) && (error is not IOException || QuietFor(file) > Patience))
                {
                    refused[file.Name] = listing;
                    Refuse(id, error.Message);
                }
            }
        }
    }

    private static string State(FileInfo file) =>
        FormattableString.Invariant($"{file.FullName}\0{file.Length}\0{file.LastWriteTimeUtc.Ticks}");

    /// <summary>Whether the text is sound as far as it goes, but its JSON has not ended.</summary>
    private static bool StopsShort(string text)
    {
        var state = new JsonReaderState(new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text.TrimEnd('\0')), isFinalBlock: false, state);
        try
        {
            return !reader.Read() || !reader.TrySkip();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>The files to try now, oldest first. A check takes a while, so refused files get their turns one to a round.</summary>
    private FileInfo[] Due(FileInfo[] configs, int listing)
    {
        ILookup<bool, FileInfo> byRefusal = configs
            .Where(file => refused.GetValueOrDefault(file.Name) != listing && QuietFor(file) > Quiet)
            .OrderBy(file => file.LastWriteTimeUtc).ThenBy(file => file.Name, StringComparer.Ordinal)
            .ToLookup(file => refused.ContainsKey(file.Name));
        return [.. byRefusal[false], .. byRefusal[true].TakeLast(1)];
    }

    private TimeSpan QuietFor(FileInfo file) =>
        DateTime.UtcNow - (seen.TryAdd(State(file), DateTime.UtcNow) ? DateTime.UtcNow : seen[State(file)]);

    /// <summary>Every file is looked at, so that their quiet times run side by side.</summary>
    private bool IsBeingWritten(string[] paths) =>
        paths.Select(path => new FileInfo(path)).Where(file => file.Exists).Select(QuietFor).DefaultIfEmpty(Patience).Min() <= Quiet;

    /// <summary>
    /// Makes a job of a file, unless it has to wait. The job is stored before the file moves, and its token comes from the file.
    /// </summary>
    private async Task<bool> Take(FileInfo file, string id, CancellationToken stopping)
    {
        string token = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(folder.Identity + State(file))), 0, 16);
        Job? namesake = store.Named(id);
        if (namesake?.Token != token || (!namesake.IsActive && !Path.Exists(results.FolderOf(id))))
        {
            if ((file.Length <= ConfigFile.MaxBytes && StopsShort(File.ReadAllText(file.FullName)) && QuietFor(file) < Patience)
                || intake.IsFull || IsBeingWritten(awaited.GetValueOrDefault(token, [])))
            {
                return false;
            }

            CheckName(id, namesake);
            Submission submission = await Examine(file, token, stopping);
            awaited[token] = [.. submission.Inputs.Select(input => input.Path)];
            if (IsBeingWritten(awaited[token]))
            {
                return false;
            }

            awaited.Remove(token);
            File.Delete(folder.ErrorFile(id));
            if (namesake is not null)
            {
                store.Remove(namesake);
            }

            intake.Accept(submission, token, id, id, folder.Identity);
        }

        File.Move(file.FullName, Path.Combine(folder.Provide(folder.Accepted).FullName, file.Name), overwrite: true);
        return true;
    }

    private void CheckName(string id, Job? namesake)
    {
        if (Encoding.UTF8.GetByteCount(id) > DataFolder.MostNameBytes || id != id.Printable())
        {
            throw new InputException("The file's name is too long, or holds control characters. Rename it.");
        }

        // The outcome of a job from another inbox must reach that inbox before the job makes way.
        bool isAwaited = namesake?.Origin is string origin && origin != folder.Identity && store.Undelivered(origin).Contains(namesake);
        if (namesake?.IsActive == true || isAwaited || Path.Exists(results.FolderOf(id)))
        {
            throw new InputException($"There is a job or a result named {id} already. Rename this file, or delete {results.FolderOf(id)}.");
        }
    }

    /// <summary>
    /// Checking a file runs plugins' constructors. Where they run in the worker, the tries are counted on disk, in case one kills it.
    /// </summary>
    private async Task<Submission> Examine(FileInfo file, string token, CancellationToken stopping)
    {
        if (overruns.TryGetValue(token, out string? reason))
        {
            throw new InputException(reason);
        }

        var tally = new FileInfo(folder.Store($"{token}.tries"));
        if (tally.Exists && tally.Length >= options.MaxAttempts)
        {
            throw new InputException(
                $"The service died {tally.Length} times while it checked this file. Look into the plugins that it names.");
        }

        if (options.RunsPluginsItself)
        {
            File.AppendAllText(tally.FullName, ".");
        }

        try
        {
            return await intake.Examine(ConfigFile.Read(file.FullName), stopping);
        }
        catch (InputException error) when (error.InnerException is TimeoutException)
        {
            throw new InputException(overruns[token] = $"{error.Message} Then save this file again.", error);
        }
        finally
        {
            tally.Delete();
        }
    }

    private void Refuse(string id, string reason)
    {
        string path = folder.ErrorFile(id), text = reason.Printable() + "\n";
        if (!File.Exists(path) || File.ReadAllText(path) != text)
        {
            File.WriteAllText(path, text);
            Telemetry.Refused(id.Printable(), text.TrimEnd());
        }
    }
}
