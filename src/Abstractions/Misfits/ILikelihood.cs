namespace Chi2Plugins;

/// <summary>A misfit whose errors depend on the observed and the predicted value. It takes the place of the data's σ.</summary>
/// <remarks>
/// For a cost ρ that is −2 log likelihood, the variance is 2(predicted − observed) over ∂ρ/∂predicted. Steps that are weighted so end at
/// the minimizer of ρ. Before the first one, every datum is predicted to be the data's mean.
/// </remarks>
public interface ILikelihood : IMisfit
{
    /// <inheritdoc/>
    double IMisfit.Weight(double residual) => 1;

    /// <summary>The variance of a datum in the coming step, which must be finite and positive.</summary>
    /// <param name="observed">The datum.</param>
    /// <param name="predicted">What the latest model predicts of it, which may be any number.</param>
    /// <exception cref="InputException">The datum cannot have been observed.</exception>
    double Variance(double observed, double predicted);
}
