namespace Chi2Plugins.Tests.Problems;

[Units]
public class AxisTests
{
    [Test]
    public void A_logarithmic_axis_meets_at_geometric_means_and_is_measured_in_decades()
    {
        var axis = Axis.Through(new("Time", "s"), [0.01, 1, 100], isLogarithmic: true);

        Assert.That(axis.Edges.ToArray(), Is.EqualTo(new[] { 0.001, 0.1, 10, 1000 }).Within(1e-9).Percent);
        Assert.That((axis.Centre(2), Math.Round(axis.Width(2), 9), axis.Locate(9)), Is.EqualTo((100, 2, 1)));
        Assert.Throws<ArgumentException>(() => Axis.Through(new("Time"), [0, 1], isLogarithmic: true));
    }

    [Test]
    public void A_problem_brings_its_own_axes_and_bounds_and_the_users_bounds_win()
    {
        using var scratch = new Scratch();
        string plugin = PluginBuilder.Build(scratch["Decay.dll"], """
            using Chi2Plugins;
            [Problem("decay", "A test.")]
            public sealed class Decay : IProblem
            {
                public ProblemDefinition Load(System.Threading.CancellationToken cancellation) => new()
                {
                    Operator = MatrixOperator.Create(3, 3, (i, j) => i == j ? 1 : 0),
                    Mesh = new([Axis.Through(new("Relaxation", "s"), [0.01, 1, 100], isLogarithmic: true)]),
                    DataMesh = new([Axis.Through(new("Echo time", "ms"), [2, 4, 8])]),
                    Data = [5, -5, 5],
                    Sigma = [0.1, 0.1, 0.1],
                    DefaultBounds = (0, double.PositiveInfinity),
                };
            }
            """);
        double[] Model(params string[] flags)
        {
            _ = Chi2.Run(["invert", "--problem", "decay", "--plugins", plugin, "--out", scratch["out"], "--json", .. flags]).Json;
            return Repository.Column(scratch["out/model.csv"], "value");
        }

        Assert.That(Model("--alpha", "0.01"), Is.EqualTo(new[] { 5, 0, 5 }).Within(1e-3));
        Assert.That(Model("--alpha", "0.01", "--bounds", "-1", "9"), Is.EqualTo(new[] { 5, -1, 5 }).Within(1e-3));
        Assert.That(Repository.Column(scratch["out/model.csv"], "x"), Is.EqualTo(new[] { 0.01, 1, 100 }));
        Assert.That(Repository.Column(scratch["out/predicted.csv"], "x"), Is.EqualTo(new[] { 2, 4, 8 }));
        Assert.That(File.ReadAllText(scratch["out/report.html"]), Does.Contain("Echo time (ms)").And.Contain("Relaxation (s)"));
    }
}
