using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Host;

[Units]
public sealed class FlagTests
{
    [Test]
    public void The_help_has_the_common_flags_first_and_then_each_family()
    {
        string help = Chi2.Run("invert", "--help").Output;
        string[] order = ["--out", "--bounds", "Surveys:", "--topography", "Basins:", "--wells"];

        Assert.That(order.Select(word => help.IndexOf(word, StringComparison.Ordinal)), Is.Ordered.And.All.Positive);
    }

    [Test]
    public void Every_flag_of_release_1_1_0_is_still_offered()
    {
        string[] flags = ("problem sigma column data-unit length-unit field azimuth height matrix shape mesh topography grid cell contrast "
            + "wells extent extent-y window depth").Split(' ');
        foreach (string command in new[] { "invert", "run", "forward" })
        {
            string help = Chi2.Run(command, "--help").Output;
            Assert.That(flags.Where(flag => !help.Contains($"  --{flag} <")), Is.Empty, command);
        }
    }

    [TestCase("--span -2 5 --loud --depth 7")]
    [TestCase("--depth=7 --loud --span -2 5")]
    public void A_strangers_flags_set_its_options_and_prevail_where_it_is_named(string flags)
    {
        using var scratch = new Scratch();
        Build(scratch, """[Flag("--depth", "D")]""");
        FileInfo config = scratch.Write("c.json", """{ "Plugins": ["Mine.dll"], "Problem": "mine" }""");

        Chi2.Run(["run", .. flags.Split(' '), config.FullName, "--out", scratch["out"]]).Succeeded(flags);

        Assert.That(
            JsonNode.Parse(File.ReadAllText(scratch["out/config.json"]))["Problem"].ToJsonString(),
            Is.EqualTo("""{"Name":"mine","Span":[-2,5],"Loud":true,"Reach":7}"""));
        Assert.That(
            Chi2.Run("invert", "--plugins", scratch["Mine.dll"], "--help").Output, Does.Match(@"problem 'mine':\s+--span <FROM TO>"));
    }

    [TestCase("""[Flag("--alpha", "X")]""", "the host's own")]
    [TestCase("""[Flag("reach", "X")]""", "malformed")]
    [TestCase("""[Flag("--reach", "X", Keys = ["Range"])]""", "no option")]
    public void A_flag_that_cannot_work_fails_the_check_and_harms_no_run(string attribute, string words)
    {
        using var scratch = new Scratch();
        string plugin = Build(scratch, attribute);

        Assert.That(Chi2.Run("plugins", "check", plugin).Error, Does.Contain(words));
        Chi2.Run("invert", "--plugins", plugin, "--problem", "mine", "--loud", "--alpha", "2", "--out", scratch["out"])
            .Succeeded(attribute);
    }

    [Test]
    public void A_flag_that_nothing_declares_is_refused() =>
        Assert.That(Chi2.Run("invert", "data.csv", "--nonsense", "1").Error, Does.Contain("--nonsense").And.Contain("chi2 invert --help"));

    private static string Build(Scratch scratch, string attribute) => PluginBuilder.Build(scratch["Mine.dll"], $$"""
        using Chi2Plugins;
        public sealed class Knobs
        {
            [Flag("--span", "FROM TO")] public double[] Span { get; set; }
            [Flag("--loud")] public bool Loud { get; set; }
            {{attribute}} public double Reach { get; set; }
        }
        [Problem("mine", "A test.")]
        public sealed class Mine : IProblem, IConfigurable<Knobs>
        {
            public Knobs Options { get; } = new();
            public ProblemDefinition Load(System.Threading.CancellationToken _) => new()
            {
                Operator = MatrixOperator.Create(3, 3, (i, j) => 1.0 / (1 + i + j)), Mesh = Mesh.Indexed(3), Data = [3, 2, 1],
            };
        }
        """);
}
