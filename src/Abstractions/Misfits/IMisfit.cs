namespace Chi2Plugins;

/// <summary>Says what a residual costs, as a weight on its square for each step of the solver.</summary>
/// <remarks>For a cost ρ(r) that is r² near zero, the weight is ρ′(r) / 2r.</remarks>
public interface IMisfit
{
    /// <summary>Whether the weights depend on the residuals. If they do not, they are all 1.</summary>
    bool Reweights => true;

    /// <summary>The weight of a datum's squared residual in the coming step: 1 at zero, and never above 1 or below 0.</summary>
    /// <param name="residual">Observed less predicted in the latest model, in standard deviations.</param>
    double Weight(double residual);
}
