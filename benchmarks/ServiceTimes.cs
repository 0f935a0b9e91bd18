using System.Diagnostics;

namespace Chi2Plugins.Benchmarks;

/// <summary>How long a user of the service waits, over HTTP.</summary>
internal static class ServiceTimes
{
    private const string SmallJob = """{ "Problem": "shaw", "Stabilizer": "tikhonov", "Noise": { "OfMax": 0.01 } }""";

    private const string LongStudy = """
        { "Problem": { "Name": "shaw", "Size": 600 }, "Stabilizer": "tv", "Noise": { "OfMax": 0.01 }, "Study": { "Draws": 1000 } }
        """;

    public static void Run()
    {
        string folder = Directory.CreateTempSubdirectory("chi2-service-").FullName;
        Measure(folder).GetAwaiter().GetResult();
        Directory.Delete(folder, recursive: true);
    }

    private static async Task Measure(string folder)
    {
        using var worker = new Worker(Bench.Program.Value, folder);
        await worker.Start();
        await Time("A small job", async () => await worker.Fetch(await Finished(worker, SmallJob), "result.json"));

        string study = await Begun(worker, LongStudy);
        await Time("Cancelling a study", async () =>
        {
            await worker.Cancel(study);
            await worker.Ended(study);
        });

        await Begun(worker, LongStudy);
        await Time("SIGTERM under a study", worker.Terminate);
    }

    private static async Task<string> Finished(Worker worker, string config) =>
        (string)(await worker.Ended(await worker.Submit(config)))["id"]!;

    /// <summary>Submits a job, and gives its process time to get to work.</summary>
    private static async Task<string> Begun(Worker worker, string config)
    {
        string id = await worker.Submit(config);
        await Task.Delay(TimeSpan.FromSeconds(3));
        return worker.AttemptsInHand is [] ? throw new InvalidOperationException($"The study is not running. {worker.Log}") : id;
    }

    private static async Task Time(string name, Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        await work();
        Console.WriteLine($"  {name,-28}{clock.Elapsed.TotalSeconds,7:F2} s");
    }
}
