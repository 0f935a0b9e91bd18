using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Chi2Plugins.Estimators;

/// <summary>
/// Seeks the residual that looks most like white noise, whose normalized cumulative periodogram is a straight line
/// (Hansen, Kilmer and Kjeldsen 2006). It takes the data in their order, so that order must follow the survey.
/// </summary>
[Estimator("ncp", "Normalized cumulative periodogram: the residual looks like white noise. Needs no σ.")]
internal sealed class PeriodogramEstimator : IEstimator
{
    public Estimate Choose(Spectrum spectrum) =>
        spectrum.Minimize("Distance of the periodogram from white", alpha => DistanceFromWhite(spectrum.Residual(alpha)));

    internal static double DistanceFromWhite(double[] residual)
    {
        Complex[] transform = Array.ConvertAll(residual, value => new Complex(value, 0));
        Fourier.Forward(transform);
        double[] power = [.. transform.Skip(1).Take(residual.Length / 2).Select(wave => wave.Magnitude * wave.Magnitude)];
        double total = power.Sum(), cumulative = 0, distance = 0;
        for (int k = 0; k < power.Length; k++)
        {
            cumulative += power[k] / total;
            distance += Math.Pow(cumulative - ((k + 1.0) / power.Length), 2);
        }

        return Math.Sqrt(distance);
    }
}
