using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Host;

/// <summary>Plugins that import the host's logger, and plugins in other DLLs.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Inversions]
public sealed class ImportTests : IDisposable
{
    private static readonly string[] Problem =
        ["invert", Repository.Reference("tikhonov/data.csv"), "--matrix", Repository.Reference("tikhonov/G.csv")];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_constructor_imports_the_logger_and_a_bundled_plugin()
    {
        Drop("twice", """
            [Estimator("twice", "A test.")]
            [method: ImportingConstructor]
            public sealed class Twice([Import("gcv")] IEstimator inner, IPluginLogger log) : IEstimator
            {
                public Estimate Choose(Spectrum spectrum)
                {
                    log.Write("Doubling.");
                    return new(2 * inner.Choose(spectrum).Alpha, EstimateStatus.Found);
                }
            }
            """);

        Outcome twice = Invert("twice");

        Assert.That((double)twice.Json["alpha"], Is.EqualTo(2 * (double)Invert("gcv").Json["alpha"]).Within(1e-9).Percent);
        Assert.That(twice.Error, Does.Contain("log: Doubling."));
        Assert.That(twice.Json["plugins"].AsArray().Select(plugin => (string)plugin["name"]), Is.SupersetOf(["twice", "gcv"]));
    }

    [Test]
    public void A_property_imports_a_plugin_of_another_kind_and_the_check_finds_it_too()
    {
        Drop("cost", """[Misfit("cost", "A test.")] public sealed class Cost : IMisfit { public double Weight(double r) => 0.25; }""");
        string library = Drop("user", Importer("user", """[Import("cost")] public IMisfit Cost { get; set; }""", "20 * Cost.Weight(1)"));

        Assert.That((double)Invert("user").Json["alpha"], Is.EqualTo(5));
        Assert.That(Chi2.Run("plugins", "check", library, "--plugins", scratch["plugins"]).ExitCode, Is.Zero);
        Assert.That(Chi2.Run("plugins", "check", library).Error, Does.Contain("imports the misfit 'cost', which is not installed"));
    }

    [Test]
    public void A_missing_name_is_explained_and_spares_the_rest_of_the_dll()
    {
        Drop("both", Importer("needy", Import("gvc")) + Importer("sound", Import("gcv"), "3"));

        Assert.That(Failures().Single(), Does.Contain("imports the estimator 'gvc', which is not installed. Did you mean 'gcv'?"));
        Assert.That(Invert("needy").ExitCode, Is.EqualTo(2));
        Assert.That((double)Invert("sound").Json["alpha"], Is.EqualTo(3));
    }

    [Test]
    public void An_optional_import_may_be_missing()
    {
        const string Optional = """[Import("none", AllowDefault = true)] public IEstimator Other { get; set; }""";
        Drop("easy", Importer("easy", Optional, "Other is null ? 4 : 5"));
        Assert.That((double)Invert("easy").Json["alpha"], Is.EqualTo(4));
    }

    [Test]
    public void A_cycle_is_spelled_out()
    {
        Drop("hen", Importer("hen", Import("egg")));
        Drop("egg", Importer("egg", Import("hen")));

        Assert.That(Invert("hen").Error, Does.Contain("cycle: estimator 'hen' → estimator 'egg' → estimator 'hen'"));
        Assert.That(Failures(), Has.Length.EqualTo(2).And.All.Contains("cycle"));
    }

    [Test]
    public void A_lazy_import_breaks_a_cycle()
    {
        const string Lazy = """[Import("egg")] public System.Lazy<IEstimator> Other { get; set; }""";
        Drop("hen", Importer("hen", Lazy, "Other.Value.Choose(s).Alpha"));
        Drop("egg", Importer("egg", Import("hen"), "6"));

        Assert.That((double)Invert("hen").Json["alpha"], Is.EqualTo(6));
    }

    private static string Import(string name) => $$"""[Import("{{name}}")] public IEstimator Other { get; set; }""";

    private static string Importer(string name, string member, string alpha = "1") => $$"""
        [Estimator("{{name}}", "A test.")]
        public sealed class Rule_{{name}} : IEstimator
        {
            {{member}}
            public Estimate Choose(Spectrum s) => new({{alpha}}, EstimateStatus.Found);
        }
        """;

    private string Drop(string name, string source) =>
        PluginBuilder.Build(scratch[$"plugins/{name}.dll"], "using System.Composition; using Chi2Plugins;\n" + source);

    private Outcome Invert(string estimator) =>
        Chi2.Run([.. Problem, "--estimator", estimator, "--plugins", scratch["plugins"], "--out", scratch["out"], "--json"]);

    private string[] Failures()
    {
        JsonNode listing = Chi2.Run("plugins", "--plugins", scratch["plugins"], "--json").Json;
        return [.. listing["failures"].AsArray().Select(failure => (string)failure["reason"])];
    }
}
