namespace Chi2Plugins.Service;

/// <summary>The few operations on folders that the service repeats.</summary>
internal static class Disk
{
    /// <summary>Creates a file, and any folders that it needs.</summary>
    public static FileStream Create(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return File.Create(path);
    }

    /// <summary>Every file under a folder, named by its path from there with forward slashes.</summary>
    public static (string Name, string Path)[] FilesUnder(string folder) => !Directory.Exists(folder) ? [] :
    [
        .. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(path => (Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'), path)),
    ];

    /// <summary>
    /// Fills a folder under another name and then renames it, so that it appears whole or not at all. One that is there already stays.
    /// </summary>
    public static void CreateWhole(string folder, string draft, Action<string> fill)
    {
        if (Directory.Exists(folder))
        {
            return;
        }

        try
        {
            fill(Directory.CreateDirectory(draft).FullName);
            Directory.Move(draft, folder);
        }
        catch (IOException) when (Directory.Exists(folder))
        {
            // Another worker came first.
        }
        finally
        {
            TryDelete(draft);
        }
    }

    /// <summary>Deletes a folder if it can. What is in use is left for a later round.</summary>
    public static void TryDelete(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    /// <summary>Locks a file until the stream is closed or the process dies; null if another holds it.</summary>
    public static FileStream? TryLock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }
}
