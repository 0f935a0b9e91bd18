namespace Chi2Plugins.Numerics;

/// <summary>Solves Rx = b for a positive semidefinite R whose null space is known, with a V-cycle as the preconditioner.</summary>
internal sealed class MultigridSolver
{
    /// <summary>The relative error of <see cref="ApplyPolynomial"/>.</summary>
    private const double Accuracy = 0.01;

    private const double Tolerance = 1e-6;
    private const int MostSteps = 500;

    private readonly SparseRows matrix;
    private readonly Multigrid multigrid;
    private readonly List<double[]> nullSpace;
    private readonly CancellationToken cancellation;

    /// <summary>The least eigenvalue of the preconditioned matrix, outside the null space.</summary>
    private readonly double lowest;

    /// <param name="matrix">R, with its diagonal.</param>
    /// <param name="points">Where its unknowns lie.</param>
    /// <param name="nullSpace">An orthonormal basis of its null space.</param>
    /// <param name="cancellation">Stops the work.</param>
    public MultigridSolver(SparseRows matrix, GridPoints points, List<double[]> nullSpace, CancellationToken cancellation)
    {
        (this.matrix, multigrid, this.nullSpace, this.cancellation) = (matrix, new Multigrid(matrix, points), nullSpace, cancellation);

        // Conjugate gradients cannot solve for a random b without meeting the least eigenvalue.
        var random = new Random(1);
        double[] noise = Array.ConvertAll(matrix.Diagonal(), entry => (entry > 0 ? Math.Sqrt(entry) : 1) * (random.NextDouble() - 0.5));
        (_, Converges, double leastRitzValue) = ConjugateGradients(noise);
        lowest = Math.Clamp(0.95 * leastRitzValue, 1.0 / (MostSteps * MostSteps), 0.95);
    }

    /// <summary>False if R is beyond the method, as when its null space is larger than was said. Solutions are then wrong.</summary>
    public bool Converges { get; }

    public double[] Solve(double[] b) => ConjugateGradients(b).Solution;

    /// <summary>
    /// A solution by a fixed number of Chebyshev steps. Unlike <see cref="Solve"/> it is linear in b, so that a Krylov method
    /// which calls it sees one symmetric operator.
    /// </summary>
    public double[] ApplyPolynomial(double[] b)
    {
        double spread = (1 - lowest) / (1 + lowest), length = 2 / (1 + lowest), momentum = 2;
        double[] older = new double[b.Length], x = Vectors.Scaled(Precondition(b), length);
        for (int degree = 1; degree < Math.Acosh(1 / Accuracy) / Math.Acosh(1 / spread); degree++)
        {
            momentum = 1 / (1 - (spread * spread * momentum / 4));
            double[] moved = Vectors.Sum(x, length, Precondition(Vectors.Difference(b, matrix.Times(x))));
            Vectors.Scale(older, 1 - momentum);
            Vectors.AddScaled(older, momentum, moved);
            (older, x) = (x, older);
        }

        return x;
    }

    private double[] Precondition(double[] residual)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] inRange = [.. residual];
        Vectors.Orthogonalize(inRange, nullSpace);
        double[] correction = multigrid.Cycle(inRange);
        Vectors.Orthogonalize(correction, nullSpace);
        return correction;
    }

    /// <summary>The step lengths also give the Lanczos matrix, and so its Ritz values.</summary>
    private (double[] Solution, bool Converged, double LeastRitzValue) ConjugateGradients(double[] b)
    {
        double[] x = new double[b.Length], residual = [.. b], direction = Precondition(b);
        double energy = Vectors.Dot(residual, direction), target = Tolerance * Tolerance * energy, carried = 0;
        List<double> diagonal = [], coupling = [];
        while (energy > target && diagonal.Count < MostSteps)
        {
            double[] product = matrix.Times(direction);
            double length = energy / Vectors.Dot(direction, product);
            if (!(length is > 0 and < double.PositiveInfinity))
            {
                break;
            }

            Vectors.AddScaled(x, length, direction);
            Vectors.AddScaled(residual, -length, product);
            double[] correction = Precondition(residual);
            double ratio = Math.Max(0, Vectors.Dot(residual, correction)) / energy;
            (direction, energy) = (Vectors.Sum(correction, ratio, direction), energy * ratio);
            diagonal.Add((1 / length) + carried);
            coupling.Add(Math.Sqrt(ratio) / length);
            carried = ratio / length;
        }

        double[] ritzValues = new Tridiagonal([.. diagonal], [.. coupling]).Decompose(new double[diagonal.Count]).Values;
        return (x, energy <= target, ritzValues.LastOrDefault(1));
    }
}
