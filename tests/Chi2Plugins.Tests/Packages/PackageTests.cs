using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;
using static Chi2Plugins.Tests.Packages.Installation;

namespace Chi2Plugins.Tests.Packages;

/// <summary>Follows the pages on installing and on plugins as written, from packages that are made once.</summary>
[WholeSystem]
public sealed class PackageTests
{
    [Test]
    public void The_installed_tool_inverts_a_profile_in_an_empty_folder()
    {
        User.CopyProfile("survey");
        User.Run("survey", Install[2]);
        AssertIsTheProfilesModel("survey/chi2-results/profile");
        Assert.That(Names(User.Run("survey", "chi2 plugins --json")), Is.SupersetOf(Names(Chi2.Run("plugins", "--json").Output)));
    }

    [Test]
    public void The_published_folder_inverts_a_profile()
    {
        RunInRepository(Install[4]);
        User.CopyProfile("published");
        User.Run("published", $"'{User.Home[Checkout]}'/artifacts/chi2/{Install[2]}");
        AssertIsTheProfilesModel("published/chi2-results/profile");
    }

    [Test]
    public void Plugins_from_the_templates_pass_the_check_and_stand_beside_the_built_in_ones()
    {
        User.CopyProfile("work");
        string output = User.Run("work", string.Concat(Plugins[1..]));
        Assert.That(output, Does.Contain("adjoint identity").And.Contain("reweighting").And.Not.Contain("skipped")
            .And.Not.Contain("warning CS"));

        string[] estimator = File.ReadAllLines(User.Home["work/MyRule/MyRuleEstimator.cs"]);
        Assert.That(estimator, Has.Length.LessThan(40));
        Assert.That(estimator.Select(line => line.Trim()),
            Is.SupersetOf(ManualTests.Blocks(PluginsPage, "csharp")[0].Split('\n').Select(line => line.Trim())));

        Assert.That(
            File.ReadLines(User.Home["work/comparison/tables.md"]), Has.Some.Match(@"my-rule *\| *auto *\| *chi2 *\| *gcv *\| *upre"));
        Assert.That(Repository.Column(User.Home["work/comparison/summary.csv"], "failed"), Has.Length.EqualTo(5).And.All.Zero);
        Assert.That(Repository.Column(User.Home["work/comparison/summary.csv"], "error_median")[0], Is.LessThan(0.3));
        Assert.That((double)JsonNode.Parse(File.ReadAllText(User.Home["work/deblurred/result.json"]))["relativeError"], Is.LessThan(0.3));

        Assert.That(File.ReadAllLines(User.Home["work/MyPeaks/MyPeaksInterpreter.cs"]), Has.Length.LessThan(60));
        Assert.That((int)JsonNode.Parse(File.ReadAllText(User.Home["work/peaks/result.json"]))["peaks"], Is.EqualTo(2), "Shaw has two.");
        Assert.That(File.ReadAllText(User.Home["work/peaks/report.html"]), Does.Match("(?s)<h2>Peaks</h2>.*<table.*a dot on each peak"));

        Assert.That(File.ReadLines(User.Home["work/solvers/tables.md"]), Has.Some.Match(@"landweber *\| *tsvd *\| *lsqr *\| *default"));
        Assert.That(Repository.Column(User.Home["work/solvers/summary.csv"], "error_mean"), Has.Length.EqualTo(4).And.All.LessThan(0.1));
        Assert.That(File.ReadAllText(User.Home["work/retried/result.json"]), Does.Contain("my-retry"));

        Assert.That(Names(User.Run("elsewhere", "chi2 plugins --json")), Does.Contain("my-rule"));
        Assert.That(User.Home[".nuget/packages/chi2plugins.abstractions"], Does.Not.Exist);
    }

    [TestCase("Acme.Robust-GCV", "acme-robust-gcv", "Acme_Robust_GCV")]
    [TestCase("3Step", "my-3-step", "_3Step")]
    public void An_awkward_project_name_gives_valid_names(string project, string plugin, string type)
    {
        User.Run("names", $"dotnet new chi2-estimator -n {project}");
        Assert.That(File.ReadAllText(User.Home[$"names/{project}/{type}Estimator.cs"]),
            Does.Contain($"(\"{plugin}\",").And.Contain($"class {type}Estimator"));
    }

    [Test]
    public void A_program_inverts_with_the_engines_package()
    {
        WriteProgram("engine", "Chi2Plugins.Engine", InstallPage);
        User.CopyProfile("engine");
        Assert.That(User.Run("engine", Install[5]), Does.StartWith("alpha = "));
        AssertIsTheProfilesModel("engine/results");
    }

    [Test]
    public void A_program_that_hosts_the_service_is_published_with_the_plugins()
    {
        WriteProgram("service", "Chi2Plugins.Service", "docs/service.md");
        User.Run("service", "dotnet publish -o published");
        Assert.That(FilesUnder(User.Home["service/published/plugins"]),
            Is.EquivalentTo(FilesUnder(Path.Combine(AppContext.BaseDirectory, "plugins"))));
    }

    [Test]
    public async Task The_tools_service_runs_a_plugin_from_the_users_folder()
    {
        PluginBuilder.Build(User.Home["other/plugins/Mine.dll"], PluginBuilder.Estimator("mine", "0.125"));
        User.Home.Write("serve/data/inbox/job.json", """{ "Problem": "shaw", "Estimator": { "Name": "mine", "Guard": false } }""");
        ProcessStartInfo serve = User.Shell("serve", "exec chi2 serve --data data --urls http://127.0.0.1:0");
        serve.Environment["CHI2_HOME"] = User.Home["other"];
        using Process service = Process.Start(serve);
        try
        {
            string result = User.Home["serve/data/results/job/result.json"];
            await HostedService.Until(() => Task.FromResult(File.Exists(result)), "the inbox's job");
            Assert.That((double)JsonNode.Parse(await File.ReadAllTextAsync(result))["alpha"], Is.EqualTo(0.125));
        }
        finally
        {
            service.Kill();
            await service.WaitForExitAsync();
        }
    }

    [Test]
    public void A_library_has_its_docs_and_licence(
        [Values("Abstractions", "Engine", "Formats", "Geophysics", "Numerics", "Reports", "Service", "Solver")] string name)
    {
        using ZipArchive package = ZipFile.OpenRead(Directory.GetFiles(User.Home[PackageFolder], $"Chi2Plugins.{name}.*.nupkg").Single());
        Assert.That(package.Entries.Select(entry => entry.FullName),
            Is.SupersetOf(new[] { "LICENSE", "PACKAGE.md", $"lib/net10.0/Chi2Plugins.{name}.xml" }));
    }

    [Test]
    public void The_tool_has_sqlite_for_each_usual_platform(
        [Values("linux", "osx", "win")] string system, [Values("x64", "arm64")] string processor)
    {
        using ZipArchive package = ZipFile.OpenRead(Directory.GetFiles(User.Home[PackageFolder], "Chi2Plugins.Tool.*.nupkg").Single());
        Assert.That(package.Entries.Select(entry => entry.FullName),
            Has.Some.StartsWith($"tools/net10.0/any/runtimes/{system}-{processor}/native/"));
    }

    private static IEnumerable<string> FilesUnder(string folder) =>
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(folder, file));

    private static string[] Names(string listing) =>
        [.. JsonNode.Parse(listing)["plugins"].AsArray().Select(plugin => (string)plugin["name"])];

    private static void WriteProgram(string folder, string package, string page)
    {
        string project = ManualTests.Blocks(InstallPage, "xml")[0];
        User.Home.Write(
            $"{folder}/Invert.csproj", project.Replace("/path/to/checkout", User.Home[Checkout]).Replace("Chi2Plugins.Engine", package));
        User.Home.Write($"{folder}/Program.cs", ManualTests.Blocks(page, "csharp")[0]);
    }

    private static void AssertIsTheProfilesModel(string results)
    {
        using var expected = new Scratch();
        Chi2.Run("invert", Path.Combine(Repository.Root, "examples", "profile.csv"), "--bounds", "0", "1", "--out", expected.Folder);
        Assert.That(File.ReadAllText(User.Home[$"{results}/model.csv"]), Is.EqualTo(File.ReadAllText(expected["model.csv"])));
        Assert.That(User.Home[$"{results}/report.html"], Does.Exist);
    }
}
