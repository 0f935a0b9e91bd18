using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A subproblem as a solver plugin is given it. Nothing is built unless the plugin takes a path of its own.</summary>
/// <param name="problem">The step's problem.</param>
/// <param name="free">The cells that may vary.</param>
/// <param name="held">The values of the others.</param>
internal sealed class StandardProblem(Quadratic problem, int[] free, double[] held) : LeastSquaresProblem
{
    public override ILinearOperator Operator => Transformed;

    public override CancellationToken Cancellation => problem.Cancellation;

    private StandardOperator Transformed => field ??= new StandardOperator(problem, free);

    public override RegularizationPath PathThrough(Func<double[], IEnumerable<PathPoint>> solutions) =>
        new SolverPath(problem, Transformed, solutions, free, held);

    public override RegularizationPath Tikhonov() => problem.Tikhonov(free, held);
}

/// <summary>A L⁺ by products, with L⁺ = R⁻¹Lᵀ, on the data that the penalty's null space leaves (Eldén 1982).</summary>
internal sealed class StandardOperator : ILinearOperator
{
    private readonly WeightedOperator forward;
    private readonly SparseRows l;

    public StandardOperator(Quadratic problem, int[] free)
    {
        forward = problem.Operator;
        l = problem.Penalty.Root(free);

        // A stencil works in single precision, and a diagonal needs none.
        Kernel = new DataKernel(problem.Penalty.IsDiagonal ? problem with { Stencil = null } : problem, free);
    }

    public DataKernel Kernel { get; }

    public int Rows => forward.Rows;

    public int Columns => l.Count;

    public void Apply(double[] model, double[] data) => Kernel.NullSpace.Deflate(forward.Apply(Untransformed(model))).CopyTo(data, 0);

    public void ApplyTransposed(double[] data, double[] model) =>
        l.Times(Kernel.PenalizedModelFor(Kernel.NullSpace.Deflate(data))).CopyTo(model, 0);

    /// <summary>The model that a solution stands for, with the null space fitted to what it leaves of some data.</summary>
    public double[] ModelFor(double[] solution, double[] data) => Kernel.NullSpace.Completed(Untransformed(solution), data, forward);

    private double[] Untransformed(double[] solution)
    {
        var pull = new double[forward.Columns];
        l.AddTransposedTimes(solution, pull);
        return Kernel.InvertPenalty(pull);
    }
}
