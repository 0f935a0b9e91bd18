using System.Text.Json.Nodes;
using Chi2Plugins.Benchmarks;

namespace Chi2Plugins.Tests;

/// <summary>Each job has a process of its own.</summary>
[Parallelizable(ParallelScope.Children)]
[WholeSystem]
internal sealed class IsolationTests
{
    [Test]
    public async Task JobsThatCrashOrEatMemoryFailWithTheirCauseAndHarmNoOther()
    {
        using var rig = new Rig();
        BadJobs.Install(rig.Folder["plugins"]);
        Worker worker = await rig.Start("data", BadJobs.MemoryLimit, "MaxAttempts=1");
        string neighbour = await worker.Submit(Rig.Config("held", Rig.ManyDraws));
        await rig.UntilHeld();
        foreach ((string estimator, _, string cause) in BadJobs.All.Where(bad => bad.Estimator != "spins"))
        {
            Rig.AssertEnded(await worker.Ended(await worker.Submit(BadJobs.Config(estimator))), "failed", cause);
        }

        rig.Release();
        Rig.AssertEnded(await worker.Ended(neighbour), "done");
    }

    [TestCase("""System.Environment.FailFast("A broken promise.");""", "A broken promise.", "A broken promise.")]
    [TestCase("System.Threading.Thread.Sleep(-1);", "not ready in 10 s", "could not be checked in 10 s")]
    public async Task AConstructorThatCrashesOrHangsHarmsOnlyItsOwnPlugin(string body, string inListing, string inRefusal)
    {
        using var rig = new Rig();
        PluginBuilder.Build(rig.Folder["plugins/Rash.dll"], PluginBuilder.Estimator("rash", "1", $"public Rule() {{ {body} }}"));
        Worker worker = await rig.Start("data", "MaxJobSeconds=10");
        Task<JsonNode> listing = worker.Plugins();
        Task<string> submission = worker.Submit(Rig.Config("rash"));
        worker.Drop("bad", Rig.Config("rash"));
        worker.Drop("good", Rig.Config());

        Rig.AssertEnded(await worker.Ended("good"), "done");
        await Assert.ThatAsync(() => submission, Throws.InvalidOperationException.With.Message.Contains(inRefusal));
        JsonNode failure = (await listing)["failures"].AsArray().Single();
        Assert.That((string)failure["path"], Is.EqualTo("Rash.dll"));
        Assert.That((string)failure["reason"], Does.Contain("estimator 'rash'").And.Contain(inListing));
        IEnumerable<string> names = (await listing)["plugins"].AsArray().Select(plugin => (string)plugin["name"]);
        Assert.That(names, Does.Contain("held").And.Contain("upre"));
        await Worker.Until(() => File.Exists(rig.Folder["data/inbox/bad.error.txt"]), "the refusal");
        await Worker.Until(() => File.ReadAllText(rig.Folder["data/inbox/bad.error.txt"]).Contains(inRefusal), "its cause");
        Assert.That(worker.HasExited, Is.False);
    }

    [Test]
    public async Task AJobThatOverrunsFailsEvenIfItIgnoresCancellation([Values] bool isolated)
    {
        using var rig = new Rig();
        Worker worker = await rig.Start("data", ["MaxJobSeconds=1", .. isolated ? Array.Empty<string>() : ["JobProgram="]]);
        Rig.AssertEnded(await worker.Ended(await worker.Submit(Rig.Config("held", Rig.ManyDraws))), "failed", "Service:MaxJobSeconds");
    }

    [Test, Platform("Linux")]
    public async Task AJobThatIgnoresCancellationEndsWithItsJobOrItsWorker([Values] bool killsWorker)
    {
        using var rig = new Rig();
        Worker worker = await rig.Start();
        string id = await worker.Submit(Rig.Config("held", Rig.ManyDraws));
        await rig.UntilHeld();
        Assert.That(IsRunning(rig.Calls[0]));

        await (killsWorker ? Task.Run(worker.Kill) : worker.Cancel(id));

        await Worker.Until(() => !IsRunning(rig.Calls[0]), "the job's process to end");
        Assert.That(worker.HasExited, Is.EqualTo(killsWorker));
    }

    [Test, Platform("Linux")]
    public async Task AJobWhoseProcessIsKilledFromOutsideIsTriedAgain([Values("KILL", "HUP")] string signal)
    {
        using var rig = new Rig();
        Worker worker = await rig.Start();
        string id = await worker.Submit(Rig.Config("held", Rig.ManyDraws));
        await rig.UntilHeld();
        Chi2.Execute(Chi2.Command("sh", "-c", $"kill -{signal} {rig.Calls[0]}")).Succeeded("kill");
        rig.Release();

        Rig.AssertEnded(await worker.Ended(id), "done");
        Assert.That(worker.Log, Does.Contain("attempt 2"));
    }

    [Test, Platform("Linux")]
    public async Task AReplacedNativeLibraryServesTheNextJobAndWhatThePluginSaysIsLogged()
    {
        using var rig = new Rig();
        PluginBuilder.Build(rig.Folder["plugins/Native/Native.dll"], PluginBuilder.Estimator("native", "Version()", """
            [System.Runtime.InteropServices.DllImport("libmine")] static extern int SystemNative_GetPid();
            static double Version()
            {
                Chi2Plugins.PluginLog.Write("Asking the library.");
                try { return System.Math.Sign(SystemNative_GetPid()); } catch (System.EntryPointNotFoundException) { return 2; }
            }
            """));
        Worker worker = await rig.Start();

        // Two of the runtime's own libraries stand for two versions, of which only the first has the function.
        foreach ((string library, int version) in new[] { ("libSystem.Native.so", 1), ("libSystem.IO.Compression.Native.so", 2) })
        {
            string runtime = Path.GetDirectoryName(typeof(object).Assembly.Location);
            File.Copy(Path.Combine(runtime, library), rig.Folder["plugins/Native/libmine.so"], overwrite: true);
            string id = await worker.Submit(Rig.Config("native"));
            Rig.AssertEnded(await worker.Ended(id), "done");
            Assert.That((double)JsonNode.Parse(await worker.Fetch(id, "result.json"))["alpha"], Is.EqualTo(version));
            await Worker.Until(() => worker.Log.Contains($"Job {id}: log: Asking the library.", StringComparison.Ordinal), "the log");
        }
    }

    /// <summary>An orphan that has ended may stay listed, with no command line.</summary>
    private static bool IsRunning(string process)
    {
        try
        {
            return File.ReadAllText($"/proc/{process}/cmdline").Length > 0;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
