namespace Chi2Plugins.Problems;

/// <summary>
/// Recovers the rate c(x) at which a rod loses heat from its steady temperature, where u″ = c u and both ends are held at 1 (Engl,
/// Hanke and Neubauer 1996, §10.5). With A = c − d²/dx², the Jacobian is −A⁻¹ diag(u).
/// </summary>
[Problem("fin", "Nonlinear test problem: where a rod loses heat, from its temperatures.")]
internal sealed class FinProblem : IProblem, INonlinearOperator, IConfigurable<FinOptions>
{
    public FinOptions Options { get; } = new();

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        var rod = Axis.Uniform(new Quantity("Position"), 0, 1, Options.Size);
        double[] truth = [.. Enumerable.Range(0, rod.Count).Select(i => 2 + (25 * Math.Exp(-Math.Pow((rod.Centre(i) - 0.35) / 0.15, 2))))];
        double[] data = Response(truth);
        return new ProblemDefinition
        {
            Nonlinear = this,
            Operator = JacobianAt(new double[rod.Count]),
            Mesh = new Mesh([rod]),
            Data = data,
            Truth = truth,
            Synthetic = new SyntheticSurvey(data),
            Lower = new double[rod.Count],
            DefaultStabilizer = new Dictionary<string, string> { ["Name"] = "tikhonov", ["Order"] = "1" },
            DataQuantity = new Quantity("Temperature"),
            ModelQuantity = new Quantity("Rate of loss"),
        };
    }

    // The drop 1 − u vanishes at both ends, and solves A(1 − u) = c.
    public double[] Response(double[] model) => Array.ConvertAll(Solve(model, model), drop => 1 - drop);

    public ILinearOperator JacobianAt(double[] model)
    {
        double[] temperature = Response(model);
        var jacobian = new MatrixOperator(model.Length, model.Length);
        for (int cell = 0; cell < model.Length; cell++)
        {
            double[] source = new double[model.Length];
            source[cell] = -temperature[cell];
            Solve(model, source).CopyTo(jacobian.Column(cell));
        }

        return jacobian;
    }

    /// <summary>
    /// A⁻¹ times a source, by central differences and Thomas's elimination. The ends lie half a cell beyond the outer centres.
    /// </summary>
    private static double[] Solve(double[] loss, double[] source)
    {
        int n = loss.Length;
        double coupling = (double)n * n;
        double[] pivots = new double[n], solution = [.. source];
        for (int i = 0; i < n; i++)
        {
            double share = i == 0 ? 0 : coupling / pivots[i - 1];
            pivots[i] = loss[i] + (coupling * (i == 0 || i == n - 1 ? 3 : 2)) - (share * coupling);
            solution[i] += i == 0 ? 0 : share * solution[i - 1];
        }

        for (int i = n - 1; i >= 0; i--)
        {
            solution[i] = (solution[i] + (i == n - 1 ? 0 : coupling * solution[i + 1])) / pivots[i];
        }

        return solution;
    }
}

internal sealed class FinOptions
{
    [Description("The number of points along the rod.")]
    [Range(4, 2000)]
    public int Size { get; set; } = 100;
}
