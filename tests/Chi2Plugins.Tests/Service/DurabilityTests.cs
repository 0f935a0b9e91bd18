using Chi2Plugins.Benchmarks;

namespace Chi2Plugins.Tests;

[Parallelizable(ParallelScope.Children)]
[WholeSystem]
internal sealed class DurabilityTests
{
    [Test]
    public async Task KilledWorkersLoseNoJob([Values] bool cluster)
    {
        using var rig = new Rig(cluster);
        FaultReport report = await new FaultRun(Chi2.Program, rig.Folder["run"], rig.Connection, seed: 1).Run(jobs: 10, hitsWanted: 2);
        Assert.That(report.Faults, Is.Empty);
        Assert.That(report.Jobs, Is.AtLeast(10));
    }

    [Test]
    public async Task AStudyResumesAfterSigtermWhichCostsNoAttempt()
    {
        using var rig = new Rig();
        Worker worker = await rig.Start("data", "MaxAttempts=1");
        string config = Rig.Config("held", Rig.ManyDraws), id = await worker.Submit(config);
        await rig.UntilHeld();
        Assert.That(await worker.Terminate(), Is.Zero, worker.Log);
        int before = rig.Calls.Length;

        rig.Release();
        await worker.Start();
        Rig.AssertEnded(await worker.Ended(id), "done");
        int after = rig.Calls.Length - before;
        (string expected, int directCalls) = rig.RunDirectly(config);
        Assert.That(after, Is.InRange(1, directCalls - 1), "Runs that were done must not be made again.");
        Assert.That(await worker.Fetch(id, "summary.csv"), Is.EqualTo(expected));
    }

    [Test]
    public async Task CancellingStopsTheWorkFromAnyWorker([Values] bool cluster)
    {
        using var rig = new Rig(cluster);
        rig.Release();
        Worker worker = await rig.Start("data", "Concurrency=1");
        string id = await worker.Submit(Rig.Config("held", draws: 100_000));
        await Worker.Until(() => rig.Calls.Length > 0, "the study to start");
        Worker asked = cluster ? await rig.Start("other", "Concurrency=1") : worker;
        await asked.Cancel(id);
        Rig.AssertEnded(await worker.Ended(id), "cancelled");
        if (cluster)
        {
            await asked.Terminate();
        }

        // The worker has one seat, so the study has left it by the time that another job is done.
        Rig.AssertEnded(await worker.Ended(await worker.Submit(Rig.Config())), "done");
        int calls = rig.Calls.Length;
        Rig.AssertEnded(await worker.Ended(await worker.Submit(Rig.Config())), "done");
        Assert.That(rig.Calls, Has.Length.EqualTo(calls));
        Assert.That(rig.Folder[$"data/results/{id}"], Does.Not.Exist);
    }

    [Test]
    public async Task AnUnwritableResultsFolderFailsOnlyTheJobThatMeetsIt()
    {
        using var rig = new Rig();
        Worker worker = await rig.Start();
        string neighbour = await worker.Submit(Rig.Config("held", Rig.ManyDraws));
        await rig.UntilHeld();

        // Permissions would not stop root, but a file in the folder's place stops everybody.
        Directory.Delete(rig.Folder["data/results"]);
        FileInfo obstacle = rig.Folder.Write("data/results", "");
        worker.Drop("unlucky", Rig.Config());
        Rig.AssertEnded(await worker.Ended("unlucky"), "failed", "The results cannot be written to");
        await Worker.Until(() => File.Exists(rig.Folder["data/inbox/unlucky.error.txt"]), "the error file");

        obstacle.Delete();
        rig.Release();
        Rig.AssertEnded(await worker.Ended(neighbour), "done");
        Assert.That(Directory.GetFileSystemEntries(obstacle.FullName).Select(Path.GetFileName), Is.EqualTo([neighbour]));
    }

    [Test]
    public async Task ASecondServiceOnOneFolderIsRefused()
    {
        using var rig = new Rig();
        Worker first = await rig.Start();
        Outcome second = Chi2.RunPublished("serve", "--data", first.Data, "--urls", "http://127.0.0.1:0");
        Assert.That(second.ExitCode, Is.EqualTo(2));
        Assert.That(second.Error, Does.Contain("another service is using this folder"));
        Rig.AssertEnded(await first.Ended(await first.Submit(Rig.Config())), "done");
    }

    [Test]
    public async Task AJobThatKillsTheWorkerThatItRunsWithinIsGivenUpAndItsNeighbourFinishes()
    {
        using var rig = new Rig();
        Worker worker = await rig.Start("data", "MaxAttempts=2", "JobProgram=");
        string neighbour = await worker.Submit(Rig.Config("held", Rig.ManyDraws));
        await rig.UntilHeld();
        worker.Drop("killer", Rig.Config("fatal"));
        await Worker.Until(() => worker.HasExited, "the first death");
        rig.Release();
        worker.Launch();
        await Worker.Until(() => worker.HasExited, "the second death");

        await worker.Start();
        Rig.AssertEnded(await worker.Ended("killer"), "failed", "each of 2 times that its worker died");
        Rig.AssertEnded(await worker.Ended(neighbour), "done");
    }

    [Test]
    public async Task AnOutageOfTheDatabaseCostsNoAttempt()
    {
        using var rig = new Rig(cluster: true, restartable: true);
        Worker worker = await rig.Start("data", "MaxAttempts=1");
        string config = Rig.Config("held", Rig.ManyDraws), id = await worker.Submit(config);
        await rig.UntilHeld();
        await rig.RestartDatabase();

        // Parts end while the database is away.
        Task second = rig.RestartDatabase();
        rig.Release();
        await second;

        Rig.AssertEnded(await worker.Ended(id), "done");
        int calls = rig.Calls.Length;
        Assert.That((await worker.Fetch(id, "summary.csv"), calls), Is.EqualTo(rig.RunDirectly(config)));
    }

    [Test]
    public async Task AJobThatNeedsTooMuchMemoryFails()
    {
        await using HostedService service = await HostedService.Start(options => options.MaxJobMiB = 16);
        Rig.AssertEnded(await service.Ended(await service.Submit(Rig.Config().Replace("32", "3000", StringComparison.Ordinal))), "failed",
            "too much to hold");
        Rig.AssertEnded(await service.Ended(await service.Submit(Rig.Config())), "done");
    }

    [Test]
    public async Task OldResultsExpireAndOtherFoldersStay([Values] bool cluster)
    {
        using var rig = new Rig(cluster);
        Worker worker = await rig.Start("data", "KeepDays=1");
        FileInfo notes = rig.Folder.Write("data/results/mine/notes.txt", "Not the service's.");
        string id = await worker.Submit(Rig.Config());
        Rig.AssertEnded(await worker.Ended(id), "done");
        await worker.Terminate();
        Assert.That(rig.Folder[$"data/results/{id}"], Does.Exist);

        worker = await rig.Start("data", "KeepDays=1e-9");
        await Worker.Until(async () => await worker.Jobs() is [], "the job to expire");
        Assert.That(rig.Folder[$"data/results/{id}"], Does.Not.Exist);
        Assert.That(notes.FullName, Does.Exist);
    }
}
