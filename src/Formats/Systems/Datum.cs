namespace Chi2Plugins.Formats;

/// <summary>The ellipsoid that longitudes and latitudes refer to. Its functions take a latitude in radians.</summary>
/// <param name="Radius">That of the equator, in metres.</param>
/// <param name="InverseFlattening">0 for a sphere.</param>
internal sealed record Datum(double Radius, double InverseFlattening)
{
    public static Datum Wgs84 { get; } = new(6378137, 298.257223563) { Names = ("WGS 84", "WGS_1984", "WGS 84") };

    public (string System, string Datum, string Ellipsoid) Names { get; init; } = ("unknown", "unknown", "unknown");

    /// <summary>The meridian from which it counts, in degrees east of Greenwich.</summary>
    public double Meridian { get; init; }

    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    public double EccentricitySquared => Flattening * (2 - Flattening);

    /// <summary>The datum itself, unless it is a sphere: maps on spheres take their latitudes from the real Earth all the same.</summary>
    public Datum Ground => Flattening == 0 ? Wgs84 : this;

    public static double InverseFlatteningOf(double radius, double polarRadius) =>
        polarRadius == radius ? 0 : radius / (radius - polarRadius);

    /// <summary>Datums on the modern ellipsoids agree to a few metres. The others lie up to some hundreds from them.</summary>
    public bool AgreesWith(Datum other) => Math.Abs(Ground.Radius - other.Ground.Radius) < 0.5;

    /// <summary>The radius of curvature across the meridian.</summary>
    public double EastRadius(double latitude) => Radius / Math.Sqrt(1 - (EccentricitySquared * Math.Pow(Math.Sin(latitude), 2)));

    /// <summary>The radius of curvature along it.</summary>
    public double NorthRadius(double latitude) => Math.Pow(EastRadius(latitude), 3) * (1 - EccentricitySquared) / (Radius * Radius);

    public double ParallelRadius(double latitude) => EastRadius(latitude) * Math.Cos(latitude);

    public double IsometricLatitude(double latitude)
    {
        double e = Math.Sqrt(EccentricitySquared);
        return Math.Asinh(Math.Tan(latitude)) - (e * Math.Atanh(e * Math.Sin(latitude)));
    }

    /// <summary>The area between the equator and a parallel, in units of π times the radius squared.</summary>
    public double Area(double latitude)
    {
        (double e, double sin) = (Math.Sqrt(EccentricitySquared), Math.Sin(latitude));
        return e == 0 ? 2 * sin : (1 - (e * e)) * ((sin / (1 - (e * e * sin * sin))) + (Math.Atanh(e * sin) / e));
    }
}
