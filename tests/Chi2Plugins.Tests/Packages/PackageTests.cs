using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Packages;

/// <summary>Follows the pages on installing and on plugins as written, from packages that are made once.</summary>
public sealed class PackageTests : IDisposable
{
    private const string InstallPage = "docs/install.md", PluginsPage = "docs/plugins.md";
    private const string Checkout = "check out", Packages = $"{Checkout}/artifacts/packages";
    private static readonly string[] Install = ManualTests.Blocks(InstallPage, "sh"), Plugins = ManualTests.Blocks(PluginsPage, "sh");
    private Newcomer user;

    [OneTimeSetUp]
    public void PackAndInstall()
    {
        Repository.Require(!OperatingSystem.IsWindows(), "a POSIX shell");
        user = new Newcomer();
        RunInRepository(Install[0]);
        user.Run(Checkout, Install[1] + Plugins[0]);
    }

    [OneTimeTearDown]
    public void Uninstall() => user?.Run(Checkout, Install[3]);

    public void Dispose() => user?.Dispose();

    [Test]
    public void The_installed_tool_inverts_a_profile_in_an_empty_folder()
    {
        user.CopyProfile("survey");
        user.Run("survey", Install[2]);
        AssertIsTheProfilesModel("survey/chi2-results/profile");
        Assert.That(Names(user.Run("survey", "chi2 plugins --json")), Is.SupersetOf(Names(Chi2.Run("plugins", "--json").Output)));
    }

    [Test]
    public void The_published_folder_inverts_a_profile()
    {
        RunInRepository(Install[4]);
        user.CopyProfile("published");
        user.Run("published", $"'{user.Home[Checkout]}'/artifacts/chi2/{Install[2]}");
        AssertIsTheProfilesModel("published/chi2-results/profile");
    }

    [Test]
    public void Plugins_from_the_templates_pass_the_check_and_stand_beside_the_built_in_ones()
    {
        user.CopyProfile("work");
        string output = user.Run("work", string.Concat(Plugins[1..]));
        Assert.That(output, Does.Contain("adjoint identity").And.Contain("reweighting").And.Not.Contain("skipped")
            .And.Not.Contain("warning CS"));

        string[] estimator = File.ReadAllLines(user.Home["work/MyRule/MyRuleEstimator.cs"]);
        Assert.That(estimator, Has.Length.LessThan(40));
        Assert.That(estimator.Select(line => line.Trim()),
            Is.SupersetOf(ManualTests.Blocks(PluginsPage, "csharp")[0].Split('\n').Select(line => line.Trim())));

        Assert.That(
            File.ReadLines(user.Home["work/comparison/tables.md"]), Has.Some.Match(@"my-rule *\| *auto *\| *chi2 *\| *gcv *\| *upre"));
        Assert.That(Repository.Column(user.Home["work/comparison/summary.csv"], "failed"), Has.Length.EqualTo(5).And.All.Zero);
        Assert.That(Repository.Column(user.Home["work/comparison/summary.csv"], "error_median")[0], Is.LessThan(0.3));
        Assert.That((double)JsonNode.Parse(File.ReadAllText(user.Home["work/deblurred/result.json"]))["relativeError"], Is.LessThan(0.3));

        Assert.That(Names(user.Run("elsewhere", "chi2 plugins --json")), Does.Contain("my-rule"));
        Assert.That(user.Home[".nuget/packages/chi2plugins.abstractions"], Does.Not.Exist);
    }

    [TestCase("Acme.Robust-GCV", "acme-robust-gcv", "Acme_Robust_GCV")]
    [TestCase("3Step", "my-3-step", "_3Step")]
    public void An_awkward_project_name_gives_valid_names(string project, string plugin, string type)
    {
        user.Run("names", $"dotnet new chi2-estimator -n {project}");
        Assert.That(File.ReadAllText(user.Home[$"names/{project}/{type}Estimator.cs"]),
            Does.Contain($"(\"{plugin}\",").And.Contain($"class {type}Estimator"));
    }

    [Test]
    public void A_program_inverts_with_the_engines_package()
    {
        WriteProgram("engine", "Chi2Plugins.Engine", InstallPage);
        user.CopyProfile("engine");
        Assert.That(user.Run("engine", Install[5]), Does.StartWith("alpha = "));
        AssertIsTheProfilesModel("engine/results");
    }

    [Test]
    public void A_program_that_hosts_the_service_is_published_with_the_plugins()
    {
        WriteProgram("service", "Chi2Plugins.Service", "docs/service.md");
        user.Run("service", "dotnet publish -o published");
        Assert.That(FilesUnder(user.Home["service/published/plugins"]),
            Is.EquivalentTo(FilesUnder(Path.Combine(AppContext.BaseDirectory, "plugins"))));
    }

    [Test]
    public async Task The_tools_service_runs_a_plugin_from_the_users_folder()
    {
        PluginBuilder.Build(user.Home["other/plugins/Mine.dll"], PluginBuilder.Estimator("mine", "0.125"));
        user.Home.Write("serve/data/inbox/job.json", """{ "Problem": "shaw", "Estimator": { "Name": "mine", "Guard": false } }""");
        ProcessStartInfo serve = user.Shell("serve", "exec chi2 serve --data data --urls http://127.0.0.1:0");
        serve.Environment["CHI2_HOME"] = user.Home["other"];
        using Process service = Process.Start(serve);
        try
        {
            string result = user.Home["serve/data/results/job/result.json"];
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
        [Values("Abstractions", "Engine", "Formats", "Numerics", "Reports", "Service", "Solver")] string name)
    {
        using ZipArchive package = ZipFile.OpenRead(Directory.GetFiles(user.Home[Packages], $"Chi2Plugins.{name}.*.nupkg").Single());
        Assert.That(package.Entries.Select(entry => entry.FullName),
            Is.SupersetOf(new[] { "LICENSE", "PACKAGE.md", $"lib/net10.0/Chi2Plugins.{name}.xml" }));
    }

    [Test]
    public void The_tool_has_sqlite_for_each_usual_platform(
        [Values("linux", "osx", "win")] string system, [Values("x64", "arm64")] string processor)
    {
        using ZipArchive package = ZipFile.OpenRead(Directory.GetFiles(user.Home[Packages], "Chi2Plugins.Tool.*.nupkg").Single());
        Assert.That(package.Entries.Select(entry => entry.FullName),
            Has.Some.StartsWith($"tools/net10.0/any/runtimes/{system}-{processor}/native/"));
    }

    private static IEnumerable<string> FilesUnder(string folder) =>
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(folder, file));

    private static string[] Names(string listing) =>
        [.. JsonNode.Parse(listing)["plugins"].AsArray().Select(plugin => (string)plugin["name"])];

    /// <summary>Builds from the real sources, and leaves the developer's own artifacts alone.</summary>
    private void RunInRepository(string script)
    {
        ProcessStartInfo shell = Chi2.Command("sh", "-ec", script.Replace("artifacts/", $"'{user.Home[Checkout]}'/artifacts/"));
        shell.WorkingDirectory = Repository.Root;
        Newcomer.Run(shell);
    }

    private void WriteProgram(string folder, string package, string page)
    {
        string project = ManualTests.Blocks(InstallPage, "xml")[0];
        user.Home.Write(
            $"{folder}/Invert.csproj", project.Replace("/path/to/checkout", user.Home[Checkout]).Replace("Chi2Plugins.Engine", package));
        user.Home.Write($"{folder}/Program.cs", ManualTests.Blocks(page, "csharp")[0]);
    }

    private void AssertIsTheProfilesModel(string results)
    {
        using var expected = new Scratch();
        Chi2.Run("invert", Path.Combine(Repository.Root, "examples", "profile.csv"), "--bounds", "0", "1", "--out", expected.Folder);
        Assert.That(File.ReadAllText(user.Home[$"{results}/model.csv"]), Is.EqualTo(File.ReadAllText(expected["model.csv"])));
        Assert.That(user.Home[$"{results}/report.html"], Does.Exist);
    }
}
