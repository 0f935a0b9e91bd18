using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>One step's problem: min ‖Ax − b‖² + λ² xᵀRx within a box, where x is the model less the penalty's centre.</summary>
/// <param name="Operator">A.</param>
/// <param name="Data">b.</param>
/// <param name="Penalty">R.</param>
/// <param name="Box">The bounds on x.</param>
/// <param name="Order">All cells, in the order in which to factor R.</param>
/// <param name="Precise">Whether a true SVD is worth its cost.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record Quadratic(
    WeightedOperator Operator, double[] Data, PenaltyMatrix Penalty, Box Box, int[] Order, bool Precise, CancellationToken Cancellation)
{
    /// <summary>R in the form that the large-scale path takes; null on the exact path.</summary>
    public Stencil? Stencil { get; init; }

    public double[] Residual(double[] x) => Vectors.Difference(Data, Operator.Apply(x));

    /// <summary>Half the gradient.</summary>
    public double[] Gradient(double[] x, double lambda) =>
        Vectors.Difference(Vectors.Scaled(Penalty.Apply(x), lambda * lambda), Operator.ApplyTransposed(Residual(x)));

    /// <summary>The problem with only the given cells free, and the others held where x has them.</summary>
    public Face Restrict(int[] free, double[] x, FactorCache? cache = null) => Stencil is null
        ? new FactoredFace(this, cache?.Get(this, free) ?? Factor(free), free, x)
        : new KrylovFace(this, new DataKernel(this, free), free, x);

    /// <summary>The problem with every cell free that is not fixed.</summary>
    public Face Unbounded(FactorCache? cache) => Restrict(Box.Unfixed(Order), Box.Clip(new double[Order.Length]), cache);

    public StandardForm Factor(int[] free) => new(Operator, Penalty, free, Precise, Cancellation);
}
