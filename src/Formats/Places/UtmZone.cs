namespace Chi2Plugins.Formats;

/// <summary>A zone of the Universal Transverse Mercator projection of WGS 84.</summary>
internal sealed record UtmZone(int Number, bool IsSouth)
{
    private const double Radius = 6378137, InverseFlattening = 298.257223563, CentralScale = 0.9996, FalseEasting = 500_000;

    /// <summary>The third flattening, in whose powers Krüger's series runs. Four of them are right to a tenth of a millimetre.</summary>
    private const double N = 1 / ((2 * InverseFlattening) - 1), N2 = N * N, N3 = N2 * N, N4 = N3 * N;

    private static readonly double[] Series =
    [
        (N / 2) - (2 * N2 / 3) + (5 * N3 / 16) + (41 * N4 / 180),
        (13 * N2 / 48) - (3 * N3 / 5) + (557 * N4 / 1440),
        (61 * N3 / 240) - (103 * N4 / 140),
        49561 * N4 / 161280,
    ];

    public int Meridian => (6 * Number) - 183;

    public int Code => (IsSouth ? 32700 : 32600) + Number;

    public string Name => $"WGS 84 / UTM zone {Number}{(IsSouth ? 'S' : 'N')}";

    public string Wkt => FormattableString.Invariant($"""
        PROJCS["{Name}",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",{Radius},{InverseFlattening}]],PRIMEM["Greenwich",0],
        UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],
        PARAMETER["central_meridian",{Meridian}],PARAMETER["scale_factor",{CentralScale}],PARAMETER["false_easting",{FalseEasting}],
        PARAMETER["false_northing",{FalseNorthing}],UNIT["metre",1],AUTHORITY["EPSG","{Code}"]]
        """).ReplaceLineEndings("");

    private int FalseNorthing => IsSouth ? 10_000_000 : 0;

    /// <summary>The zone of an EPSG code; null for any other projection.</summary>
    public static UtmZone? OfCode(int code) =>
        code is (> 32600 and <= 32660) or (> 32700 and <= 32760) ? new(code % 100, code > 32700) : null;

    /// <summary>The zone of the middle of some places, which may lie on both sides of 180°.</summary>
    public static UtmZone Around(double[] longitudes, double[] latitudes)
    {
        double[] offsets = Array.ConvertAll(longitudes, longitude => Math.IEEERemainder(longitude - longitudes[0], 360));
        double middle = Math.IEEERemainder(longitudes[0] + ((offsets.Min() + offsets.Max()) / 2), 360);
        return new UtmZone(1 + ((int)Math.Floor((middle + 180) / 6) % 60), IsSouth: latitudes.Min() + latitudes.Max() < 0);
    }

    public double DegreesFromMeridian(double longitude) => Math.IEEERemainder(longitude - Meridian, 360);

    public (double Easting, double Northing) Project(double longitude, double latitude)
    {
        double eccentricity = 2 * Math.Sqrt(N) / (1 + N), sine = double.SinPi(latitude / 180);
        double conformal = Math.Sinh(Math.Atanh(sine) - (eccentricity * Math.Atanh(eccentricity * sine)));
        (double sin, double cos) = double.SinCosPi(DegreesFromMeridian(longitude) / 180);
        double xi = Math.Atan2(conformal, cos), eta = Math.Atanh(sin / Math.Sqrt(1 + (conformal * conformal))), east = eta, north = xi;
        for (int order = 1; order <= Series.Length; order++)
        {
            east += Series[order - 1] * Math.Cos(2 * order * xi) * Math.Sinh(2 * order * eta);
            north += Series[order - 1] * Math.Sin(2 * order * xi) * Math.Cosh(2 * order * eta);
        }

        double scale = CentralScale * Radius / (1 + N) * (1 + (N2 / 4) + (N4 / 64));
        return (FalseEasting + (scale * east), FalseNorthing + (scale * north));
    }
}
