using System.Diagnostics;
using System.Net.Http.Json;
using System.Reflection;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Host;

/// <summary>The published program, with the library of geophysics and the plugins that use it deleted.</summary>
[WholeSystem]
public sealed class FieldFreeHostTests : IDisposable
{
    private const string Library = "Chi2Plugins.Geophysics";
    private Scratch scratch;

    [OneTimeSetUp]
    public void CopyWithoutGeophysics()
    {
        scratch = new Scratch();
        foreach (string file in Directory.GetFiles(Chi2.Folder, "*", SearchOption.AllDirectories))
        {
            string name = Path.GetRelativePath(Chi2.Folder, file);
            bool usesIt = name.StartsWith("plugins", StringComparison.Ordinal) && UsesLibrary(Path.GetFileNameWithoutExtension(name));
            if (!usesIt && !name.StartsWith(Library, StringComparison.Ordinal))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(scratch[$"bin/{name}"]));
                File.Copy(file, scratch[$"bin/{name}"]);
            }
        }
    }

    public void Dispose() => scratch.Dispose();

    [TestCase("Chi2Plugins.Numerics")]
    [TestCase("Chi2Plugins.Abstractions")]
    [TestCase("Chi2Plugins.Formats")]
    [TestCase("Chi2Plugins.Solver")]
    [TestCase("Chi2Plugins.Reports")]
    [TestCase("Chi2Plugins.Engine")]
    [TestCase("Chi2Plugins.Service")]
    [TestCase("chi2")]
    public void The_host_has_no_reference_to_it(string assembly) => Assert.That(UsesLibrary(assembly), Is.False);

    [Test]
    public void A_matrix_inverts_with_its_report_and_its_bad_readings()
    {
        string folder = Repository.Reference("cases/huber-stops-early");
        JsonNode result = Run(
            "invert", $"{folder}/y.csv", "--matrix", $"{folder}/G.csv", "--misfit", "huber", "--sigma", "0.1",
            "--json", "--out", "matrix").Json;

        Assert.That(result["findings"].AsArray().Select(finding => (string)finding["code"]), Is.EqualTo(["outliers"]));
        Assert.That(File.ReadAllText(scratch["matrix/report.html"]), Does.Contain("<svg"));
    }

    [Test]
    public void A_study_runs()
    {
        scratch.Write("study.json", """{ "Problem": "shaw", "Study": { "Draws": 3, "Sweep": { "Estimator": ["auto", "gcv"] } } }""");
        Run("run", "study.json", "--out", "study").Succeeded("The study");

        Assert.That(Repository.Column(scratch["study/summary.csv"], "failed"), Is.EqualTo([0, 0]));
    }

    [Test]
    public void The_help_names_no_flag_of_a_survey([Values("invert", "run", "forward")] string command) => Assert.That(
        Run(command, "--help").Succeeded(command),
        Does.Contain("--matrix").And.Not.Match("(?i)--(wells|field|azimuth|height|topography|stations|contrast|mesh)|survey|mGal|basin"));

    [Test]
    public async Task The_service_runs_a_job()
    {
        string address = $"http://127.0.0.1:{Benchmarks.Postgres.FreePort()}";
        using Process service = Process.Start(Command("serve", "--data", "data", "--urls", address));
        try
        {
            Assert.That(await service.StandardOutput.ReadLineAsync(), Does.Contain("Listening"));
            using var client = new HttpClient { BaseAddress = new(address) };
            client.DefaultRequestHeaders.Add("X-Api-Key", File.ReadAllText(scratch["data/api-key"]).Trim());
            using HttpResponseMessage accepted = await client.PostAsJsonAsync("/api/jobs", JsonNode.Parse("""{ "Problem": "shaw" }"""));
            string id = (string)(await accepted.Content.ReadFromJsonAsync<JsonNode>())["id"];

            Assert.That(await client.GetStringAsync($"/api/jobs/{id}/events"), Does.Contain("\"done\""));
        }
        finally
        {
            service.Kill(entireProcessTree: true);
            await service.WaitForExitAsync();
        }
    }

    private static bool UsesLibrary(string assembly) => Assembly.Load(assembly).GetReferencedAssemblies().Any(name => name.Name == Library);

    private ProcessStartInfo Command(params string[] arguments)
    {
        ProcessStartInfo command = Chi2.Command(scratch["bin/chi2"], arguments);
        command.WorkingDirectory = scratch.Folder;
        return command;
    }

    private Outcome Run(params string[] arguments) => Chi2.Execute(Command(arguments));
}
