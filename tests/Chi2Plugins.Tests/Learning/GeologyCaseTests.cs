using System.Text.Json.Nodes;

namespace Chi2Plugins.Tests.Learning;

/// <summary>Surveys whose right answers are known from how they were made. The simulator made none of them.</summary>
[Inversions]
public class GeologyCaseTests
{
    private const string Flown = "tmi.csv --field 55000 65 0 --height 60";

    /// <summary>0.05 SI lies east of x = 300 from 80 m down, and a plug of 0.08 SI under (−700, 0).</summary>
    [Test]
    public void A_terrane_runs_on_beyond_the_survey()
    {
        CaseRun run = Invert("magnetic-contact", Flown);
        double Mean(double west, double east, double reach) => run.MeanIn((west, east), (-reach, reach), (-380, -130));

        double host = Mean(-300, 100, reach: 1000);
        Assert.That(Mean(500, 1200, reach: 1000) - host, Is.EqualTo(0.05).Within(30).Percent);
        Assert.That(Mean(-820, -580, reach: 120) - host, Is.EqualTo(0.08).Within(40).Percent);
        Assert.That(Values(run.Result["bodies"], "x"), Is.EqualTo([-700]).Within(50));
        Assert.That(Values(run.Result["openBodies"], "x"), Has.Exactly(1).Items.And.All.GreaterThan(300));
        Assert.That(run.Codes, Has.No.Member("remanence"));
    }

    /// <summary>The dikes dip 60° east, and their tops lie 40 m down.</summary>
    [Test]
    public void Five_dikes_go_on_along_their_strike()
    {
        CaseRun run = Invert("dike-swarm", Flown);
        double Along(double x, double south) => run.MeanIn((x - 60, x + 60), (south, south + 500), (-200, -60));

        foreach (double top in new[] { -1150, -600, -150, 450, 1000 })
        {
            double[] excess = [.. new[] { -1000, -250, 500 }.Select(south => Along(top + 50, south) - Along(top + 280, south))];
            Assert.That(excess, Has.All.InRange(0.005, 0.03), "The true mean over that width is 0.02, and the model is blurred");
            Assert.That(excess, Has.All.EqualTo(excess.Average()).Within(30).Percent);
        }

        Assert.That(run.Codes, Has.No.Member("remanence"));
    }

    /// <summary>A slab of 0.2 g/cc lies east of x = 0, and ore of 1 g/cc under (−700, 0), from 100 to 250 m down.</summary>
    [Test]
    public void Ore_beside_a_fault_is_the_one_closed_body()
    {
        CaseRun run = Invert("fault-step", "gravity.csv");
        double Side(double west) => run.MeanIn((west, west + 600), (400, 1000), (-800, -250));

        Assert.That(run.Result["bodies"].AsArray(), Has.Count.EqualTo(1));
        Assert.That(new[] { "x", "y", "z" }.Select(axis => (double)run.Body[axis]), Is.EqualTo([-700, 0, -175]).Within(100));
        Assert.That(Side(400) - Side(-1000), Is.EqualTo(0.2).Within(50).Percent);
    }

    /// <summary>Basement of 0.25 g/cc rises eastwards from 2,000 m to 300 m, along a profile of 15 km.</summary>
    [TestCase("profile.csv")]
    [TestCase("profile.csv --contrast 0.25")]
    public void A_rising_basement_reaches_the_end_of_the_line(string arguments)
    {
        CaseRun run = Invert("basement-rise-ghost", arguments);
        JsonNode strongest = run.Result["openBodies"][0];

        Assert.That((double)strongest["peak"], Is.EqualTo(0.25).Within(50).Percent);
        Assert.That((double)strongest["x"], Is.GreaterThan(10_000));
        Assert.That(run.Result["bodies"].AsArray(), Is.Empty);
    }

    /// <summary>A block of 1.2 g/cc and 7.2 Mt lies from 200 to 350 m down.</summary>
    [TestCase("gravity.csv", 75)]
    [TestCase("gravity.csv --contrast 1.2", 50)]
    [TestCase("gravity.csv --fixed hole-clean.csv", 50)]
    public void A_buried_block_keeps_its_depth(string arguments, double tolerance)
    {
        JsonNode body = Invert("buried-top-too-shallow", arguments).Body;

        Assert.That((double)body["depth"], Is.EqualTo(200).Within(tolerance));
        Assert.That(-200, Is.InRange((double)body["topRange"][0], (double)body["topRange"][1]));
        Assert.That((double)body["excess"], Is.EqualTo(7.2e6).Within(25).Percent);
    }

    [Test]
    public void A_log_in_absolute_density_is_named_before_the_solve()
    {
        string Case(string file) => Repository.Reference($"cases/buried-top-too-shallow/{file}");

        Outcome outcome = Chi2.Run(["invert", Case("gravity.csv"), "--fixed", Case("hole-absolute.csv"), "--dry-run"]);

        Assert.That(outcome.Output + outcome.Error, Does.Contain("The fixed values look like densities"));
    }

    /// <summary>The granite's flat roof lies 400 m down.</summary>
    [Test]
    public void The_range_of_a_wide_plutons_top_holds_its_roof()
    {
        JsonNode body = Invert("wide-pluton-too-deep", "profile.csv").Body;

        Assert.That((double)body["peak"], Is.EqualTo(-0.15).Within(40).Percent);
        Assert.That((double)body["depth"], Is.LessThan(1000));
        Assert.That(-400, Is.InRange((double)body["topRange"][0], (double)body["topRange"][1]));
    }

    [TestCase("constant-changes-model", "zero.csv", "minus40.csv", "")]
    [TestCase("level-halves-depth", "no-level.csv", "level-20.csv", " --field 55000 60 10 --height 40")]
    public void A_constant_leaves_the_model_alone(string folder, string plain, string raised, string flags)
    {
        CaseRun first = Invert(folder, plain + flags), second = Invert(folder, raised + flags);

        Assert.That(Cases.RelativeError(second.Model, first.Model), Is.LessThan(0.02));
        Assert.That(second.Codes, Has.No.Member("remanence"));
    }

    /// <summary>A trough of −0.3 g/cc lies from y = 4,000 to 7,000, and from 1 to 3 km down.</summary>
    [Test]
    public void A_trough_along_the_rows_is_no_offset_of_lines()
    {
        CaseRun rows = Invert("trough-along-rows", "by-rows.csv"), columns = Invert("trough-along-rows", "by-columns.csv");
        double Mean(double south) => rows.MeanIn((0, 9600), (south, south + 1400), (-2800, -1200));

        Assert.That(Mean(4800) - Mean(8200), Is.EqualTo(-0.3).Within(40).Percent);
        Assert.That(Cases.RelativeError(rows.Model, columns.Model), Is.LessThan(0.02));
    }

    /// <summary>The lines have offsets of 6 nT, and no reading is bad.</summary>
    [Test]
    public void Readings_at_crossovers_are_not_named() =>
        Assert.That(Invert("crossovers-named-outliers", "ties.xyz --field 50000 60 5").Codes, Has.No.Member("outliers"));

    /// <summary>Four readings of a total field are 0, and the body has 1,800 SI m³.</summary>
    [Test]
    public void Dummies_are_named_and_shape_nothing()
    {
        CaseRun run = Invert("drone-dropouts", "flight.csv --field 50000 65 3");

        Assert.That(run.Columns["observed"].Where((_, row) => run.Columns["suspect"][row] != 0), Is.EqualTo(new double[4]));
        Assert.That((double)run.Body["excess"], Is.EqualTo(1800).Within(30).Percent);
        Assert.That(run.Codes, Has.No.Member("remanence"));
    }

    /// <summary>The odd and the even stations over 1,800 t/m, whose centre lies 25 m down. Their errors are stated rightly.</summary>
    [TestCase("first.csv infill.csv")]
    [TestCase("first0.csv infill0.csv")]
    public void Halves_of_a_profile_keep_their_errors(string files)
    {
        CaseRun run = Invert("joint-errors-inflated", files);

        Assert.That(run.Codes, Has.No.Member("understated-errors"));
        Assert.That((double)run.Body["excess"], Is.EqualTo(1800).Within(15).Percent);
        Assert.That((double)run.Body["z"], Is.EqualTo(-25).Within(6));
    }

    /// <summary>A mass of 2 Mt lies at (450, 500, 270), inside a hill that only one of the surveys covers.</summary>
    [TestCase("hill.csv plain.csv")]
    [TestCase("plain.csv hill.csv")]
    public void Surveys_side_by_side_each_give_their_own_ground(string files)
    {
        JsonNode body = Invert("joint-side-by-side-ground", files).Body;

        Assert.That(new[] { "x", "y", "z" }.Select(axis => (double)body[axis]), Is.EqualTo([450, 500, 270]).Within(50));
        Assert.That((double)body["excess"], Is.EqualTo(2e6).Within(25).Percent);
    }

    private static CaseRun Invert(string folder, string arguments) => CaseRun.Of(folder, arguments.Split(' '));

    private static double[] Values(JsonNode bodies, string key) => [.. bodies.AsArray().Select(body => (double)body[key])];
}
