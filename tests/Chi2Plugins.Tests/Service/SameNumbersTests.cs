using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests;

/// <summary>A job reads what <c>chi2 run</c> reads, side files included.</summary>
[Parallelizable(ParallelScope.Children)]
[WholeSystem]
internal sealed class SameNumbersTests
{
    [TestCase("service-drops-side-files", "ftp.asc")]
    [TestCase("service-drops-side-files", "e1.ers")]
    [TestCase("service-drops-side-files", "e1")]
    [TestCase("ers-band-units", "e1.ers", "e5.ers")]
    public async Task AJobGivesTheNumbersOfARun(string folder, string data, string topography = null)
    {
        await using HostedService service = await HostedService.Start();
        string config = new JsonObject
        {
            ["Problem"] = new JsonObject
            {
                ["Data"] = data,
                ["Topography"] = topography,
                ["DataUnit"] = "mGal",
                ["Sigma"] = 0.05,
                ["Grid"] = "6x6x3",
            },
            ["Stabilizer"] = "tikhonov",
        }.ToJsonString();
        using var form = new MultipartFormDataContent { { new StringContent(config), "config" } };
        Directory.CreateDirectory(service.Data["inbox"]);
        foreach (string file in Directory.GetFiles(Repository.Reference($"files/{folder}"))
            .Where(file => Path.GetExtension(file) != ".json"))
        {
            File.Copy(file, service.Data[$"inbox/{Path.GetFileName(file)}"]);
            form.Add(new ByteArrayContent(File.ReadAllBytes(file)), "files", Path.GetFileName(file));
        }

        Chi2.Run("run", service.Data.Write("inbox/.direct.json", config).FullName, "--out", service.Data["direct"]).Succeeded("run");
        service.Data.Write("inbox/job.json", config);
        string posted = (string)JsonNode.Parse(await (await service.Client.PostAsync("/api/jobs", form)).Content.ReadAsStringAsync())["id"];
        await HostedService.Until(() => Task.FromResult(!File.Exists(service.Data["inbox/job.json"])), "the inbox");

        foreach (string id in new[] { "job", posted })
        {
            Rig.AssertEnded(await service.Ended(id), "done");
            Assert.That(
                await service.Client.GetStringAsync($"/api/jobs/{id}/files/model.csv"),
                    Is.EqualTo(File.ReadAllText(service.Data["direct/model.csv"])));
        }
    }

    [Test]
    public async Task AGridDoesNotTakeTheSideFileOfANamesake()
    {
        await using HostedService service = await HostedService.Start();
        string Case(string name) => File.ReadAllText(Repository.Reference($"files/service-drops-side-files/{name}"));
        service.Data.Write("inbox/feet/grid.asc", Case("ftp.asc"));
        service.Data.Write("inbox/feet/grid.prj", Case("ftp.prj"));
        service.Data.Write("inbox/metres/grid.txt", Case("ftp.asc"));
        service.Data.Write("inbox/job.json", """
            { "Problem": { "Data": "feet/grid.asc", "Topography": "metres/grid.txt", "DataUnit": "mGal", "Sigma": 0.05, "Grid": "4x4x2" },
              "Stabilizer": "tikhonov" }
            """);
        await HostedService.Until(() => Task.FromResult(!File.Exists(service.Data["inbox/job.json"])), "the inbox");
        Rig.AssertEnded(await service.Ended("job"), "done");

        JsonNode facts = (await service.Get("/api/jobs/job/files/result.json"))["facts"];

        Assert.That((string)facts["Columns"], Does.Contain("places in ft"));
        Assert.That((string)facts["Topography"], Does.Contain("places in m"));
    }
}
