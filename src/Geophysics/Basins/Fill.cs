using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The density contrast of a basin's fill against depth.</summary>
/// <param name="Contrast">That at the ground, in g/cc.</param>
/// <param name="Length">The length over which it fades, in metres; infinite if it does not.</param>
/// <param name="Law">How it fades.</param>
internal sealed record Fill(double Contrast, double Length = double.PositiveInfinity, DecayLaw Law = DecayLaw.Exponential)
{
    /// <summary>G, in mGal for 1 g/cc over a metre.</summary>
    public const double G = 6.6743e-3;

    public bool IsConstant => double.IsInfinity(Length);

    /// <summary>The size of the anomaly of an endless slab that is endlessly deep, which is the same under both laws.</summary>
    public double GreatestAnomaly => Math.Tau * G * Math.Abs(Contrast) * Length;

    public double At(double depth) => IsConstant ? Contrast
        : Law == DecayLaw.Exponential ? Contrast * Math.Exp(-depth / Length)
        : Contrast * Math.Pow(Length / (Length + depth), 2);

    public override string ToString() => Invariant($"{Contrast} g/cc")
        + (IsConstant ? "" : Invariant(
            $" at the ground, fading {(Law == DecayLaw.Exponential ? "exponentially" : "hyperbolically")} over {Length} m"));
}
