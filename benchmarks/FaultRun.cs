using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Benchmarks;

/// <summary>What a fault run came to.</summary>
/// <param name="Jobs">How many were accepted.</param>
/// <param name="Kills">How many times a worker was killed.</param>
/// <param name="Hits">How many of the kills cut a job short.</param>
/// <param name="Faults">Every broken promise.</param>
internal sealed record FaultReport(int Jobs, int Kills, int Hits, string[] Faults);

/// <summary>Submits jobs while workers are killed, and compares every result with that of <c>chi2 run</c>.</summary>
/// <remarks>The seed fixes the jobs, their ways in and the pauses before kills. What a kill interrupts is up to the machine.</remarks>
internal sealed class FaultRun(string program, string folder, string? postgres, int seed, params string[] settings)
{
    public const int Restarts = 5;

    private static readonly string Survey = Bench.InCheckout("examples/profile.csv");
    private static readonly string[] Figures = ["model.csv", "predicted.csv", "summary.csv", "runs.csv"];
    private static readonly string[] Configs =
    [
        """{ "Problem": { "Name": "gravity2d", "Data": "profile.csv" } }""",
        """{ "Problem": { "Name": "gravity2d", "Data": "profile.csv" }, "Stabilizer": "tv", "Model": { "Lower": 0, "Upper": 1 } }""",
        """{ "Problem": { "Name": "shaw", "Size": 600 }, "Stabilizer": "tikhonov", "Noise": { "OfMax": 0.01 } }""",
        """
        { "Problem": { "Name": "gravity1d", "Size": 400 }, "Stabilizer": "tikhonov", "Noise": { "OfMax": 0.01 },
          "Study": { "Draws": 10, "Sweep": { "Estimator": ["upre", "gcv", "chi2"] } } }
        """,
    ];

    private readonly Random random = new(seed);
    private readonly Dictionary<string, int> kinds = [];
    private readonly Dictionary<string, string> causes = [];
    private readonly ConcurrentDictionary<string, bool> faults = [];
    private readonly Worker[] workers =
        [.. Enumerable.Range(1, postgres is null ? 1 : 2)
            .Select(number => new Worker(program, Path.Combine(folder, $"worker{number}"), postgres, settings))];

    /// <summary>How many of <see cref="BadJobs"/> to put among the others, in turn.</summary>
    public int BadJobCount { get; init; }

    /// <summary>The server, if it is to be restarted five times.</summary>
    public Postgres? Restarted { get; init; }

    /// <summary>Goes on until so many kills have cut a job short. If the last kills miss, that takes a few more jobs.</summary>
    public async Task<FaultReport> Run(int jobs, int hitsWanted)
    {
        using var watch = new PeriodicTimer(TimeSpan.FromMilliseconds(20));
        try
        {
            RunDirectly();
            await Task.WhenAll(workers.Select(worker => worker.Start()));
            Array.ForEach(workers, worker => File.Copy(Survey, Path.Combine(worker.Data, "inbox", "profile.csv")));
            Task watching = Task.Run(() => WatchForPartialResults(watch));
            Array.ForEach(BadJobCount > 0 ? workers : [], worker => BadJobs.Install(Path.Combine(worker.Data, "plugins")));
            int kills = 0, hits = 0, restarts = 0;
            while (hits < hitsWanted)
            {
                await Submit(Math.Max(1, (jobs - kinds.Count) / (hitsWanted - hits)));
                while (causes.Count * hitsWanted < BadJobCount * (hits + 1))
                {
                    (string estimator, _, string cause) = BadJobs.All[causes.Count % BadJobs.All.Length];
                    causes.Add(await workers[0].Submit(BadJobs.Config(estimator)), cause);
                }

                for (; Restarted is not null && restarts * hitsWanted < Restarts * (hits + 1); restarts++)
                {
                    await Restarted.Restart();
                }

                if (await ChooseVictim() is Worker victim)
                {
                    victim.Kill();
                    (kills, hits) = (kills + 1, hits + Math.Sign(victim.AttemptsInHand.Length));
                    await victim.Start();
                }
            }

            await Check();
            watch.Dispose();
            await watching;
            return new FaultReport(kinds.Count + causes.Count, kills, hits, [.. faults.Keys.Order()]);
        }
        finally
        {
            Array.ForEach(workers, worker => worker.Dispose());
        }
    }

    private static string[] ResultsOf(Worker worker) =>
        Path.Combine(worker.Data, "results") is var results && Directory.Exists(results) ? Directory.GetDirectories(results) : [];

    private static bool IsDraft(string result) => Path.GetFileName(result)[0] == '.';

    private string Expected(int kind) => Path.Combine(folder, $"expected{kind}");

    private void Require(bool holds, string fault) => _ = holds || faults.TryAdd(fault, true);

    private void RunDirectly()
    {
        File.Copy(Survey, Path.Combine(Directory.CreateDirectory(folder).FullName, "profile.csv"));
        foreach ((int kind, string config) in Configs.Index())
        {
            File.WriteAllText(Expected(kind) + ".json", config);
            Measurement.Of(program, "run", Expected(kind) + ".json", "--out", Expected(kind));
        }
    }

    private async Task Submit(int count)
    {
        for (int job = 0; job < count; job++)
        {
            (int kind, Worker worker, string id) =
                (random.Next(Configs.Length), workers[random.Next(workers.Length)], $"inbox{kinds.Count}");
            if (kinds.Count % 2 == 0)
            {
                worker.Drop(id, Configs[kind]);
            }
            else
            {
                id = await worker.Submit(Configs[kind], Survey);
            }

            kinds.Add(id, kind);
        }
    }

    /// <summary>
    /// A worker that is busy, once a few more jobs have ended; null if the jobs ran out. No job is driven to its last attempt.
    /// </summary>
    private async Task<Worker?> ChooseVictim()
    {
        (int ended, int pause, int first) =
            (workers.Sum(worker => worker.JobsEnded) + random.Next(3), random.Next(150), random.Next(workers.Length));
        Worker? Busy() =>
            workers[first..].Concat(workers).FirstOrDefault(worker => worker.AttemptsInHand is [_, ..] attempts && attempts.Max() <= 3);
        await Worker.Until(
            async () => (workers.Sum(worker => worker.JobsEnded) >= ended && Busy() is not null) || await AllEnded(), "progress");
        await Task.Delay(pause);
        Worker? victim = null;
        await Worker.Until(async () => (victim = Busy()) is not null || await AllEnded(), "a busy worker");
        return victim;
    }

    private async Task<bool> AllEnded() =>
        (await workers[0].Jobs()).Count(job => job["finished"] is not null) >= kinds.Count + causes.Count;

    /// <summary>A folder must hold, when it is first seen under a job's name, all that it holds in the end.</summary>
    private async Task WatchForPartialResults(PeriodicTimer watch)
    {
        static long Size(string result) =>
            new DirectoryInfo(result).GetFiles("*", SearchOption.AllDirectories).Sum(file => 1 + file.Length);
        Dictionary<string, long> sizes = [];
        while (await watch.WaitForNextTickAsync())
        {
            foreach (string result in workers.SelectMany(ResultsOf).Where(result => !IsDraft(result) && !sizes.ContainsKey(result)))
            {
                sizes[result] = Size(result);
            }
        }

        foreach ((string result, long size) in sizes)
        {
            Require(Directory.Exists(result) && Size(result) == size, $"{result} changed after it appeared.");
        }
    }

    private async Task Check()
    {
        foreach ((string id, int kind) in kinds)
        {
            JsonNode job = await workers[0].Ended(id);
            bool done = (string?)job["status"] == "done";
            Require(done, $"{id} is {job["status"]}: {job["message"]}");
            foreach (Worker worker in done ? workers : [])
            {
                await Compare(id, kind, worker);
            }
        }

        foreach ((string id, string cause) in causes)
        {
            string message = (string?)(await workers[0].Ended(id))["message"] ?? "nothing";
            Require(message.Contains(cause, StringComparison.Ordinal), $"{id} should fail with '{cause}', and says {message}");
        }

        string[] endedTwice =
            [.. workers.SelectMany(worker => worker.EverEnded).CountBy(id => id).Where(id => id.Value > 1).Select(id => id.Key)];
        Require(endedTwice.Length == 0, $"These ended more than once: {string.Join(", ", endedTwice)}");
        Require((await workers[0].Jobs()).Length == kinds.Count + causes.Count, "There are more jobs than were submitted.");
        await Worker.Until(() => !workers.SelectMany(ResultsOf).Any(IsDraft), "drafts to be cleared");
        Require(workers.SelectMany(ResultsOf).Select(Path.GetFileName).ToHashSet()
            .SetEquals(kinds.Keys), "Jobs and results do not pair off.");
    }

    private async Task Compare(string id, int kind, Worker worker)
    {
        string result = Path.Combine(worker.Data, "results", id);
        if (File.Exists(Path.Combine(worker.Data, "accepted", id + ".json")))
        {
            await Worker.Until(() => Directory.Exists(result), $"the delivery of {id}");
        }

        foreach (string file in Directory.GetFiles(Expected(kind)))
        {
            string name = Path.GetFileName(file), served = await worker.Fetch(id, name);
            bool isFigures = Figures.Contains(name);
            Require(isFigures ? served == File.ReadAllText(file) : served.Length > 0, $"{id}: {name} differs from that of chi2 run.");
            Require(
                !Directory.Exists(result)
                    || (File.Exists($"{result}/{name}") && (!isFigures || File.ReadAllText($"{result}/{name}") == served)),
                $"{result}: {name} is missing, or differs from the one that is served.");
        }
    }
}
