using Chi2Plugins.Formats;

namespace Chi2Plugins.Engine;

/// <summary>The files that bound options name.</summary>
internal static class InputFiles
{
    /// <summary>Those in one option's value.</summary>
    public static FileInfo[] In(object? value) => value is FileInfo file ? [file] : value as FileInfo[] ?? [];

    /// <summary>Each file that some options name, followed by those that its reader opens beside it.</summary>
    public static FileInfo[][] WithSideFiles(IEnumerable<KeyValuePair<string, object?>> options) =>
        [.. options.SelectMany(pair => In(pair.Value)).DistinctBy(file => file.FullName).Select(WithSideFiles)];

    /// <summary>A file, followed by those that its reader opens beside it.</summary>
    public static FileInfo[] WithSideFiles(FileInfo file) => [file, .. SideFiles.Of(file)];

    /// <summary>Lists them under their keys; null if there is only the one that a run is named after.</summary>
    public static string? Describe(List<KeyValuePair<string, object?>> options)
    {
        List<string> listed = [];
        int count = 0;
        foreach ((string key, object? value) in options)
        {
            foreach (FileInfo[] files in In(value).Select(WithSideFiles))
            {
                listed.Add($"{string.Join(" with ", files.Select(file => file.Name))} as {key}");
                count += files.Length;
            }
        }

        return count > 1 ? string.Join("; ", listed.Distinct()) : null;
    }
}
