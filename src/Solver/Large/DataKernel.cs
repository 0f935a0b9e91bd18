using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>K = A R⁻¹ Aᵀ over some cells, by products alone. Its eigenvalues are the squared generalized singular values.</summary>
internal sealed class DataKernel
{
    private readonly Quadratic problem;
    private readonly int[] cells;
    private readonly ChebyshevMinimizer inverse;
    private readonly double[] pull, model;

    public DataKernel(Quadratic problem, int[] cells)
    {
        var open = Box.Create(problem.Order.Length, null, null);
        (this.problem, this.cells, pull, model) = (problem, cells, new double[problem.Order.Length], new double[problem.Order.Length]);
        inverse = new ChebyshevMinimizer(problem.Stencil!, cells, open.Lower, open.Upper, model);
    }

    public double[] Apply(double[] data) => problem.Operator.Apply(ModelFor(data));

    /// <summary>R⁻¹Aᵀ times some data, in an array that the next call overwrites.</summary>
    public double[] ModelFor(double[] data)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        problem.Operator.ApplyTransposed(data, pull, cells);
        return InvertPenalty(pull);
    }

    /// <summary>R⁻¹b, in an array that the next call overwrites.</summary>
    public double[] InvertPenalty(double[] b)
    {
        inverse.Minimize(b, model);
        return model;
    }
}
