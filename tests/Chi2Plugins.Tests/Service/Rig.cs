using System.Text.Json.Nodes;
using Chi2Plugins.Benchmarks;

namespace Chi2Plugins.Tests;

/// <summary>Workers in processes of their own, with an estimator that shows each of its calls and can be made to hang.</summary>
internal sealed class Rig : IDisposable
{
    /// <summary>Enough draws for a study to outlast the free calls.</summary>
    public static readonly int ManyDraws = 30 * Environment.ProcessorCount;

    /// <summary>How many calls the estimator "held" answers before it hangs, deaf to cancellation, until it is released.</summary>
    private static readonly int FreeCalls = 4 * Environment.ProcessorCount;

    private readonly List<Worker> workers = [];
    private readonly Postgres postgres;

    public Rig(bool cluster = false, bool restartable = false)
    {
        Repository.Require(!cluster || (restartable ? Postgres.CanRestart : Postgres.IsAvailable), "PostgreSQL");
        postgres = cluster ? new Postgres(restartable) : null;
        Directory.CreateDirectory(Folder["calls"]);
        PluginBuilder.Build(Folder["plugins/Held.dll"], PluginBuilder.Estimator("held", "Call()", $$"""
            static double Call()
            {
                System.IO.File.WriteAllText(@"{{Folder["calls"]}}/" + System.Environment.ProcessId + "_" + System.Guid.NewGuid(), "");
                while (!System.IO.File.Exists(@"{{Folder["released"]}}") && System.IO.Directory.GetFiles(@"{{Folder["calls"]}}").Length > {{FreeCalls}})
                {
                    System.Threading.Thread.Sleep(20);
                }

                System.Threading.Thread.Sleep(5);
                return 0.1;
            }
            """));
        PluginBuilder.Build(Folder["plugins/Fatal.dll"], PluginBuilder.Estimator("fatal", "Die()", """
            static double Die()
            {
                System.Environment.FailFast("A test.");
                return 1;
            }
            """));
    }

    public Scratch Folder { get; } = new();

    public string Connection => postgres?.Connection;

    /// <summary>The process id of each call to "held".</summary>
    public string[] Calls => [.. Directory.GetFiles(Folder["calls"]).Select(file => Path.GetFileName(file).Split('_')[0])];

    /// <summary>A small job that needs no files: a study if it has draws.</summary>
    public static string Config(string estimator = "gcv", int? draws = null) => $$"""
        { "Problem": { "Name": "shaw", "Size": 32 }, "Stabilizer": "tikhonov", "Noise": { "OfMax": 0.01 }, "Estimator": "{{estimator}}"
          {{(draws is null ? "" : $$""", "Study": { "Draws": {{draws}} }""")}} }
        """;

    public static void AssertEnded(JsonNode job, string status, string message = "")
    {
        Assert.That((string)job["status"], Is.EqualTo(status), job.ToJsonString());
        Assert.That((string)job["message"] ?? "", Does.Contain(message));
    }

    public async Task<Worker> Start(string data = "data", params string[] settings)
    {
        var worker = new Worker(Chi2.Program, Folder[data], Connection, settings);
        workers.Add(worker);
        if (!Directory.Exists(worker.Data))
        {
            Directory.CreateSymbolicLink(Path.Combine(Directory.CreateDirectory(worker.Data).FullName, "plugins"), Folder["plugins"]);
        }

        await worker.Start();
        return worker;
    }

    public Task RestartDatabase() => postgres.Restart();

    public Task UntilHeld() => Worker.Until(() => Calls.Length > FreeCalls, "the estimator to hang");

    public void Release() => Folder.Write("released", "");

    /// <summary>The summary.csv that <c>chi2 run</c> makes of a study, and its number of calls to "held".</summary>
    public (string Summary, int Calls) RunDirectly(string config)
    {
        int before = Calls.Length;
        Outcome run = Chi2.RunPublished(
            "run", Folder.Write("direct.json", config).FullName, "--plugins", Folder["plugins"], "--out", Folder["direct"]);
        Assert.That(run.ExitCode, Is.Zero, run.Error);
        return (File.ReadAllText(Folder["direct/summary.csv"]), Calls.Length - before);
    }

    public void Dispose()
    {
        workers.ForEach(worker => worker.Dispose());
        postgres?.Dispose();
        Folder.Dispose();
    }
}
