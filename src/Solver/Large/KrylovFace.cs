using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// A face that is too large to factor. Lanczos steps from the data give its minimizers, and its spectrum as a Gauss rule.
/// </summary>
/// <remarks>
/// Each Ritz value stands for one singular value. The rest of the trace comes from seeded random probes, run on what those steps
/// have not reached. Since that part of the operator is small, the probes are quick and their variance is low.
/// </remarks>
internal sealed class KrylovFace : Face
{
    private const int FewestSteps = 12, MostSteps = 800, AppraisalProbes = 32;

    /// <summary>Below this share of the greatest, a node is rounding error.</summary>
    private const double RoundingLevel = 1e-14;

    private readonly DataKernel kernel;
    private readonly Lanczos run;
    private readonly int freedom;

    public KrylovFace(Quadratic problem, DataKernel kernel, int[] free, double[] held)
        : base(problem, free, held, kernel.InvertPenalty)
    {
        (this.kernel, freedom) = (kernel, problem.Operator.Freedom);
        run = Start(Unexplained);
        while (run.CanStep && run.Basis.Count < FewestSteps)
        {
            run.Step();
        }
    }

    /// <summary>
    /// The error allowed in a probe's residual. Its square enters the sums, and must be small beside the fit's degrees of freedom.
    /// </summary>
    private double SumTolerance => Math.Min(0.15, Math.Sqrt(0.05 * Math.Max(1, run.Basis.Count) / freedom));

    /// <summary>The error allowed in a residual that also gives a model.</summary>
    private double Tolerance => Math.Min(0.03, SumTolerance);

    public override bool Deepen(double lambda) => Converge(run, lambda);

    public override double[] Solve(double lambda) => Vectors.Sum(Origin, 1, ModelOf(run, lambda));

    public override double[] Residual(double lambda) => Vectors.Scaled(run.Solve(lambda * lambda, Unexplained.Length), lambda * lambda);

    public override double[] Respond(double[] data, double lambda) => [.. ModelOf(Start(data), lambda)];

    public override (double[] Minimizer, bool Converged) SolveWithinBounds(Quadratic problem, double lambda, double[] latest) =>
        new DualSolver(problem, lambda, latest).Solve(
            ReferenceEquals(problem, Problem) ? Residual(lambda) : problem.Residual(latest),
            gradient => Vectors.Scaled(run.Precondition(gradient, lambda * lambda), lambda * lambda));

    public override IEnumerable<double[]> Probes() =>
        Signs(AppraisalProbes).Select(signs => Vectors.Scaled(signs, 1 / Math.Sqrt(AppraisalProbes)));

    public override Spectrum? Spectrum(double sigma, double[]? expected)
    {
        List<Node> nodes = [.. run.Quadrature().Select(rule => new Node(rule.Node, rule.Weight, 1, 0))];
        if (nodes is not [{ Square: > 0 and double top }, ..])
        {
            return run.Basis.Count == 0 && Free.Length > 0 ? new Spectrum([1], [0], 0, freedom - 1) : null;
        }

        double reach = Reach(Math.Sqrt(top)), variance = sigma * sigma;
        nodes.AddRange(UnreachedNodes(reach));
        nodes.AddRange(
            expected is null ? [] : RuleOf(Start(DataOf(expected)), reach).Select(rule => new Node(rule.Node, 0, 0, rule.Weight)));
        Node[] kept = [.. nodes.Where(node => node.Square > RoundingLevel * top).OrderByDescending(node => node.Square)];
        double remainder = nodes.Where(node => node.Square <= RoundingLevel * top).Sum(node => node.Energy);
        double[] Of(Func<Node, double> part) => [.. kept.Select(part)];
        return new Spectrum(
            Of(node => Math.Sqrt(node.Square) / sigma), Of(node => node.Energy / variance), Of(node => node.Count), remainder / variance,
            Math.Max(0, freedom - kept.Sum(node => node.Count)))
        {
            Reach = reach / sigma,
            HeldPenalty = HeldPenalty,
            ExpectedEnergy = expected is null ? null : Of(node => node.Expected / variance),
            ResidualSource = alpha => Vectors.Scaled(Residual(alpha * sigma), 1 / sigma),
        };
    }

    private Lanczos Start(double[] vector, List<double[]>? avoided = null) =>
        new(kernel.Apply, vector, Math.Min(MostSteps, freedom - (avoided?.Count ?? 0)), avoided);

    private bool Converge(Lanczos process, double lambda, double? tolerance = null)
    {
        int before = process.Basis.Count;
        while (process.CanStep && process.Error(lambda * lambda) > (tolerance ?? Tolerance))
        {
            process.Step();
        }

        return process.Basis.Count > before;
    }

    private double[] ModelOf(Lanczos process, double lambda)
    {
        Converge(process, lambda);
        return kernel.ModelFor(process.Solve(lambda * lambda, Unexplained.Length));
    }

    private IEnumerable<(double Node, double Weight)> RuleOf(Lanczos process, double lambda)
    {
        Converge(process, lambda, SumTolerance);
        return process.Quadrature();
    }

    /// <summary>The least damping at which the steps so far have converged.</summary>
    private double Reach(double greatest)
    {
        double lambda = 10 * greatest, least = Math.Sqrt(RoundingLevel) * greatest;
        while (lambda > least && run.Error(Math.Pow(lambda / 1.05, 2)) <= Tolerance)
        {
            lambda /= 1.05;
        }

        return lambda;
    }

    /// <summary>Nodes for the directions that the data's steps have not taken. The more those are, the better one probe averages.</summary>
    private IEnumerable<Node> UnreachedNodes(double lambda)
    {
        int left = freedom - run.Basis.Count;
        (double Node, double Weight)[] rules =
            [.. Signs(left == 0 ? 0 : left > 5000 ? 1 : 2).SelectMany(signs => RuleOf(Start(signs, run.Basis), lambda))];
        double total = rules.Sum(rule => rule.Weight);
        return rules.Select(rule => new Node(rule.Node, 0, left * rule.Weight / total, 0));
    }

    private IEnumerable<double[]> Signs(int count)
    {
        var random = new Random(1);
        for (int probe = 0; probe < count; probe++)
        {
            double[] signs = Array.ConvertAll(Unexplained, _ => (2.0 * random.Next(2)) - 1);
            Problem.Operator.Weighting.Project(signs);
            yield return signs;
        }
    }

    private sealed record Node(double Square, double Energy, double Count, double Expected);
}
