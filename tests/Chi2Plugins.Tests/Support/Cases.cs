using System.Globalization;
using Chi2Plugins.Engine;
using Chi2Plugins.Solver;
using Chi2Plugins.Stabilizers;
using Chi2Plugins.Stages;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests;

/// <summary>Small problems for the solver, and dense textbook formulas to check it against.</summary>
internal static class Cases
{
    public static readonly PluginCatalog Catalog = new(new Chi2Options().PluginDirectories);

    public static Matrix<double> Gaussian(int rows, int columns, Random random) =>
        Matrix<double>.Build.Random(rows, columns, new Normal(random));

    public static Vector<double> Gaussian(int count, Random random) => Gaussian(count, 1, random).Column(0);

    /// <summary>A blurring kernel, whose singular values fall quickly.</summary>
    public static Matrix<double> Blur(int rows, int columns, double width) =>
        Matrix<double>.Build.Dense(rows, columns, (i, j) => 1 / (1 + Math.Pow((((i + 0.5) / rows) - ((j + 0.5) / columns)) / width, 2)));

    public static Matrix<double> Differences(int columns, int order) => order == 0
        ? Matrix<double>.Build.DenseIdentity(columns)
        : Matrix<double>.Build.Dense(columns - order, columns - order + 1, (i, j) => j == i ? -1 : j == i + 1 ? 1 : 0) * Differences(
            columns, order - 1);

    /// <summary>Minimizes ‖Ax − b‖² + α²‖Lx‖² as one stacked least-squares problem.</summary>
    public static Vector<double> Stacked(Matrix<double> a, Vector<double> b, Matrix<double> l, double alpha) =>
        a.Stack(alpha * l).QR().Solve(Vector<double>.Build.DenseOfEnumerable(b.Concat(new double[l.RowCount])));

    public static SmallProblem Request(Matrix<double> g, IEnumerable<double> data, int order = 0, double? alpha = null) => new()
    {
        Operator = MatrixOperator.Create(g.RowCount, g.ColumnCount, (i, j) => g[i, j]),
        Mesh = Mesh.Indexed(g.ColumnCount),
        Data = [.. data],
        Sigma = [.. Enumerable.Repeat(1.0, g.RowCount)],
        Stabilizer = new TikhonovStabilizer { Options = { Order = order } },
        AlphaOptions = new() { Alpha = alpha, Guard = false },
    };

    public static SmallProblem TikhonovReference(int order)
    {
        var g = Matrix<double>.Build.DenseOfRows(File.ReadLines(Repository.Reference("tikhonov/G.csv"))
            .Select(line => line.Split(',').Select(text => double.Parse(text, CultureInfo.InvariantCulture))));
        string data = Repository.Reference("tikhonov/data.csv");
        return Request(g, Repository.Column(data, "value"), order) with { Sigma = Repository.Column(data, "sigma") };
    }

    /// <summary>One pass of the solver; or with terms of the errors, as many as their stage takes.</summary>
    public static Solution Solve(SmallProblem problem)
    {
        var errors = new ErrorsStage();
        Fit Pass(Problem posed) => GaussNewton.Solve(posed, problem.Cache, _ => { });
        return Solution.Of(errors.AppliesTo(problem.Posed) ? errors.Run(problem.Posed, Pass) : Pass(problem.Posed));
    }

    public static PreparedInversion Prepare(params string[] settings)
    {
        var plan = new RunPlan(SettingsOf(settings), Catalog);
        return plan.Prepare(plan.Load(default));
    }

    /// <summary>The same inversion of data with the other sign.</summary>
    public static PreparedInversion Negated(PreparedInversion inversion)
    {
        PreparedSet set = inversion.Sets[0];
        ProblemDefinition negated = set.Definition with { Data = [.. set.Definition.Data.Select(d => -d)] };
        return inversion with { Sets = [set with { Definition = negated }] };
    }

    /// <summary>Inverts the first draws of noise under settings written as Key=Value.</summary>
    public static InversionResult[] Draws(int count, params string[] settings)
    {
        PreparedInversion inversion = Prepare(settings);
        return [.. Enumerable.Range(0, count).Select(draw => inversion.Solve(draw, null, default))];
    }

    public static ProblemDefinition Problem(Matrix<double> g, IEnumerable<double> data, double sigma) => new()
    {
        Operator = MatrixOperator.Create(g.RowCount, g.ColumnCount, (i, j) => g[i, j]),
        Mesh = Mesh.Indexed(g.ColumnCount),
        Data = [.. data],
        Sigma = [.. Enumerable.Repeat(sigma, g.RowCount)],
    };

    /// <summary>Inverts a problem in memory.</summary>
    public static InversionResult Solve(ProblemDefinition problem, params string[] settings) =>
        new Inverter(new PluginSource(Catalog)).Invert(SettingsOf(settings), progress: null, default, problem);

    public static Settings SettingsOf(string[] settings) => Settings.From(
        settings.Select(setting => setting.Split('=', 2)).Select(parts => KeyValuePair.Create(parts[0], parts[1])), "the test");

    public static double RelativeError(IEnumerable<double> actual, IEnumerable<double> expected) =>
        Math.Sqrt(actual.Zip(expected, (a, e) => (a - e) * (a - e)).Sum() / expected.Sum(e => e * e));
}
