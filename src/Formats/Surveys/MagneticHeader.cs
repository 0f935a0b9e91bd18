namespace Chi2Plugins.Formats;

/// <summary>A direction, in degrees.</summary>
/// <param name="Inclination">Positive down.</param>
/// <param name="Declination">East of north.</param>
public readonly record struct Direction(double Inclination, double Declination)
{
    /// <summary>The unit vector: east, north and up.</summary>
    internal double[] ToVector()
    {
        (double down, double level) = double.SinCosPi(Inclination / 180);
        (double east, double north) = double.SinCosPi(Declination / 180);
        return [level * east, level * north, -down];
    }

    /// <summary>That of a vector east, north and up.</summary>
    internal static Direction Of(double[] vector) => new(
        180 * double.Atan2Pi(-vector[2], double.Hypot(vector[0], vector[1])), 180 * double.Atan2Pi(vector[0], vector[1]));
}

/// <summary>Which way an inversion takes bodies to be magnetized.</summary>
public enum MagnetizationRule
{
    /// <summary>As <see cref="Induced"/>, unless the data call for <see cref="Free"/>.</summary>
    Auto,

    /// <summary>Along the inducing field, or in the one direction that is given.</summary>
    Induced,

    /// <summary>Each in a direction of its own, which is found with the model.</summary>
    Free,
}

/// <summary>What a UBC-GIF magnetic file says beside its data.</summary>
/// <param name="Inducing">The direction of the inducing field.</param>
/// <param name="Field">Its strength in nT.</param>
/// <param name="Measured">The direction on which the anomaly is projected: one for all stations, or one for each.</param>
public sealed record MagneticHeader(Direction Inducing, double Field, IReadOnlyList<Direction> Measured)
{
    /// <summary>The direction in which the bodies are magnetized, where remanence turns it from that of the inducing field.</summary>
    public Direction? Magnetization { get; init; }

    /// <summary>Whether an inversion may find other directions for them.</summary>
    public MagnetizationRule Rule { get; init; } = MagnetizationRule.Induced;
}
