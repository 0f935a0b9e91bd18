namespace Chi2Plugins.Estimators;

/// <summary>Chooses among a path of solutions, where each jump, spike or component that comes in must earn its keep.</summary>
internal static class SparseRisk
{
    /// <summary>The misfit that a degree of freedom must remove. UPRE's 2 lets noise into the model.</summary>
    private const double Charge = 5;

    public static Estimate Choose(Spectrum spectrum)
    {
        double count = spectrum.DataCount;
        double Taken(double alpha) => count - spectrum.Trace(alpha);
        if (spectrum.IsSigmaKnown)
        {
            return spectrum.Minimize("Misfit, with a charge for freedom", alpha => spectrum.Misfit(alpha) + (Charge * Taken(alpha)));
        }

        // The same trade to first order, with σ taken from each α's own residual.
        double Variance(double alpha) => Math.Max(1e-300, spectrum.Misfit(alpha)) / Math.Max(1e-9, spectrum.Trace(alpha));
        Estimate best = spectrum.Minimize("Log variance, with a charge for freedom", alpha =>
            Math.Log(Variance(alpha)) + ((Charge - 1) * Taken(alpha) / Math.Max(1e-9, spectrum.Trace(alpha))));
        return best with { InferredSigma = Math.Sqrt(Variance(best.Alpha)) };
    }
}
