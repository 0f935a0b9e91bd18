using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A step's problem on one face of its box: some cells are held, and the others are free of bounds.</summary>
internal abstract class Face
{
    /// <param name="problem">The step's problem.</param>
    /// <param name="free">The cells that may vary.</param>
    /// <param name="held">The values of the others.</param>
    /// <param name="invertPenalty">Solves Rx = b on the free cells.</param>
    protected Face(Quadratic problem, int[] free, double[] held, Func<double[], double[]> invertPenalty)
    {
        (Problem, Free, Origin) = (problem, free, [.. held]);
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

    public int[] Free { get; }

    protected Quadratic Problem { get; }

    /// <summary>The model of least penalty that keeps the held cells.</summary>
    protected double[] Origin { get; }

    /// <summary>The data that <see cref="Origin"/> leaves to explain.</summary>
    protected double[] Unexplained { get; }

    protected double HeldPenalty => Origin.AsSpan().ContainsAnyExcept(0.0) ? Problem.Penalty.Value(Origin) : 0;

    /// <summary>The minimizer on this face.</summary>
    public abstract double[] Solve(double lambda);

    /// <summary>The minimizer within the whole box, with this face as a first guess.</summary>
    /// <param name="problem">This face's problem, or on the large-scale path a later one that is much like it.</param>
    /// <param name="lambda">The damping.</param>
    /// <param name="latest">The last step's x.</param>
    public abstract (double[] Minimizer, bool Converged) SolveWithinBounds(Quadratic problem, double lambda, double[] latest);

    public abstract double[] Residual(double lambda);

    /// <summary>The change in the minimizer that a change in the weighted data would bring.</summary>
    public abstract double[] Respond(double[] data, double lambda);

    /// <summary>Vectors z of weighted data with Σ zzᵀ = I, exactly or on average.</summary>
    public abstract IEnumerable<double[]> Probes();

    /// <summary>The spectrum for weighted data with the given noise level; null when α has no effect on this face.</summary>
    /// <param name="sigma">The standard deviation of the weighted data.</param>
    /// <param name="expected">The expected x, if any.</param>
    public abstract Spectrum? Spectrum(double sigma, double[]? expected);

    /// <summary>Works on until the spectrum holds down to a damping. Returns whether that changed it.</summary>
    public virtual bool Deepen(double lambda) => false;

    protected double[] DataOf(double[] expected) => Problem.Operator.Apply(Vectors.Difference(expected, Origin));
}
