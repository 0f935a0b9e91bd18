using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A step's problem with the cells of an active set held, and the others free of bounds.</summary>
internal abstract class Subproblem : RegularizationPath
{
    /// <param name="problem">The step's problem.</param>
    /// <param name="free">The cells that may vary.</param>
    /// <param name="held">The values of the others.</param>
    /// <param name="invertPenalty">Solves Rx = b on the free cells.</param>
    protected Subproblem(Quadratic problem, int[] free, double[] held, Func<double[], double[]> invertPenalty)
    {
        Problem = problem;
        Free = free;
        Origin = [.. held];
        foreach (int cell in free)
        {
            Origin[cell] = 0;
        }

        if (!problem.Penalty.IsDiagonal && Origin.AsSpan().ContainsAnyExcept(0.0))
        {
            Vectors.AddScaled(Origin, -1, invertPenalty(problem.Penalty.Apply(Origin)));
        }

        Unexplained = problem.Residual(Origin);
    }

    public Quadratic Problem { get; }

    public int[] Free { get; }

    /// <summary>The model of least penalty that keeps the held cells.</summary>
    protected double[] Origin { get; }

    /// <summary>The data that <see cref="Origin"/> leaves to explain.</summary>
    protected double[] Unexplained { get; }

    protected double HeldPenalty => Origin.AsSpan().ContainsAnyExcept(0.0) ? Problem.Penalty.Value(Origin) : 0;

    /// <summary>The error for a subproblem that has no spectrum.</summary>
    public static InputException SaysNothing() => new(
        "The data say nothing about the cells that are free and penalized. Check that the operator is not zero, "
        + "that there are more data than the derivative order, and that the bounds leave room.");

    /// <summary>The minimizer, as nearly as the work done so far, or a Krylov method's further steps, can give it.</summary>
    public abstract double[] Solve(double lambda);

    /// <summary>The minimizer, with whatever further work it takes to be sure of it.</summary>
    public abstract Minimum Minimize(double lambda);

    public abstract double[] Residual(double lambda);

    /// <summary>The spectrum for weighted data with the given noise level; null when α has no effect.</summary>
    /// <param name="sigma">The standard deviation of the weighted data.</param>
    /// <param name="expected">The expected x, if any.</param>
    public abstract Spectrum? Spectrum(double sigma, double[]? expected);

    /// <summary>Takes Krylov steps until the spectrum is accurate down to a damping. Returns whether that changed it.</summary>
    public virtual bool ExtendTo(double lambda) => false;

    /// <summary>The α nearest to a given one at which there is a solution, for weighted data with some noise level.</summary>
    public virtual double Nearest(double alpha, double sigma) => alpha;

    /// <summary>With A⁺ the regularized inverse, the diagonals of A⁺A and of A⁺A⁺ᵀ.</summary>
    public abstract Diagonals Appraise(double lambda);

    protected double[] DataOf(double[] expected) => Problem.Operator.Apply(Vectors.Difference(expected, Origin));

    /// <summary>The spectrum of a quadrature rule that is accurate from some damping up.</summary>
    protected Spectrum Quadrature(
        QuadratureNode[] nodes, double remainder, int freedom, double sigma, double accurateFrom, bool hasExpected)
    {
        double variance = sigma * sigma;
        double[] Of(Func<QuadratureNode, double> part) => [.. nodes.OrderByDescending(node => node.Square).Select(part)];
        double[] gamma = Of(node => Math.Sqrt(node.Square) / sigma), energy = Of(node => node.Energy / variance);
        double unreached = Math.Max(0, freedom - nodes.Sum(node => node.Count));
        return new Spectrum(gamma, energy, multiplicity: Of(node => node.Count), remainder / variance, unreached)
        {
            DataCount = Problem.Operator.Freedom,
            AccurateFrom = accurateFrom / sigma,
            HeldPenalty = HeldPenalty,
            ExpectedEnergy = hasExpected ? Of(node => node.Expected / variance) : null,
            ResidualSource = alpha => Vectors.Scaled(Residual(alpha * sigma), 1 / sigma),
        };
    }
}

/// <summary>A node γ², with its shares of the data's energy, of the singular values, and of the expected model's energy.</summary>
internal sealed record QuadratureNode(double Square, double Energy, double Count, double Expected);
