using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>One step's problem: min ‖Ax − b‖² + λ² xᵀRx within a box, where x is the model less the penalty's centre.</summary>
/// <param name="Operator">A.</param>
/// <param name="Data">b.</param>
/// <param name="Penalty">R.</param>
/// <param name="Centre">The model that the penalty pulls towards.</param>
/// <param name="Box">The bounds on x.</param>
/// <param name="Path">How it is solved.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record Quadratic(
    WeightedOperator Operator, double[] Data, PenaltyMatrix Penalty, double[] Centre, Box Box, SolutionPath Path,
    CancellationToken Cancellation)
{
    /// <summary>The plugin that gives its solutions; null for Tikhonov's.</summary>
    public ISolver? Solver { get; init; }

    /// <summary>R as a stencil, on the large-scale path and where sweeps over it can invert it.</summary>
    public Stencil? Stencil { get; init; }

    /// <summary>Factorizations shared with other runs.</summary>
    public FactorCache? Cache { get; init; }

    /// <summary>The last step's damping, or one that is fixed.</summary>
    public double? LikelyDamping { get; init; }

    /// <summary>The penalty of a model, without λ².</summary>
    public double Cost(double[] x) => Penalty.Absolute?.Value(x) ?? Penalty.Value(x);

    /// <summary>This problem, or under an absolute penalty the quadratic one that has the same minimizer.</summary>
    public Quadratic TangentAt(double[] x) =>
        Penalty.Absolute is GroupLasso lasso ? this with { Penalty = lasso.Tangent(x), Cache = null } : this;

    /// <summary>The cells that are not fixed, in the order in which to factor R.</summary>
    public int[] Unfixed() => Box.Unfixed(Path.Order);

    public double[] Residual(double[] x) => Vectors.Difference(Data, Operator.Apply(x));

    public double Objective(double[] x, double lambda) => Vectors.SquaredNorm(Residual(x)) + (lambda * lambda * Penalty.Value(x));

    /// <summary>‖Ad‖² + λ² dᵀRd. An absolute penalty has none.</summary>
    public double Curvature(double[] direction, double lambda) =>
        Vectors.SquaredNorm(Operator.Apply(direction)) + (Penalty.Absolute is null ? lambda * lambda * Penalty.Value(direction) : 0);

    /// <summary>Half the gradient.</summary>
    public double[] Gradient(double[] x, double lambda) =>
        Vectors.Difference(Vectors.Scaled(Penalty.Apply(x), lambda * lambda), Operator.ApplyTransposed(Residual(x)));

    /// <summary>The problem for any damping, with only the given cells free and the others held where x has them.</summary>
    public Subproblem Restrict(int[] free, double[] x)
    {
        RegularizationPath? path = Solver is null ? Tikhonov(free, x) : Solver.Solve(new StandardProblem(this, free, x));
        return path as Subproblem ?? throw new InvalidOperationException("The solver gave no path.");
    }

    /// <summary>As <see cref="Restrict"/>, with the minimizers of the objective for its solutions.</summary>
    public Subproblem Tikhonov(int[] free, double[] x)
    {
        if (Penalty.Absolute is not null)
        {
            return new AdmmPath(this, free, x);
        }

        if (Path.IsLarge)
        {
            DataKernel? kernel = Path.IsPrimal && Stencil is null ? null : new DataKernel(this, free);
            return kernel is { Penalty.IsReliable: true }
                ? new KrylovSubproblem(this, kernel, free, x)
                : new ProjectedSubproblem(this, free, x);
        }

        // Which cells are on their bounds depends on the data, so no other run would share that factorization.
        bool isShared = Cache is not null && free.Length == Unfixed().Length;
        return new FactoredSubproblem(this, isShared ? Cache!.Get(this, free) : Factor(free), free, x);
    }

    /// <summary>
    /// As <see cref="Restrict"/> on the exact path, for one damping alone. That is quicker, and precise however small it is.
    /// </summary>
    public FactoredSubproblem RestrictAt(double lambda, int[] free, double[] x) => new(this, FactorAt(lambda, free), free, x);

    /// <summary>The minimizer over some cells, without their bounds, precisely enough to tell which of two such is better.</summary>
    public Minimum MinimizeOver(int[] free, double[] x, double lambda)
    {
        if (Path.IsLarge)
        {
            return new KrylovSubproblem(this, new DataKernel(this, free), free, x).Minimize(lambda, tolerance: 1e-6);
        }

        FactoredSubproblem subproblem = RestrictAt(lambda, free, x);
        return new Minimum(subproblem.Solve(lambda), subproblem.Resolves(lambda));
    }

    /// <summary>The problem with every cell free that is not fixed.</summary>
    public Subproblem Unbounded() => Restrict(Unfixed(), Box.Clip(new double[Centre.Length]));

    public IRegularizedInverse InverseAt(double lambda, int[] free) => Path.IsLarge ? new DataKernel(this, free) : FactorAt(lambda, free);

    public StandardForm Factor(int[] free) => new(Operator, Penalty, free, columns => Path.IsPrecise
        ? RidgeFactorizations.Precise(columns, Cancellation)
        : RidgeFactorizations.Quick(columns, Cancellation));

    private StandardForm FactorAt(double lambda, int[] free) =>
        new(Operator, Penalty, free, columns => RidgeFactorizations.ForDamping(columns, lambda, Cancellation));
}
