using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>Where points lie in plan, in metres.</summary>
/// <param name="X">Eastings, or distances along a profile.</param>
/// <param name="Y">Northings; null along a profile.</param>
/// <param name="Projection">That of these metres, if it is known.</param>
/// <param name="Degrees">The longitudes and the latitudes, if the places came from those.</param>
internal sealed record Places(double[] X, double[]? Y, Projection? Projection = null, double[][]? Degrees = null)
{
    /// <summary>Twenty degrees from a zone's meridian, lengths are 6% too long.</summary>
    private const double FarthestFromMeridian = 20, HighestLatitude = 85;

    public static string UnitName(double metres) =>
        metres switch
        {
            1 => "m",
            1000 => "km",
            0.01 => "cm",
            0.001 => "mm",
            > 0.3 and < 0.31 =>
            "ft",
            _ => Invariant($"units of {metres} m")
        };

    /// <summary>Projects in a given zone, or else in that of the places' middle.</summary>
    public static Places FromDegrees(double[] longitudes, double[] latitudes, FileInfo file, UtmZone? zone)
    {
        if (!longitudes.All(longitude => Math.Abs(longitude) <= 360) || !latitudes.All(latitude => Math.Abs(latitude) <= HighestLatitude))
        {
            throw new InputException(
                Invariant(
                    $"{file} has longitudes from {longitudes.Min():G6} to {longitudes.Max():G6} and latitudes from {latitudes.Min():G6} ")
                + Invariant($"to {latitudes.Max():G6}. Give decimal degrees, with the latitude second and within ±{HighestLatitude}°."));
        }

        zone ??= UtmZone.Around(longitudes, latitudes);
        if (longitudes.Any(longitude => Math.Abs(zone.DegreesFromMeridian(longitude)) > FarthestFromMeridian))
        {
            throw new InputException(
                $"{file} reaches over {FarthestFromMeridian}° from the middle of {zone.Name}, too far for a flat map. "
                    + "Cut it to the survey's area.");
        }

        (double Easting, double Northing)[] points = [.. longitudes.Zip(latitudes, zone.Project)];
        return new Places(
            Array.ConvertAll(points, point => point.Easting), Array.ConvertAll(points, point => point.Northing),
                Projection.Of(zone), [longitudes, latitudes]);
    }
}
