using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Host;

/// <summary>Readers in DLLs that are dropped in, from the command line and in the service.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[WholeSystem]
public sealed class ReaderPluginTests : IDisposable
{
    private const string Usings =
        "using System; using System.Collections.Generic; using System.IO; using System.Linq; using Chi2Plugins;\n";

    /// <summary>Reads rows of numbers, whose titles lie in a side file.</summary>
    private const string WithSideFile = """
        [Reader("pair", "A test.")]
        public sealed class Pair : IReader
        {
            public bool Recognizes(FileInfo file, ReadOnlySpan<byte> head) => SideFiles(file).Single().Exists;
            public IEnumerable<FileInfo> SideFiles(FileInfo file) => [new(Path.ChangeExtension(file.FullName, "titles"))];
            public FileContents Read(FileInfo file) => new TableContents([.. File.ReadAllLines(SideFiles(file).Single().FullName).Select(
                (title, k) => new NumberColumn(title, [.. File.ReadLines(file.FullName).Select(row => double.Parse(row.Split('@')[k]))]))]);
        }
        """;

    private static readonly string Template = Path.Combine(Repository.Root, "templates", "content", "Reader", "SampleReader.cs");
    private static readonly string Profile = Path.Combine(Repository.Root, "examples", "profile.csv");

    private readonly Scratch scratch = new();

    private string Plugins => scratch["plugins"];

    private static IEnumerable<string> Rows => File.ReadLines(Profile).Skip(2);

    [SetUp]
    public void DropInTheTemplate()
    {
        Build("Logger", File.ReadAllText(Template).Replace("using Chi2Plugins;", ""));
        scratch.Write("p.log", "LOGGER\ndistance:m gravity:mGal sigma:mGal\n" + string.Join('\n', Rows).Replace(',', ' '));
    }

    public void Dispose() => scratch.Dispose();

    [Test]
    public void The_template_is_under_60_lines_and_passes_the_check()
    {
        Assert.That(File.ReadAllLines(Template), Has.Length.LessThan(60));
        Assert.That(Verdicts("--sample", scratch["p.log"]), Has.Length.EqualTo(5).And.All.EqualTo("passed"));
        Assert.That(Verdicts()[^1], Is.EqualTo("skipped"));
    }

    [Test]
    public void Its_file_inverts_as_the_same_csv_does_and_only_then_is_it_listed()
    {
        JsonNode read = Run("invert", scratch["p.log"], "--out", scratch["read"]);
        JsonNode plain = Run("invert", Profile, "--out", scratch["plain"]);

        Assert.That((string)read["problem"], Is.EqualTo("gravity2d"));
        Assert.That(File.ReadAllText(scratch["read/model.csv"]), Is.EqualTo(File.ReadAllText(scratch["plain/model.csv"])));
        Assert.That(Readers(read), Is.EqualTo(["sample-name"]));
        Assert.That(Readers(plain), Is.Empty);
    }

    [Test]
    public void It_gives_a_forward_run_its_stations()
    {
        scratch.Write("stations.log", "LOGGER\ndistance:km\n0.01\n0.02\n");
        scratch.Write("stations.csv", "distance\n10\n20\n");
        scratch.Write("model.csv", "x,z,value\n5,-5,1\n15,-5,0\n5,-15,0\n15,-15,2\n");
        string Predicted(string stations) =>
            Run("forward", scratch["model.csv"], "--stations", scratch[stations], "--out", scratch["out"])["predicted"].ToJsonString();

        Assert.That(Predicted("stations.log"), Is.EqualTo(Predicted("stations.csv")));
    }

    [Test]
    public void It_serves_a_study()
    {
        scratch.Write("study.json", $$"""
            { "Stabilizer": "tikhonov", "Study": { "Sweep": { "Problem:Data": ["p.log", {{JsonValue.Create(Profile).ToJsonString()}}] } } }
            """);

        Run("run", scratch["study.json"], "--out", scratch["out"]);

        double[] alphas = Repository.Column(scratch["out/summary.csv"], "alpha_median");
        Assert.That(alphas, Has.Length.EqualTo(2).And.All.EqualTo(alphas[1]).And.All.Positive);
    }

    [Test]
    public async Task The_service_copies_its_side_file_with_the_data()
    {
        Build("Pair", WithSideFile);
        await using HostedService service = await HostedService.Start(options => options.PluginDirectories.Add(Plugins));
        service.Data.Write("inbox/p.dat", string.Join('\n', Rows).Replace(',', '@'));
        service.Data.Write("inbox/p.titles", "distance\ngravity\nsigma\n");
        service.Data.Write("inbox/job.json", """{ "Problem": { "Data": "p.dat" }, "Stabilizer": "tikhonov" }""");

        await HostedService.Until(async () => (await service.Get("/api/jobs")).AsArray().Count > 0, "the job");
        await service.Ended("job");

        JsonNode result = JsonNode.Parse(await File.ReadAllTextAsync(service.Data["results/job/result.json"]));
        JsonNode plain = Run("invert", Profile, "--stabilizer", "tikhonov", "--out", scratch["out"]);
        Assert.That((double)result["alpha"], Is.EqualTo((double)plain["alpha"]));
        Assert.That(Readers(result), Is.EqualTo(["pair"]));
    }

    [Test]
    public void A_fault_in_its_file_names_the_reader_and_the_line()
    {
        scratch.Write("bad.log", "LOGGER\nx gravity\n\n1 oops\n");
        Outcome outcome = Chi2.Run("invert", scratch["bad.log"], "--plugins", Plugins, "--out", scratch["out"]);
        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain("reader 'sample-name'").And.Contain("bad.log, line 4: 'oops'"));
    }

    [Test]
    public void One_that_fails_to_load_leaves_the_others_working()
    {
        Build("Pair", WithSideFile.Replace("public bool", "public Pair() => throw new Exception(\"Boom.\"); public bool"));
        JsonNode result = Run("invert", scratch["p.log"], "--stabilizer", "tikhonov", "--out", scratch["out"]);
        Assert.That(FindingTests.Codes(result), Does.Contain("reader-failed"));
    }

    [TestCase("true", "1", "claims an empty file")]
    [TestCase("head[0] == 'L'", "1", "Recognizes threw for an empty file")]
    [TestCase("false", "1", "does not recognize p.log")]
    [TestCase("file.Extension == \".log\"", "double.Parse(\"x\")", "failed on")]
    [TestCase("file.Extension == \".log\"", "Random.Shared.NextDouble()", "The same input gave different results")]
    public void The_check_finds_a_faulty_one(string recognizes, string value, string fault)
    {
        string library = Build("Faulty", $$"""
            [Reader("faulty", "A test.")]
            public sealed class Faulty : IReader
            {
                public bool Recognizes(FileInfo file, ReadOnlySpan<byte> head) => {{recognizes}};
                public FileContents Read(FileInfo file) => new TableContents(new NumberColumn("x", [{{value}}]));
            }
            """);

        Outcome outcome = Chi2.Run("plugins", "check", library, "--sample", scratch["p.log"]);

        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(fault));
    }

    private static string[] Readers(JsonNode result) =>
        [.. result["plugins"].AsArray().Where(plugin => (string)plugin["kind"] == "reader").Select(plugin => (string)plugin["name"])];

    private string Build(string name, string source) => PluginBuilder.Build(
        Path.Combine(Plugins, $"{name}.dll"), Usings + source, System.Reflection.Assembly.Load("System.Memory").Location);

    private JsonNode Run(params string[] arguments) => Chi2.Run([.. arguments, "--plugins", Plugins, "--json"]).Json;

    private string[] Verdicts(params string[] arguments)
    {
        JsonNode report = Chi2.Run(["plugins", "check", Plugins, "--json", .. arguments]).Json;
        return [.. report["checks"].AsArray().Select(check => (string)check["verdict"])];
    }
}
