namespace Chi2Plugins.Problems;

/// <summary>
/// A test problem d(s) = ∫ K(s, t) f(t) dt after Hansen's Regularization Tools, by the midpoint rule: Gᵢⱼ = h K(sᵢ, tⱼ).
/// </summary>
internal abstract class FredholmProblem(double start, double end) : IProblem, IConfigurable<FredholmOptions>
{
    public virtual FredholmOptions Options { get; } = new();

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        int n = Options.Size;
        Axis axis = Axis.Uniform(new Quantity("t"), start, end, n);
        double[] t = [.. Enumerable.Range(0, n).Select(axis.Centre)], truth = Array.ConvertAll(t, Solution), full = new double[n];
        int[] kept = [.. Enumerable.Range(0, n).Where(i => i % Options.Step == 0)];
        ILinearOperator whole = Discretize(t, axis.Width(0), step: 1);
        whole.Apply(truth, full);
        return new ProblemDefinition
        {
            Operator = kept.Length == n ? whole : Discretize(t, axis.Width(0), Options.Step),
            Mesh = new Mesh([axis]),
            Data = Array.ConvertAll(kept, i => full[i]),
            Truth = truth,
            Synthetic = new SyntheticSurvey(full, kept),
        };
    }

    /// <summary>K, where s runs over the same interval as t.</summary>
    protected abstract double Kernel(double s, double t);

    protected abstract double Solution(double t);

    protected virtual ILinearOperator Discretize(double[] t, double h, int step) =>
        MatrixOperator.Create(((t.Length - 1) / step) + 1, t.Length, (i, j) => h * Kernel(t[i * step], t[j]));
}

internal class FredholmOptions
{
    [Description("The number of cells, n.")]
    [Range(4, 20_000)]
    public int Size { get; set; } = 200;

    [Description("Keep one datum in this many.")]
    [Range(1, 20_000)]
    public int Step { get; set; } = 1;
}
