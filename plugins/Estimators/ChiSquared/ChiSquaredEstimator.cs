using MathNet.Numerics;

namespace Chi2Plugins.Estimators;

/// <summary>
/// The χ² principle (Mead and Renaut 2009; Vatankhah, Renaut and Ardestani 2014): the functional's minimum P(α) follows a χ²
/// distribution with m + p − n degrees of freedom and non-centrality c(α), so α solves P(α) − c(α) = m + p − n.
/// </summary>
[Estimator("chi2", "The χ² principle: the minimum of the whole functional equals its degrees of freedom.")]
internal sealed class ChiSquaredEstimator : IEstimator, IConfigurable<ChiSquaredOptions>
{
    private const int MaxEvaluations = 100;

    /// <summary>The longest move in log α before the root is bracketed: a factor of 1000.</summary>
    private const double LongestMove = 6.9;

    public ChiSquaredOptions Options { get; } = new();

    public bool NeedsSigma => true;

    public Estimate Choose(Spectrum spectrum)
    {
        if (Options.Filter > 0 || (Options.Filter is null && spectrum.IsTruncated))
        {
            spectrum = spectrum.Filter((Options.Filter ?? 0) * spectrum.Gamma[0]);
        }

        double Central(double alpha) => spectrum.Functional(alpha) - spectrum.Noncentrality(alpha);
        (double alpha, bool found, int evaluations) = Newton(spectrum);
        var curve = new EstimatorCurve("Minimum of the functional", Central, spectrum.DegreesOfFreedom);
        return new Estimate(alpha, found ? EstimateStatus.Found : EstimateStatus.NoRoot, curve) { Evaluations = evaluations };
    }

    /// <summary>
    /// The paper's Newton iteration, with dP/dα = 2α‖L(m − m₀)‖². It runs on log P against log α, where P is nearly straight,
    /// and its line search shortens any step that would leave the bracket found so far.
    /// </summary>
    private (double Alpha, bool Found, int Evaluations) Newton(Spectrum spectrum)
    {
        double freedom = spectrum.DegreesOfFreedom, z = Math.Sqrt(2) * SpecialFunctions.ErfcInv(Options.Theta);
        double least = Math.Log(spectrum.MinAlpha) - (spectrum.IsTruncated ? 0 : 20), most = Math.Log(spectrum.Gamma[0]) + 20;
        double below = double.NegativeInfinity, above = double.PositiveInfinity, at = Math.Log(StartingAlpha(spectrum));
        for (int evaluations = 1; evaluations <= MaxEvaluations; evaluations++)
        {
            double alpha = Math.Exp(at), value = spectrum.Functional(alpha), shift = spectrum.Noncentrality(alpha);
            double excess = value - freedom - shift;
            if (Math.Abs(excess) <= Math.Max(z * Math.Sqrt(2 * (freedom + (2 * shift))), 1e-10 * freedom))
            {
                return (alpha, true, evaluations);
            }

            if (excess > 0 ? at <= least : at >= most)
            {
                return (excess > 0 ? spectrum.MinAlpha : spectrum.MaxAlpha, false, evaluations);
            }

            (below, above) = excess > 0 ? (below, at) : (at, above);
            double slope = (2 * alpha * alpha * spectrum.Penalty(alpha) / value) - ShiftSlope(spectrum, alpha, shift);
            double move = slope > 0 ? Math.Log((freedom + shift) / value) / slope : -Math.Sign(excess) * LongestMove;
            double next = Math.Clamp(at + Math.Clamp(move, -LongestMove, LongestMove), least, most);
            at = below < next && next < above ? next : (below + above) / 2;
        }

        return (Math.Exp(at), above - below < 1e-9, MaxEvaluations);
    }

    /// <summary>The slope of log(m + p − n + c) against log α.</summary>
    private static double ShiftSlope(Spectrum spectrum, double alpha, double shift) =>
        (spectrum.Noncentrality(alpha * (1 + 1e-6)) - shift) / 1e-6 / (spectrum.DegreesOfFreedom + shift);

    /// <summary>The node below which the energy alone first exceeds the degrees of freedom, which is close to the root.</summary>
    private static double StartingAlpha(Spectrum spectrum)
    {
        int node = spectrum.Gamma.Length - 1;
        for (double sum = spectrum.Remainder + spectrum.Energy[node]; node > 0 && sum < spectrum.DegreesOfFreedom;)
        {
            sum += spectrum.Energy[--node];
        }

        return spectrum.Gamma[node];
    }
}
