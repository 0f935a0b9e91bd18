using System.Text.Json;

namespace Chi2Plugins.Tests.Pipelines;

[WholeSystem]
public class SciPyTests
{
    private const string Script = """
        import json, sys
        import numpy as np
        from scipy.sparse.linalg import lsqr
        g, data, step = json.loads(sys.argv[1])
        print(lsqr(np.array(g), np.array(data), atol=0, btol=0, conlim=0, iter_lim=step)[0].tolist())
        """;

    [Test]
    public void Lsqr_agrees_with_SciPy_at_the_same_step([Values(1, 3, 6)] int step)
    {
        var (g, data) = SolverTests.Blurred(rows: 45);
        string arguments = JsonSerializer.Serialize(new object[] { g.ToRowArrays(), data.ToArray(), step });
        double[] expected = Chi2.Execute(Chi2.Command(Python.With("scipy"), "-c", Script, arguments)).Json.Deserialize<double[]>();

        Assert.That(Cases.RelativeError(SolverTests.ModelAt(step, "lsqr", g, data), expected), Is.LessThan(1e-8));
    }
}
