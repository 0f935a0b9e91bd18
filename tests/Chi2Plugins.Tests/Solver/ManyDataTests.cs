using Chi2Plugins.Engine;
using Chi2Plugins.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests;

/// <summary>Sparse problems with about as many data as cells, and penalties from files.</summary>
[Units]
public class ManyDataTests
{
    [Test]
    public void Solves_at_a_few_dampings_agree_with_a_factorization([Values(1, 2)] int order)
    {
        string[] rules = ["auto", "mdp", "chi2", "upre", "gcv"];
        InversionResult[] Under(string path)
        {
            string[] tomo = ["Problem=tomo", "Problem:Side=36", $"Stabilizer:Order={order}", $"Solver:Path={path}"];
            var cache = new FactorCache();
            var plans = Array.ConvertAll(rules, rule => new RunPlan(Cases.SettingsOf([.. tomo, $"Estimator={rule}"]), Cases.Catalog));
            ProblemDefinition problem = plans[0].Load(default);
            return [.. plans.Select(plan => plan.Prepare(problem))
                .Select(each => (each with { Cache = cache }).Solve(0, null, default))];
        }

        (InversionResult[] exact, InversionResult[] large) = (Under("exact"), Under("large"));

        Assert.That(large.Select(result => result.Solution.Converged), Is.All.True);
        Assert.That(large.Select(each => each.RelativeError), Is.EqualTo(exact.Select(each => each.RelativeError)).Within(5).Percent);
        Assert.That(large[1..3].Select(each => each.Solution.Alpha),
            Is.EqualTo(exact[1..3].Select(each => each.Solution.Alpha)).Within(5).Percent);
    }

    /// <summary>Its rows join cells far apart, and leave a seventh of all models free.</summary>
    [Test]
    public void A_penalty_from_a_file_may_have_any_null_space([Values("exact", "large")] string path)
    {
        using var folder = new Scratch();
        var random = new Random(1);
        Matrix<double> g = Cases.Gaussian(60, 70, random);
        Matrix<double> l = Cases.Gaussian(60, 70, random).Map(entry => Math.Abs(entry) > 1.4 ? entry : 0);
        Vector<double> data = Cases.Gaussian(60, random);
        FileInfo file = folder.Write("L.csv", string.Join('\n', l.ToRowArrays().Select(row => string.Join(',', row))));

        InversionResult result =
            Cases.Solve(Cases.Problem(g, data, 1), $"Stabilizer:Penalty={file}", "Estimator:Alpha=3", $"Solver:Path={path}");

        Assert.That(Cases.RelativeError(result.Solution.Model, Cases.Stacked(g, data, l, 3)), Is.LessThan(path == "exact" ? 1e-8 : 0.02));
        Assert.That(() => Cases.Solve(Cases.Problem(g.Transpose(), new double[70], 1), $"Stabilizer:Penalty={file}"),
            Throws.TypeOf<InputException>().With.Message.Contain("has 70 columns, but the model has 60 cells"));
    }

    [Test]
    public void Packed_products_are_those_of_the_dense_matrix([Values(1, 3, 9, 700)] int size, [Values(0, 1.6)] double least)
    {
        var random = new Random(size);
        Matrix<double> dense = Cases.Gaussian(size + 2, size + 700, random).Map(entry => Math.Abs(entry) > least ? entry : 0);
        var sparse = new SparseOperator(dense.RowCount, dense.ColumnCount, [.. dense.EnumerateIndexed().Where(entry => entry.Item3 != 0)]);
        (Vector<double> model, Vector<double> data) = (Cases.Gaussian(dense.ColumnCount, random), Cases.Gaussian(dense.RowCount, random));
        double[] forward = new double[dense.RowCount], column = [.. forward], back = new double[dense.ColumnCount];

        sparse.Apply([.. model], forward);
        sparse.ApplyTransposed([.. data], back);
        sparse.CopyColumn(5, column);

        Assert.That(forward, Is.EqualTo(dense * model).Within(1e-10));
        Assert.That(back, Is.EqualTo(data * dense).Within(1e-10));
        Assert.That(column, Is.EqualTo(dense.Column(5)));
    }
}
