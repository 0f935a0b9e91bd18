using Chi2Plugins.Engine;
using static System.FormattableString;

namespace Chi2Plugins.Tests.Learning;

/// <summary>Surveys whose right answers are known from how they were made. The simulator made none of them.</summary>
[Inversions]
public class LearnedPriorTests
{
    private static readonly string[] Learned = ["--stabilizer", "learned"];
    private static readonly string[] Field =
        ["Problem:Field=55000", "Problem:Inclination=65", "Problem:Declination=0", "Problem:Height=60"];

    /// <summary>0.05 SI lies east of x = 300 from 80 m down, and a plug of 0.08 SI under (−700, 0).</summary>
    [Test]
    public void A_terrane_runs_on_beyond_the_survey()
    {
        InversionResult result = Invert("magnetic-contact/tmi.csv", Field);
        double Mean(double west, double east, double reach) => MeanIn(result, (west, east), (-reach, reach), (-380, -130));

        double host = Mean(-300, 100, reach: 1000);
        Assert.That(Mean(500, 1200, reach: 1000) - host, Is.EqualTo(0.05).Within(30).Percent);
        Assert.That(Mean(-820, -580, reach: 120) - host, Is.EqualTo(0.08).Within(40).Percent);
    }

    /// <summary>The dikes dip 60° east, and their tops lie 40 m down.</summary>
    [Test]
    public void Five_dikes_go_on_along_their_strike()
    {
        InversionResult result = Invert("dike-swarm/tmi.csv", Field);
        double Along(double x, double south) => MeanIn(result, (x - 60, x + 60), (south, south + 500), (-200, -60));

        foreach (double top in new[] { -1150, -600, -150, 450, 1000 })
        {
            double[] excess = [.. new[] { -1000, -250, 500 }.Select(south => Along(top + 50, south) - Along(top + 280, south))];
            Assert.That(excess, Has.All.InRange(0.005, 0.03), "The true mean over that width is 0.02, and the model is blurred");
            Assert.That(excess, Has.All.EqualTo(excess.Average()).Within(30).Percent);
        }
    }

    /// <summary>A slab of 0.2 g/cc lies east of x = 0, and ore of 1 g/cc under (−700, 0), from 100 to 250 m down.</summary>
    [Test]
    public void Ore_beside_a_fault_is_the_densest_rock()
    {
        InversionResult result = Invert("fault-step/gravity.csv");
        (Mesh mesh, double[] model) = (result.Problem.Mesh, result.Solution.Model);
        int peak = Array.IndexOf(model, model.Max());
        double Side(double west) => MeanIn(result, (west, west + 600), (400, 1000), (-800, -250));

        Assert.That(new[] { mesh.Centre(peak, 0), mesh.Centre(peak, 1), mesh.Centre(peak, 2) }, Is.EqualTo([-700, 0, -175]).Within(100));
        Assert.That(Side(400) - Side(-1000), Is.EqualTo(0.2).Within(50).Percent);
    }

    [TestCase("constant-changes-model", "zero.csv", "minus40.csv", "")]
    [TestCase("level-halves-depth", "no-level.csv", "level-20.csv", "--field 55000 60 10 --height 40")]
    public void A_constant_leaves_the_model_alone(string folder, string plain, string raised, string flags)
    {
        double[] Model(string file) =>
            CaseRun.Of(folder, [file, .. Learned, .. Words(flags)]).Model;

        Assert.That(Cases.RelativeError(Model(raised), Model(plain)), Is.LessThan(0.02));
    }

    [Test]
    public void The_order_of_the_rows_leaves_the_model_alone()
    {
        using var scratch = new Scratch();
        string file = Repository.Reference("cases/constant-changes-model/zero.csv");
        string[] lines = File.ReadAllLines(file);
        new Random(1).Shuffle(lines.AsSpan(1));

        double[] shuffled = CaseRun.Of("", [scratch.Write("shuffled.csv", string.Join('\n', lines)).FullName, .. Learned]).Model;

        Assert.That(Cases.RelativeError(shuffled, CaseRun.Of("", [file, .. Learned]).Model), Is.LessThan(0.02));
    }

    [Test]
    public void Noise_alone_shows_no_body([Range(1, 2)] int seed)
    {
        using var scratch = new Scratch();
        IEnumerable<string> rows =
            Cases.Gaussian(400, new Random(seed)).Select((noise, i) => Invariant($"{50 * (i % 20)},{50 * (i / 20)},0,{noise / 50}"));

        var run = CaseRun.Of("", [scratch.Write("noise.csv", string.Join('\n', rows.Prepend("x,y,z,gravity"))).FullName, .. Learned]);

        Assert.That(run.Codes, Has.Member("no-signal"));
        Assert.That(run.Result["bodies"].AsArray(), Is.Empty);
    }

    [Test]
    public void The_model_fits_the_data_within_bounds()
    {
        var run = CaseRun.Of("", [Repository.Example("map.csv"), .. Learned, "--bounds", "0", "1"]);

        Assert.That(run.Model, Has.All.InRange(0, 1));
        Assert.That((double)run.Result["misfitPerDatum"], Is.LessThan(1.3));
    }

    [TestCase("profile.csv", "", "serves a map")]
    [TestCase("map.csv", "--pipeline errors", "the stage 'prior'")]
    public void What_it_cannot_serve_is_refused(string example, string flags, string words)
    {
        using var scratch = new Scratch();

        Outcome outcome = Chi2.Run(["invert", Repository.Example(example), .. Learned, .. Words(flags), "--out", scratch.Folder]);

        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(words));
    }

    private static string[] Words(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static InversionResult Invert(string file, params string[] settings) =>
        Cases.Draws(1, [$"Problem:Data={Repository.Reference($"cases/{file}")}", "Stabilizer:Name=learned", .. settings])[0];

    private static double MeanIn(InversionResult result, params (double From, double To)[] box)
    {
        Mesh mesh = result.Problem.Mesh;
        bool IsInside(int cell) =>
            box.Select((side, axis) => mesh.Centre(cell, axis) >= side.From && mesh.Centre(cell, axis) <= side.To).All(x => x);
        return result.Solution.Model.Where((_, cell) => IsInside(cell)).Average();
    }
}
