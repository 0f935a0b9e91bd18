using System.Runtime;

namespace Chi2Plugins.Host;

/// <summary>
/// Has the runtime compile, on another core, the methods that the last run of a problem needed. A small run is mostly such compiling.
/// </summary>
/// <param name="folder">Where the lists of those methods are kept; null for nowhere. They change no result.</param>
internal sealed class StartupProfile(string? folder) : IDisposable
{
    /// <summary>The runtime rewrites a list in place, where another run could read half of it. So each run has a copy of its own.</summary>
    private (string Shared, string Own)? files;

    /// <summary>The user's cache folder, if there is one.</summary>
    public static string? UsualFolder() =>
        Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is string chosen && Path.IsPathRooted(chosen) ? Path.Combine(chosen, "chi2")
        : Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is [_, ..] home ? Path.Combine(home, ".cache", "chi2")
        : null;

    /// <summary>The runtime gives up at the first plugin that is not loaded, so this must wait until they are chosen.</summary>
    public void Start(string problem)
    {
        if (folder is null)
        {
            return;
        }

        string shared = Path.Combine(folder, string.Concat(problem.Where(char.IsAsciiLetterOrDigit)) + ".profile");
        string own = Path.Combine(folder, Path.GetRandomFileName());
        IfAllowed(() =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(shared))
            {
                File.Copy(shared, own);
            }

            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(Path.GetFileName(own));
            files = (shared, own);
            File.Delete(own);
        });
    }

    public void Dispose()
    {
        if (files is (string shared, string own))
        {
            ProfileOptimization.StartProfile(profile: null);
            IfAllowed(() => File.Move(own, shared, overwrite: true));
        }
    }

    private static void IfAllowed(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The run only starts more slowly.
        }
    }
}
