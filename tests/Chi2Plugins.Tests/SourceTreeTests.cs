using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using NUnit.Framework.Interfaces;

namespace Chi2Plugins.Tests;

/// <summary>Rules for the sources that the compiler cannot hold.</summary>
[Units]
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
        Assert.That(
            friends, Is.Not.Empty.And.None.Match(@"Chi2Plugins\.(Estimators|Stabilizers|Problems|Misfits|Interpreters|Solvers|Stages)"));
    }

    [Test]
    public void Geophysics_is_built_on_the_public_contracts() => Assert.That(
        typeof(IProblem).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName),
        Is.Not.Empty.And.No.Member(typeof(Geophysics.VolumeProblem).Assembly.GetName().Name));

    /// <summary>The recipes name the defaults, and the migration names what an old format meant.</summary>
    [Test]
    public void No_host_project_tests_a_plugins_name(
        [Values("Abstractions", "Solver", "Engine", "Reports", "Service", "Host")] string project)
    {
        string names = string.Join('|', Cases.Catalog.Entries.Select(entry => entry.Name));
        var literal = new Regex($"\"({names})\"");
        string[] lines =
        [
            .. Texts($"src/{project}", "*.cs").Where(text => !Regex.IsMatch(text, @"(class|record) (Recipe|Migration)\b"))
                .SelectMany(text => text.Split('\n')),
        ];

        Assert.That(lines, Is.Not.Empty);
        Assert.That(lines.Where(line => literal.IsMatch(line) && Comparison().IsMatch(line)), Is.Empty);
    }

    [Test]
    public void The_solver_knows_no_survey_and_no_flag()
    {
        Assert.That(typeof(Chi2Plugins.Solver.GaussNewton).Assembly.GetReferencedAssemblies().Select(library => library.Name)
            .Where(name => name.StartsWith("Chi2", StringComparison.Ordinal)),
            Is.EquivalentTo(["Chi2Plugins.Abstractions", "Chi2Plugins.Numerics"]));
        Assert.That(Texts("src/Solver", "*.cs").SelectMany(text => text.Split('\n')), Has.None.Match("\".*--[a-z]"));
    }

    [Test]
    public void Every_fixture_is_in_one_group()
    {
        static bool IsTest(MethodInfo method) => method.GetCustomAttributes<NUnitAttribute>().Any(each => each is IImplyFixture);
        Type[] fixtures = [.. typeof(SourceTreeTests).Assembly.GetTypes().Where(type => !type.IsAbstract && type.GetMethods().Any(IsTest))];

        Assert.That(fixtures, Has.Length.GreaterThan(50));
        Assert.That(fixtures.Where(type => type.GetCustomAttributes<GroupAttribute>().Count() != 1), Is.Empty);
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

    [GeneratedRegex(@"[=!]= *""|"" *[=!]=|\b(is|not|or|case) ""|"" *=>|Equals\(|Contains\(|Lookup\(|Find\(")]
    private static partial Regex Comparison();

    [GeneratedRegex(@"^\| `([^`]+)` \|", RegexOptions.Multiline)]
    private static partial Regex ListedCode();
}
