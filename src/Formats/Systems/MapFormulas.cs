namespace Chi2Plugins.Formats;

/// <summary>Easting and northing from a projection's natural origin, in metres.</summary>
/// <param name="lambda">The longitude from its central meridian, in radians.</param>
/// <param name="phi">The latitude, in radians.</param>
internal delegate (double X, double Y) MapFormula(double lambda, double phi);

/// <summary>The formulas of IOGP's Guidance Note 7-2, written with the isometric latitude ψ.</summary>
internal sealed class MapFormulas(MapProjection map)
{
    private readonly Datum datum = map.Datum;
    private readonly double a = map.Datum.Radius, e2 = map.Datum.EccentricitySquared, k = map.Scale;
    private readonly double phi0 = double.DegreesToRadians(map.Latitude);
    private readonly double phi1 = double.DegreesToRadians(map.FirstParallel ?? map.Latitude);
    private readonly double phi2 = double.DegreesToRadians(map.SecondParallel ?? map.FirstParallel ?? map.Latitude);

    public MapFormula Forward() => map.Method switch
    {
        MapMethod.TransverseMercator => TransverseMercator(k),
        MapMethod.SouthOrientedMercator => TransverseMercator(-k),
        MapMethod.Mercator => Mercator(),
        MapMethod.ObliqueMercator or MapMethod.CentredObliqueMercator => ObliqueMercator(),
        MapMethod.LambertConic => LambertConic(),
        MapMethod.PolarStereographic => PolarStereographic(),
        MapMethod.ObliqueStereographic => ObliqueStereographic(),
        MapMethod.Albers => Albers(),
        MapMethod.LambertAzimuthal => LambertAzimuthal(),
        MapMethod.Cassini => Cassini(),
        MapMethod.Equirectangular => (lambda, phi) => (a * lambda * Math.Cos(phi1), a * (phi - phi0)),
        _ => Sinusoidal(),
    };

    private static MapFormula Cone(double n, Func<double, double> radius, double originRadius) => (lambda, phi) =>
    {
        double r = radius(phi);
        return (r * Math.Sin(n * lambda), originRadius - (r * Math.Cos(n * lambda)));
    };

    /// <summary>A point of a sphere as seen from over another: east, north and towards the viewer.</summary>
    private static (double East, double North, double Up) SeenFrom(double origin, double lambda, double phi) => (
        Math.Cos(phi) * Math.Sin(lambda),
        (Math.Cos(origin) * Math.Sin(phi)) - (Math.Sin(origin) * Math.Cos(phi) * Math.Cos(lambda)),
        (Math.Sin(origin) * Math.Sin(phi)) + (Math.Cos(origin) * Math.Cos(phi) * Math.Cos(lambda)));

    private double Psi(double phi) => datum.IsometricLatitude(phi);

    /// <summary>Krüger's series in the third flattening. Four terms are right to a tenth of a millimetre within a zone.</summary>
    private MapFormula TransverseMercator(double scale)
    {
        double n = datum.Flattening / (2 - datum.Flattening), n2 = n * n, n3 = n2 * n, n4 = n3 * n;
        double radius = scale * a / (1 + n) * (1 + (n2 / 4) + (n4 / 64));
        double[] series =
        [
            (n / 2) - (2 * n2 / 3) + (5 * n3 / 16) + (41 * n4 / 180),
            (13 * n2 / 48) - (3 * n3 / 5) + (557 * n4 / 1440),
            (61 * n3 / 240) - (103 * n4 / 140),
            49561 * n4 / 161280,
        ];
        (double X, double Y) FromEquator(double lambda, double phi)
        {
            double psi = Psi(phi), xi = Math.Atan2(Math.Sinh(psi), Math.Cos(lambda)), eta = Math.Atanh(Math.Sin(lambda) / Math.Cosh(psi));
            (double east, double north) = (eta, xi);
            for (int order = 1; order <= series.Length; order++)
            {
                east += series[order - 1] * Math.Cos(2 * order * xi) * Math.Sinh(2 * order * eta);
                north += series[order - 1] * Math.Sin(2 * order * xi) * Math.Cosh(2 * order * eta);
            }

            return (radius * east, radius * north);
        }

        double origin = FromEquator(0, phi0).Y;
        return (lambda, phi) =>
        {
            (double x, double y) = FromEquator(lambda, phi);
            return (x, y - origin);
        };
    }

    private MapFormula Mercator()
    {
        double radius = k * datum.ParallelRadius(phi1);
        return (lambda, phi) => (radius * lambda, radius * Psi(phi));
    }

    /// <summary>The sphere on which the ellipsoid is drawn with the least distortion around the origin.</summary>
    private (double Radius, double Stretch, Func<double, double> Psi) GaussSphere()
    {
        double stretch = Math.Sqrt(1 + (e2 * Math.Pow(Math.Cos(phi0), 4) / (1 - e2)));
        double shift = Math.Atanh(Math.Sin(phi0) / stretch) - (stretch * Psi(phi0));
        return (k * Math.Sqrt(datum.EastRadius(phi0) * datum.NorthRadius(phi0)), stretch, phi => (stretch * Psi(phi)) + shift);
    }

    /// <summary>Hotine's: the Mercator of that sphere, with the central line as its equator.</summary>
    private MapFormula ObliqueMercator()
    {
        (double radius, double stretch, Func<double, double> psi) = GaussSphere();
        double origin = Math.Atan(Math.Sinh(psi(phi0)));
        (double sin, double cos) = double.SinCosPi(map.Azimuth / 180);
        (double sinSkew, double cosSkew) = double.SinCosPi((map.Skew ?? map.Azimuth) / 180);
        double fromEquator = map.Method == MapMethod.ObliqueMercator ? Math.Atan2(Math.Tan(origin), Math.Abs(cos)) : 0;
        return (lambda, phi) =>
        {
            (double east, double north, double up) = SeenFrom(origin, stretch * lambda, Math.Atan(Math.Sinh(psi(phi))));
            double u = radius * (Math.Atan2((sin * east) + (cos * north), up) + fromEquator);
            double v = radius * Math.Atanh((cos * east) - (sin * north));
            return ((v * cosSkew) + (u * sinSkew), (u * cosSkew) - (v * sinSkew));
        };
    }

    private MapFormula ObliqueStereographic()
    {
        (double radius, double stretch, Func<double, double> psi) = GaussSphere();
        double origin = Math.Atan(Math.Sinh(psi(phi0)));
        return (lambda, phi) =>
        {
            (double east, double north, double up) = SeenFrom(origin, stretch * lambda, Math.Atan(Math.Sinh(psi(phi))));
            return (2 * radius * east / (1 + up), 2 * radius * north / (1 + up));
        };
    }

    private MapFormula LambertConic()
    {
        double n = phi1 == phi2 ? Math.Sin(phi1)
            : Math.Log(datum.ParallelRadius(phi1) / datum.ParallelRadius(phi2)) / (Psi(phi2) - Psi(phi1));
        double Radius(double phi) => k * datum.ParallelRadius(phi1) / n * Math.Exp(n * (Psi(phi1) - Psi(phi)));
        return Cone(n, Radius, Radius(phi0));
    }

    /// <summary>The cone that has become a plane. Its scale is given at the pole, or is true along a parallel.</summary>
    private MapFormula PolarStereographic()
    {
        double n = Math.Sign(phi1), e = Math.Sqrt(e2);
        double atEquator = Math.Abs(map.FirstParallel ?? map.Latitude) == 90
            ? 2 * a * k / Math.Sqrt(Math.Pow(1 + e, 1 + e) * Math.Pow(1 - e, 1 - e))
            : datum.ParallelRadius(phi1) * Math.Exp(n * Psi(phi1));
        return Cone(n, phi => n * atEquator * Math.Exp(-n * Psi(phi)), 0);
    }

    private MapFormula Albers()
    {
        double first = Math.Pow(datum.ParallelRadius(phi1) / a, 2), second = Math.Pow(datum.ParallelRadius(phi2) / a, 2);
        double n = phi1 == phi2 ? Math.Sin(phi1) : (first - second) / (datum.Area(phi2) - datum.Area(phi1));
        double Radius(double phi) => a / n * Math.Sqrt(first + (n * (datum.Area(phi1) - datum.Area(phi))));
        return Cone(n, Radius, Radius(phi0));
    }

    private MapFormula LambertAzimuthal()
    {
        double hemisphere = datum.Area(Math.PI / 2), radius = a * Math.Sqrt(hemisphere / 2);
        double Authalic(double phi) => Math.Asin(Math.Clamp(datum.Area(phi) / hemisphere, -1, 1));
        double origin = Authalic(phi0);
        double stretch = Math.Abs(map.Latitude) == 90 ? 1 : datum.ParallelRadius(phi0) / (radius * Math.Cos(origin));
        return (lambda, phi) =>
        {
            (double east, double north, double up) = SeenFrom(origin, lambda, Authalic(phi));
            double size = radius * Math.Sqrt(2 / (1 + up));
            return (size * stretch * east, size / stretch * north);
        };
    }

    private MapFormula Cassini()
    {
        MapFormula meridian = TransverseMercator(1);
        return (lambda, phi) =>
        {
            double arc = lambda * Math.Cos(phi), arc2 = arc * arc, t = Math.Pow(Math.Tan(phi), 2);
            double c = e2 * Math.Pow(Math.Cos(phi), 2) / (1 - e2), nu = datum.EastRadius(phi);
            return (
                nu * arc * (1 - (t * arc2 / 6) - ((8 - t + (8 * c)) * t * arc2 * arc2 / 120)),
                meridian(0, phi).Y + (nu * Math.Tan(phi) * arc2 * (0.5 + ((5 - t + (6 * c)) * arc2 / 24))));
        };
    }

    private MapFormula Sinusoidal()
    {
        MapFormula meridian = TransverseMercator(1);
        return (lambda, phi) => (lambda * datum.ParallelRadius(phi), meridian(0, phi).Y);
    }
}
