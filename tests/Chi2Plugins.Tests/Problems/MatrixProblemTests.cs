using Chi2Plugins.Problems;

namespace Chi2Plugins.Tests.Problems;

[Units]
internal sealed class MatrixProblemTests
{
    private const string G = "1,2,3\n4,5,6\n";

    [TestCase("1.5\n-2\n", null)]
    [TestCase("1.5,-2\n", null)]
    [TestCase("d\n1,5\n-2\n", null)]
    [TestCase("1.5,0.1\n-2,0.2\n", new[] { 0.1, 0.2 })]
    [TestCase("sigma,value\n0.1,1.5\n0.2,-2\n", new[] { 0.1, 0.2 })]
    public void Data_may_be_a_column_a_row_or_come_with_errors(string data, double[] sigma)
    {
        using var scratch = new Scratch();
        var problem = new MatrixProblem { Options = { Matrix = scratch.Write("G", G), Data = scratch.Write("d", data) } };
        ProblemDefinition loaded = problem.Load(default);
        Assert.That(new[] { loaded.Data, loaded.Sigma }, Is.EqualTo(new[] { [1.5, -2], sigma }));
    }

    [Test]
    public void A_truth_alone_gives_synthetic_data()
    {
        using var scratch = new Scratch();
        var problem = new MatrixProblem { Options = { Matrix = scratch.Write("G", G), Sigma = 1, SigmaPercent = 50 } };
        problem.Options.Truth = scratch.Write("m", "index,value\n2,-2\n0,1\n1,0\n");
        ProblemDefinition loaded = problem.Load(default);
        Assert.That(new[] { loaded.Synthetic.FullData, loaded.Sigma }, Is.EqualTo(new double[][] { [-5, -8], [3.5, 5] }));
    }

    [TestCase("1\n2\n3\n", null, null, "has 3 values")]
    [TestCase("1\n2\n", "1\n0\n", null, "line 2: σ")]
    [TestCase("1\n2\n", null, "2 1\n0 2\n", "symmetric")]
    [TestCase("1\n2\n", null, G, "2 by 2")]
    [TestCase("1\n2\n", "1\n1\n", "1 0\n0 1\n", "twice")]
    public void Bad_input_is_refused_with_its_cause(string data, string sigma, string covariance, string cause)
    {
        using var scratch = new Scratch();
        var problem = new MatrixProblem { Options = { Matrix = scratch.Write("G", G), Data = scratch.Write("d", data) } };
        problem.Options.SigmaFile = sigma is null ? null : scratch.Write("s", sigma);
        problem.Options.Covariance = covariance is null ? null : scratch.Write("c", covariance);
        Assert.That(() => problem.Load(default), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }
}
