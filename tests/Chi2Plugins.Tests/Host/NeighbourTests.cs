using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Host;

/// <summary>One plugin's habits and faults, and what they do to the host and to other plugins.</summary>
[WholeSystem]
public sealed class NeighbourTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void What_a_plugin_prints_or_logs_stays_out_of_the_json()
    {
        string plugin = PluginBuilder.Build(scratch["Talks.dll"], PluginBuilder.Estimator("mine", "Talk()", """
            static double Talk() { System.Console.WriteLine("Printed."); Chi2Plugins.PluginLog.Write("Logged."); return 3; }
            """), typeof(Console).Assembly.Location);

        Outcome outcome = Chi2.RunPublished(Invert(plugin));

        Assert.That((double)outcome.Json["alpha"], Is.EqualTo(3));
        Assert.That(outcome.Error, Does.Contain("Printed.").And.Contain("log: Logged."));
    }

    [TestCase("""[Chi2Plugins.Estimator("bad", "A test.")] public sealed class Bad { }""")]
    [TestCase("""[Chi2Plugins.Estimator("bad", "A test.")] public sealed class Bad(int needed) : Base { }""")]
    [TestCase("""[Chi2Plugins.Estimator("2 bad", "A test.")] public sealed class Bad : Base { }""")]
    public void A_bad_class_leaves_the_others_in_its_library(string bad)
    {
        string plugin = PluginBuilder.Build(scratch[$"Mixed{Guid.NewGuid():N}.dll"], PluginBuilder.Estimator("mine", "3") + bad + """
            public abstract class Base : Chi2Plugins.IEstimator
            {
                public Chi2Plugins.Estimate Choose(Chi2Plugins.Spectrum spectrum) => new(1, Chi2Plugins.EstimateStatus.Found);
            }
            """);

        Assert.That((double)Chi2.Run(Invert(plugin)).Json["alpha"], Is.EqualTo(3));
        Assert.That(Chi2.Run("plugins", "--plugins", plugin, "--json").Json["failures"].AsArray(), Has.Count.EqualTo(1));
    }

    [Test]
    public void An_exception_names_the_plugin_that_it_came_through()
    {
        string plugin = PluginBuilder.Build(
            scratch["Throws.dll"], PluginBuilder.Estimator("mine", "spectrum.Filter(int.Parse(\"x\")).MinAlpha"));

        Assert.That(Chi2.Run(Invert(plugin)).Error, Does.Contain("FormatException in the estimator 'mine'"));
    }

    [Test]
    public void A_run_says_which_of_two_plugins_of_one_name_it_took_and_records_its_hash()
    {
        string first = PluginBuilder.Build(scratch["two/First.dll"], PluginBuilder.Estimator("mine", "3"));
        string second = PluginBuilder.Build(scratch["two/Second.dll"], PluginBuilder.Estimator("mine", "4"));

        JsonNode result = Chi2.Run(Invert(scratch["two"])).Json;

        JsonNode finding = result["findings"].AsArray().Single(each => (string)each["code"] == "plugin-shadowed");
        Assert.That((string)finding["message"], Does.Contain($"from {first}, and the one in {second}"));
        Assert.That(
            (string)result["plugins"].AsArray().Single(each => (string)each["name"] == "mine")["sha256"],
            Is.EqualTo(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(first)))));
    }

    private string[] Invert(string plugins) =>
        ["invert", "--problem", "shaw", "--estimator", "mine", "--plugins", plugins, "--out", scratch["out"], "--json"];
}
