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
    public double[] Residual(double[] x) => Vectors.Difference(Data, Operator.Apply(x));

    /// <summary>Half the gradient.</summary>
    public double[] Gradient(double[] x, double lambda) =>
        Vectors.Difference(Vectors.Scaled(Penalty.Apply(x), lambda * lambda), Operator.ApplyTransposed(Residual(x)));

    /// <summary>The problem with only the given cells free, and the others held where x has them.</summary>
    public Face Restrict(int[] free, double[] x) => new(this, Factor(free), free, x);

    /// <summary>The problem with every cell free that is not fixed.</summary>
    public Face Unbounded(FactorCache? cache)
    {
        int[] free = Box.Unfixed(Order);
        return new Face(this, cache?.Get(this, free) ?? Factor(free), free, Box.Clip(new double[Order.Length]));
    }

    public StandardForm Factor(int[] free) => new(Operator, Penalty, free, Precise, Cancellation);
}
