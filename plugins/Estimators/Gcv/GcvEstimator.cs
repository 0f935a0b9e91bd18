namespace Chi2Plugins.Estimators;

/// <summary>Minimizes the error of predicting each datum from the others (Golub, Heath and Wahba 1979).</summary>
[Estimator("gcv", "Generalized cross-validation. Needs no σ.")]
internal sealed class GcvEstimator : IEstimator
{
    public Estimate Choose(Spectrum spectrum) => spectrum.Minimize("GCV", alpha =>
    {
        double trace = spectrum.Trace(alpha);
        return spectrum.Misfit(alpha) / (trace * trace);
    });
}
