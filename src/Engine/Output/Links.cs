namespace Chi2Plugins.Engine;

/// <summary>Follows the symbolic links in a path, as the system does when it opens a file.</summary>
/// <remarks>.NET's own <c>ResolveLinkTarget</c> goes astray on a target with <c>..</c> in a folder that was reached by a link.</remarks>
internal static class Links
{
    /// <summary>Linux gives up after so many, too.</summary>
    private const int MostLinks = 40;

    /// <summary>The path of the file itself, with no link in it.</summary>
    public static string Resolve(string path) => Follow(path)[^1];

    /// <summary>Each link that a full path leads through, and last the file itself. To replace any of them changes what is read.</summary>
    public static List<string> Follow(string path)
    {
        List<string> links = [];
        string reached = Path.GetPathRoot(path)!;
        var ahead = new Stack<string>();
        PushSteps(ahead, path);
        while (ahead.TryPop(out string? step))
        {
            string next = Path.GetFullPath(Path.Combine(reached, step));
            if (links.Count < MostLinks && new FileInfo(next).LinkTarget is string target)
            {
                links.Add(next);
                reached = Path.IsPathRooted(target) ? Path.GetPathRoot(target)! : reached;
                PushSteps(ahead, target);
            }
            else
            {
                reached = next;
            }
        }

        return [.. links, reached];
    }

    private static void PushSteps(Stack<string> ahead, string path)
    {
        string belowRoot = path[Path.GetPathRoot(path)!.Length..];
        foreach (string step in belowRoot.Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar).Reverse())
        {
            ahead.Push(step);
        }
    }
}
