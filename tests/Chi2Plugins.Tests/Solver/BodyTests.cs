using System.Text.Json.Nodes;
using Chi2Plugins.Benchmarks;
using Chi2Plugins.Engine;
using Chi2Plugins.Geophysics;
using Chi2Plugins.Interpreters;

namespace Chi2Plugins.Tests.Solver;

[Inversions]
public class BodyTests
{
    private static readonly KeyValuePair<string, string> Focused = new("Stabilizer:Name", "bodies");

    [Test]
    public void Blocks_are_measured_and_ranked_by_their_anomalies()
    {
        var mesh = new Mesh([Axis.Uniform(new("x"), 0, 400, 40), Axis.Uniform(new("z"), 0, -100, 10)]);
        double[] x = [.. Enumerable.Range(0, 40).Select(i => 5.0 + (10 * i))];
        double[] model = [.. Enumerable.Range(0, mesh.Count).Select(cell => (mesh.Position(cell, 0), mesh.Position(cell, 1)) switch
        {
            ( >= 10 and < 16, >= 1 and < 4) => -0.3,
            ( >= 10 and < 16, 4) => -0.1,
            ( >= 30 and < 32, 9) => 1,
            ( >= 20 and < 23, 0) => 0.4,
            _ => 0.0,
        })];
        double[] z = new double[40];
        var problem =
            new ProblemDefinition { Operator = RectangleKernel.Assemble(mesh, x, z, default), Mesh = mesh, Data = x, Stations = [x, z] };

        BuriedBody[] bodies = BodyFinder.Find(problem, model);

        Assert.That(bodies.Select(body => body.Peak), Is.EqualTo([-0.3, 0.4, 1]));
        Assert.That((double[])[.. bodies[0].Centre, bodies[0].Top, bodies[0].Base, bodies[0].Excess],
            Is.EqualTo((double[])[130, -25, -10, -40, -600]).Within(1e-9));
    }

    [TestCase(0.45, 2)]
    [TestCase(0.6, 1)]
    public void Two_peaks_are_one_body_unless_the_saddle_falls_below_half_the_lower(double saddle, int count)
    {
        var mesh = new Mesh([Axis.Uniform(new("x"), 0, 5, 5), Axis.Uniform(new("z"), 0, -1, 1)]);
        Assert.That(BodyFinder.Segment(mesh, [2, 1.5, saddle, 0.8, 1]).Count(), Is.EqualTo(count));
    }

    [Test]
    public void A_focused_model_without_bounds_has_the_signs_of_its_bodies(
        [Values("box", "dome", "opposites")] string family, [Values("Profile", "Gravity", "Magnetic")] string kindName)
    {
        FieldKind kind = Enum.Parse<FieldKind>(kindName);
        var survey = new FieldSurvey(family, kind, seed: 7, stations: kind == FieldKind.Profile ? 50 : 200);
        InversionResult result = survey.Induced().Prepare([Focused]).Solve(0, null, default);

        static int[] Signs(double[] model) => [.. model.Select(Math.Sign).Where(sign => sign != 0).Distinct().Order()];
        Assert.That(Signs(result.Solution.Model), Is.EqualTo(Signs(survey.Truth)));
        Assert.That(survey.Error(result.Problem.Mesh, result.Solution.Model), Is.LessThan(0.95));
        Assert.That(result.Findings.Any(finding => finding.Code == "remanence"),
            Is.EqualTo(kind == FieldKind.Magnetic && family == "opposites"));
    }

    [Test]
    public void A_reversed_body_is_not_mimicked_by_positive_ones()
    {
        foreach (int seed in Enumerable.Range(1, 20))
        {
            var survey = new FieldSurvey("opposites", FieldKind.MagneticProfile, seed, stations: 50);
            InversionResult result = survey.Induced().Prepare([Focused]).Solve(0, null, default);

            Assert.That(result.Solution.Model, Has.Some.Negative.And.Some.Positive, $"Seed {seed}");
            Assert.That(survey.Error(result.Problem.Mesh, result.Solution.Model), Is.LessThan(0.95), $"Seed {seed}");
        }
    }

    [Test]
    public void A_weak_body_of_the_other_sign_is_kept()
    {
        using var folder = new Scratch();
        FileInfo bodies = folder.Write("b.csv", "left,right,top,bottom,value\n100,160,-10,-40,1\n380,410,-10,-30,-0.25");
        InversionResult result = Cases.Draws(
            1, "Problem:Name=gravity2d", $"Problem:Stations={Repository.Root}/examples/bodies/stations.csv", $"Problem:Bodies={bodies}")[0];

        Assert.That(result.Solution.MisfitPerDatum, Is.LessThan(1.3));
        Assert.That(result.Bodies().Single(body => body.Peak < 0).Centre[0], Is.EqualTo(395).Within(15));
    }

    [Test]
    public void A_reversed_body_is_found_and_put_down_to_remanence()
    {
        var survey = new FieldSurvey("box", FieldKind.Magnetic, seed: 7, stations: 200);
        PreparedInversion inversion = survey.Induced().Prepare([Focused]);
        InversionResult result = Cases.Negated(inversion).Solve(0, null, default);

        Assert.That(result.Solution.Model.Max(), Is.Zero);
        Assert.That(result.Findings.Select(finding => finding.Code), Has.Member("remanence"));
    }

    /// <summary>The block has 0.5 g/cc, and lies from 420 to 580 m along the line and from 60 to 160 m down.</summary>
    [Test]
    public void An_appraisal_brackets_the_true_depth_with_models_that_fit()
    {
        using var folder = new Scratch();
        JsonNode body =
            Chi2.Run("invert", Repository.Reference("cases/one-bad-reading/clean.csv"), "--appraise", "--json", "--out", folder.Folder)
            .Json["bodies"][0];

        Assert.That(-110, Is.InRange((double)body["zRange"][0], (double)body["zRange"][1]));
        Assert.That(-60, Is.InRange((double)body["topRange"][0], (double)body["topRange"][1]));
        Assert.That((double)body["excess"], Is.EqualTo(0.5 * 160 * 100).Within(10).Percent);
        string page = System.Net.WebUtility.HtmlDecode(File.ReadAllText(folder["report.html"]));
        Assert.That(page, Does.Match(@"Shallower, χ²/m (0|1\.[0-3])").And.Match(@"Deeper, χ²/m (0|1\.[0-3])"), "Chance gives 1.4");
        Assert.That(File.ReadLines(folder["model.csv"]).First(), Does.EndWith("shallow,deep"));
    }

    [Test]
    public void Interpolating_a_profile_adds_no_information()
    {
        using var folder = new Scratch();
        string file = Repository.Reference("cases/one-bad-reading/clean.csv");
        (double[] x, double[] g) = (Repository.Column(file, "x"), Repository.Column(file, "gravity"));
        var curve = MathNet.Numerics.Interpolate.CubicSpline(x, g);
        FileInfo dense = folder.Write("dense.csv", string.Join('\n', Enumerable.Range(0, 401)
            .Select(i => double.Lerp(x[0], x[^1], i / 400.0)).Select(at => FormattableString.Invariant($"{at},{curve.Interpolate(at)}"))
            .Prepend("x,gravity")));

        InversionResult Invert(params string[] settings) => Cases.Draws(1, ["Problem:Sigma=0.03", .. settings])[0];
        InversionResult result = Invert($"Problem:Data={dense}", "Stabilizer:Name=bodies", "Errors:Infer=false");

        BuriedBody first = Invert($"Problem:Data={file}").Bodies().Single(), again = Invert($"Problem:Data={dense}").Bodies().Single();
        Assert.That((double[])[.. again.Centre, again.Excess], Is.EqualTo((double[])[.. first.Centre, first.Excess]).Within(20).Percent);
        Assert.That(result.Bodies(), Has.Length.EqualTo(1));
        Assert.That(result.Solution.MisfitPerDatum, Is.InRange(0.5, 1));
        Assert.That(result.Findings.Select(finding => finding.Code), Has.Member("correlated-residuals"));
    }
}
