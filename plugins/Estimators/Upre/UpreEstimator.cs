namespace Chi2Plugins.Estimators;

/// <summary>Minimizes an unbiased estimate of the predictive risk, ‖W G (m − m_true)‖² (Mallows 1973).</summary>
[Estimator("upre", "Unbiased predictive risk estimator.")]
internal sealed class UpreEstimator : IEstimator
{
    public bool NeedsSigma => true;

    public Estimate Choose(Spectrum spectrum) =>
        spectrum.Minimize("Predictive risk", alpha => spectrum.Misfit(alpha) - (2 * spectrum.Trace(alpha)) + spectrum.DataCount);
}
