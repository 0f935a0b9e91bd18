using System.Collections.Concurrent;
using PuppeteerSharp;
using PuppeteerSharp.Input;

namespace Chi2Plugins.Tests.Reports;

/// <summary>The 3D view of a report, in real Chromium.</summary>
[WholeSystem]
internal sealed class VolumeViewTests
{
    private const string Orange = "r > g + 30 && g > b + 20", Green = "g > r + 60 && g > b + 30";

    private Scratch folder;
    private IBrowser browser;

    [OneTimeSetUp]
    public async Task Invert()
    {
        (folder, browser) = (new Scratch(), await Chromium.Launch());
        string hole = folder.Write("hole.csv", "x,y,top,bottom,value\n150,150,0,-200,0").FullName;
        _ = Chi2.Run("invert", Path.Combine(Repository.Root, "examples", "map.csv"), "--fixed", hole, "--json", "--out", folder.Folder)
            .Json;
    }

    [OneTimeTearDown]
    public async Task Close()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        folder?.Dispose();
    }

    [Test]
    public async Task Each_control_changes_the_picture_with_no_error_and_no_request()
    {
        await using IPage page = await browser.NewPageAsync();
        ConcurrentQueue<string> faults = [], requested = [];
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Console += (_, line) => faults.Enqueue(line.Message.Type == ConsoleType.Error ? line.Message.Text : null);
        page.Request += (_, sent) => requested.Enqueue(sent.Request.Url);
        await page.GoToAsync(new Uri(folder["report.html"]).AbsoluteUri);
        await page.SelectAsync(".volume select", "-1");
        List<string> pictures = [await Picture(page)];
        Assert.That(await Count(page, Green), Is.GreaterThan(100), "The borehole");

        int body = await Count(page, Orange);
        await page.FocusAsync("[name=threshold]");
        await page.Keyboard.PressAsync("PageDown");
        await page.Keyboard.PressAsync("PageDown");
        pictures.Add(await Picture(page));
        Assert.That(await Count(page, Orange), Is.GreaterThan(body).And.GreaterThan(1000), "A lower threshold holds more");

        await page.HoverAsync("canvas");
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(500, 250, new MoveOptions { Steps = 2 });
        await page.Mouse.UpAsync();
        pictures.Add(await Picture(page));
        await page.FocusAsync("canvas");
        await page.Keyboard.PressAsync("+");
        pictures.Add(await Picture(page));
        await page.SelectAsync(".volume select", "0");
        pictures.Add(await Picture(page));
        await page.FocusAsync("[name=position]");
        await page.Keyboard.PressAsync("ArrowRight");
        pictures.Add(await Picture(page));

        Assert.That(pictures.Distinct().Count(), Is.EqualTo(6));
        Assert.That(faults.OfType<string>(), Is.Empty);
        Assert.That(requested.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)), Is.EqualTo([page.Url]));
    }

    [Test]
    public async Task Without_scripts_the_still_pictures_remain()
    {
        await using IPage page = await browser.NewPageAsync();
        await page.SetJavaScriptEnabledAsync(false);
        await page.GoToAsync(new Uri(folder["report.html"]).AbsoluteUri);

        Assert.That(await (await page.QuerySelectorAsync("canvas")).BoundingBoxAsync(), Is.Null);
        Assert.That((await (await page.QuerySelectorAsync("figure svg")).BoundingBoxAsync()).Height, Is.GreaterThan(200));
    }

    private static Task<string> Picture(IPage page) => page.EvaluateExpressionAsync<string>(
        "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
        + ".then(() => document.querySelector('canvas').toDataURL())");

    private static Task<int> Count(IPage page, string colour) => page.EvaluateFunctionAsync<int>($$"""
        () => {
          const canvas = document.querySelector("canvas");
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          let count = 0;
          for (let i = 0; i < data.length; i += 4) count += ((r, g, b) => {{colour}})(data[i], data[i + 1], data[i + 2]);
          return count;
        }
        """);
}
