using System.Security.Cryptography;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Tests.Host;

/// <summary>No run replaces a file that it read, however the path is spelled.</summary>
[Platform(Exclude = "Win", Reason = "Symbolic links need a privilege there.")]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Inversions]
public sealed class OverwritingTests : IDisposable
{
    private const string Inversion = """{ "Problem": { "Name": "shaw", "Size": 8 } }""";
    private const string Study = """{ "Problem": { "Name": "shaw", "Size": 8 }, "Study": { "Draws": 2 } }""";

    private static readonly string Survey = File.ReadAllText(Repository.Reference("profile/survey.csv"));
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestCase("d/predicted.csv", "link", "link>d")]
    [TestCase("link/predicted.csv", "d", "link>d")]
    [TestCase("data.csv", "d", "data.csv>d/predicted.csv")]
    [TestCase("data.csv", "d", "data.csv>next.csv", "next.csv>link/predicted.csv", "link>d")]
    [TestCase("a/b/link/data.csv", "d", "a/b/link>../../e", "e/data.csv>../d/predicted.csv")]
    [TestCase("d/predicted.csv", "out", "out/model.csv>../d/predicted.csv")]
    [TestCase("out/model.csv", "out", "out/model.csv>../d/predicted.csv")]
    [TestCase("data.csv", "out", "data.csv>out/alpha.csv", "out/alpha.csv>../d/predicted.csv")]
    public void An_input_is_known_through_links(string data, string folder, params string[] links)
    {
        scratch.Write("d/predicted.csv", Survey);
        Array.ForEach(links, Link);

        AssertRefused("the input of Problem:Data", "invert", scratch[data], "--out", scratch[folder]);
    }

    [Test]
    public void The_file_system_decides_whether_case_matters()
    {
        string data = scratch.Write("Predicted.csv", Survey).FullName;
        bool ignoresCase = File.Exists(scratch["predicted.csv"]);

        Outcome outcome = Chi2.Run("invert", data, "--out", scratch.Folder);

        Assert.That(outcome.ExitCode, Is.EqualTo(ignoresCase ? 2 : 0), outcome.Error);
        Assert.That(File.ReadAllText(data), Is.EqualTo(Survey));
    }

    [Test]
    public void An_input_of_the_same_name_elsewhere_and_a_loop_of_links_are_no_obstacle()
    {
        string data = scratch.Write("d/predicted.csv", Survey).FullName;
        scratch.Write("out/predicted.csv", Survey);
        Link("out/alpha.csv>alpha.csv");

        Chi2.Run("invert", data, "--out", scratch["out"]).Succeeded("invert");

        Assert.That(File.ReadAllText(data), Is.EqualTo(Survey));
        Assert.That(File.ReadAllText(scratch["out/predicted.csv"]), Is.Not.EqualTo(Survey));
    }

    [TestCase("esri.asc", "esri.prj")]
    [TestCase("mapper.ers", "mapper")]
    public void A_side_file_of_any_file_in_a_list_is_kept(string grid, string side)
    {
        CopyGrids(grid, side);
        FileInfo[] files = [scratch.Write("first.csv", Survey), new(scratch[grid])];
        string[] before = Contents();

        Assert.That(
            () => OutputFolder.Write(scratch.Folder, [new("Problem:Files", files)], staging =>
            {
                File.WriteAllText(Path.Combine(staging, "a.txt"), "new");
                File.WriteAllText(Path.Combine(staging, side), "new");
            }),
            Throws.TypeOf<InputException>().With.Message.Contains($"{scratch[side]}, which is read with the input of Problem:Files"));
        Assert.That(Contents(), Is.EqualTo(before));
    }

    [Test]
    public void A_stale_file_stays_if_it_was_read_by_another_name_or_as_a_side_file()
    {
        CopyGrids("esri.asc", "esri.prj");
        string[] names = ["esri.asc", "esri.prj", "mesh.msh", "stale.txt"];
        Directory.CreateDirectory(scratch["out"]);
        new ExtraFiles(scratch["out"]).Write(scratch["out"], () =>
            Array.ForEach(names, name => File.Copy(scratch[File.Exists(scratch[name]) ? name : "esri.prj"], scratch[$"out/{name}"])));
        Link("mine.msh>out/mesh.msh");

        new ExtraFiles(scratch["out"]).RemoveStale([new(scratch["mine.msh"]), new(scratch["out/esri.asc"])]);

        Assert.That(Directory.GetFiles(scratch["out"]).Select(Path.GetFileName), Is.EquivalentTo(names[..3]));
    }

    [Test]
    public void A_hand_written_config_is_kept([Values(Inversion, Study)] string text, [Values("config.json", "result.json")] string name)
    {
        scratch.Write($"d/{name}", text);
        Link("link>d");
        Link($"mine.json>d/{name}");

        AssertRefused("the configuration of this run", "run", scratch[$"d/{name}"], "--out", scratch["d"]);
        AssertRefused("the configuration of this run", "run", scratch["mine.json"], "--out", scratch["link"]);
    }

    [Test]
    public void A_config_of_another_name_can_lie_among_its_results([Values(Inversion, Study)] string text)
    {
        string config = scratch.Write("job.json", text).FullName;

        Chi2.Run("run", config, "--out", scratch.Folder).Succeeded("run");

        Assert.That(File.ReadAllText(config), Is.EqualTo(text));
        Assert.That(
            Directory.GetFiles(scratch.Folder).Where(file => file != config).Select(Path.GetFileName),
            Is.EquivalentTo(text == Study ? Overwriting.OfStudy : Overwriting.OfInversion));
    }

    [Test]
    public void A_result_is_rerun_in_place_until_its_config_becomes_the_users([Values(Inversion, Study)] string text)
    {
        string config = scratch["out/config.json"];
        Chi2.Run("run", scratch.Write("mine.json", text).FullName, "--out", scratch["out"]).Succeeded("the first run");
        string saved = File.ReadAllText(config);

        Chi2.Run("run", config, "--out", scratch["out"], "--set", "Problem:Size=12").Succeeded("the rerun");
        Assert.That(File.ReadAllText(config), Does.Contain("\"Size\": 12"));

        foreach (string own in new[] { "// My notes.\n" + saved, text })
        {
            File.WriteAllText(config, own);
            AssertRefused("the configuration of this run", "run", config, "--out", scratch["out"]);
        }

        File.WriteAllText(config, saved);
        File.Delete(scratch["out/result.json"]);
        AssertRefused("the configuration of this run", "run", config, "--out", scratch["out"]);
    }

    [Test]
    public void A_rerun_in_place_still_keeps_its_inputs()
    {
        Chi2.Run("invert", scratch.Write("data.csv", Survey).FullName, "--out", scratch["out"]).Succeeded("invert");
        File.Move(scratch["data.csv"], scratch["out/predicted.csv"], overwrite: true);
        Link("data.csv>out/predicted.csv");

        AssertRefused("the input of Problem:Data", "run", scratch["out/config.json"], "--out", scratch["out"]);
    }

    [Test]
    public void A_study_is_refused_before_its_first_run()
    {
        scratch.Write("d/runs.csv", "No run could read this.");
        Link("link>d");
        FileInfo config = scratch.Write("study.json", """{ "Problem": { "Data": "d/runs.csv" }, "Study": { "Draws": 1 } }""");

        AssertRefused("the input of Problem:Data", "run", config.FullName, "--out", scratch["link"]);
    }

    [Test]
    public void A_forward_run_keeps_its_stations()
    {
        scratch.Write("d/predicted.csv", Survey);
        Link("link>d");
        Chi2.Run("invert", scratch["d/predicted.csv"], "--out", scratch["out"]).Succeeded("invert");

        AssertRefused(
            "the input of Problem:Stations",
            "forward", scratch["out/model.csv"], "--stations", scratch["d/predicted.csv"], "--out", scratch["link"]);
    }

    /// <summary>Makes the link that "path>target" describes.</summary>
    private void Link(string link)
    {
        string[] ends = link.Split('>');
        Directory.CreateDirectory(Path.GetDirectoryName(scratch[ends[0]]));
        File.CreateSymbolicLink(scratch[ends[0]], ends[1]);
    }

    private void CopyGrids(params string[] names) =>
        Array.ForEach(names, name => File.Copy(Repository.Reference($"grids/{name}"), scratch[name]));

    /// <summary>Every folder, and every file with its checksum.</summary>
    private string[] Contents() =>
    [
        .. Directory.GetFileSystemEntries(scratch.Folder, "*", SearchOption.AllDirectories).Order()
            .Select(path => File.Exists(path) ? $"{path} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}" : path),
    ];

    private void AssertRefused(string role, params string[] arguments)
    {
        string[] before = Contents();

        Outcome outcome = Chi2.Run(arguments);

        Assert.That(outcome.ExitCode, Is.EqualTo(2), outcome.Error);
        Assert.That(outcome.Error, Does.Contain("would overwrite").And.Contain(role));
        Assert.That(Contents(), Is.EqualTo(before));
    }
}
