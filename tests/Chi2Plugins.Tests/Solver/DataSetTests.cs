using System.Text.Json.Nodes;
using Chi2Plugins.Engine;
using MathNet.Numerics.LinearAlgebra;
using static Chi2Plugins.Tests.Cases;

namespace Chi2Plugins.Tests;

/// <summary>Several data sets that are no surveys, as a plugin or a configuration joins them.</summary>
[Inversions]
public class DataSetTests
{
    private const int Cells = 40;
    private static readonly string Spectrum = Path.Combine(Repository.Root, "examples", "spectrum.json");
    private static readonly double[] Block = [.. Enumerable.Range(0, Cells).Select(i => i is >= 12 and < 24 ? 1.0 : 0)];

    [Test]
    public void At_a_fixed_alpha_the_model_is_that_of_the_stacked_system([Values("exact", "large")] string path)
    {
        var random = new Random(1);
        (Matrix<double> a, Matrix<double> b) = (Blur(30, Cells, 0.05), 1000 * Blur(50, Cells, 0.2));
        (ProblemDefinition first, ProblemDefinition second) = (Set(a, Block, 0.05, random), Set(b, Block, 20, random));
        InversionResult result = Solve(first with { JoinedWith = [second] }, "Estimator:Alpha=2", $"Solver:Path={path}");

        var data = Vector<double>.Build.DenseOfEnumerable([.. first.Data.Select(d => d / 0.05), .. second.Data.Select(d => d / 20)]);
        Vector<double> expected = Stacked((a / 0.05).Stack(b / 20), data, Differences(Cells, 0), 2);
        Assert.That(RelativeError(result.Solution.Model, expected), Is.LessThan(path == "exact" ? 1e-8 : 0.01));
        Assert.That(result.DataSets[1].Solution.MisfitPerDatum,
            Is.EqualTo(Math.Pow(((b * expected / 20) - data.SubVector(30, 50)).L2Norm(), 2) / 50).Within(1).Percent);
    }

    [Test]
    public void Each_set_finds_its_own_noise([Range(1, 3)] int seed)
    {
        var random = new Random(seed);
        double[] bump = [.. Enumerable.Range(0, Cells).Select(i => Math.Exp(-Math.Pow(i - 20, 2) / 40))];
        ProblemDefinition Unknown(double width, double scale, double sigma) =>
            Set(scale * Blur(150, Cells, width), bump, sigma, random) with { Sigma = null };
        InversionResult result = Solve(Unknown(0.05, 1, 0.3) with { JoinedWith = [Unknown(0.2, 1000, 40)] });

        Assert.That(result.DataSets.Select(set => set.Solution.InferredSigma), Is.EqualTo(new[] { 0.3, 40 }).Within(25).Percent);
    }

    [Test]
    public void A_sigma_stated_ten_times_too_small_costs_under_a_tenth([Range(1, 3)] int seed)
    {
        var random = new Random(seed);
        ProblemDefinition sharp = Set(Blur(100, Cells, 0.02), Block, 0.05, random);
        ProblemDefinition blurred = Set(Blur(100, Cells, 0.1), Block, 0.3, random) with { Name = "blurred" };
        InversionResult right = Solve(sharp with { JoinedWith = [blurred] });
        InversionResult wrong = Solve(sharp with { JoinedWith = [blurred with { Sigma = [.. blurred.Sigma.Select(s => s / 10)] }] });

        Assert.That(wrong.RelativeError, Is.LessThan(1.1 * right.RelativeError));
        Assert.That(wrong.Findings.Single(finding => finding.Code == "understated-errors").Message, Does.StartWith("blurred:"));
        Assert.That(right.Findings.Select(finding => finding.Code), Has.No.Member("understated-errors"));
    }

    [Test]
    public void Any_method_serves_two_properties(
        [Values("auto", "gcv", "chi2")] string estimator, [Values("tikhonov", "tv")] string stabilizer,
        [Values("l2", "huber")] string misfit)
    {
        var random = new Random(1);
        ProblemDefinition dye = Set(Blur(60, Cells, 0.03), Block, 0.02, random) with { ModelQuantity = new("Dye", "mol") };
        ProblemDefinition heat = Set(Blur(60, Cells, 0.03), [.. Block.Select(v => -500 * v)], 10, random);
        heat = heat with { ModelQuantity = new("Heat", "J"), Name = "heat" };
        InversionResult result = Solve(
            dye with { JoinedWith = [heat] }, $"Estimator={estimator}", $"Stabilizer={stabilizer}", $"Misfit={misfit}",
            "DataSets:heat:Model:Upper=0");

        Assert.That(result.DataSets.Select(set => set.RelativeError), Is.All.LessThan(0.3));
        Assert.That(result.DataSets[1].Solution.Model.Max(), Is.AtMost(0));
    }

    [Test]
    public void A_sounding_is_drawn_as_a_curve_for_each_component_and_joins_a_log()
    {
        using var folder = new Scratch();
        var (sounding, random) = (new Sounding(), new Random(1));
        double[] start = [.. Sounding.Truth.Select(_ => 2.0)];
        ProblemDefinition log = Set(Matrix<double>.Build.DenseIdentity(15, Sounding.Layers), Sounding.Truth, 0.05, random);
        InversionResult result = Solve(
            new ProblemDefinition
            {
                Nonlinear = sounding,
                Operator = sounding.JacobianAt(start),
                StartingModel = start,
                Mesh = log.Mesh,
                Data = [.. sounding.Response(Sounding.Truth).Zip(Sounding.Sigma, (d, sigma) => d + (sigma * Gaussian(1, random)[0]))],
                Sigma = Sounding.Sigma,
                Components = ["log resistivity", "phase"],
                DataMesh = new([Axis.Through(new Quantity("Period", "s"), Sounding.Periods, isLogarithmic: true)]),
                JoinedWith = [log],
            },
            "Stabilizer:Order=1");
        result.Save(folder.Folder);

        Assert.That(result.Solution.Converged);
        Assert.That(result.DataSets.Select(set => set.Solution.MisfitPerDatum), Is.All.LessThan(1.5));
        Assert.That(File.ReadAllText(folder["report.html"]),
            Does.Contain("log resistivity").And.Contain("phase").And.Contain("Period (s)"));
    }

    [Test]
    public void Two_instruments_give_a_better_spectrum_than_either_and_the_run_repeats()
    {
        using var folder = new Scratch();
        string Example(string name) => Path.Combine(Repository.Root, "examples", "spectrum", $"{name}.csv");
        double Alone(string name, string sigma) => (double)Chi2.Run(
            "invert", Example(name), "--matrix", Example($"{name}-response"), "--sigma", sigma, "--bounds", "0", "inf", "--set",
            $"Problem:Truth={Example("truth")}", "--json", "--out", folder[name]).Json["relativeError"];
        JsonNode both = Chi2.Run("run", Spectrum, "--json", "--out", folder["both"]).Json;
        Chi2.Run("run", folder["both/config.json"], "--out", folder["again"]).Succeeded("");

        Assert.That((double)both["relativeError"], Is.LessThan(Math.Min(Alone("grating", "0.08"), Alone("filters", "0.002"))));
        Assert.That(File.ReadAllText(folder["again/model.csv"]), Is.EqualTo(File.ReadAllText(folder["both/model.csv"])));
    }

    [Test]
    public void A_study_draws_noise_for_each_set()
    {
        using var folder = new Scratch();
        folder.Write("study.json", """
            { "Problem": { "Name": "shaw", "Size": 60 },
              "DataSets": { "dense": { "Problem": { "Step": 1 }, "Noise": { "OfMax": 0.1 } }, "sparse": { "Problem": { "Step": 3 } } },
              "Study": { "Draws": 3, "Sweep": { "Estimator": ["auto", "upre"] } } }
            """);
        Chi2.Run("run", folder["study.json"], "--out", folder["out"]).Succeeded("");

        double[] errors = Repository.Column(folder["out/runs.csv"], "error");
        Assert.That(errors, Has.Length.EqualTo(6).And.Unique.And.All.LessThan(0.5));
    }

    private static ProblemDefinition Set(Matrix<double> g, double[] truth, double sigma, Random random) =>
        Problem(g, (g * Vector<double>.Build.Dense(truth)) + (sigma * Gaussian(g.RowCount, random)), sigma) with { Truth = truth };
}
