using System.Text;
using Chi2Plugins.Benchmarks;

namespace Chi2Plugins.Tests;

[Parallelizable(ParallelScope.Children)]
[WholeSystem]
internal sealed class InboxTests
{
    private static readonly string Survey = File.ReadAllText(Path.Combine(Repository.Root, "examples", "profile.csv"));

    [Test]
    public async Task AHalfWrittenFileWaitsUntilItIsWhole()
    {
        await using HostedService service = await HostedService.Start();
        FileInfo half = service.Data.Write("inbox/half.json", Rig.Config()[..40]);
        service.Data.Write("inbox/later.json", Rig.Config());
        await Result(service, "later");
        Assert.That((await service.Get("/api/jobs")).AsArray().Select(job => (string)job["id"]), Is.EqualTo(["later"]));

        File.AppendAllText(half.FullName, Rig.Config()[40..]);
        await Result(service, "half");
    }

    [TestCase("""{ "Problem": oops }""", "not valid JSON")]
    [TestCase("""{ "Problem": "shaw", "Estimator": "nonesuch" }""", "nonesuch")]
    public async Task ABadFileIsExplainedAndIsTakenOnceMended(string config, string reason)
    {
        await using HostedService service = await HostedService.Start();
        service.Data.Write("inbox/job.json", config);
        Assert.That(await Error(service, "job"), Does.Contain(reason));

        service.Data.Write("inbox/job.json", Rig.Config());
        await Result(service, "job");
        Assert.That(service.Data["inbox/job.error.txt"], Does.Not.Exist);
    }

    [TestCase("survey.csv")]
    [TestCase("../surveys/survey.csv")]
    public async Task DataMayFollowTheirConfigurationAndTheResultRepeatsAnywhere(string data)
    {
        await using HostedService service = await HostedService.Start();
        service.Data.Write("inbox/job.json", $$"""{ "Problem": { "Name": "gravity2d", "Data": "{{data}}" }, "Stabilizer": "tikhonov" }""");
        Assert.That(await Error(service, "job"), Does.Contain("survey.csv"));
        FileInfo survey = service.Data.Write($"inbox/{data}", Survey);
        string result = await Result(service, "job");

        survey.Delete();
        AssertRepeats(service, result, "model.csv");
    }

    [Test]
    public async Task AStudysResultRepeatsAnywhere()
    {
        await using HostedService service = await HostedService.Start();
        FileInfo[] surveys = [service.Data.Write("inbox/a/survey.csv", Survey), service.Data.Write(
            "inbox/b/survey.csv", Survey[..Survey.TrimEnd().LastIndexOf('\n')])];
        service.Data.Write("inbox/job.json", """
            { "Problem": "gravity2d", "Stabilizer": "tikhonov", "Study": { "Sweep": { "Problem:Data": ["a/survey.csv", "b/survey.csv"] } } }
            """);
        string result = await Result(service, "job");

        Array.ForEach(surveys, survey => survey.Delete());
        AssertRepeats(service, result, "summary.csv");
    }

    [Test]
    public async Task ANameIsFreeAgainOnlyWhenItsResultIsGone()
    {
        await using HostedService service = await HostedService.Start();
        service.Data.Write("inbox/job.json", Rig.Config("gcv"));
        string result = await Result(service, "job");
        service.Data.Write("inbox/job.json", Rig.Config("upre"));
        Assert.That(await Error(service, "job"), Does.Contain("named job already"));
        Assert.That(File.ReadAllText($"{result}/config.json"), Does.Contain("gcv"));

        Directory.Move(result, service.Data["old"]);
        service.Data.Write("inbox/job.json", Rig.Config("upre"));
        Assert.That(File.ReadAllText($"{await Result(service, "job")}/config.json"), Does.Contain("upre"));
    }

    [Test]
    public async Task EncodingsAndOddNamesAreTaken()
    {
        await using HostedService service = await HostedService.Start();
        (string Id, Encoding Encoding)[] files =
        [
            ("with a space", Encoding.UTF8), ("Mývatn 測線", Encoding.Unicode), ("it's; 100% #1 & <b>", Encoding.BigEndianUnicode),
            ("-v1.2.json", Encoding.ASCII), ("@0 *", Encoding.ASCII),
        ];
        Array.ForEach(files, file => File.WriteAllText(service.Data[$"inbox/{file.Id}.JSON"], Rig.Config(), file.Encoding));
        foreach ((string id, _) in files)
        {
            Assert.That($"{await Result(service, id)}/model.csv", Does.Exist);
        }
    }

    [Test]
    public async Task NamesThatCannotBeUsedHoldUpNoOtherFile()
    {
        await using HostedService service = await HostedService.Start();

        // A name in Latin-1, which .NET can list but cannot open or delete.
        void Shell(string verb) => Measurement.Of("sh", "-c", $"{verb} \"$0/$(printf 'caf\\351.csv')\"", service.Data["inbox"]);
        Shell("touch");
        try
        {
            Array.ForEach(
                [new string('測', 83), "two\nlines", ".hidden", "fine"], id => service.Data.Write($"inbox/{id}.json", Rig.Config()));
            await Result(service, "fine");
            Assert.That(await Error(service, new string('測', 66)), Does.Contain("too long"));
            Assert.That(await Error(service, "two\nlines"), Does.Contain("control characters"));
            Assert.That((await service.Get("/api/jobs")).AsArray(), Has.Count.EqualTo(1));
        }
        finally
        {
            Shell("rm");
        }
    }

    private static void AssertRepeats(HostedService service, string result, string figures)
    {
        Directory.Move(result, service.Data["moved"]);
        Outcome run = Chi2.Run("run", service.Data["moved/config.json"], "--out", service.Data["again"]);
        Assert.That(run.ExitCode, Is.Zero, run.Error);
        Assert.That(File.ReadAllText(service.Data[$"again/{figures}"]), Is.EqualTo(File.ReadAllText(service.Data[$"moved/{figures}"])));
    }

    private static async Task<string> Result(HostedService service, string id)
    {
        await Worker.Until(() => Directory.Exists(service.Data[$"results/{id}"]), $"the results of {id}");
        Rig.AssertEnded(await service.Ended(Uri.EscapeDataString(id)), "done");
        return service.Data[$"results/{id}"];
    }

    private static async Task<string> Error(HostedService service, string id)
    {
        string path = service.Data[$"inbox/{id}.error.txt"];
        await Worker.Until(() => new FileInfo(path) is { Exists: true, Length: > 0 }, $"the error file of {id}");
        return File.ReadAllText(path);
    }
}
