namespace Chi2Plugins.Engine;

/// <summary>One configuration value, and where it came from.</summary>
/// <param name="Key">Such as Estimator:Theta. Case does not matter.</param>
/// <param name="Value">Null restores the option's own default.</param>
/// <param name="Source">Where the user wrote it, for messages.</param>
/// <param name="Folder">What a relative path in the value starts from.</param>
internal sealed record Setting(string Key, string? Value, string Source, string Folder)
{
    /// <summary>A recipe's value is only an offer: a plugin without that option ignores it silently.</summary>
    public bool IsFromRecipe { get; init; }

    /// <summary>Whether the value came over the network, so that the files it names must lie in <see cref="Folder"/>.</summary>
    public bool IsConfined { get; init; }

    public bool IsAt(string key) => Key.Equals(key, StringComparison.OrdinalIgnoreCase);

    public bool IsUnder(string section) =>
        Key.Length > section.Length && Key[section.Length] == ':' && Key.StartsWith(section, StringComparison.OrdinalIgnoreCase);

    public InputException Error(string problem) => new($"{Key} ({Source}): {problem}");

    /// <summary>The full path that the value, or a part of it, names.</summary>
    public string Resolve(string path)
    {
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            throw Error("this is not a path. Give the name of a file.");
        }

        return !IsConfined
            || (path == Path.GetFileName(path) && path is not ("." or "..") && !path.Contains('\\', StringComparison.Ordinal))
            ? Path.GetFullPath(path, Folder)
            : throw Error($"'{path}' is not the bare name of an uploaded file. Upload the file with the job, and give its name alone.");
    }
}
