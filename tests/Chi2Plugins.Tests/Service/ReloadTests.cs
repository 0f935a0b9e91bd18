using System.Runtime.Loader;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Service;

/// <summary>It measures the heap of the whole process, and so runs alone.</summary>
[NonParallelizable]
[WholeSystem]
public class ReloadTests
{
    private const string Config = """{ "Problem": "shaw", "Estimator": { "Name": "mine", "Mode": "second" } }""";

    [Test]
    public async Task Each_of_fifty_versions_serves_the_next_job_and_is_then_unloaded()
    {
        await using HostedService service = await HostedService.Start();
        long early = 0;
        for (int version = 1; version <= 50; version++)
        {
            Install(service, version);
            JsonNode result = await ResultOf(service, await service.Submit(Config));
            Assert.That((double)result["alpha"], Is.EqualTo(version));
            Assert.That(VersionIn(result), Is.EqualTo($"{version}.0.0"));
            early = version == 10 ? await SettledMemory(service) : early;
        }

        // Each version holds 8 MB, so forty that stayed would add 320.
        Assert.That(await SettledMemory(service) - early, Is.LessThan(16_000_000));
    }

    [Test]
    public async Task A_running_job_finishes_on_the_version_that_it_began_with()
    {
        await using HostedService service = await HostedService.Start();
        string started = service.Data["started"], proceed = service.Data["proceed"];
        Install(service, 1, $$"""
            System.IO.File.WriteAllText(@"{{started}}", "");
            while (!System.IO.File.Exists(@"{{proceed}}")) System.Threading.Thread.Sleep(10);
            """);
        string slow = await service.Submit(Config);
        await HostedService.Until(() => Task.FromResult(File.Exists(started)), "the job to start");

        Install(service, 2);
        Assert.That(VersionIn(await ResultOf(service, await service.Submit(Config))), Is.EqualTo("2.0.0"));
        GC.Collect();
        await File.WriteAllTextAsync(proceed, "");

        JsonNode result = await ResultOf(service, slow);
        Assert.That(((double)result["alpha"], VersionIn(result)), Is.EqualTo((1.0, "1.0.0")));
    }

    private static void Install(HostedService service, int version, string wait = "") => PluginBuilder.Build(service.Data["plugins/Mine.dll"], $$"""
        [assembly: System.Reflection.AssemblyVersion("{{version}}.0")]
        public enum Mode { First, Second }
        public sealed class RuleOptions { public Mode Mode { get; set; } }
        [Chi2Plugins.Estimator("mine", "A test.")]
        public sealed class Rule : Chi2Plugins.IEstimator, Chi2Plugins.IConfigurable<RuleOptions>
        {
            private static readonly double[] Ballast = new double[1_000_000];
            public RuleOptions Options { get; } = new();
            public Chi2Plugins.Estimate Choose(Chi2Plugins.Spectrum spectrum)
            {
                {{wait}}
                return new({{version}} + Ballast[0], Chi2Plugins.EstimateStatus.Found, new("Curve", alpha => alpha));
            }
        }
        """);

    private static async Task<JsonNode> ResultOf(HostedService service, string id)
    {
        JsonNode job = await service.Ended(id);
        Assert.That((string)job["status"], Is.EqualTo("done"), job.ToString());
        return await service.Get($"/api/jobs/{id}/files/result.json");
    }

    private static string VersionIn(JsonNode result) =>
        (string)result["plugins"].AsArray().Single(plugin => (string)plugin["name"] == "mine")["version"];

    /// <summary>The live heap, once only the present version is left loaded.</summary>
    private static async Task<long> SettledMemory(HostedService service)
    {
        int Loaded() => AppDomain.CurrentDomain.GetAssemblies().Count(assembly =>
            AssemblyLoadContext.GetLoadContext(assembly).Name == "Mine.dll"
                && assembly.Location.StartsWith(service.Data.Folder, StringComparison.Ordinal));
        await HostedService.Until(
            () =>
            {
                GC.Collect();
                GC.WaitForPendingFinalizers();
                return Task.FromResult(Loaded() <= 1);
            },
            "old versions to unload");
        return GC.GetTotalMemory(forceFullCollection: true);
    }
}
