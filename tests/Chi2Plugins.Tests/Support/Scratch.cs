namespace Chi2Plugins.Tests;

/// <summary>A temporary folder that goes away with the test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("chi2-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public FileInfo Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return new FileInfo(this[name]);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
