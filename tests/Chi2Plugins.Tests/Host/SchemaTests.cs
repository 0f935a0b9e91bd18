using NJsonSchema;

namespace Chi2Plugins.Tests.Host;

[Units]
public class SchemaTests
{
    private static readonly Lazy<JsonSchema> Schema = new(() => Load());

    private static IEnumerable<string> Examples =>
        Directory.GetFiles(Path.Combine(Repository.Root, "examples"), "*.json").Select(Path.GetFileName);

    [TestCaseSource(nameof(Examples))]
    public void Every_example_is_valid(string name) =>
        Assert.That(Schema.Value.Validate(File.ReadAllText(Path.Combine(Repository.Root, "examples", name))), Is.Empty);

    [Test]
    public void A_results_configuration_is_valid()
    {
        using var scratch = new Scratch();
        _ = Chi2.Run("invert", Repository.Reference("profile/survey.csv"), "--bounds", "0", "inf", "--json", "--out", scratch.Folder).Json;
        Assert.That(Schema.Value.Validate(File.ReadAllText(scratch["config.json"])), Is.Empty);
    }

    [TestCase("""{ "Problme": {} }""")]
    [TestCase("""{ "Estimator": "gvc" }""")]
    [TestCase("""{ "Estimator": { "Theta": 2 } }""")]
    [TestCase("""{ "Stabilizer": { "tv": { "Order": 1 } } }""")]
    [TestCase("""{ "Solver": { "Path": "quick" } }""")]
    public void A_mistake_is_invalid(string config) => Assert.That(Schema.Value.Validate(config), Is.Not.Empty);

    [Test]
    public void A_strangers_plugin_and_its_options_are_included()
    {
        using var scratch = new Scratch();
        string plugin = PluginBuilder.Build(scratch["Mine.dll"], """
            public sealed class Knobs { public int Turns { get; set; } }
            [Chi2Plugins.Estimator("mine", "A test.")]
            public sealed class Rule : Chi2Plugins.IEstimator, Chi2Plugins.IConfigurable<Knobs>
            {
                public Knobs Options { get; } = new();
                public Chi2Plugins.Estimate Choose(Chi2Plugins.Spectrum spectrum) => null;
            }
            """);
        const string Config = """{ "Estimator": { "Name": "mine", "Turns": 3 } }""";
        Assert.That(Schema.Value.Validate(Config), Is.Not.Empty);
        Assert.That(Load("--plugins", plugin).Validate(Config), Is.Empty);
    }

    private static JsonSchema Load(params string[] arguments) =>
        JsonSchema.FromJsonAsync(Chi2.Run(["schema", .. arguments]).Output).GetAwaiter().GetResult();
}
