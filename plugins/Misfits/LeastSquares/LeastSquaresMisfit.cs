namespace Chi2Plugins.Misfits;

/// <summary>The sum of squares, χ².</summary>
[Misfit("l2", "Least squares: the best choice for normal errors, but one bad reading can make a body.")]
internal sealed class LeastSquaresMisfit : IMisfit
{
    public bool Reweights => false;

    public double Weight(double residual) => 1;
}
