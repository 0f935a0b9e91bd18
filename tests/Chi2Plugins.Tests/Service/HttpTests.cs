using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json.Nodes;
using Chi2Plugins.Service;
using Microsoft.Extensions.DependencyInjection;

namespace Chi2Plugins.Tests;

[WholeSystem]
internal sealed class HttpTests
{
    private const string Small = """{ "Problem": { "Name": "shaw", "Size": 8 } }""";
    private const string Endless = """{ "Problem": { "Name": "shaw" }, "Study": { "Draws": 1000000 } }""";
    private const string Key = "a-key-made-for-this-test";

    private static readonly string Profile = File.ReadAllText(Path.Combine(Repository.Root, "examples", "profile.csv"));
    private HostedService service;

    [OneTimeSetUp]
    public async Task Start() => service = await HostedService.Start(options => options.MaxUploadMiB = 1);

    [OneTimeTearDown]
    public async Task Stop() => await service.DisposeAsync();

    [Test]
    public async Task AFormBecomesAJobWhoseFilesCanBeFetchedAndDeleted()
    {
        using HttpResponseMessage accepted = await Post(Form(
            """{ "Problem": { "Topography": "a.csv", "Data": "línea 1,2.csv" } }""", ("a.csv", "x,z\n-1000,0\n2000,0\n"),
            ("línea 1,2.csv", Profile)));
        Assert.That(accepted.StatusCode, Is.EqualTo(HttpStatusCode.Accepted), await accepted.Content.ReadAsStringAsync());
        string route = accepted.Headers.Location.ToString(), id = route.Split('/')[^1];

        JsonNode job = await service.Ended(id);
        Assert.That(((string)job["status"], (string)job["title"]), Is.EqualTo(("done", "línea 1,2.csv")), job.ToString());
        Assert.That(job["files"].AsArray().GetValues<string>(), Is.SupersetOf(["report.html", "result.json", "job.json", "inputs/a.csv"]));
        Assert.That(await service.Client.GetStringAsync($"{route}/files/inputs/línea 1,2.csv"), Is.EqualTo(Profile));
        using HttpResponseMessage report = await service.Client.GetAsync($"{route}/files/report.html");
        Assert.That(report.Headers.GetValues("Content-Security-Policy").Single(),
            Does.StartWith("default-src 'none';").And.Match("; script-src 'sha256-[^ ']+'; sandbox allow-downloads allow-scripts$"));
        Assert.That(await report.Content.ReadAsStringAsync(), Does.Contain("<svg").And.Not.Contain(service.Data.Folder));

        await Refused(service.Client.PostAsync($"{route}/cancel", null), 409, "ended already");
        Assert.That((await service.Client.DeleteAsync(route)).StatusCode, Is.EqualTo(HttpStatusCode.NoContent));
        await Refused(service.Client.GetAsync(route), 404, "no such job");
        Assert.That(service.Data[$"results/{id}"], Does.Not.Exist);
    }

    [Test]
    public async Task AFullQueueRefusesUntilAJobIsCancelled()
    {
        await using HostedService small = await HostedService.Start(options => options.MaxQueue = 1);
        string id = await small.Submit(Endless), route = $"/api/jobs/{id}";
        await Refused(small.Client.PostAsync("/api/jobs", Json(Small)), 429, "Service:MaxQueue");
        await Refused(small.Client.DeleteAsync(route), 409, "Cancel it first");
        await Refused(small.Client.GetAsync($"{route}/files/report.html"), 404, "no results");

        List<string> statuses = [];
        await foreach (SseItem<string> change in SseParser.Create(await small.Client.GetStreamAsync($"{route}/events")).EnumerateAsync())
        {
            JsonNode job = JsonNode.Parse(change.Data);
            statuses.Add((string)job["status"]);
            if (job["progress"] is not null)
            {
                (await small.Client.PostAsync($"{route}/cancel", null)).EnsureSuccessStatusCode();
            }
        }

        Assert.That(statuses.Distinct().TakeLast(2), Is.EqualTo(["running", "cancelled"]));
        string next = await small.Submit(Small);
        Assert.That((await small.Get("/api/jobs")).AsArray().Select(job => (string)job["id"]), Is.EqualTo([next, id]));
        Assert.That((string)(await small.Get("/api/jobs?limit=1&offset=1")).AsArray().Single()["id"], Is.EqualTo(id));
    }

    [Test]
    public async Task BadRequestsGetProblemDetails()
    {
        await Refused(Post(Json("{ \"Problem\": ")), 400, "not valid JSON");
        await Refused(Post(Json("""{ "Problem": { "Name": "shaw", "Sise": 8 } }""")), 400, "Size");
        await Refused(Post(Json("""{ "Problem": { "Data": "absent.csv" } }""")), 400, "no file 'absent.csv'");
        await Refused(Post(new MultipartFormDataContent { { new StringContent(Small), "other" } }), 400, "'config'");
        await Refused(
            Post(
                new StringContent("--b\r\n")
                {
                    Headers = { ContentType =
                    new("multipart/form-data") { Parameters = { new("boundary", "b") } } }
                }), 400, "form");
        await Refused(Post(new StringContent(Small)), 415, "multipart/form-data");
        await Refused(service.Client.GetAsync("/api/jobs?limit=many"), 400, "limit");
        await Refused(service.Client.GetAsync("/api/jobs/absent/events"), 404, "no such job");
        await Refused(service.Client.GetAsync("/api/absent"), 404, "/openapi/v1.json");
        await Refused(service.Client.PutAsync("/api/jobs", null), 405, "/openapi/v1.json");
    }

    [Test]
    public async Task UploadsAreLimitedInSize([Values] bool chunked)
    {
        // Kestrel closes the connection on a body that is too large, so this one is only just over.
        using var request =
            new HttpRequestMessage(HttpMethod.Post, "/api/jobs") { Content = Form(Small, ("big.csv", new string('1', 1 << 20))) };
        (request.Headers.TransferEncodingChunked, request.Headers.ExpectContinue) = (chunked, true);
        await Refused(service.Client.SendAsync(request), 413, "1 MiB");
    }

    [Test]
    public async Task UploadsAreLimitedInNumber()
    {
        static MultipartFormDataContent With(int files) => Form(Small, [.. Enumerable.Range(0, files).Select(i => ($"{i}.csv", "1"))]);
        Assert.That((await Post(With(64))).StatusCode, Is.EqualTo(HttpStatusCode.Accepted));
        await Refused(Post(With(65)), 400, "64 files");
    }

    [TestCase(Endless, "Service:MaxJobSeconds")]
    [TestCase("""{ "Problem": { "Name": "shaw", "Size": 4000 } }""", "too much to hold")]
    public async Task AJobOverItsTimeOrMemoryFails(string config, string reason)
    {
        await using HostedService strict = await HostedService.Start(options =>
            (options.MaxJobSeconds, options.MaxJobMiB) = config == Endless ? (1, 4096) : (3600, 16));
        JsonNode job = await strict.Ended(await strict.Submit(config));
        Assert.That((string)job["message"], Does.Contain(reason), job.ToString());
    }

    [Test]
    public async Task BadFileNamesAreRefused()
    {
        foreach (string name in new[] { "../up.csv", service.Data["up.csv"], "..", ".hidden", "end.", "a:b.csv", new('x', 201),
            new('測', 90) })
        {
            await Refused(Post(Form(Small, (name, "1"))), 400, "cannot be a file's name");
        }

        await Refused(Post(Form(Small, ("twice.csv", "1"), ("twice.csv", "2"))), 400, "different name");
        Assert.That(Directory.GetFiles(service.Data.Folder, "up.csv", SearchOption.AllDirectories), Is.Empty);
    }

    [TestCase("""{ "Problem": { "Data": "@" } }""")]
    [TestCase("""{ "Problem:Data": "own.csv", "Model": { "FixedFile": "@" } }""")]
    [TestCase("""{ "Study": { "Sweep": { "Problem:Data": ["own.csv", "@"] } } }""")]
    [TestCase("""{ "Study": { "Sweep": { "Problem:Data": "own.csv,@" } } }""")]
    [TestCase("""{ "Study": { "Sweep": { "Problem": [{ "Data": "@" }] } } }""")]
    [TestCase("""{ "Study": { "Sweep": { "Site": [{ "Problem": { "Data": "@" } }] } } }""")]
    public async Task AJobCannotNameAFileOutsideItsUploads(string config)
    {
        foreach (string path in new[] { service.Data.Write("outside.csv", Profile).FullName.Replace('\\', '/'), "../../../../outside.csv" })
        {
            await Refused(Post(Form(config.Replace("@", path, StringComparison.Ordinal), ("own.csv", Profile))), 400, "bare name");
        }
    }

    [TestCase(""" "Plugins": "own.dll" """)]
    [TestCase(""" "plugins": ["@"] """)]
    [TestCase(""" "Study": { "Sweep": { "Plugins": ["@"] } } """)]
    [TestCase(""" "Study": { "Sweep": { "Code": [{ "Plugins": ["own.dll"] }] } } """)]
    public Task AJobCannotNamePluginPaths(string keys) => Refused(
        Post(Form(
            $$"""{ "Problem:Name": "shaw", {{keys.Replace("@", service.Data["plugins"].Replace('\\', '/'), StringComparison.Ordinal)}} }""",
            ("own.dll", "1"))),
        400,
        "cannot name plugin paths");

    [Test]
    public async Task NothingOutsideAJobsResultsCanBeFetched()
    {
        string id = await service.Submit(Small), outside = service.Data.Write("private.txt", "private").FullName;
        await service.Ended(id);
        foreach (string name in new[] { "..%2F..%2Fprivate.txt", "..%5C..%5Cprivate.txt", "%2e%2e/%2e%2e/private.txt", outside,
            Uri.EscapeDataString(outside) })
        {
            var asWritten = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
            await Refused(
                service.Client.GetAsync(new Uri($"{service.Client.BaseAddress}api/jobs/{id}/files/{name}", asWritten)), 404, "no such");
        }
    }

    [TestCase("Origin", "http://other.example")]
    [TestCase("Origin", "null")]
    [TestCase("Sec-Fetch-Site", "cross-site")]
    [TestCase("Sec-Fetch-Site", "same-site")]
    [TestCase("Host", "other.example")]
    public async Task AnotherSitesPageIsRefusedWhereThereIsNoKey(string header, string value)
    {
        await using HostedService open = await HostedService.Start(options => options.NoKey = true);
        foreach (HttpMethod method in new[] { HttpMethod.Get, HttpMethod.Post, HttpMethod.Options })
        {
            using var request = new HttpRequestMessage(method, "/API/jobs") { Content = Form(Small), Headers = { { header, value } } };
            await Refused(open.Client.SendAsync(request), 403, "its own page");
        }
    }

    [Test]
    public async Task AKeyGuardsTheApiButNotThePageOrHealth()
    {
        await using HostedService locked = await HostedService.Start(options => options.ApiKey = Key);
        Task<HttpResponseMessage> With(string header, string value) =>
            locked.Stranger.SendAsync(new(HttpMethod.Get, "/api/jobs") { Headers = { { header, value } } });

        await Refused(locked.Stranger.PostAsync("/API/jobs", Json(Small)), 401, "X-Api-Key");
        await Refused(With("X-Api-Key", Key[1..]), 401, "wrong");
        Assert.That(await (await With("X-Api-Key", Key)).Content.ReadAsStringAsync(), Is.EqualTo("[]"));
        Assert.That((await With("Authorization", $"Bearer {Key}")).StatusCode, Is.EqualTo(HttpStatusCode.OK));
        Assert.That(await locked.Client.GetStringAsync("/health"), Is.EqualTo("""{"status":"healthy","activeJobs":0}"""));
        Assert.That(await locked.Stranger.GetStringAsync("/health"), Is.EqualTo("""{"status":"healthy"}"""));
        Assert.That(await locked.Stranger.GetStringAsync("/"), Does.Contain("API key"));
    }

    [TestCase("http://0.0.0.0:5080", null, "API key")]
    [TestCase("http://*:5080", "", "API key")]
    [TestCase("http://127.0.0.1:5080;http://[::]:5080", null, "API key")]
    [TestCase("http://localhost.example:5080", null, "API key")]
    [TestCase("http://0.0.0.0:5080", "short", "too easy")]
    [TestCase("http://127.0.0.1:5080", "a key that no header can carry: 鍵", "ASCII")]
    public void AnUnsafeAddressIsRefusedBeforeAnythingStarts(string urls, string key, string reason) => Assert.That(
        () => new ServiceCollection().AddChi2Service(new() { Data = "unused", Urls = urls, ApiKey = key }),
        Throws.TypeOf<InputException>().With.Message.Contains(reason));

    [Test]
    public async Task TheOpenApiDocumentListsEveryRoute()
    {
        JsonObject paths = (await service.Get("/openapi/v1.json"))["paths"].AsObject();
        Assert.That(paths.SelectMany(path => path.Value.AsObject().Select(method => $"{method.Key} {path.Key}")), Is.EquivalentTo([
            "get /health", "get /api/plugins", "post /api/jobs", "get /api/jobs", "get /api/jobs/{id}", "delete /api/jobs/{id}",
            "get /api/jobs/{id}/events", "post /api/jobs/{id}/cancel", "get /api/jobs/{id}/files/{name}", "post /api/previews"]));
    }

    [Test]
    public async Task TheJsonBodyThatOpenApiShowsMakesAJob()
    {
        JsonNode body = (await service.Get("/openapi/v1.json"))["paths"]["/api/jobs"]["post"]["requestBody"]["content"]["application/json"];

        Rig.AssertEnded(await service.Ended(await service.Submit(body["example"].ToJsonString())), "done");
        Assert.That(body["schema"]["$ref"], Is.Null);
    }

    [Test]
    public async Task MetricsCountJobs()
    {
        await using HostedService measured = await HostedService.Start();
        ConcurrentQueue<string> seen = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == measured.Services.GetService<IMeterFactory>())
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>(
            (instrument, value, tags, _) => seen.Enqueue($"{instrument.Name} {value}{string.Concat(tags.ToArray())}"));
        listener.SetMeasurementEventCallback<int>((instrument, value, _, _) => seen.Enqueue($"{instrument.Name} {value}"));
        listener.SetMeasurementEventCallback<double>((instrument, _, _, _) => seen.Enqueue(instrument.Name));
        listener.Start();

        await measured.Submit(Small);
        await HostedService.Until(() => Task.FromResult(seen.Count == 3), "the job's measurements");
        listener.RecordObservableInstruments();

        Assert.That(seen, Is.EquivalentTo(
            ["chi2.jobs.submitted 1", "chi2.jobs.finished 1[status, done]", "chi2.jobs.duration", "chi2.jobs.active 0"]));
    }

    private static StringContent Json(string text) => new(text, Encoding.UTF8, "application/json");

    private static MultipartFormDataContent Form(string config, params (string Name, string Text)[] files)
    {
        var form = new MultipartFormDataContent { { new StringContent(config), "config" } };
        Array.ForEach(files, file => form.Add(new StringContent(file.Text), "files", file.Name));
        return form;
    }

    private static async Task Refused(Task<HttpResponseMessage> sent, int status, string detail)
    {
        using HttpResponseMessage response = await sent;
        Assert.That(
            ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType),
            Is.EqualTo((status, "application/problem+json")),
            await response.Content.ReadAsStringAsync());
        Assert.That((string)(await response.Content.ReadFromJsonAsync<JsonNode>())["detail"], Does.Contain(detail));
        Assert.That(response.Headers.Select(header => header.Key), Has.None.StartWith("Access-Control"));
    }

    private Task<HttpResponseMessage> Post(HttpContent content) => service.Client.PostAsync("/api/jobs", content);
}
