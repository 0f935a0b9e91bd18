using Chi2Plugins.Numerics;
using Node = Chi2Plugins.Solver.QuadratureNode;

namespace Chi2Plugins.Solver;

/// <summary>
/// A subproblem that is too large to factor. Lanczos steps from the data give its minimizers, and its spectrum as a Gauss rule
/// (Golub and Meurant 2010).
/// </summary>
/// <remarks>
/// Each Ritz value stands for one singular value. The rest of the trace comes from seeded random probes (Hutchinson 1990), run on
/// what those steps have not reached. Since that part of the operator is small, the probes are quick and their variance is low.
/// </remarks>
internal sealed class KrylovSubproblem : Subproblem
{
    private const int FewestSteps = 12, AppraisalProbes = 48;

    private readonly DataKernel kernel;
    private readonly Lanczos run;

    /// <summary>The probes' nodes, and the steps that the data's process had taken then. They do not depend on σ.</summary>
    private (int Steps, Node[] Nodes) unreached = (-1, []);

    public KrylovSubproblem(Quadratic problem, DataKernel kernel, int[] free, double[] held)
        : base(problem, free, held, kernel.Penalty.Solve)
    {
        this.kernel = kernel;
        run = kernel.Start(Unexplained);
        while (run.CanStep && run.Basis.Count < FewestSteps)
        {
            run.Step();
        }
    }

    /// <summary>
    /// The error allowed in a probe's residual. Its square bounds that of the sums, which must be small beside the fit's degrees of
    /// freedom. Those exceed the steps taken, and the bound is seldom near, so a penalty that is to change again can do with less.
    /// </summary>
    private double SumTolerance
    {
        get
        {
            double shareOfDegrees = Problem.Path.IsPrecise ? 0.05 : 0.5;
            int leastDegrees = Math.Max(1, run.Basis.Count);
            return Math.Min(0.15, Math.Sqrt(shareOfDegrees * leastDegrees / kernel.Freedom));
        }
    }

    /// <summary>
    /// The error allowed in a residual that also gives a model. Its square bounds the objective's excess, which is under 0.1%.
    /// </summary>
    private double Tolerance => Math.Min(0.03, SumTolerance);

    public override bool ExtendTo(double lambda) => run.StepUntil(lambda * lambda, Tolerance);

    public override double[] Solve(double lambda)
    {
        ExtendTo(lambda);
        double[] y = run.Solve(lambda * lambda, Unexplained.Length);
        return Vectors.Sum(Origin, 1, kernel.ModelFor(y, Unexplained));
    }

    public override Minimum Minimize(double lambda) => Minimize(lambda, Tolerance);

    public Minimum Minimize(double lambda, double tolerance)
    {
        run.StepUntil(lambda * lambda, tolerance);
        return new Minimum(Solve(lambda), kernel.HasConverged(run, lambda, tolerance));
    }

    public override double[] Residual(double lambda) => Vectors.Scaled(run.Solve(lambda * lambda, Unexplained.Length), lambda * lambda);

    /// <summary>A cheap stand-in for λ²(K + λ²)⁻¹, which turns data into the residual that they leave.</summary>
    public double[] Precondition(double[] data, double lambda) => Vectors.Scaled(run.Precondition(data, lambda * lambda), lambda * lambda);

    public override Spectrum? Spectrum(double sigma, double[]? expected)
    {
        List<Node> nodes = [.. run.Quadrature().Select(rule => new Node(rule.Node, rule.Weight, 1, 0))];
        if (nodes.Count == 0 || nodes[0].Square <= 0)
        {
            bool isAllExplained = nodes.Count == 0 && Free.Length > 0 && kernel.Freedom > 0;
            return isAllExplained ? new Spectrum([1], [0], 0, kernel.Freedom - 1) : null;
        }

        double rounding = run.RoundingLevel;
        double accurateFrom = LeastAccurateDamping(Math.Sqrt(nodes[0].Square));
        if (unreached.Steps != run.Basis.Count)
        {
            unreached = (run.Basis.Count, [.. UnreachedNodes(accurateFrom)]);
        }

        nodes.AddRange(unreached.Nodes);
        if (expected is not null)
        {
            Lanczos process = kernel.Start(DataOf(expected));
            nodes.AddRange(RuleOf(process, accurateFrom).Select(rule => new Node(rule.Node, 0, 0, rule.Weight)));
        }

        Node[] kept = [.. nodes.Where(node => node.Square > rounding)];
        double remainder = nodes.Where(node => node.Square <= rounding).Sum(node => node.Energy);
        double counted = kept.Sum(node => node.Count);
        return Quadrature(kept, remainder, kernel.Freedom, sigma, accurateFrom, expected is not null) with
        {
            IsTruncated = counted < run.Basis.Count && counted < Free.Length - kernel.NullSpace.Count,
        };
    }

    /// <summary>
    /// With y = (K + λ²)^(−1/2) z, a probe z adds R⁻¹Aᵀy ∘ Aᵀy to the resolution. For a diagonal R that is a square, so the error is a
    /// share of each cell's own value. The data of each probe are evenly spaced, which keeps neighbours from disturbing each other.
    /// </summary>
    public override Diagonals Appraise(double lambda)
    {
        var sums = new Diagonals(Origin.Length);
        int size = Unexplained.Length;
        var random = new Random(1);
        double[] none = new double[size];
        for (int probe = 0; probe < Math.Min(size, AppraisalProbes); probe++)
        {
            Lanczos process = kernel.Start(Signs(random, probe, AppraisalProbes));
            process.StepUntil(lambda * lambda, Tolerance);
            double[] y = process.SolveRoot(lambda * lambda, size);
            double[] response = kernel.ModelFor(process.Solve(lambda * lambda, size), none);
            sums.Add(kernel.ModelFor(y, none), Problem.Operator.ApplyTransposed(y), response);
            sums.Converged &= kernel.HasConverged(process, lambda, Tolerance);
        }

        foreach ((double[] model, double[] data) in kernel.NullSpace.Models.Zip(kernel.NullSpace.Data))
        {
            sums.Add(model, Problem.Operator.ApplyTransposed(data), model);
        }

        return sums;
    }

    private IEnumerable<(double Node, double Weight)> RuleOf(Lanczos process, double lambda)
    {
        process.StepUntil(lambda * lambda, SumTolerance);
        return process.Quadrature();
    }

    /// <summary>The least damping at which the steps so far have converged.</summary>
    private double LeastAccurateDamping(double greatest)
    {
        const double Ratio = 1.05;
        double lambda = 10 * greatest;
        double least = Ratio * Math.Sqrt(run.RoundingLevel);
        while (lambda > least && run.Error(Math.Pow(lambda / Ratio, 2)) <= Tolerance)
        {
            lambda /= Ratio;
        }

        return lambda;
    }

    /// <summary>Nodes for the directions that the data's steps have not taken. The more there are, the better one probe averages.</summary>
    private IEnumerable<Node> UnreachedNodes(double lambda)
    {
        int left = kernel.Freedom - run.Basis.Count;
        if (left == 0)
        {
            return [];
        }

        const int EnoughForOneProbe = 500;
        int probes = left > EnoughForOneProbe ? 1 : 2;

        // Twice the damping halves the steps, and moves α by a few percent. That does no harm where the model serves only to set the next
        // weights. An inferred σ would last, and is far more sensitive.
        if (Problem.Penalty.IsProvisional && Problem.Operator.Weighting.Sigma is not null)
        {
            lambda *= 2;
        }

        var random = new Random(1);
        List<(double Node, double Weight)> rules = [];
        for (int probe = 0; probe < probes; probe++)
        {
            Lanczos process = kernel.Start(Signs(random, first: 0, spacing: 1), taken: run.Basis);
            rules.AddRange(RuleOf(process, lambda));
        }

        double total = rules.Sum(rule => rule.Weight);
        return rules.Select(rule => new Node(rule.Node, 0, left * rule.Weight / total, 0));
    }

    /// <summary>Weighted data with random signs at evenly spaced places, and zeros between.</summary>
    private double[] Signs(Random random, int first, int spacing)
    {
        var signs = new double[Unexplained.Length];
        for (int i = first; i < signs.Length; i += spacing)
        {
            signs[i] = (2.0 * random.Next(2)) - 1;
        }

        Problem.Operator.Weighting.Project(signs);
        return signs;
    }
}
