namespace Chi2Plugins.Tests.Solver;

/// <summary>Surveys as they come, whose right answers are known from how they were made.</summary>
[Inversions]
public class UntidyCaseTests
{
    private static readonly string[] Basin = ["--problem", "basin2d", "--contrast", "-0.4"];

    [Test]
    public void A_Bouguer_level_is_found_and_the_body_is_dense()
    {
        var run = CaseRun.Of("bouguer-level", "survey.csv", "--sigma", "0.1");

        Assert.That(run.Columns["regional"], Has.All.EqualTo(-180).Within(0.2));
        Assert.That((double)run.Body["peak"], Is.Positive);
        Assert.That(Distance(run, 10_000, 10_000), Is.LessThan(200));
        Assert.That((double)run.Result["weights"]["white"], Is.EqualTo(0.1), "A given σ is the white part");
        Assert.That(run.Codes, Is.Empty);
    }

    [Test]
    public void Without_a_regional_field_that_level_gives_rock_that_is_called_impossible()
    {
        var run = CaseRun.Of("bouguer-level", "survey.csv", "--sigma", "0.1", "--regional", "none", "--set", "Errors:Infer=false");

        Assert.That(run.Columns.Keys, Has.No.Member("regional"));
        Assert.That(run.Codes, Has.Member("contrast-too-large"));
    }

    [Test]
    public void A_magnetic_level_leaves_no_ghost()
    {
        var run = CaseRun.Of("magnetic-level", "survey.csv", "--field", "51900", "-53.1", "6.7", "--height", "80", "--sigma", "5");

        Assert.That(run.Columns["regional"], Has.All.EqualTo(400).Within(10));
        Assert.That(run.Result["bodies"].AsArray(), Has.Count.EqualTo(1));
        Assert.That(Distance(run, 2000, 2000), Is.LessThan(50));
        Assert.That(run.Codes, Is.EqualTo(["demagnetization"]), "The sphere has 1 SI");
    }

    [Test]
    public void Noise_that_gridding_has_smoothed_is_not_fitted()
    {
        var run = CaseRun.Of("filtered-noise", "survey.csv");
        double Size(string term) => (double)run.Result["weights"][term];

        Assert.That(double.Hypot(Size("white"), Size("correlated")), Is.EqualTo(0.074).Within(25).Percent);
        Assert.That(run.Result["bodies"].AsArray(), Has.Count.EqualTo(1));
        Assert.That(Distance(run, 1000, 1000), Is.LessThan(50));
        Assert.That((double)run.Body["excess"], Is.EqualTo(0.4 * 500 * 400 * 250).Within(30).Percent);
        Assert.That(run.Model.Min(), Is.GreaterThan(-0.1 * run.Model.Max()), "Noise that was fitted would be of both signs");
        Assert.That(run.Columns.Keys, Has.Member("correlated"));
        Assert.That(run.Report, Does.Contain("Found with the model").And.Contain("errors.svg"));
    }

    [Test]
    public void A_known_contrast_is_kept_and_a_bound_that_is_set_aside_is_named([Values("--contrast 0.1", "--bounds 0 0.1")] string flags)
    {
        var known = CaseRun.Of("known-contrast", ["survey.csv", .. flags.Split(' ')]);
        var bounded = CaseRun.Of("known-contrast", "survey.csv", "--bounds", "0", "1");

        Assert.That((double)known.Body["peak"], Is.InRange(0.075, 0.1));
        Assert.That((double)known.Body["top"], Is.EqualTo(-200).Within(50));
        Assert.That(known.Codes, Has.No.Member("loose-bound"));
        Assert.That(bounded.Codes, Has.Member("loose-bound"));
        Assert.That(bounded.Result["warnings"].ToJsonString(), Does.Not.Contain("--bounds"));
    }

    /// <summary>The noise was drawn at 0.03 mGal, and this draw of it has 0.0271.</summary>
    [TestCase]
    [TestCase("--bounds", "0", "0.4")]
    public void The_noise_on_a_short_profile_is_inferred(params string[] flags)
    {
        var run = CaseRun.Of("profile-noise-not-inferred", ["profile.csv", .. flags]);

        Assert.That((double)run.Result["inferredSigma"], Is.EqualTo(0.0271).Within(25).Percent);
        Assert.That(run.Codes, Is.EqualTo(["inferred-sigma"]));
    }

    /// <summary>A point mass with a peak of 1 mGal, or none, under noise of 0.015 mGal.</summary>
    [Test]
    public void A_regional_field_of_any_size_neither_hides_a_body_nor_makes_one([Values(0, 1)] int peak, [Values(1, 15)] int rise)
    {
        using var scratch = new Scratch();
        IEnumerable<string> rows = Cases.Gaussian(18 * 18, new Random(rise)).Select((noise, i) =>
        {
            (double x, double y) = (60 * (i % 18), 60 * (i / 18));
            double anomaly = peak * Math.Pow(1 + Math.Pow(double.Hypot(x - 500, y - 450) / 150, 2), -1.5);
            return FormattableString.Invariant($"{x},{y},0,{anomaly + (0.015 * noise) + (rise * (x - y) / 2000) - 30}");
        });
        var run = CaseRun.Of("", scratch.Write("survey.csv", string.Join('\n', rows.Prepend("x,y,z,gravity"))).FullName);

        Assert.That((double)run.Result["inferredSigma"], Is.InRange(0.015 / 1.5, 0.015 * 1.5));
        Assert.That(run.Result["bodies"].AsArray(), Has.Count.EqualTo(peak));
        Assert.That(run.Codes.Contains("no-signal"), Is.EqualTo(peak == 0));
    }

    /// <summary>A half ellipse of line masses, over half as wide as the profile, on a level and a slope.</summary>
    [Test]
    public void The_regional_field_does_not_bend_into_a_wide_body([Values(-0.25, 0.25)] double contrast, [Values(1, 2)] int seed)
    {
        using var scratch = new Scratch();
        (double X, double Z)[] masses =
        [
            .. from i in Enumerable.Range(-55, 111) from k in Enumerable.Range(0, 18)
            where double.Hypot(i / 55.0, k / 18.0) < 1
            select (10_000 + (100.0 * i), 400 + (100.0 * k)),
        ];
        IEnumerable<string> rows = Cases.Gaussian(61, new Random(seed)).Select((noise, i) =>
        {
            double x = i * 20_000 / 60.0;
            double anomaly = 2 * 6.6743e-3 * contrast * 1e4 * masses.Sum(mass => mass.Z / (Math.Pow(mass.X - x, 2) + (mass.Z * mass.Z)));
            return FormattableString.Invariant($"{x},{anomaly + (0.12 * noise) - 40 + (1e-4 * x)}");
        });
        var run = CaseRun.Of("", scratch.Write("survey.csv", string.Join('\n', rows.Prepend("x,gravity"))).FullName);

        Assert.That((double)run.Body["x"], Is.EqualTo(10_000).Within(500));
        Assert.That((double)run.Body["peak"] / contrast, Is.InRange(0.4, 1.6));
    }

    [Test]
    public void The_Weardale_granite_is_found_in_the_Bouguer_anomaly_itself()
    {
        var run = CaseRun.Of("", Repository.Shared("data/weardale/bott_bouguer.xg"), "--length-unit", "km");

        Assert.That((double)run.Body["peak"], Is.EqualTo(-0.15).Within(0.05));
        Assert.That((double)run.Body["x"], Is.EqualTo(20_800).Within(2000));
        Assert.That(run.Codes, Has.No.Member("maybe-basin"));
    }

    [Test]
    public void The_edge_of_a_basin_is_no_outlier() =>
        Assert.That(CaseRun.Of("basin-edge-named-outlier", ["basin.csv", .. Basin]).Codes, Is.Empty);

    [Test]
    public void A_basins_level_is_kept_by_its_highest_data()
    {
        var run = CaseRun.Of("basin-level-unknown", ["offset.csv", .. Basin]);

        Assert.That(run.Model.Max(), Is.EqualTo(1200).Within(3).Percent);
        Assert.That(run.Codes, Is.EqualTo(["level-unknown"]));
    }

    [Test]
    public void A_level_that_the_data_cannot_fix_widens_the_band_until_a_well_does()
    {
        using var scratch = new Scratch();
        string[] inside = ["inside.csv", .. Basin, "--regional", "0"];
        var alone = CaseRun.Of("basin-level-unknown", inside);
        var tied = CaseRun.Of("basin-level-unknown", [.. inside, "--wells", scratch.Write("wells.csv", "x,depth\n10000,1200\n").FullName]);

        Assert.That(1200, Is.InRange(alone.Columns["thinnest"].Max(), alone.Columns["thickest"].Min()));
        Assert.That(alone.Codes, Has.Member("level-unknown"));
        Assert.That(tied.Codes, Has.No.Member("level-unknown"));
    }

    [Test]
    public void The_noise_of_a_large_basin_is_what_its_mesh_can_fit()
    {
        var run = CaseRun.Of("basin-noise-inflated", "survey.csv", "--problem", "basin3d", "--contrast", "-0.4", "--cell", "3000");

        Assert.That((double)run.Result["inferredSigma"], Is.InRange(0.9 / 1.5, 0.9 * 1.5));
        Assert.That(run.Model.Max(), Is.EqualTo(4500).Within(1).Percent);
    }

    [Test]
    public void The_strongest_body_at_Osborne_is_the_mine()
    {
        var run = CaseRun.Of("", Repository.Shared("data/osborne/osborne-mine.csv"), "--field", "51900", "-53.1", "6.7", "--height", "80");

        Assert.That(Distance(run, 456_620, 7_556_570), Is.LessThan(1000));
        Assert.That((double)run.Body["depth"], Is.InRange(0, 100));
        Assert.That((double)run.Body["top"], Is.InRange(170, 300), "The sensor flew 80 m up, at some 350 m");
    }

    private static double Distance(CaseRun run, double x, double y) => double.Hypot((double)run.Body["x"] - x, (double)run.Body["y"] - y);
}
