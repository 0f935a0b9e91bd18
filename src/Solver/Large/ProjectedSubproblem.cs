using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// A large subproblem with about as many data as cells, on which Lanczos steps would run into the hundreds. It is solved at a few
/// dampings instead: for the data, which gives the energies, and for a seeded Hutchinson probe, which gives the multiplicities.
/// </summary>
internal sealed class ProjectedSubproblem : Subproblem
{
    /// <summary>The greatest ratio between neighbouring dampings, where an α may lie and above that.</summary>
    private const double Spacing = 2.5, WideSpacing = 5;

    /// <summary>The share of the objective that a solve may leave, for a spectrum and for a model.</summary>
    private const double Rough = 1e-4, Fine = 1e-6;

    /// <summary>The dampings reach up until the fit takes fewer degrees of freedom than this, or no fewer than before.</summary>
    private const double FewDegrees = 100;

    private readonly NormalEquations equations;
    private readonly SolutionBasis ofData, ofProbe;
    private readonly double[] probe;

    /// <summary>The least damping that may be solved for.</summary>
    private readonly double floor;

    /// <summary>The least damping that has been solved for.</summary>
    private double lowest;

    public ProjectedSubproblem(Quadratic problem, int[] free, double[] held)
        : base(problem, free, held, pull => IPenaltyInverse.For(problem, free).Solve(pull))
    {
        equations = new NormalEquations(problem, free);
        probe = new Random(1).NextSigns(Unexplained.Length);
        problem.Operator.Weighting.Project(probe);
        ofData = new SolutionBasis(equations, Unexplained);
        ofProbe = new SolutionBasis(equations, probe);

        // A typical γ is that of the model which noise pulls towards.
        double[] pull = equations.Pull(probe);
        lowest = Math.Sqrt(Vectors.SquaredNorm(equations.DataOf(pull)) / Vectors.Dot(pull, equations.Penalize(pull)));
        floor = 1e-6 * lowest;
        double before = double.PositiveInfinity;
        for (double lambda = lowest; double.IsNormal(lambda); lambda *= WideSpacing)
        {
            Add(lambda);
            double degrees = Vectors.Dot(probe, Vectors.Difference(probe, ofProbe.Residual(lambda)));
            bool isWorthGoingOn = degrees > FewDegrees && degrees < 0.9 * before;
            if (!isWorthGoingOn)
            {
                break;
            }

            before = degrees;
        }
    }

    public override bool ExtendTo(double lambda)
    {
        double from = lowest;
        double to = Math.Max(lambda, floor);
        int count = to < 0.99 * from ? (int)Math.Ceiling(Math.Log(from / to, Spacing) - 0.01) : 0;
        for (int k = 1; k <= count; k++)
        {
            lowest = from * Math.Pow(to / from, (double)k / count);
            Add(lowest);
        }

        return count > 0;
    }

    public override double[] Solve(double lambda)
    {
        ExtendTo(lambda);
        return Vectors.Sum(Origin, 1, ofData.Solve(lambda, Free.Length).Scatter(Free, Origin.Length));
    }

    public override Minimum Minimize(double lambda)
    {
        ExtendTo(lambda);
        equations.Damp(lambda);
        bool converged = ofData.Add(lambda, Fine);
        return new Minimum(Solve(lambda), converged && lambda >= floor);
    }

    public override double[] Residual(double lambda) => ofData.Residual(lambda);

    public override Spectrum? Spectrum(double sigma, double[]? expected)
    {
        double share = Problem.Operator.Freedom / Vectors.SquaredNorm(probe);
        QuadratureNode[] nodes =
        [
            .. ofData.Nodes.Select(node => new QuadratureNode(node.Square, node.Energy, 0, 0)),
            .. ofProbe.Nodes.Select(node => new QuadratureNode(node.Square, 0, share * node.Energy, 0)),
        ];
        double remainder = Math.Max(0, Vectors.SquaredNorm(Unexplained) - nodes.Sum(node => node.Energy));
        return nodes is [] ? null : Quadrature(nodes, remainder, Problem.Operator.Freedom, sigma, lowest, hasExpected: false);
    }

    public override Diagonals Appraise(double lambda) =>
        new KrylovSubproblem(Problem, new DataKernel(Problem, Free), Free, Origin).Appraise(lambda);

    private void Add(double lambda)
    {
        equations.Damp(lambda);
        ofData.Add(lambda, Rough);
        ofProbe.Add(lambda, Rough);
    }
}
