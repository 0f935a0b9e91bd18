namespace Chi2Plugins.Tests;

[Units]
internal sealed class SweepTests : StudyFixture
{
    private const string TwoAxes = """ "Draws": 3, "Sweep": { "Estimator": ["upre", "gcv"], "Stabilizer:Order": [0, 2] } """;

    [Test]
    public void CasesAreTheProductOfTheAxesInOrder()
    {
        Succeed(Config(TwoAxes));
        Assert.That(Summary(3), Is.EqualTo(["Stabilizer:Order,estimator,runs", "0,upre,3", "2,upre,3", "0,gcv,3", "2,gcv,3"]));
    }

    [TestCase("--set Study:Sweep:Estimator=mdp,chi2 --set Study:Draws=2", "0,mdp,2 2,mdp,2 0,chi2,2 2,chi2,2")]
    [TestCase("--estimator mdp", "0,mdp,3 2,mdp,3")]
    [TestCase("--order 1", "1,upre,3 1,gcv,3")]
    [TestCase("--alpha 2", "0,Alpha=2,3 2,Alpha=2,3")]
    public void TheCommandLineReplacesAnAxis(string flags, string rows)
    {
        Succeed(Config(TwoAxes), "out", flags.Split(' '));
        Assert.That(Summary(3)[1..], Is.EqualTo(rows.Split(' ')));
    }

    [TestCase(""" "Sweep": { "Estimater": ["gcv"] } """, "Did you mean 'Estimator'?")]
    [TestCase(""" "Sweep": { "Estimater": [{ "Name": "gcv" }] } """, "Did you mean 'Estimator'?")]
    [TestCase(""" "Sweep": { "Body": [{ "Modle": { "Upper": 1 } }] } """, "Did you mean 'Model'?")]
    [TestCase(""" "Sweep": { "Estimator": ["gcv", "uper"] } """, "Did you mean 'upre'?")]
    [TestCase(""" "Sweep": { "Stabilizer:Ordr": [1] } """, "Did you mean 'Order'?")]
    [TestCase(""" "Sweep": ["gcv"] """, "names each of its axes")]
    [TestCase(""" "Sweep": { "Estimator": ["gcv"] }, "Compare": "Noise" """, "no axis 'Noise'")]
    [TestCase(""" "Draw": 3 """, "Did you mean 'Draws'?")]
    [TestCase(""" "Draws": 0 """, "out of range")]
    public void MistakesAreRefusedBeforeAnyWork(string study, string message)
    {
        Outcome outcome = Run(Config(study));
        Assert.That(outcome.Error, Does.Contain(message));
        Assert.That((outcome.ExitCode, Path.Exists(Folder["out"])), Is.EqualTo((2, false)));
    }

    [Test]
    public void TheWrittenConfigurationRepeatsTheStudyFromAnotherFolder()
    {
        Folder.Write("flat.csv", string.Join('\n', Enumerable.Repeat(3, 12)));
        Succeed(Config("""
            "Draws": 2, "Compare": "Body", "Sweep": {
              "Body": [{ "Label": "arch" }, { "Problem": { "Truth": "flat.csv" }, "Model": { "Upper": 4 } }],
              "Noise:OfMax": [0.010, null], "Estimator": ["upre", { "Name": "chi2", "Theta": 0.9 }] }
            """));
        Succeed(Folder.Write("elsewhere/study.json", Read("out/config.json")).FullName, "again");
        Assert.That(Files("again"), Is.EquivalentTo(Files("out")));
    }
}
