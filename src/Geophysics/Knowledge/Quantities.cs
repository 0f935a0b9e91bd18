namespace Chi2Plugins.Geophysics;

/// <summary>What gravity and magnetic surveys measure and recover.</summary>
internal static class Quantities
{
    public static readonly Quantity Gravity = new("Gravity anomaly", "mGal"), Density = new("Density contrast", "g/cc");
    public static readonly Quantity Susceptibility = new("Susceptibility", "SI");
}
