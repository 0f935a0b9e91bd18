using System.Text;

namespace Chi2Plugins.Service;

/// <summary>The layout of the service's folder, and this process's hold on it.</summary>
internal sealed class DataFolder : IDisposable
{
    /// <summary>The longest name of a job, in UTF-8. File systems allow 255 bytes, and an error file's name needs some more.</summary>
    public const int MostNameBytes = 200;

    private readonly string root;
    private readonly FileStream? storeLock, scratchLock;

    public DataFolder(Chi2ServiceOptions options)
    {
        root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Data!));
        Scratch = Path.Combine(Processes, Guid.NewGuid().ToString("N"));
        try
        {
            Array.ForEach([Inbox, Accepted, Plugins, Jobs, Processes, Store("")], folder => Directory.CreateDirectory(folder));

            // Two schedulers on one SQLite file would each run the other's jobs.
            storeLock = options.IsCluster ? null : Disk.TryLock(Store("lock")) ?? throw new InputException(
                $"{root}: another service is using this folder. Stop it, choose another folder, or give both a PostgreSQL database.");
            ClearDeadProcesses();
            scratchLock = Disk.TryLock(Scratch + ".lock");
            Directory.CreateDirectory(Scratch);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{root}: the service cannot keep its data there. {error.Message} Choose another folder with --data.", error);
        }
    }

    /// <summary>Tells this folder from those of a cluster's other workers.</summary>
    public string Identity => $"{Environment.MachineName}:{root}";

    public string Inbox => Path.Combine(root, "inbox");

    /// <summary>Where a configuration goes once it is a job.</summary>
    public string Accepted => Path.Combine(root, "accepted");

    public string Results => Path.Combine(root, "results");

    public string Plugins => Path.Combine(root, "plugins");

    /// <summary>Holds a folder for each job in hand, named by its token. It outlives the process, so that a study can resume.</summary>
    public string Jobs => Path.Combine(root, "work", "jobs");

    /// <summary>A folder that goes with this process.</summary>
    public string Scratch { get; }

    private string Processes => Path.Combine(root, "work", "processes");

    public string Store(string file) => Path.Combine(root, "store", file);

    /// <summary>A path in <see cref="Scratch"/> that nothing else has.</summary>
    public string NewScratch() => Path.Combine(Scratch, Guid.NewGuid().ToString("N"));

    public string ErrorFile(string id)
    {
        int bytes = 0;
        return Path.Combine(Inbox, string.Concat(id.EnumerateRunes().TakeWhile(Fits)) + ".error.txt");

        bool Fits(Rune letter) => (bytes += letter.Utf8SequenceLength) <= MostNameBytes;
    }

    public void Dispose()
    {
        Disk.TryDelete(Scratch);
        scratchLock?.Dispose();
        storeLock?.Dispose();
    }

    private void ClearDeadProcesses()
    {
        foreach (string file in Directory.GetFiles(Processes, "*.lock"))
        {
            if (Disk.TryLock(file) is FileStream abandoned)
            {
                Disk.TryDelete(Path.ChangeExtension(file, null));
                abandoned.Dispose();
                File.Delete(file);
            }
        }
    }
}
