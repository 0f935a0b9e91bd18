using System.Numerics;
using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>
/// One step's problem, reduced to nodes γᵢ and the energy sᵢ² of the weighted residual at each. With the damping
/// wᵢ = α² / (γᵢ² + α²), every function here is a short sum, however large the problem.
/// </summary>
/// <remarks>
/// For small problems the nodes are the generalized singular values; for large ones they are a quadrature rule for the same sums.
/// A rule that keeps to the functions of α works unchanged on both.
/// </remarks>
public sealed record Spectrum
{
    private readonly double[] gamma;
    private readonly double[] energy;
    private readonly double[] multiplicity;

    /// <summary>Creates a spectrum, as a test of an estimator might.</summary>
    /// <param name="gamma">At least one positive node, largest first.</param>
    /// <param name="energy">sᵢ² for each node.</param>
    /// <param name="remainder">The squared residual in the directions that no model reaches.</param>
    /// <param name="remainderCount">The number of those directions.</param>
    public Spectrum(double[] gamma, double[] energy, double remainder = 0, int remainderCount = 0)
        : this(gamma, energy, [.. Enumerable.Repeat(1.0, gamma.Length)], remainder, remainderCount)
    {
    }

    internal Spectrum(double[] gamma, double[] energy, double[] multiplicity, double remainder, double remainderCount)
    {
        ArgumentOutOfRangeException.ThrowIfZero(gamma.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(energy.Length, gamma.Length);
        (this.gamma, this.energy, this.multiplicity, Remainder, RemainderCount) = (gamma, energy, multiplicity, remainder, remainderCount);
        DataCount = DegreesOfFreedom = (int)Math.Round(multiplicity.Sum() + remainderCount);
        (MinAlpha, MaxAlpha) = (gamma[^1], gamma[0]);
    }

    /// <summary>The nodes, largest first.</summary>
    public ReadOnlySpan<double> Gamma => gamma;

    /// <summary>sᵢ² for each node. White noise of the stated level alone gives 1 on average.</summary>
    public ReadOnlySpan<double> Energy => energy;

    /// <summary>How many singular values each node stands for: 1 when the nodes are exact, and any share in a quadrature rule.</summary>
    public ReadOnlySpan<double> Multiplicity => multiplicity;

    /// <summary>The squared residual that is left as α tends to zero.</summary>
    public double Remainder { get; }

    /// <summary>The number of data, m.</summary>
    public int DataCount { get; internal init; }

    /// <summary>m + p − n: the number of data less the number of directions that go unpenalized.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>Whether nodes at rounding level were moved to the remainder, as happens in severely ill-posed problems.</summary>
    public bool IsTruncated { get; internal init; }

    /// <summary>Whether the data are weighted by their true standard deviations. If not, the noise level is unknown.</summary>
    public bool IsSigmaKnown { get; init; } = true;

    /// <summary>
    /// Whether the penalty was fitted to an earlier model of the same data, as a focusing stabilizer's is after its first step.
    /// </summary>
    public bool IsReweighted { get; init; }

    /// <summary>
    /// Whether the functions of α are curves through some solutions, as under an absolute penalty or a solver with a path of its own. The
    /// nodes then only mark where degrees of freedom come in.
    /// </summary>
    public bool IsSampled => Path is not null;

    /// <summary>Whether those solutions minimize a sum of sizes, Σ |L(m − m₀)|.</summary>
    public bool IsAbsolute => Path is { Choices: null };

    /// <summary>Whether the data are weighted for a correlated <see cref="ErrorTerm"/>, which holds any smooth errors.</summary>
    public bool HasCorrelatedTerm { get; init; }

    /// <summary>The least χ²/m that an earlier step reached within the bounds; 0 in the first step.</summary>
    public double LeastMisfitSoFar { get; init; }

    /// <summary>The least α worth searching.</summary>
    public double MinAlpha { get; init; }

    /// <summary>The greatest α worth searching.</summary>
    public double MaxAlpha { get; init; }

    /// <summary>The number of directions that no model reaches.</summary>
    internal double RemainderCount { get; }

    /// <summary>The least α at which a quadrature rule is accurate; 0 when the nodes are exact.</summary>
    internal double AccurateFrom { get; init; }

    /// <summary>The share of ‖L(m − m₀)‖² that α cannot change, which comes from cells held at their bounds.</summary>
    internal double HeldPenalty { get; init; }

    /// <summary>sᵢ² of the data that the expected model predicts, if there is one.</summary>
    internal double[]? ExpectedEnergy { get; init; }

    /// <summary>For each datum, the one that was measured nearest to it, where the data have places.</summary>
    internal int[]? Neighbours { get; init; }

    internal Func<double, double[]>? ResidualSource { get; init; }

    internal PathCurves? Path { get; init; }

    /// <summary>Lets the plugin check hold a choice up.</summary>
    internal Action? BeforeUse { get; init; }

    /// <summary>N(α) = ‖W(Gm − d)‖², which rises with α.</summary>
    public double Misfit(double alpha) => Path?.Misfit(alpha) ?? (Remainder + Sums(energy, alpha).Squared);

    /// <summary>‖L(m − m₀)‖², which falls with α.</summary>
    public double Penalty(double alpha) => Path?.Penalty(alpha) ?? (HeldPenalty + (Sums(energy, alpha).Mixed / (alpha * alpha)));

    /// <summary>P(α) = N(α) + α²‖L(m − m₀)‖², the minimum of the functional, which rises with α.</summary>
    public double Functional(double alpha) => Path is null
        ? Remainder + Sums(energy, alpha).Plain + (alpha * alpha * HeldPenalty)
        : Misfit(alpha) + (alpha * alpha * Penalty(alpha));

    /// <summary>T(α), the trace of I less the influence matrix: the degrees of freedom that are left in the residual.</summary>
    public double Trace(double alpha) => Path?.Trace(alpha) ?? (RemainderCount + Sums(multiplicity, alpha).Plain);

    /// <summary>Σ log(1 + γᵢ²/α²), the term by which the marginal likelihood charges for complexity.</summary>
    public double LogDeterminant(double alpha)
    {
        BeforeUse?.Invoke();
        double sum = 0;
        for (int i = 0; i < gamma.Length; i++)
        {
            sum += multiplicity[i] * Math.Log(1 + (gamma[i] * gamma[i] / (alpha * alpha)));
        }

        return sum;
    }

    /// <summary>c(α), the non-centrality of P(α) given an expected model; 0 without one.</summary>
    public double Noncentrality(double alpha) => ExpectedEnergy is null ? 0 : Sums(ExpectedEnergy, alpha).Plain;

    /// <summary>The weighted residual itself, in the order of the data. It costs far more than the sums.</summary>
    public double[] Residual(double alpha) =>
        ResidualSource?.Invoke(alpha) ?? throw new NotSupportedException("This spectrum has no data behind it.");

    /// <summary>
    /// How alike the residuals of neighbouring stations are: near 0 for independent errors, and near 1 for smooth ones. It is 0 where
    /// the data have no places, and otherwise costs as much as <see cref="Residual"/>.
    /// </summary>
    public double ResidualCorrelation(double alpha) => Neighbours is null ? 0 : Vectors.Correlation(Residual(alpha), Neighbours);

    /// <summary>The nodes of at least <paramref name="threshold"/> alone, with their own degrees of freedom and no remainder.</summary>
    public Spectrum Filter(double threshold)
    {
        int kept = Math.Max(1, gamma.Count(node => node >= threshold));
        return new Spectrum(gamma[..kept], energy[..kept], multiplicity[..kept], 0, 0)
        {
            DataCount = DataCount,
            IsSigmaKnown = IsSigmaKnown,
            IsReweighted = IsReweighted,
            MinAlpha = MinAlpha,
            MaxAlpha = MaxAlpha,
            HeldPenalty = HeldPenalty,
            BeforeUse = BeforeUse,
            ExpectedEnergy = ExpectedEnergy?[..kept],
        };
    }

    /// <summary>Σ eᵢwᵢ, Σ eᵢwᵢ² and Σ eᵢwᵢ(1 − wᵢ) for weights eᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Plain, double Squared, double Mixed) Sums(double[] weights, double alpha)
    {
        BeforeUse?.Invoke();
        double alpha2 = alpha * alpha;
        Vector<double> plains = default, squares = default, mixes = default;
        int i = 0;
        for (; i <= gamma.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> gamma2 = new Vector<double>(gamma, i) * new Vector<double>(gamma, i);
            Vector<double> inverse = Vector<double>.One / (gamma2 + new Vector<double>(alpha2));
            Vector<double> term = inverse * alpha2 * new Vector<double>(weights, i);
            (plains, squares, mixes) = (plains + term, squares + (term * inverse * alpha2), mixes + (term * inverse * gamma2));
        }

        (double plain, double squared, double mixed) = (Vector.Sum(plains), Vector.Sum(squares), Vector.Sum(mixes));
        for (; i < gamma.Length; i++)
        {
            double gamma2 = gamma[i] * gamma[i], inverse = 1 / (gamma2 + alpha2);
            double term = inverse * alpha2 * weights[i];
            (plain, squared, mixed) = (plain + term, squared + (term * inverse * alpha2), mixed + (term * inverse * gamma2));
        }

        return (plain, squared, mixed);
    }
}

/// <summary>The functions of α along a path of solutions.</summary>
/// <param name="Misfit">N(α).</param>
/// <param name="Penalty">The penalty.</param>
/// <param name="Trace">T(α).</param>
/// <param name="Choices">The α of the solutions in rising order, if there are none between them.</param>
internal sealed record PathCurves(Func<double, double> Misfit, Func<double, double> Penalty, Func<double, double> Trace, double[]? Choices);
