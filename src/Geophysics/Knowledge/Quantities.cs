using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>What gravity and magnetic surveys measure and recover.</summary>
internal static class Quantities
{
    public static readonly Quantity Gravity = new("Gravity anomaly", "mGal"), Density = new("Density contrast", "g/cc");
    public static readonly Quantity Susceptibility = new("Susceptibility", "SI"), Gradient = new("Gravity gradient", "Eö");
    public static readonly Quantity EffectiveSusceptibility = new("Effective susceptibility", "SI");

    public static Quantity MagneticAnomaly(MagneticHeader field) =>
        new(field.Measured.All(direction => direction == field.Inducing) ? "Total-field anomaly" : "Magnetic anomaly", "nT");
}
