using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Host;

[WholeSystem]
public class DiscoveryTests
{
    private static readonly string[] Problem =
        ["invert", Repository.Reference("tikhonov/data.csv"), "--matrix", Repository.Reference("tikhonov/G.csv")];

    [Test]
    public void A_dll_dropped_beside_the_published_host_solves()
    {
        using var scratch = new Scratch();
        string dropped = PluginBuilder.Build(Path.Combine(Chi2.Folder, "plugins", "Five.dll"), PluginBuilder.Estimator("five", "5"));
        try
        {
            JsonNode result = Chi2.RunPublished([.. Problem, "--estimator", "five", "--out", scratch.Folder, "--json"]).Json;

            Assert.That((string)result["estimator"], Is.EqualTo("five"));
            Assert.That(
                Repository.Column(scratch["model.csv"], "value"),
                Is.EqualTo(Repository.Column(Repository.Reference("tikhonov/models.csv"), "order0_alpha5")).Within(1e-8));
        }
        finally
        {
            File.Delete(dropped);
        }
    }

    [Test]
    public void Plugins_with_conflicting_versions_of_a_dependency_both_work_in_one_process()
    {
        using var scratch = new Scratch();
        foreach (int version in new[] { 1, 2 })
        {
            string library = PluginBuilder.Compile(scratch[$"plugins/v{version}/Helper.dll"], $$"""
                [assembly: System.Reflection.AssemblyVersion("{{version}}.0")]
                public static class Helper { public static double Only{{version}}() => {{version}}0; }
                """);
            PluginBuilder.Build(scratch[$"plugins/v{version}/Uses{version}.dll"],
                PluginBuilder.Estimator($"uses{version}", $"Helper.Only{version}()"), library);
        }

        double Alpha(string name) =>
            (double)Chi2.Run([.. Problem, "--estimator", name, "--plugins", scratch["plugins"], "--out", scratch["out"], "--json"])
                .Json["alpha"];

        Assert.That(new[] { Alpha("uses1"), Alpha("uses2") }, Is.EqualTo(new[] { 10, 20 }));
    }

    [Test]
    public void Broken_plugins_are_reported_and_the_others_still_work()
    {
        using var scratch = new Scratch();
        scratch.Write("plugins/Corrupt.dll", "This is no assembly.");
        File.WriteAllBytes(scratch["plugins/Cut.dll"], File.ReadAllBytes(typeof(IEstimator).Assembly.Location)[..900]);
        string lost = PluginBuilder.Compile(
            scratch["elsewhere/Lost.dll"], "public static class Lost { public static double Alpha() => 1; }");
        PluginBuilder.Build(scratch["plugins/Needy.dll"], PluginBuilder.Estimator("needy", "Lost.Alpha()"), lost);
        PluginBuilder.Build(scratch["plugins/Throws.dll"], PluginBuilder.Estimator(
            "throws", "1", "public Rule() => throw new System.Exception(\"boom\");"));
        PluginBuilder.Build(scratch["plugins/Twin.dll"], PluginBuilder.Estimator("gcv", "1"));
        PluginBuilder.Build(scratch["plugins/Sound.dll"], PluginBuilder.Estimator("sound", "3"));
        string future = PluginBuilder.Compile(scratch["elsewhere/Chi2Plugins.Abstractions.dll"], """
            [assembly: System.Reflection.AssemblyVersion("99.0")]
            namespace Chi2Plugins { public class EstimatorAttribute(string name, string description) : System.Attribute; }
            """);
        PluginBuilder.Compile(scratch["plugins/Future.dll"], "[Chi2Plugins.Estimator(\"future\", \"\")] public class Rule;", future);

        JsonNode listing = Chi2.Run("plugins", "--plugins", scratch["plugins"], "--json").Json;

        var reasons = listing["failures"].AsArray()
            .ToDictionary(failure => Path.GetFileName((string)failure["path"]), failure => (string)failure["reason"]);
        Assert.That(reasons, Has.Count.EqualTo(6));
        Assert.That(reasons["Corrupt.dll"], Does.Contain("corrupt"));
        Assert.That(reasons["Cut.dll"], Does.Contain("corrupt"));
        Assert.That(reasons["Needy.dll"], Does.Contain("needs Lost"));
        Assert.That(reasons["Throws.dll"], Does.Contain("constructor threw").And.Contain("boom"));
        Assert.That(reasons["Twin.dll"], Does.Contain("Duplicate name"));
        Assert.That(reasons["Future.dll"], Does.Contain("contract version 99"));
        Assert.That(listing["plugins"].AsArray()
            .Select(plugin => (string)plugin["name"]), Is.SupersetOf(new[] { "sound", "gcv", "ms", "matrix" }));
        Assert.That(Chi2.Run([.. Problem, "--estimator", "sound", "--plugins", scratch["plugins"], "--out", scratch["out"]])
            .ExitCode, Is.Zero);
    }

    [Test]
    public void A_plugin_that_answers_nonsense_fails_without_a_stack_trace()
    {
        using var scratch = new Scratch();
        string plugin = PluginBuilder.Build(scratch["Nan.dll"], PluginBuilder.Estimator("nan", "double.NaN"));

        Outcome outcome = Chi2.Run([.. Problem, "--estimator", "nan", "--plugins", plugin, "--out", scratch["out"]]);

        Assert.That(outcome.ExitCode, Is.EqualTo(1));
        Assert.That(outcome.Error, Does.Contain("finite and positive").And.Not.Contain("   at "));
        Assert.That(scratch["out"], Does.Not.Exist);
    }
}
