using System.Text.Json.Nodes;
using Chi2Plugins.Benchmarks;
using Chi2Plugins.Estimators;
using Chi2Plugins.Interpreters;
using Chi2Plugins.Misfits;
using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Solver;

[Inversions]
public class BadReadingTests
{
    [Test]
    public void A_spike_is_named_under_any_misfit([Values("l2", "huber")] string misfit)
    {
        JsonNode[] findings = [.. Invert("spike.csv", misfit)["findings"].AsArray()];
        Assert.That((string)findings[0]["code"], Is.EqualTo("outliers"));
        Assert.That((string)findings[0]["message"], Does.StartWith("One reading").And.Contain("line 12 at 250 by +6"));
    }

    [Test]
    public void Huber_finds_the_body_that_the_clean_data_give()
    {
        JsonNode clean = Invert("clean.csv", "l2"), spiked = Invert("spike.csv", "huber");
        Assert.That(clean["findings"].AsArray(), Is.Empty);
        Assert.That(spiked["bodies"].AsArray(), Has.Count.EqualTo(1));
        Assert.That((double)spiked["bodies"][0]["x"], Is.EqualTo(500).Within(10));
        Assert.That((double)spiked["bodies"][0]["z"], Is.EqualTo(-110).Within(15));
        Assert.That((double)spiked["bodies"][0]["peak"], Is.EqualTo((double)clean["bodies"][0]["peak"]).Within(10).Percent);
    }

    [Test]
    public void A_station_is_called_by_its_label()
    {
        using var folder = new Scratch();
        string[] lines = File.ReadAllLines(Repository.Reference("cases/one-bad-reading/spike.csv"));
        FileInfo file = folder.Write("s.csv", string.Join('\n', lines.Select((line, i) => $"{(i == 0 ? "station" : $"N-{i}")},{line}")));

        Outcome outcome = Chi2.Run("invert", file.FullName, "--out", folder["out"]);

        Assert.That(outcome.Error, Does.Contain("station N-11 (line 12) at 250"));
        Assert.That(Repository.Column(folder["out/predicted.csv"], "suspect").Index().Where(each => each.Item != 0).Single().Index,
            Is.EqualTo(10));
    }

    [Test]
    public void Most_bad_readings_are_named_and_few_good_ones(
        [Values("Profile", "Gravity", "Magnetic")] string kindName, [Values] bool isSigmaKnown)
    {
        FieldKind kind = Enum.Parse<FieldKind>(kindName);
        (int named, int bad, int wronged, int good) = (0, 0, 0, 0);
        foreach (string family in FieldShapes.Families)
        {
            var survey = new FieldSurvey(family, kind, seed: 7, stations: kind == FieldKind.Profile ? 150 : 500);
            ProblemDefinition clean = survey.Prepare([new("Problem:Grid", kind == FieldKind.Profile ? "5x5" : "3x3x3")]).Sets[0].Definition;
            (ProblemDefinition spoilt, int[] moved) = FieldAccuracy.Spoil(clean, new Random(family.Length));
            double[] deviations = OutliersInterpreter.InField(isSigmaKnown ? spoilt : spoilt with { Sigma = null });
            (named, bad) = (named + moved.Count(i => deviations[i] != 0), bad + moved.Length);
            (wronged, good) = (wronged + deviations.Where((_, i) => !moved.Contains(i)).Count(each => each != 0), good + deviations.Length);
        }

        Assert.That(named, Is.AtLeast(0.9 * bad));
        Assert.That(wronged, Is.AtMost(0.001 * good));
    }

    /// <summary>At Huber's minimum the gradient vanishes, with each residual clipped at the threshold.</summary>
    [Test]
    public void Reweighting_reaches_the_minimum_of_Hubers_objective([Range(1, 4)] int seed)
    {
        var random = new Random(seed);
        Matrix<double> g = Cases.Gaussian(60, 8, random);
        Vector<double> d = (g * Cases.Gaussian(8, random)) + Cases.Gaussian(60, random)
            .MapIndexed((i, noise) => i % 10 == 0 ? 40 * noise : noise);
        var options = new SolverOptions { Tolerance = 1e-7, MaxIterations = 200 };
        SmallProblem request = Cases.Request(g, d, alpha: 2) with { Misfit = new HuberMisfit(), Options = options };

        Solution solution = Cases.Solve(request),
            large = Cases.Solve(request with { Options = options with { Path = PathChoice.Large } });

        var model = Vector<double>.Build.Dense(solution.Model);
        Vector<double> residual = d - (g * model), pull = g.TransposeThisAndMultiply(residual.Map(r => Math.Clamp(r, -1.345, 1.345)));
        Assert.That(Cases.RelativeError(pull, 4 * model), Is.LessThan(1e-3));
        Assert.That(Cases.RelativeError(large.Model, model), Is.LessThan(0.03), "The large path solves to 3%.");
        Assert.That(solution.WeightedResiduals, Is.EqualTo(residual.ToArray()).Within(1e-6));
    }

    [Test]
    public void Gross_errors_do_not_pass_for_noise_when_sigma_is_inferred()
    {
        var random = new Random(1);
        Matrix<double> g = Cases.Gaussian(200, 5, random);
        Vector<double> truth = Cases.Gaussian(5, random), d = (g * truth) + (0.01 * Cases.Gaussian(200, random));
        (d[3], d[77]) = (d[3] + 30, d[77] - 8);

        Solution solution = Cases.Solve(
            Cases.Request(g, d) with { Sigma = null, Estimator = new AutoEstimator(), Misfit = new HuberMisfit() });

        Assert.That(Cases.RelativeError(solution.Model, truth), Is.LessThan(0.003));
        Assert.That(
            OutliersInterpreter.InResiduals(solution.WeightedResiduals).Index().Where(each => each.Item != 0).Select(each => each.Index),
            Is.EqualTo([3, 77]));
    }

    [Test]
    public void Nearest_points_are_those_of_a_full_search([Values(1, 2, 3)] int axes, [Values(2, 300)] int count)
    {
        var random = new Random(count + axes);
        double[][] places =
            [.. Enumerable.Range(0, axes).Select(_ => Enumerable.Range(0, count).Select(_ => 1.0 * random.Next(40)).ToArray())];
        var points = new NearestPoints(places);
        for (int point = 0; point < count; point++)
        {
            double Square(int other) => places.Sum(axis => Math.Pow(axis[point] - axis[other], 2));
            Assert.That(points.Around(point, 7).Select(Square),
                Is.EqualTo(Enumerable.Range(0, count).Except([point]).Select(Square).Order().Take(7)));
        }
    }

    private static JsonNode Invert(string file, string misfit)
    {
        using var folder = new Scratch();
        return Chi2.Run("invert", Repository.Reference($"cases/one-bad-reading/{file}"), "--misfit",
            misfit, "--json", "--out", folder.Folder).Json;
    }
}
