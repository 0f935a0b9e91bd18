using System.Security.Cryptography;

namespace Chi2Plugins.Engine;

/// <summary>The files that only some inversions write, which would pass for a later inversion's if they stayed in its folder.</summary>
/// <remarks>A hidden list beside them holds their checksums, so that a file that the user made or changed is never removed.</remarks>
/// <param name="folder">The folder of results, before anything is written to it.</param>
internal sealed class ExtraFiles(string folder)
{
    private const string ListName = ".chi2-extras";

    /// <summary>The earlier inversion's list, as lines of a checksum, a space and a name.</summary>
    private readonly string[] earlier = ReadList(folder);
    private string[] written = [];

    /// <summary>Writes the files and their list into a staging folder that is still empty.</summary>
    public void Write(string staging, Action writeFiles)
    {
        writeFiles();
        written = Directory.GetFiles(staging);
        if (written.Length > 0)
        {
            File.WriteAllLines(Path.Combine(staging, ListName), written.Order(StringComparer.Ordinal).Select(LineOf));
        }
    }

    /// <summary>Removes the earlier inversion's files that are as it left them, unless this one wrote or read them.</summary>
    public void RemoveStale(IEnumerable<FileInfo> inputs)
    {
        if (earlier.Length == 0)
        {
            return;
        }

        try
        {
            // Names are compared without their folders or their case. That may keep a file too many, and never loses an input.
            IEnumerable<string> read = inputs.SelectMany(InputFiles.WithSideFiles).SelectMany(input => Links.Follow(input.FullName));
            var kept = written.Concat(read).Select(Path.GetFileName).ToHashSet(StringComparer.OrdinalIgnoreCase);
            foreach (string file in Directory.GetFiles(folder).Where(file => !kept.Contains(Path.GetFileName(file)) && IsAsListed(file)))
            {
                File.Delete(file);
            }

            if (written.Length == 0)
            {
                File.Delete(Path.Combine(folder, ListName));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The results are whole, and a file that another program holds open is no reason to fail the run.
        }
    }

    private static string[] ReadList(string folder)
    {
        string list = Path.Combine(folder, ListName);
        try
        {
            return File.Exists(list) ? File.ReadAllLines(list) : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static string LineOf(string file)
    {
        using FileStream content = File.OpenRead(file);
        return $"{Convert.ToHexStringLower(SHA256.HashData(content))} {Path.GetFileName(file)}";
    }

    // The name is tested first, so that the user's other files are not even read.
    private bool IsAsListed(string file) =>
        earlier.Any(line => line.EndsWith($" {Path.GetFileName(file)}", StringComparison.Ordinal)) && earlier.Contains(LineOf(file));
}
