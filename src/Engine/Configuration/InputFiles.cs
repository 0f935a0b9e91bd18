using Chi2Plugins.Formats;

namespace Chi2Plugins.Engine;

/// <summary>The files that bound options name.</summary>
internal static class InputFiles
{
    /// <summary>Those in one option's value.</summary>
    public static FileInfo[] In(object? value) => value is FileInfo file ? [file] : value as FileInfo[] ?? [];

    /// <summary>Each file that some options name, followed by those that its reader opens beside it.</summary>
    public static FileInfo[][] WithSideFiles(IEnumerable<KeyValuePair<string, object?>> options) =>
        [.. options.SelectMany(pair => In(pair.Value)).DistinctBy(file => file.FullName)
            .Select(FileInfo[] (file) => [file, .. SideFiles.Of(file)])];

    /// <summary>Lists them under their keys, if there are more than the one that a run is named after.</summary>
    public static KeyValuePair<string, string>[] Facts(IEnumerable<KeyValuePair<string, object?>> options)
    {
        (string Key, FileInfo[] Files)[] read = [.. options.SelectMany(pair => WithSideFiles([pair]), (pair, files) => (pair.Key, files))];
        string Listed((string Key, FileInfo[] Files) each) =>
            $"{string.Join(" with ", each.Files.Select(file => file.Name))} as {each.Key}";
        return read.Sum(each => each.Files.Length) > 1 ? [new("Files", string.Join("; ", read.Select(Listed).Distinct()))] : [];
    }
}
