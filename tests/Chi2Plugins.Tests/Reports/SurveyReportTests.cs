using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Chi2Plugins.Benchmarks;

namespace Chi2Plugins.Tests.Reports;

[Inversions]
public class SurveyReportTests
{
    private static readonly string Map = Path.Combine(Repository.Root, "examples", "map.csv");

    [Test]
    public void A_magnetic_report_leads_with_the_geology_and_states_what_was_assumed()
    {
        using var folder = new Scratch();
        new FieldSurvey("box", FieldKind.Magnetic, seed: 7, stations: 100).Prepare([]).Solve(0, null, default).Save(folder.Folder);
        string page = File.ReadAllText(folder["report.html"]);

        Assert.That(Regex.Matches(page, "<h2>(.*?)</h2>").Select(match => match.Groups[1].Value).Take(6),
            Is.EqualTo(["Bodies", "Model", "Fit", "Found with the model", "What was used", "The solver"]));
        Assert.That(page, Does.Contain("RMS residual (nT)").And.Contain("48000 nT, inclination").And.Contain("m above the ground")
            .And.Contain("positive downwards").And.Contain("say little about depth").And.Contain("Problem:DepthExponent"));
        Assert.That(page, Does.Not.Contain("Noise:Seed").And.Not.Contain("Regional:Method").And.Not.Contain("NoiseFloor"));
    }

    [Test]
    public void The_user_can_place_the_sections_and_the_slices()
    {
        using var folder = new Scratch();
        JsonNode body = Chi2.Run("invert", Map, "--grid", "10x10x5", "--extent", "0", "1000", "--depth", "500", "--section", "150", "850",
            "--set", "Report:Elevations=-50,-250", "--json", "--out", folder.Folder).Json["bodies"][0];
        string page = File.ReadAllText(folder["report.html"]);

        Assert.That((double)body["x"], Is.GreaterThan(200));
        Assert.That(page, Does.Contain("where you asked").And.Contain("northing 850 m").And.Contain("easting 150 m"));
        Assert.That(Regex.Count(page, ">At elevation"), Is.EqualTo(2));
    }

    [Test]
    public void A_section_outside_the_mesh_is_refused()
    {
        using var folder = new Scratch();
        Outcome outcome = Chi2.Run("invert", Map, "--section", "1e6", "0", "--out", folder.Folder);
        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain("Report:Easting").And.Contain("outside the mesh"));
    }

    [Test]
    public void The_curve_of_alpha_is_a_table_whose_least_value_is_at_the_chosen_alpha()
    {
        using var folder = new Scratch();
        JsonNode result = Chi2.Run("invert", "--problem", "phillips", "--estimator", "upre", "--json", "--out", folder.Folder).Json;
        double[] Column(string name) => Repository.Column(folder["alpha.csv"], name);

        Assert.That(Column("criterion").Zip(Column("alpha")).Min().Second, Is.EqualTo((double)result["alpha"]).Within(15).Percent);
        Assert.That(Column("misfit"), Is.Ordered);
    }
}
