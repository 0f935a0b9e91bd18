using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Chi2Plugins.Benchmarks;
using Chi2Plugins.Service;
using Npgsql;

namespace Chi2Plugins.Tests;

/// <summary>What those who run the service rely on.</summary>
[Parallelizable(ParallelScope.Children)]
[WholeSystem]
internal sealed class UpkeepTests
{
    [TestCase("postgresql://me:p%40ss%2Fword@db.example:6543/jobs?sslmode=verify-full&connect_timeout=7",
        "Host=db.example;Port=6543;Username=me;Password=p@ss/word;Database=jobs;SSL Mode=VerifyFull;Timeout=7")]
    [TestCase("postgres://[::1]/jobs?user=me", "Host=::1;Port=5432;Username=me;Database=jobs")]
    [TestCase("postgresql:///jobs?host=%2Frun%2Fpostgresql", "Host=/run/postgresql;Port=5432;Database=jobs")]
    [TestCase("postgresql://me@%2Frun%2Fpg:6543/jobs", "Host=/run/pg;Port=6543;Username=me;Database=jobs")]
    [TestCase("postgresql://a:1,[::1]/jobs?load_balance_hosts=random", "Host=a:1,[::1]:5432;Port=1;Database=jobs;Load Balance Hosts=true")]
    [TestCase(
        "postgresql://a?keepalives=1&keepalives_idle=30&keepalives_count=3", "Host=a;Port=5432;Tcp Keepalive=true;Tcp Keepalive Time=30")]
    [TestCase("Host=db.example;Password=a://b", "Host=db.example;Password=a://b")]
    public void AUriNamesADatabase(string given, string expected) => Assert.That(
        new NpgsqlConnectionStringBuilder(PostgresAddress.Parse(given)).EquivalentTo(new NpgsqlConnectionStringBuilder(expected)));

    [TestCase("HOST:PORT,HOST:PORT/NAME")]
    [TestCase("HOST:PORT/NAME?target_session_attrs=read-write")]
    [TestCase("HOST:PORT/NAME?keepalives=1&keepalives_idle=30")]
    [TestCase("HOST:PORT/NAME?gssencmode=disable")]
    public void TheUrisOfPsqlConnect(string form)
    {
        Repository.Require(Postgres.IsAvailable, "PostgreSQL");
        using var server = new Postgres(false);
        var known = new NpgsqlConnectionStringBuilder(server.Connection);
        string uri = $"postgresql://{known.Username}:{Uri.EscapeDataString(known.Password ?? "")}@"
            + form.Replace("HOST", known.Host).Replace("PORT", $"{known.Port}").Replace("NAME", known.Database);
        using var source = NpgsqlDataSource.Create(PostgresAddress.Parse(uri));

        Assert.That(source.CreateCommand("SELECT current_database()").ExecuteScalar(), Is.EqualTo(known.Database));
    }

    [Test]
    public void AParameterThatIsNotKnownIsNamed() =>
        Assert.That(() =>
            PostgresAddress.Parse("postgresql://a/jobs?requirepeer=me"), Throws.Exception.With.Message.Contains("requirepeer"));

    [TestCase("--postgres", "postgresql://me:open/jobs?Sesame@127.0.0.1:PORT/jobs")]
    [TestCase("--postgres", "postgresql://me:Sesame@127.0.0.1:PORT/jobs")]
    [TestCase("--postgres", "postgresql://me:open/Sesame@127.0.0.1:PORT/jobs")]
    [TestCase("--postgres", "postgresql://me:12#Sesame@127.0.0.1:PORT/jobs")]
    [TestCase("--postgres", "mysql://me:Sesame@127.0.0.1:PORT/jobs")]
    [TestCase("--postgres", "Host=127.0.0.1;Port=PORT;Password=open;Sesame")]
    [TestCase("--postgress", "postgresql://me:Sesame@127.0.0.1:PORT/jobs")]
    [TestCase("--set", "Host=127.0.0.1;Port=PORT;Password=Sesame")]
    [TestCase("--urls", "http://me:Sesame@127.0.0.1:PORT")]
    public void NoRefusalRepeatsAPassword(string flag, string value)
    {
        using var scratch = new Scratch();
        Outcome refused = Chi2.RunPublished(
            "serve", "--data", scratch.Folder, flag, value.Replace("PORT", $"{Postgres.FreePort()}", StringComparison.Ordinal));

        Assert.That(refused.ExitCode, Is.EqualTo(2), refused.Error);
        Assert.That(refused.Output + refused.Error, Does.Not.Contain("Sesame").IgnoreCase);
    }

    [Test]
    public async Task AFaultOfTheTemporaryFolderIsTheServers()
    {
        using var scratch = new Scratch();
        using var worker = new Worker(Chi2.Program, scratch["data"]) { Variables = { ["ASPNETCORE_TEMP"] = scratch["absent"] } };
        await worker.Start();
        string large = scratch.Write("large.csv", new string('1', 200_000)).FullName;

        Assert.That(() => worker.Submit(Rig.Config(), large), Throws.InvalidOperationException.With.Message.Contain("\"status\":503"));
        await Worker.Until(() => worker.Log.Contains(scratch["absent"], StringComparison.Ordinal), "the log to name the folder");
    }

    [Test]
    public async Task AQuietEventStreamHasAHeartbeatAndStudiesAreToldFromInversions()
    {
        await using HostedService service = await HostedService.Start(options => options.Concurrency = 1);
        service.Data.Write("hold", "");
        PluginBuilder.Build(service.Data["plugins/Slow.dll"], PluginBuilder.Estimator("slow", "Wait()", $$"""
            static double Wait() { while (System.IO.File.Exists(@"{{service.Data["hold"]}}")) System.Threading.Thread.Sleep(50); return 1; }
            """));
        string id = await service.Submit(Rig.Config("slow")), study = await service.Submit(Rig.Config(draws: 2));
        using var stream = new StreamReader(await service.Client.GetStreamAsync($"/api/jobs/{id}/events"));
        string line;
        while ((line = await stream.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2))) is "" or ['d', ..])
        {
        }

        File.Delete(service.Data["hold"]);
        Assert.That(line, Is.EqualTo(": heartbeat"));
        Assert.That((string)(await service.Ended(id))["kind"], Is.EqualTo("inversion"));
        Assert.That((string)(await service.Ended(study))["kind"], Is.EqualTo("study"));
    }

    [Test]
    public async Task TheStoreGivesBackTheSpaceOfAJobsFiles()
    {
        await using HostedService service = await HostedService.Start();
        using var form = new MultipartFormDataContent
        {
            { new StringContent("""{ "Problem": { "Name": "gravity2d", "Data": "large.csv" } }"""), "config" },
            { new StringContent(new string('?', 8_000_000)), "files", "large.csv" },
        };
        string id = (string)(await (await service.Client.PostAsync("/api/jobs", form)).Content.ReadFromJsonAsync<JsonNode>())["id"];
        await service.Ended(id);

        Assert.That((await service.Client.DeleteAsync($"/api/jobs/{id}")).StatusCode, Is.EqualTo(HttpStatusCode.NoContent));
        await Worker.Until(() => new DirectoryInfo(service.Data["store"]).GetFiles().Sum(file => file.Length) < 1e6, "the store to shrink");
    }

    [Test]
    public async Task ADraftIsClearedWhereverItsJobRanAndOtherHiddenFoldersStay()
    {
        await using HostedService service = await HostedService.Start();
        FileInfo mine = service.Data.Write("results/.my-notes/notes.txt", "");
        FileInfo left = service.Data.Write($"results/.{Guid.NewGuid():N}-{Guid.NewGuid():N}/model.csv", "");

        await Worker.Until(() => !Directory.Exists(left.DirectoryName), "the draft to be cleared");
        Assert.That(mine.FullName, Does.Exist);
    }

    [Test]
    public async Task APreviewSaysWhatWouldBeReadAndSubmitsNothing([Values] bool isolated)
    {
        await using HostedService service = await HostedService.Start(options => options.JobProgram = isolated ? Chi2.Program : null);
        async Task<JsonNode> Preview(string table)
        {
            using var form = new MultipartFormDataContent
            {
                { new StringContent("""{ "Problem": { "Data": "line.csv" } }"""), "config" },
                { new StringContent(table), "files", "line.csv" },
            };
            return await (await service.Client.PostAsync("/api/previews", form)).Content.ReadFromJsonAsync<JsonNode>();
        }

        JsonNode read = await Preview(File.ReadAllText(Path.Combine(Repository.Root, "examples", "profile.csv")));
        JsonNode refused = await Preview("x,gravity\n0,1\n10,two\n20,3\n");

        Assert.That((string)read["problem"], Is.EqualTo("gravity2d"));
        Assert.That((string)read["lines"][0], Does.Contain("line.csv as gravity2d"));
        Assert.That((string)refused["detail"], Does.StartWith("line.csv"));
        Assert.That((await service.Get("/api/jobs")).AsArray(), Is.Empty);
    }
}
