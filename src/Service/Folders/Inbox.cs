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
    /// <summary>How long a file must stay unchanged to count as written, and how long when its JSON stops short.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(0.7), Patience = TimeSpan.FromSeconds(10);

    /// <summary>
    /// How often refused files are tried regardless, since what they lack may lie elsewhere: a data file, a plugin, a free name.
    /// </summary>
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(10);

    /// <summary>When each state of a file was first seen. Files' own times are not trusted, since other machines set them.</summary>
    private readonly Dictionary<string, DateTime> seen = [];
    private readonly Dictionary<string, int> refused = [];

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        Telemetry.Watching(folder.Inbox);
        return base.StartAsync(cancellationToken);
    }

    protected override Task Round(CancellationToken stopping)
    {
        // A file that has just gone, or whose name is not valid Unicode, is listed but does not exist.
        FileInfo[] files =
            [.. Directory.CreateDirectory(folder.Inbox).GetFiles()
                .Where(file => file.Exists && !file.Name.EndsWith(".error.txt", StringComparison.Ordinal))];
        FileInfo[] configs =
            [.. files.Where(file => file.Extension.Equals(".json", StringComparison.OrdinalIgnoreCase) && file.Name[0] != '.')];
        int listing = files.Aggregate(
            (int)(DateTime.UtcNow.Ticks / Retry.Ticks), (hash, file) => hash ^ State(file).GetHashCode(StringComparison.Ordinal));
        if (configs.All(file => refused.GetValueOrDefault(file.Name) == listing))
        {
            seen.Clear();
            return Task.CompletedTask;
        }

        Array.ForEach(files, file => QuietFor(file));
        foreach (FileInfo file in configs.OrderBy(file => file.LastWriteTimeUtc).ThenBy(file => file.Name, StringComparer.Ordinal))
        {
            stopping.ThrowIfCancellationRequested();
            string id = Path.GetFileNameWithoutExtension(file.Name);
            try
            {
                if (refused.GetValueOrDefault(file.Name) != listing && QuietFor(file) > Quiet && Take(file, id))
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

        return Task.CompletedTask;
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

    private TimeSpan QuietFor(FileInfo file) =>
        DateTime.UtcNow - (seen.TryAdd(State(file), DateTime.UtcNow) ? DateTime.UtcNow : seen[State(file)]);

    /// <summary>
    /// Makes a job of a file, unless it has to wait. The job is stored before the file moves, and its token comes from the file.
    /// </summary>
    private bool Take(FileInfo file, string id)
    {
        string token = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(folder.Identity + State(file))), 0, 16);
        Job? namesake = store.Named(id);
        if (namesake?.Token != token || (!namesake.IsActive && !Path.Exists(results.FolderOf(id))))
        {
            if ((file.Length <= ConfigFile.MaxBytes && StopsShort(File.ReadAllText(file.FullName)) && QuietFor(file) < Patience)
                || intake.IsFull)
            {
                return false;
            }

            CheckName(id, namesake);
            Submission submission = Examine(file, token);
            if (submission.Inputs.Select(input => QuietFor(new FileInfo(input.Path))).DefaultIfEmpty(Patience).Min() <= Quiet)
            {
                return false;
            }

            File.Delete(folder.ErrorFile(id));
            if (namesake is not null)
            {
                store.Remove(namesake);
            }

            intake.Accept(submission, token, id, id, folder.Identity);
        }

        File.Move(file.FullName, Path.Combine(Directory.CreateDirectory(folder.Accepted).FullName, file.Name), overwrite: true);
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

    /// <summary>Checking a file runs plugins' constructors. The tries are counted on disk, in case one of them kills the worker.</summary>
    private Submission Examine(FileInfo file, string token)
    {
        var tally = new FileInfo(folder.Store($"{token}.tries"));
        if (tally.Exists && tally.Length >= options.MaxAttempts)
        {
            throw new InputException(
                $"The service died {tally.Length} times while it checked this file. Look into the plugins that it names.");
        }

        File.AppendAllText(tally.FullName, ".");
        try
        {
            return intake.Examine(ConfigFile.Read(file.FullName));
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
