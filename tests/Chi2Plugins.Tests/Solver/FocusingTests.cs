using Chi2Plugins.Solver;
using Chi2Plugins.Stabilizers;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Chi2Plugins.Tests.Solver;

[Inversions]
public class FocusingTests
{
    public static string[] Suite(string body, params string[] settings) =>
    [
        "Problem:Name=gravity2d", $"Problem:Stations={Repository.Root}/examples/bodies/stations.csv",
        $"Problem:Bodies={Repository.Root}/examples/suite/{body}.csv", "Problem:Grid=50x5", "Problem:Depth=50", .. settings,
    ];

    [TestCase("0.01", "0.001", 0.15)]
    [TestCase("0.03", "0.005", 0.25)]
    [TestCase("0.05", "0.01", 0.41)]
    public void The_default_recovers_the_papers_body(string relative, string ofNorm, double limit)
    {
        var results = Cases.Draws(
            50, Suite("block", "Model:Lower=0", "Model:Upper=1", $"Noise:Relative={relative}", $"Noise:OfNorm={ofNorm}"));
        Assert.That(results.Average(result => result.RelativeError), Is.LessThan(limit));
        Assert.That(results.Average(result => result.Solution.MisfitPerDatum), Is.LessThan(1.2));
    }

    [Test]
    public void Loose_or_absent_bounds_give_no_spikes([Values("block", "opposite-signs")] string body, [Values("inf", "100")] string bound)
    {
        Solution solution = Cases.Draws(1, Suite(body, $"Model:Lower=-{bound}", $"Model:Upper={bound}"))[0].Solution;
        Assert.That(solution.Model.Max(), Is.InRange(0.4, 1.5));
        Assert.That(solution.Model.Min(), body == "block" ? Is.GreaterThan(-0.2) : Is.InRange(-1.5, -0.4));
    }

    [Test]
    public void Every_estimator_works_with_every_stabilizer(
        [Values("auto", "chi2", "upre", "gcv", "mdp", "lcurve", "ncp")] string estimator,
        [Values("tv", "mgs", "l1", "ms+tv", "l1+0.5*mgs+tikhonov")] string stabilizer)
    {
        var result = Cases.Draws(
            1, Suite("block", "Model:Lower=0", "Model:Upper=1", $"Estimator:Name={estimator}", $"Stabilizer:Name={stabilizer}"))[0];
        Assert.That(result.RelativeError, Is.LessThan(0.9));
    }

    /// <summary>A learned prior knows what contrasts rocks have, so under it only lengths are free.</summary>
    [TestCase("errors,sign", 1e-3)]
    [TestCase("prior,errors,sign", 1)]
    public void Rescaled_units_give_the_same_model(string pipeline, double unit)
    {
        using var scratch = new Scratch();
        string survey = Repository.Reference("profile/survey.csv");
        string[] titles = File.ReadLines(survey).First().Split(',');
        double[] x = Repository.Column(survey, titles[0]), gravity = Repository.Column(survey, titles[^2]);
        double[] sigma = Repository.Column(survey, titles[^1]);
        double[] Invert(double length, double density)
        {
            FileInfo file = scratch.Write("survey.csv", "x,gravity,sigma\n" + string.Concat(
                x.Select((at, i) =>
                    FormattableString.Invariant($"{at * length},{gravity[i] * length * density},{sigma[i] * length * density}\n"))));
            var result = Cases.Draws(
                1, $"Problem:Data={file}", $"Pipeline={pipeline}",
                "Model:Lower=0", FormattableString.Invariant($"Model:Upper={density}"))[0];
            return [.. result.Solution.Model.Select(value => value / density)];
        }

        Assert.That(Cases.RelativeError(Invert(1000, unit), Invert(1, 1)), Is.LessThan(1e-3));
    }

    [Test]
    public void Total_variation_matches_a_direct_minimization([Values] bool isotropic)
    {
        const int Columns = 4, Layers = 3;
        const double Alpha = 0.8, Epsilon = 0.1;
        var random = new Random(1);
        Matrix<double> g = Cases.Gaussian(8, Columns * Layers, random);
        Vector<double> d = Cases.Gaussian(8, random);

        // Reweighting x² by 1/√(x² + ε²) minimizes twice √(x² + ε²).
        double Objective(Vector<double> m)
        {
            double sum = 0;
            for (int cell = 0; cell < m.Count; cell++)
            {
                double across = cell % Columns < Columns - 1 ? m[cell + 1] - m[cell] : 0;
                double down = cell + Columns < m.Count ? m[cell + Columns] - m[cell] : 0;
                sum += isotropic
                    ? double.Hypot(double.Hypot(across, down), Epsilon)
                    : double.Hypot(across, Epsilon) + double.Hypot(down, Epsilon);
            }

            return Math.Pow(((g * m) - d).L2Norm(), 2) + (2 * Alpha * Alpha * sum);
        }

        Vector<double> Slope(Vector<double> m) => m.MapIndexed(
            (i, _) => (Objective(m.MapIndexed((j, v) => j == i ? v + 1e-6 : v, Zeros.Include))
                - Objective(m.MapIndexed((j, v) => j == i ? v - 1e-6 : v, Zeros.Include))) / 2e-6,
            Zeros.Include);
        Vector<double> expected = new BfgsMinimizer(1e-7, 1e-12, 1e-14)
            .FindMinimum(ObjectiveFunction.Gradient(Objective, Slope), Vector<double>.Build.Dense(Columns * Layers)).MinimizingPoint;

        Solution solution = Cases.Solve(Cases.Request(g, d, alpha: Alpha) with
        {
            Mesh = new Mesh([Axis.Uniform(new("x"), 0, Columns, Columns), Axis.Uniform(new("z"), 0, -Layers, Layers)]),
            Stabilizer = new TotalVariationStabilizer { Options = { Epsilon = Epsilon, Isotropic = isotropic, OpenEdges = true } },
            Options = new() { Tolerance = 1e-10, MaxIterations = 2000 },
        });
        Assert.That(solution.Model, Is.EqualTo(expected.ToArray()).Within(1e-5));
    }

    [Test]
    public void Total_variation_of_a_block_is_its_perimeter_on_an_uneven_mesh()
    {
        var mesh = new Mesh([new Axis(new("x"), [0, 1, 3, 7, 8]), new Axis(new("z"), [0, -1, -4, -6])]);
        double[] model = [.. Enumerable.Range(0, mesh.Count).Select(cell => cell is 5 or 6 ? 1.0 : 0)];
        Penalty penalty = new TotalVariationStabilizer { Options = { Epsilon = 1e-9 } }.NextPenalty(new StabilizerContext
        {
            Mesh = mesh,
            CellWeights = [.. model.Select((_, cell) => Math.Sqrt(mesh.RelativeVolume(cell)))],
            Model = model,
            PreviousModel = model,
        });
        Assert.That(new PenaltyMatrix(penalty).Value(model), Is.EqualTo(2 * (6 + 3)).Within(1e-6));
    }

    [Test]
    public void A_borehole_is_honoured()
    {
        using var scratch = new Scratch();
        FileInfo hole = scratch.Write("hole.csv", "x (km),top,bottom,value\n0.255,0,-10,0\n0.255,-10,-40,0.8\n");
        double[] model = Cases.Draws(1, Suite("block", "Model:Lower=0", $"Model:FixedFile={hole}"))[0].Solution.Model;
        Assert.That(new[] { model[25], model[75], model[125], model[175] }, Is.EqualTo(new[] { 0, 0.8, 0.8, 0.8 }));

        hole = scratch.Write("hole.csv", "x,z,value\n255,30,1\n");
        Assert.That(() =>
            Cases.Draws(1, Suite("block", $"Model:FixedFile={hole}")), Throws.TypeOf<InputException>().With.Message.Contains("line 2"));
    }

    [Test]
    public void A_body_on_the_edge_of_the_mesh_is_reported()
    {
        string[] bounds = ["Model:Lower=0", "Model:Upper=1"];
        Assert.That(Cases.Draws(1, Suite("block", [.. bounds, "Problem:Extent:0=0", "Problem:Extent:1=260"]))[0]
            .Warnings, Has.Some.Contains("right end"));
        Assert.That(Cases.Draws(1, Suite("block", bounds))[0].Warnings, Is.Empty);
    }
}
