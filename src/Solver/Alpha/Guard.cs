using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Keeps any rule from under-smoothing.</summary>
/// <remarks>
/// The guard first finds a safe α, at which the model holds only what the data show beyond doubt. A rule may go lower, as long as
/// the model stays near that safe one. A blow-up is one or two noise components of huge amplitude, so it cannot pass.
/// </remarks>
internal static class Guard
{
    /// <summary>The energy sᵢ² that is beyond doubt: white noise reaches it once in a million components.</summary>
    private const double Decisive = 24;

    /// <summary>How far the model may move from the safe one, as a share of that one's length.</summary>
    private const double Drift = 0.15;

    /// <summary>How far it must move before a cautious rule is overruled. Up to there, such a rule is right more often than not.</summary>
    private const double BlowUp = 0.5;

    /// <summary>The least α allowed, or null if the proposed one may stand.</summary>
    /// <param name="spectrum">The step's spectrum.</param>
    /// <param name="modelAt">The model, less the reference, at an α.</param>
    /// <param name="proposed">The estimator's α.</param>
    /// <param name="isCautious">See <see cref="IEstimator.IsCautious"/>.</param>
    public static double? Floor(Spectrum spectrum, Func<double, double[]> modelAt, double proposed, bool isCautious = false)
    {
        double high = SafeAlpha(spectrum), low = proposed;
        if (proposed >= high)
        {
            return null;
        }

        double[] safe = modelAt(high);
        bool IsWithin(double share, double alpha) => Vectors.Norm(Vectors.Difference(modelAt(alpha), safe)) <= share * Vectors.Norm(safe);
        if (IsWithin(isCautious ? BlowUp : Drift, proposed))
        {
            return null;
        }

        while (high > 1.02 * low)
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = IsWithin(Drift, middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>The α of least predictive risk, which is the lowest that the guard looks at.</summary>
    public static double LeastRisk(Spectrum spectrum) => spectrum.Minimize("", Risk(spectrum, 2)).Alpha;

    /// <summary>
    /// The lower of two: the α that admits a component only if it is decisive by itself, and the largest α whose predictive
    /// risk is not decisively above the least. The second lets many weak components count together, as in mildly ill-posed problems.
    /// </summary>
    private static double SafeAlpha(Spectrum spectrum)
    {
        Func<double, double> risk = Risk(spectrum, 2);
        double strict = spectrum.Minimize("", Risk(spectrum, Decisive)).Alpha, best = spectrum.Minimize("", risk).Alpha;
        return best >= strict
            ? strict
            : (spectrum with { MinAlpha = best, MaxAlpha = strict }).FindRoot("", risk, risk(best) + Decisive - 2).Alpha;
    }

    /// <summary>The misfit, with a charge for each degree of freedom that the fit takes.</summary>
    private static Func<double, double> Risk(Spectrum spectrum, double charge)
    {
        double variance = spectrum.IsSigmaKnown ? 1 : LikeliestVariance(spectrum);
        return alpha => (spectrum.Misfit(alpha) / variance) - (charge * spectrum.Trace(alpha));
    }

    private static double LikeliestVariance(Spectrum spectrum)
    {
        int freedom = spectrum.DegreesOfFreedom;
        double Deviance(double alpha) => (freedom * Math.Log(spectrum.Functional(alpha))) + spectrum.LogDeterminant(alpha);
        double likeliest = spectrum.Minimize("", Deviance).Alpha;
        return Math.Max(spectrum.Functional(likeliest) / freedom, double.Epsilon);
    }
}
