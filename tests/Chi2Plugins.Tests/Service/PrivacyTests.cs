using System.Diagnostics;
using System.Net;
using System.Runtime.Versioning;
using System.Text.Json.Nodes;
using Chi2Plugins.Benchmarks;
using Chi2Plugins.Service;
using Microsoft.Extensions.DependencyInjection;

namespace Chi2Plugins.Tests;

/// <summary>What the machine's other users can learn of a service's jobs: over HTTP, from its folder and from its log.</summary>
[Platform(Exclude = "Win"), UnsupportedOSPlatform("windows")]
[WholeSystem]
internal sealed class PrivacyTests
{
    private const string Small = """{ "Problem": { "Name": "shaw", "Size": 8 } }""", Configured = "a-key-made-for-this-test";

    private static readonly string[] Parts = ["inbox", "accepted", "results", "plugins", "store", "work"];

    [Test]
    public async Task ByDefaultEveryRouteOfTheApiNeedsTheKey()
    {
        await using HostedService service = await HostedService.Start();
        string id = await service.Submit(Small);
        await service.Ended(id);

        JsonObject paths = (await service.Get("/openapi/v1.json"))["paths"].AsObject();
        Assert.That(paths, Has.Count.GreaterThan(1));
        foreach ((string path, JsonNode methods) in paths.Where(path => path.Key != "/health"))
        {
            foreach ((string method, _) in methods.AsObject())
            {
                using var request = new HttpRequestMessage(new(method), path.Replace("{id}", id).Replace("{name}", "result.json"));
                using HttpResponseMessage response = await service.Stranger.SendAsync(request);
                Assert.That(response.StatusCode, Is.EqualTo(HttpStatusCode.Unauthorized), $"{method} {path}");
                Assert.That(await response.Content.ReadAsStringAsync(), Does.Contain("api-key").And.Not.Contain(service.Key));
            }
        }
    }

    [Test]
    public async Task TheKeyOutlastsARestartAndOnlyItsOwnerCanReadIt()
    {
        using var data = new Scratch();
        string first = await KeyAfterStart(data);
        Assert.That(File.ReadAllText(data["api-key"]), Is.EqualTo(first + "\n").And.Match("^[0-9a-f]{48}$"));
        Assert.That(Mode(data["api-key"]), Is.EqualTo("600"));

        SetMode(data["api-key"], "644");
        Assert.That(await KeyAfterStart(data), Is.EqualTo(first));
        Assert.That(Mode(data["api-key"]), Is.EqualTo("600"));

        File.Delete(data["api-key"]);
        Assert.That(await KeyAfterStart(data), Has.Length.EqualTo(48).And.Not.EqualTo(first));
    }

    [Test]
    public async Task AKeyFileThatACrashLeftEmptyIsFilled()
    {
        using var data = new Scratch();
        data.Write("api-key", "");

        string key = await KeyAfterStart(data);

        Assert.That(File.ReadAllText(data["api-key"]), Is.EqualTo(key + "\n").And.Length.EqualTo(49));
    }

    [Test]
    public void AWeakKeyInTheFileIsRefused()
    {
        using var data = new Scratch();
        data.Write("api-key", "short");

        Outcome outcome = Chi2.Run("serve", "--data", data.Folder, "--urls", "http://127.0.0.1:0");

        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(data["api-key"]).And.Contain("too easy").And.Contain("delete the file"));
    }

    [Test]
    public async Task AConfiguredKeyWinsAndIsNotStored([Values] bool noKey)
    {
        using var data = new Scratch();
        string made = await KeyAfterStart(data);
        await using HostedService service = await HostedService.Start(options =>
            (options.Data, options.ApiKey, options.NoKey) = (data.Folder, Configured, noKey));
        service.Stranger.DefaultRequestHeaders.Add("X-Api-Key", made);

        Assert.That(service.Key, Is.EqualTo(Configured));
        Assert.That((await service.Stranger.GetAsync("/api/jobs")).StatusCode, Is.EqualTo(HttpStatusCode.Unauthorized));
        Assert.That(File.ReadAllText(data["api-key"]).Trim(), Is.EqualTo(made));
    }

    [Test]
    public async Task TheKeyCanBeTurnedOffOnLoopbackOnly()
    {
        await using HostedService service = await HostedService.Start(options => options.NoKey = true);

        Assert.That(await service.Stranger.GetStringAsync("/api/jobs"), Is.EqualTo("[]"));
        Assert.That(service.Data["api-key"], Does.Not.Exist);
        Assert.That(
            () => new ServiceCollection().AddChi2Service(new() { Data = "unused", Urls = "http://0.0.0.0:5080", NoKey = true }),
            Throws.TypeOf<InputException>().With.Message.Contains("API key"));
    }

    [Test]
    public async Task WorkersThatStartTogetherInOneFolderMakeOneKey()
    {
        using var rig = new Rig(cluster: true);

        Worker[] workers = await Task.WhenAll(rig.Start(), rig.Start(), rig.Start());

        Assert.That(await Task.WhenAll(workers.Select(worker => worker.Jobs())), Has.All.Empty);
    }

    [TestCase("exec \"$0\" \"$@\" 2>&1", true, TestName = "TheLinkGoesToAPipe")]
    [TestCase("exec \"$0\" \"$@\" --json 2>&1", false, TestName = "TheLinkStaysOutOfAJsonLog")]
    [TestCase("umask 077; exec \"$0\" \"$@\" 2>errors", true, TestName = "TheLinkGoesToAPrivateFile")]
    [TestCase("umask 022; exec \"$0\" \"$@\" 2>errors", false, TestName = "TheLinkStaysOutOfAFileThatOthersCanRead")]
    public async Task TheLinkIsShownOnlyInPrivate(string script, bool isShown)
    {
        using var scratch = new Scratch();
        string address = $"http://127.0.0.1:{Postgres.FreePort()}";
        scratch.Write("data/inbox/job.json", Small);
        ProcessStartInfo command = Chi2.Command("sh", "-c", script, Chi2.Program, "serve", "--data", "data", "--urls", address);
        command.WorkingDirectory = scratch.Folder;
        using Process service = Process.Start(command);
        try
        {
            await Worker.Until(() => Directory.Exists(scratch["data/results/job"]), "the inbox's job");
        }
        finally
        {
            service.Kill();
        }

        string printed = await service.StandardOutput.ReadToEndAsync();
        printed += File.Exists(scratch["errors"]) ? File.ReadAllText(scratch["errors"]) : "";
        string key = File.ReadAllText(scratch["data/api-key"]).Trim();
        Assert.That(printed, isShown ? Does.Contain($"Open {address}/#key={key}\n") : Does.Not.Contain(key));
        Assert.That(printed, Does.Contain(scratch["data/api-key"]));
    }

    [TestCase(false, "700", new[] { "700", "700", "700", "700", "700", "700" })]
    [TestCase(true, "2750", new[] { "2770", "2750", "2750", "700", "700", "700" })]
    public async Task NewAndOldFoldersAreClosedToOthers(bool shared, string root, string[] parts)
    {
        using var scratch = new Scratch();
        foreach (string folder in Parts.Append(""))
        {
            SetMode(Directory.CreateDirectory(scratch[$"old/{folder}"]).FullName, "775");
        }

        foreach (string data in new[] { scratch["old"], scratch["new"] })
        {
            await using HostedService service = await HostedService.Start(options =>
                (options.Data, options.ShareWithGroup) = (data, shared));
            Assert.That(Mode(data), Is.EqualTo(root));
            Assert.That(Parts.Select(part => Mode(Path.Combine(data, part))), Is.EqualTo(parts));
        }
    }

    [Test]
    public async Task AnEmptyFolderThatIsSharedPassesItsGroupOn()
    {
        Assume.That(Environment.IsPrivilegedProcess, "Only root can give a folder to any group.");
        using var data = new Scratch();
        Chi2.Execute(Chi2.Command("chgrp", "4242", data.Folder)).Succeeded("chgrp");

        await using HostedService service = await HostedService.Start(options =>
            (options.Data, options.ShareWithGroup) = (data.Folder, true));
        await service.Ended(await service.Submit(Small));

        Outcome others = Chi2.Execute(Chi2.Command("find", data["inbox"], data["results"], "!", "-group", "4242"));
        Assert.That(others.Succeeded("find"), Is.Empty);
    }

    [Test]
    public async Task FoldersThatAreNotTheServicesAloneKeepTheirModes()
    {
        using var home = new Scratch();
        home.Write("notes.txt", "");
        Directory.CreateSymbolicLink(home["inbox"], Directory.CreateDirectory(home["dropped"]).FullName);
        SetMode(home.Folder, "755");
        SetMode(home["dropped"], "775");

        await using HostedService service = await HostedService.Start(options => options.Data = home.Folder);
        Directory.Delete(home["results"]);
        await service.Ended(await service.Submit(Small));

        Assert.That(Mode(home.Folder), Is.EqualTo("755"));
        Assert.That(Mode(home["dropped"]), Is.EqualTo("775"));
        Assert.That(Parts[1..].Select(part => Mode(home[part])), Has.All.EqualTo("700"));
    }

    private static async Task<string> KeyAfterStart(Scratch data)
    {
        await using HostedService service = await HostedService.Start(options => options.Data = data.Folder);
        return service.Key;
    }

    private static string Mode(string path) => Convert.ToString((int)File.GetUnixFileMode(path), 8);

    private static void SetMode(string path, string octal) => File.SetUnixFileMode(path, (UnixFileMode)Convert.ToInt32(octal, 8));
}
