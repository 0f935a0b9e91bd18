using System.Text.RegularExpressions;

namespace Chi2Plugins.Tests;

/// <summary>Rules for the sources that the compiler cannot hold.</summary>
public partial class SourceTreeTests
{
    [Test]
    public void No_plugin_links_source_files_from_elsewhere()
    {
        string[] projects = [.. Texts("plugins", "*.csproj"), .. Texts("plugins", "*.props"), .. Texts("plugins", "*.targets")];
        Assert.That(projects, Is.Not.Empty.And.None.Contains("<Compile"));
    }

    [Test]
    public void No_library_shows_its_internals_to_a_plugin()
    {
        string[] friends = [.. Texts("src", "*.csproj").Concat(Texts("src", "*.cs")).SelectMany(text => text.Split('\n'))
            .Where(line => line.Contains("InternalsVisibleTo"))];
        Assert.That(friends, Is.Not.Empty.And.None.Match(@"Chi2Plugins\.(Estimators|Stabilizers|Problems|Misfits|Interpreters)"));
    }

    [Test]
    public void The_manual_lists_the_code_of_every_finding_and_no_other()
    {
        string sources = string.Concat(Texts("src", "*.cs").Concat(Texts("plugins", "*.cs")));
        string[] raised = [.. RaisedCode().Matches(sources).Select(match => match.Groups[1].Value).Distinct()];
        string[] listed = [.. ListedCode().Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "findings.md")))
            .Select(match => match.Groups[1].Value)];

        Assert.That(raised, Is.Not.Empty.And.All.Match("^[a-z]+(-[a-z]+)*$"));
        Assert.That(raised.Except(listed), Is.Empty, "Codes that docs/findings.md lacks");
        Assert.That(listed.Where(code => !sources.Contains($"\"{code}\"")), Is.Empty, "Codes that nothing raises");
        Assert.That(listed, Is.Unique);
    }

    private static IEnumerable<string> Texts(string folder, string pattern) =>
        Directory.GetFiles(Path.Combine(Repository.Root, folder), pattern, SearchOption.AllDirectories)
            .Where(file => !Path.GetRelativePath(Repository.Root, file).Split(Path.DirectorySeparatorChar).Intersect(["bin", "obj"]).Any())
            .Select(File.ReadAllText);

    [GeneratedRegex("""(?:\bRaise|new Finding)\(\s*"([^"]*)",""")]
    private static partial Regex RaisedCode();

    [GeneratedRegex(@"^\| `([^`]+)` \|", RegexOptions.Multiline)]
    private static partial Regex ListedCode();
}
