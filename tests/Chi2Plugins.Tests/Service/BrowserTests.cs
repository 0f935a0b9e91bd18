using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Chi2Plugins.Service;
using PuppeteerSharp;

namespace Chi2Plugins.Tests;

/// <summary>The web page in real Chromium.</summary>
[WholeSystem]
internal sealed class BrowserTests
{
    private const string Key = "a-key-made-for-this-test", Markup = "<img src=x onerror=alert(1)>";

    private static readonly string Profile = Path.Combine(Repository.Root, "examples", "profile.csv");
    private IBrowser browser;

    [OneTimeSetUp]
    public async Task Launch() => browser = await Chromium.Launch();

    [OneTimeTearDown]
    public async Task Close() => await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);

    [TestCase(null, false, TestName = "{m}WithTheLink")]
    [TestCase(Key, false, TestName = "{m}WithATypedKey")]
    [TestCase(null, true, TestName = "{m}WithNoKey")]
    public async Task AnUploadedProfileReachesItsReportAndFiles(string key, bool noKey)
    {
        await using HostedService service = await HostedService.Start(options => (options.ApiKey, options.NoKey) = (key, noKey));
        await using IPage page = await Open(service, withKey: key is null && !noKey);
        ConcurrentQueue<string> requested = [];
        page.Request += (_, sent) => requested.Enqueue($"{sent.Request.Url} {sent.Request.Headers.GetValueOrDefault("referer")}");
        if (key is not null)
        {
            await Enter(page, "#key", "not-the-key");
            await Shows(page, "#key-note", "wrong");
            await Enter(page, "#key", key);
        }

        await Choose(page, Profile);
        await page.SelectAsync("[data-kind=estimator]", "upre");
        await Enter(page, "[name='Model:Lower']", "0");
        await Shows(page, ".done details", "model.csv");
        await Shows(page, ".title", "profile.csv");

        string results = Directory.GetDirectories(service.Data["results"]).Single(), saved = service.Data["saved/model.csv"];
        await page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = service.Data["saved"] });
        await page.ClickAsync(".done summary");
        await page.ClickAsync("a[download='model.csv']");
        await HostedService.Until(() => Task.FromResult(File.Exists(saved) && new FileInfo(saved).Length > 0), "the download");
        Assert.That(File.ReadAllText(saved), Is.EqualTo(File.ReadAllText(Path.Combine(results, "model.csv"))));
        Assert.That(Repository.Column(saved, "value").Min(), Is.GreaterThanOrEqualTo(0));

        await page.ClickAsync(".report");
        IFrame report = await page.WaitForFrameAsync(frame => frame.Url == "about:srcdoc");
        await report.WaitForSelectorAsync("figure svg");
        Assert.That(await report.EvaluateExpressionAsync<string>("document.body.textContent"), Does.Contain("profile.csv")
            .And.Contain("upre"));
        Assert.That(await report.EvaluateExpressionAsync<string>("origin"), Is.EqualTo("null"));
        Assert.That(requested, Is.Not.Empty.And.None.Contain(service.Key ?? Key));
        Assert.That(await page.EvaluateExpressionAsync<string>("location.href"), Is.EqualTo(service.Client.BaseAddress.ToString()));
    }

    [Test]
    public async Task ALinkUnlocksAPageThatIsOpenAlreadyAndOutlastsAReload()
    {
        const string Base64 = "a+key/made+for/this+test==";
        await using HostedService service = await HostedService.Start(options => options.ApiKey = Base64);
        await using IPage page = await Open(service, withKey: false);
        await Shows(page, "#unlock:not([hidden])", "api-key");

        await page.EvaluateExpressionAsync($"location.hash = 'key={Base64}'");
        await Shows(page, "main:not([hidden])", "no jobs yet");
        await page.ReloadAsync();

        await Shows(page, "main:not([hidden])", "no jobs yet");
        Assert.That(page.Url, Does.Not.Contain("key"));
    }

    [Test]
    public async Task AMagneticTableReachesItsReportWithNoJson()
    {
        await using HostedService service = await HostedService.Start(options => options.JobProgram = Chi2.Program);
        await using IPage page = await Open(service);

        // A vertical dipole 100 m under (250, 250), in a vertical field.
        IEnumerable<string> rows =
            from x in Enumerable.Range(0, 11)
            from y in Enumerable.Range(0, 11)
            let r2 = (Math.Pow(x - 5, 2) + Math.Pow(y - 5, 2)) / 4
            select FormattableString.Invariant($"{50 * x},{50 * y},{50 * (2 - r2) / Math.Pow(1 + r2, 2.5):F1}");
        await Choose(page, service.Data.Write("survey.csv", string.Join('\n', rows.Prepend("x,y,tmi"))).FullName);
        await page.SelectAsync("[data-kind=problem]", "magnetic3d");
        await Shows(page, "#preview", "Problem:Inclination");
        (string, string)[] settings = [("Inclination", "90"), ("Declination", "0"), ("Field", "50000"), ("Sigma", "1")];
        foreach ((string key, string value) in settings)
        {
            await page.TypeAsync($"[name='Problem:{key}']", value);
        }

        await Shows(page, "#preview", "survey.csv as magnetic3d, 121 data");
        Assert.That((await service.Get("/api/jobs")).AsArray(), Is.Empty);
        await page.ClickAsync("#submit");
        await Shows(page, ".done .kind", "inversion");
        await page.ClickAsync(".report");
        IFrame report = await page.WaitForFrameAsync(frame => frame.Url == "about:srcdoc");
        await report.WaitForSelectorAsync(".volume:not([hidden])");

        Assert.That(await report.EvaluateExpressionAsync<string>("document.body.textContent"), Does.Contain("Susceptibility"));
        JsonNode result = await service.Get($"/api/jobs/{(await service.Get("/api/jobs"))[0]["id"]}/files/result.json");
        Assert.That(new[] { (double)result["bodies"][0]["x"], (double)result["bodies"][0]["y"] }, Is.All.EqualTo(250).Within(25));
    }

    [Test]
    public async Task TwoSurveysAreInvertedTogether()
    {
        await using HostedService service = await HostedService.Start();
        await using IPage page = await Open(service);

        await Choose(page, Profile, service.Data.Write("2nd line.csv", File.ReadAllText(Profile)).FullName);
        await Shows(page, "#preview", "named set2nd_line");
        await page.ClickAsync("#submit");
        await Shows(page, ".done details", "predicted-set2nd_line.csv");

        JsonNode result = await service.Get($"/api/jobs/{(await service.Get("/api/jobs"))[0]["id"]}/files/result.json");
        Assert.That(result["dataSets"].AsArray().Select(set => (string)set["name"]), Is.EquivalentTo(new[] { "profile", "set2nd_line" }));
    }

    [Test, Platform(Exclude = "Win", Reason = "Windows has no such file names.")]
    public async Task HostileNamesStayText()
    {
        await using HostedService service = await HostedService.Start();
        service.Data.Write($"plugins/{Markup}.dll", "Not a library.");
        service.Data.Write($"inbox/{Markup}.json", """{ "Problem": { "Name": "shaw", "Size": 8 } }""");
        await using IPage page = await Open(service);

        await Choose(page, service.Data.Write($"{Markup}.csv", File.ReadAllText(Profile)).FullName);
        await page.ClickAsync("#submit");

        foreach (string place in new[] { "#chosen", "#refusal", "#broken", ".done .title" })
        {
            await Shows(page, place, Markup);
        }

        Assert.That(await page.QuerySelectorAllAsync("img"), Is.Empty);
    }

    [Test]
    public async Task AFailedJobSaysWhyAndAConfiguredStudyCanBeCancelled()
    {
        await using HostedService service = await HostedService.Start();
        await using IPage page = await Open(service);
        await Choose(page, service.Data.Write("torn.csv", "x,gravity\n0,1\n10,two\n20,3\n").FullName);
        await page.ClickAsync("#submit");
        await Shows(page, ".failed .reason", "torn.csv");

        await Choose(page, service.Data.Write("study.json", """{ "Problem": { "Name": "shaw" }, "Study": { "Draws": 1000000 } }""")
            .FullName);
        await page.ClickAsync("#submit");
        await Shows(page, ".running .title", "shaw");
        await Shows(page, ".running .kind", "study");
        await page.ClickAsync(".running .cancel");
        await Shows(page, ".status", "cancelled");
        Assert.That((string)(await service.Get("/api/jobs"))[0]["status"], Is.EqualTo("cancelled"));
    }

    private static Task<IJSHandle> Shows(IPage page, string selector, string text) =>
        page.WaitForFunctionAsync("(selector, text) => document.querySelector(selector)?.textContent.includes(text)", selector, text);

    private static async Task Enter(IPage page, string field, string text) =>
        await (await page.WaitForSelectorAsync(field, new() { Visible = true })).TypeAsync(text + "\n");

    private static async Task Choose(IPage page, params string[] files) =>
        await (await page.WaitForSelectorAsync("main:not([hidden]) #picker")).UploadFileAsync(files);

    private async Task<IPage> Open(HostedService service, bool withKey = true)
    {
        IPage page = await browser.NewPageAsync();
        string address = service.Client.BaseAddress.GetLeftPart(UriPartial.Authority);
        await page.GoToAsync(withKey ? ServiceKey.Link(address, service.Key) : address);
        return page;
    }
}
