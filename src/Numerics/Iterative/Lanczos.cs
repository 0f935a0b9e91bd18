namespace Chi2Plugins.Numerics;

/// <summary>
/// The Lanczos process on a positive semidefinite K, with full reorthogonalization: QᵀKQ = T. For K = HHᵀ it is Golub-Kahan
/// bidiagonalization of H, with only the short vectors kept. One run serves every shift.
/// </summary>
internal sealed class Lanczos
{
    private readonly Func<double[], double[]> apply;
    private readonly List<double[]> avoided;
    private readonly List<double> diagonal = [], coupling = [];
    private readonly double length;
    private readonly int mostSteps;
    private double[]? next;
    private double asymmetry;

    /// <param name="apply">Gives K times a vector, as a new array.</param>
    /// <param name="start">b.</param>
    /// <param name="mostSteps">The limit on steps.</param>
    /// <param name="avoided">Orthonormal vectors to project out of both b and K.</param>
    public Lanczos(Func<double[], double[]> apply, double[] start, int mostSteps, List<double[]>? avoided = null)
    {
        (this.apply, this.mostSteps, this.avoided, next) = (apply, mostSteps, avoided ?? [], [.. start]);
        length = Reorthogonalize(next);
        next = length > 0 && mostSteps > 0 ? Vectors.Scaled(next, 1 / length) : null;
    }

    /// <summary>The columns of Q.</summary>
    public List<double[]> Basis { get; } = [];

    public bool CanStep => next is not null;

    /// <summary>About the greatest eigenvalue of K.</summary>
    public double Norm => diagonal.DefaultIfEmpty().Max();

    /// <summary>The level under which an eigenvalue may be rounding error. It is judged by how far K has departed from symmetry.</summary>
    public double RoundingLevel => Math.Max(1e-14 * Norm, 10 * asymmetry);

    private Tridiagonal T => new([.. diagonal], [.. coupling]);

    public void Step()
    {
        double[] vector = next!, product = apply(vector);
        diagonal.Add(Vectors.Dot(vector, product));
        Vectors.AddScaled(product, -diagonal[^1], vector);
        Vectors.AddScaled(product, -coupling.LastOrDefault(), Basis.LastOrDefault(vector));
        Basis.Add(vector);
        asymmetry = Math.Max(asymmetry, Math.Abs(Vectors.Dot(Basis[0], product)));
        coupling.Add(Reorthogonalize(product));
        next = Basis.Count < mostSteps && coupling[^1] > 1e-15 * Norm ? Vectors.Scaled(product, 1 / coupling[^1]) : null;
    }

    /// <summary>Steps on until <see cref="Error"/> is within a tolerance, or no step is left. Returns whether it took any.</summary>
    public bool StepUntil(double shift, double tolerance)
    {
        int before = Basis.Count;
        while (CanStep && Error(shift) > tolerance)
        {
            Step();
        }

        return Basis.Count > before;
    }

    /// <summary>(K + shift)⁻¹b, as far as the steps have come.</summary>
    public double[] Solve(double shift, int size) => Combine(Coefficients(shift), new double[size]);

    /// <summary>(K + shift)^(−1/2) b, as the integral of 2/π · (K + shift + t²)⁻¹b over t, by the trapezoidal rule in log t.</summary>
    public double[] SolveRoot(double shift, int size)
    {
        const double Spacing = 0.5, Tails = 8;
        var sum = new double[Basis.Count];
        double from = (Math.Log(shift) / 2) - Tails, to = (Math.Log(shift + Norm) / 2) + Tails;
        for (double log = from; log < to; log += Spacing)
        {
            double t = Math.Exp(log);
            Vectors.AddScaled(sum, 2 / Math.PI * Spacing * t, Coefficients(shift + (t * t)));
        }

        return Combine(sum, new double[size]);
    }

    /// <summary>(K / (K + shift))^(1/2) b, as the mean of K(K + shift · sin²φ)⁻¹b over a quarter turn, by the midpoint rule.</summary>
    public double[] InfluenceRoot(double shift, int size)
    {
        const int Nodes = 24;
        double[] sum = Start();
        for (int node = 0; node < Nodes; node++)
        {
            double part = shift * Math.Pow(double.SinPi((node + 0.5) / (2 * Nodes)), 2);
            Vectors.AddScaled(sum, -part / Nodes, Coefficients(part));
        }

        return Combine(sum, new double[size]);
    }

    /// <summary>The error in (K + shift)y = b, as a share of shift · y.</summary>
    public double Error(double shift) => Coefficients(shift) is [.., double last] y
        ? coupling[^1] * Math.Abs(last) / (shift * Vectors.Norm(y))
        : length > 0 ? double.PositiveInfinity : 0;

    /// <summary>A cheap stand-in for (K + shift)⁻¹ on any vector: exact on Q, and as at its last column elsewhere.</summary>
    public double[] Precondition(double[] vector, double shift)
    {
        double elsewhere = 1 / (shift + (coupling.LastOrDefault() / 2));
        double[] inside = LongVectors.Dots(Basis, vector);
        return Combine(Vectors.Sum(T.Solve(inside, shift), -elsewhere, inside), Vectors.Scaled(vector, elsewhere));
    }

    /// <summary>The Gauss rule bᵀf(K)b ≈ Σ weight · f(node), largest node first.</summary>
    public IEnumerable<(double Node, double Weight)> Quadrature()
    {
        (double[] nodes, double[] components) = T.Decompose(Start());
        return nodes.Zip(components, (node, component) => (node, component * component));
    }

    /// <summary>Returns the length that is left. A second pass is needed only where the first took most of it away (Kahan).</summary>
    private double Reorthogonalize(double[] vector)
    {
        double after = Vectors.Norm(vector), before = double.PositiveInfinity;
        for (int pass = 0; pass < 2 && after < before / 2; pass++)
        {
            LongVectors.Orthogonalize(vector, avoided);
            LongVectors.Orthogonalize(vector, Basis);
            (before, after) = (after, Vectors.Norm(vector));
        }

        return after;
    }

    private double[] Start() => [.. diagonal.Select((_, i) => i == 0 ? length : 0)];

    private double[] Coefficients(double shift) => T.Solve(Start(), shift);

    private double[] Combine(double[] coefficients, double[] sum)
    {
        LongVectors.AddCombination(sum, coefficients, Basis);
        return sum;
    }
}
