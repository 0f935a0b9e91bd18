using Chi2Plugins.Engine;

namespace Chi2Plugins.Tests;

[Inversions]
internal sealed class StudyTests : StudyFixture
{
    private const string Grid = """ "Draws": 5, "Sweep": { "Noise:OfMax": [0.01, 0.1], "Estimator": ["upre", "gcv"] } """;

    [Test]
    public void ResultsDoNotDependOnTheThreads()
    {
        Succeed(Config(Grid), "one", "--set", "Study:Threads=1");
        Succeed(Config(Grid), "many", "--set", "Study:Threads=7");
        Assert.That(Files("many"), Is.EquivalentTo(Files("one")));
    }

    [Test]
    public void EveryMethodSeesTheDrawsOfASingleInversion()
    {
        Succeed(Config(""" "Draws": 2, "Sweep": { "Estimator": ["upre", "gcv"] } """));
        string single = Folder.Write("single.json", $"{{ {Synthetic} }}").FullName;
        double[] expected =
        [
            .. from estimator in (string[])["upre", "gcv"]
               from draw in (string[])["0", "1"]
               select (double)Run(single, "single", "--json", "--estimator", estimator, "--set", $"Noise:Draw={draw}")
                   .Json["relativeError"],
        ];
        Assert.That(expected, Is.Unique);
        Assert.That(Repository.Column(Folder["out/runs.csv"], "error"), Is.EqualTo(expected));
        Assert.That(Repository.Column(Folder["out/summary.csv"], "error_mean"), Is.EqualTo(expected.Chunk(2).Select(Enumerable.Average))
            .Within(1e-15));
    }

    [Test]
    public void AnInterruptedStudyResumesPastATornLine()
    {
        string config = Config(Grid);
        Succeed(config, "whole");
        File.AppendAllText(Interrupt(config), """{"Key":{"Case":3,"Dr""");
        Assert.That(Run(config).Error, Does.Contain("7 of 20 runs are done"));
        Assert.That(Files("out"), Is.EquivalentTo(Files("whole")));
    }

    [Test]
    public void AChangedInputStartsAfresh()
    {
        string config = Config(Grid);
        Interrupt(config);
        Folder.Write("truth.csv", string.Join('\n', Enumerable.Range(1, 12)));
        Succeed(config, "whole");
        Assert.That(Run(config).Error, Does.Contain("starts afresh"));
        Assert.That(Read("out/runs.csv"), Is.EqualTo(Read("whole/runs.csv")));
    }

    [Test]
    public void SharesMadeApartMergeIntoTheSameResults()
    {
        string config = Config(Grid);
        Succeed(config, "whole");
        List<RunRecord> records = [];
        foreach (RunKey[] share in Plan(config).Runs.Chunk(7).Reverse())
        {
            StudyRunner.Run(Plan(config), share, records.Add, CancellationToken.None);
        }

        StudyFiles.Write(new StudyResult(Plan(config), "study", [.. records, records[0]], CancellationToken.None), Folder["out"]);
        Assert.That(Files("out"), Is.EquivalentTo(Files("whole")));
    }

    [Test]
    public void FailedRunsAreRecordedAndTheRestGoOn()
    {
        string plugin = PluginBuilder.Build(
            Folder["Broken.dll"],
            PluginBuilder.Estimator("broken", "Fail()", """static double Fail() => throw new System.Exception("No luck");"""));
        string config = Config(""" "Draws": 2, "Sweep": { "Estimator": ["broken", "gcv"] } """);
        var result = Run(config, "out", "--json", "--plugins", plugin).Json;
        Assert.That(((string)result["status"], (int)result["runs"], (int)result["failed"]), Is.EqualTo(("doneWithFailures", 2, 2)));
        Assert.That(Read("out/runs.csv"), Does.Match("broken,1,failed,.*No luck"));

        Outcome none = Run(config, "none", "--estimator", "broken", "--plugins", plugin);
        Assert.That(none.ExitCode, Is.Not.Zero);
        Assert.That(none.Error, Does.Match("Every run failed.*No luck"));
    }

    [Test]
    public void FieldDataAreSolvedOnceAndComparedByEye()
    {
        Folder.Write("d.csv", "9\n14\n22\n31\n35\n38\n37\n36\n30\n23\n15\n8");
        Succeed(Config(Grid, """ "Problem": { "Name": "matrix", "Matrix": "G.csv", "Data": "d.csv", "Sigma": 1 } """));
        Assert.That(Summary(4)[1..], Is.EqualTo(["0.01,upre,1,", "0.01,gcv,1,", "0.1,upre,1,", "0.1,gcv,1,"]));
        Assert.That(Read("out/report.html"), Does.Contain("Models side by side").And.Not.Contain("Relative error"));
    }

    [Test]
    public void LabelsStayTextEverywhere()
    {
        Outcome outcome = Run(Config("""
            "Draws": 2, "Sweep": { "Estimator": ["upre", { "Name": "gcv", "Label": "=<i>[red]|\\input{x}%,\"\u001b" }] }
            """));
        using (Assert.EnterMultipleScope())
        {
            Assert.That(outcome.Output, Does.Contain("=<i>[red]|").And.Not.Contain('\u001b'));
            Assert.That(Read("out/summary.csv"), Does.Contain("\n\"'=<i>[red]|\\input{x}%,\"\""));
            Assert.That(Read("out/report.html"), Does.Contain("=&lt;i&gt;[red]").And.Not.Contain("<i>"));
            Assert.That(Read("out/tables.md"), Does.Contain(@"=\<i\>\[red\]\|\\input{x}%"));
            Assert.That(Read("out/tables.tex"), Does.Contain(@"\textbackslash{}input\{x\}\%").And.Not.Contain(@"\input"));
        }
    }

    [Test]
    public void A_journal_is_taken_up_after_its_folder_is_moved()
    {
        Interrupt(Config("\"Draws\": 12"));
        using var elsewhere = new Scratch();
        Directory.Move(Folder.Folder, elsewhere["moved"]);
        Directory.CreateDirectory(Folder.Folder);
        List<int> counts = [];

        Study.Run(Plan(elsewhere["moved/study.json"]), "study", elsewhere["moved/out"], _ => { }, (done, _) => counts.Add(done), default);

        Assert.That(counts, Is.Not.Empty.And.All.AtLeast(7));
        Assert.That(Repository.Column(elsewhere["moved/out/times.csv"], "seconds"), Has.Length.EqualTo(12).And.All.Positive);
    }

    [Test]
    public void No_fixed_alpha_beats_the_ideal_one()
    {
        const string Smooth = Synthetic + """, "Stabilizer": "tikhonov", "Noise": { "OfMax": 0.02 } """;
        IEnumerable<double> alphas = Enumerable.Range(-60, 80).Select(step => Math.Pow(10, step / 20.0));
        Succeed(Config($$""" "Sweep": { "Estimator:Alpha": {{System.Text.Json.JsonSerializer.Serialize(alphas)}} } """, Smooth), "all");
        Succeed(Config(""" "Sweep": { "Estimator": ["ideal", "gcv"] } """, Smooth));

        double least = Repository.Column(Folder["all/runs.csv"], "error").Min();
        Assert.That(Repository.Column(Folder["out/runs.csv"], "error")[0], Is.InRange(0.98 * least, 1.0001 * least));
        Assert.That(Read("out/report.html"), Does.Contain("does not compete"));
    }

    private static StudyPlan Plan(string config)
    {
        Settings settings = ConfigFile.Read(config).With(Settings.From([new("Study:Threads", "1")], "the test"));
        return new StudyPlan(settings, new PluginSource(new Chi2Options()), settings);
    }

    /// <summary>Stops a study after seven runs, and gives the path of its journal.</summary>
    private string Interrupt(string config)
    {
        using var stop = new CancellationTokenSource();
        void Count(int done, int total)
        {
            if (done == 7)
            {
                stop.Cancel();
            }
        }

        Assert.Catch<OperationCanceledException>(() => Study.Run(Plan(config), "study", Folder["out"], Assert.Fail, Count, stop.Token));
        return Directory.GetFiles(Folder["out"]).Single();
    }
}
