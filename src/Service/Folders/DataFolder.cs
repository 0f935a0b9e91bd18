using System.Text;

namespace Chi2Plugins.Service;

/// <summary>The layout of the service's folder, and this process's hold on it.</summary>
internal sealed class DataFolder : IDisposable
{
    /// <summary>The longest name of a job, in UTF-8. File systems allow 255 bytes, and an error file's name needs some more.</summary>
    public const int MostNameBytes = 200;

    private readonly string root;
    private readonly bool isShared;
    private readonly FileStream? storeLock, scratchLock;

    public DataFolder(Chi2ServiceOptions options)
    {
        root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Data!));
        isShared = options.ShareWithGroup;
        Scratch = Path.Combine(Processes, Guid.NewGuid().ToString("N"));
        try
        {
            ProvideAll();
            Directory.CreateDirectory(Jobs);
            Directory.CreateDirectory(Processes);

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
    public string Jobs => Path.Combine(Work, "jobs");

    /// <summary>A folder that goes with this process.</summary>
    public string Scratch { get; }

    /// <summary>Holds the API key that the service makes.</summary>
    public string KeyFile => Path.Combine(root, "api-key");

    /// <summary>The folders that other users can still get into, since their modes could not be changed.</summary>
    public List<string> LeftOpen { get; } = [];

    private string Work => Path.Combine(root, "work");

    private string Processes => Path.Combine(Work, "processes");

    private string[] Parts => [Inbox, Accepted, Results, Plugins, Store(""), Work];

    public string Store(string file) => Path.Combine(root, "store", file);

    /// <summary>Makes one of the folders if it is not there, as after a user has cleared it away.</summary>
    public DirectoryInfo Provide(string folder) => Permissions.Create(folder, ModeOf(folder));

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

    private UnixFileMode ModeOf(string folder)
    {
        if (isShared && folder == Inbox)
        {
            return Permissions.GroupWrites;
        }

        bool isReadByGroup = isShared && (folder == root || folder == Accepted || folder == Results);
        return isReadByGroup ? Permissions.GroupReads : Permissions.Private;
    }

    /// <summary>
    /// Makes the folders, and closes those that are the service's alone. A root that holds anything else, as /tmp or a home folder does,
    /// keeps its mode. So does a folder elsewhere to which the user has linked one of the parts.
    /// </summary>
    private void ProvideAll()
    {
        // The root comes first, so that new parts take its group.
        Provide(root);
        bool holdsNothingElse = !Directory.EnumerateFileSystemEntries(root).Except([KeyFile, .. Parts]).Any();
        bool isRootClosed = holdsNothingElse && Permissions.TrySet(root, ModeOf(root));
        foreach (string part in Parts)
        {
            if (Provide(part).LinkTarget is not null)
            {
                continue;
            }

            bool isClosed = Permissions.TrySet(part, ModeOf(part));
            if (!isClosed && !isRootClosed)
            {
                LeftOpen.Add(part);
            }
        }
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
