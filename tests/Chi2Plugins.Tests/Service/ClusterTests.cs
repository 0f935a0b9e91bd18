using System.Text.Json.Nodes;
using Chi2Plugins.Benchmarks;

namespace Chi2Plugins.Tests;

/// <summary>Each test starts two workers at once on an empty database.</summary>
[Parallelizable(ParallelScope.Children)]
[WholeSystem]
internal sealed class ClusterTests
{
    [Test]
    public async Task TwoWorkersShareAStudyAndGetTheFiguresOfOneProcess([Values("first", "second")] string secondFolder)
    {
        using var rig = new Rig(cluster: true);
        Worker[] workers = await Task.WhenAll(rig.Start("first", "Concurrency=1"), rig.Start(secondFolder, "Concurrency=1"));
        string config = Rig.Config("held", Rig.ManyDraws);
        workers[0].Drop("study", config);
        await Worker.Until(() => rig.Calls.Distinct().Count() == 2, "both workers to take a part");
        rig.Release();

        Rig.AssertEnded(await workers[1].Ended("study"), "done");
        int calls = rig.Calls.Length;
        (string expected, int directCalls) = rig.RunDirectly(config);
        Assert.That(calls, Is.EqualTo(directCalls), "Each run is made once.");
        foreach (Worker worker in workers)
        {
            Assert.That(await worker.Fetch("study", "summary.csv"), Is.EqualTo(expected));
            Assert.That(JsonNode.Parse(await worker.Fetch("study", "job.json"))["partsByWorker"].AsObject(), Has.Count.EqualTo(2));
            Assert.That(worker.Log, Does.Not.Contain("\"LogLevel\":\"Error\""));
        }

        await Worker.Until(() => Directory.Exists(rig.Folder["first/results/study"]), "the results to reach the inbox's folder");
        Assert.That(File.ReadAllText(rig.Folder["first/results/study/summary.csv"]), Is.EqualTo(expected));
    }

    [Test]
    public async Task WorkersThatShareAnInboxTakeEachFileOnce()
    {
        using var rig = new Rig(cluster: true);
        Worker[] workers = await Task.WhenAll(rig.Start(), rig.Start());
        string[] ids = [.. Enumerable.Range(0, 12).Select(number => $"job{number}")];
        Array.ForEach(ids, id => workers[0].Drop(id, Rig.Config()));
        foreach (string id in ids)
        {
            Rig.AssertEnded(await workers[1].Ended(id), "done");
        }

        await Worker.Until(() => workers.Sum(worker => worker.JobsEnded) >= ids.Length, "the logs");
        Assert.That(workers.Sum(worker => worker.JobsEnded), Is.EqualTo(ids.Length));
        Assert.That(Directory.GetFiles(rig.Folder["data/inbox"]), Is.Empty);
        Assert.That(workers.Select(worker => worker.Log), Has.None.Contains("\"LogLevel\":\"Error\""));
    }
}
