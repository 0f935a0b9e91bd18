namespace Chi2Plugins.Formats;

/// <summary>The families of projection that are computed. They make up 97% of the EPSG dataset's projected systems.</summary>
internal enum MapMethod
{
    TransverseMercator,
    SouthOrientedMercator,
    Mercator,
    ObliqueMercator,
    CentredObliqueMercator,
    LambertConic,
    PolarStereographic,
    ObliqueStereographic,
    Albers,
    LambertAzimuthal,
    Cassini,
    Equirectangular,
    Sinusoidal,
}

/// <summary>A way to lay the Earth flat, with its angles in degrees and its lengths in metres.</summary>
internal sealed record MapProjection(MapMethod Method, Datum Datum)
{
    public double Latitude { get; init; }

    /// <summary>From the datum's meridian.</summary>
    public double Longitude { get; init; }

    public double Scale { get; init; } = 1;

    public double? FirstParallel { get; init; }

    public double? SecondParallel { get; init; }

    public double Easting { get; init; }

    public double Northing { get; init; }

    /// <summary>That of an oblique Mercator's central line, from true north.</summary>
    public double Azimuth { get; init; }

    /// <summary>The same line's bearing from grid north, where that differs.</summary>
    public double? Skew { get; init; }

    public Location Origin => new(Longitude + Datum.Meridian, FirstParallel ?? Latitude);

    /// <summary>From the names that EPSG, either version of WKT, ESRI or CF use; null for a method that is not computed.</summary>
    /// <param name="method">The name of the method.</param>
    /// <param name="datum">The ellipsoid.</param>
    /// <param name="parameters">In degrees and metres.</param>
    public static MapProjection? Named(string method, Datum datum, IEnumerable<(string Name, double Value)> parameters)
    {
        string name = Heading.Spelling(method);
        MapProjection map = parameters.Aggregate(new MapProjection(default, datum), (known, each) => known.With(each.Name, each.Value));
        return name switch
        {
            "popularvisualisationpseudomercator" or "mercatorauxiliarysphere" or "mercator1spspherical" =>
                map with { Method = MapMethod.Mercator, Datum = datum with { InverseFlattening = 0 } },
            "stereographic" when Math.Abs(map.Latitude) == 90 => map with { Method = MapMethod.PolarStereographic },
            _ => MethodNamed(name) is MapMethod known ? map with { Method = known } : null,
        };
    }

    public static bool IsLength(string parameter) => Heading.Spelling(parameter) is var name
        && (name.Contains("easting", StringComparison.Ordinal) || name.Contains("northing", StringComparison.Ordinal));

    public static bool IsScale(string parameter) => parameter.Contains("scale", StringComparison.OrdinalIgnoreCase);

    private static MapMethod? MethodNamed(string name) => name switch
    {
        "transversemercator" or "transversemercator3d" or "gausskruger" => MapMethod.TransverseMercator,
        "transversemercatorsouthorientated" => MapMethod.SouthOrientedMercator,
        "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" => MapMethod.Mercator,
        "hotineobliquemercator" or "hotineobliquemercatorvarianta" or "hotineobliquemercatorazimuthnaturalorigin"
            or "rectifiedskeworthomorphicnaturalorigin" => MapMethod.ObliqueMercator,
        "hotineobliquemercatorazimuthcenter" or "hotineobliquemercatorvariantb" or "rectifiedskeworthomorphiccenter"
            or "obliquemercator" => MapMethod.CentredObliqueMercator,
        "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconformalconic2sp" or "lambertconicconformal1sp"
            or "lambertconicconformal2sp" => MapMethod.LambertConic,
        "polarstereographic" or "polarstereographicvarianta" or "polarstereographicvariantb" or "stereographicsouthpole"
            or "stereographicnorthpole" => MapMethod.PolarStereographic,
        "obliquestereographic" or "doublestereographic" => MapMethod.ObliqueStereographic,
        "albers" or "albersequalarea" or "albersconicequalarea" or "albersconicalequalarea" => MapMethod.Albers,
        "lambertazimuthalequalarea" => MapMethod.LambertAzimuthal,
        "cassini" or "cassinisoldner" => MapMethod.Cassini,
        "equirectangular" or "equidistantcylindrical" or "equidistantcylindricalspherical" or "platecarree" => MapMethod.Equirectangular,
        "sinusoidal" => MapMethod.Sinusoidal,
        _ => null,
    };

    /// <summary>The standards word their parameters differently, and agree on the word that matters.</summary>
    private MapProjection With(string parameter, double value)
    {
        string name = Heading.Spelling(parameter);
        bool Has(params string[] words) => words.Any(word => name.Contains(word, StringComparison.Ordinal));
        return Has("easting") ? this with { Easting = value }
            : Has("northing") ? this with { Northing = value }
            : Has("scale") ? this with { Scale = value }
            : Has("azimuth") ? this with { Azimuth = value }
            : Has("rectified", "rotation") ? this with { Skew = value }
            : Has("parallel") ? Has("2") ? this with { SecondParallel = value } : this with { FirstParallel = value }
            : Has("longitude", "meridian") && !Has("prime") ? this with { Longitude = value }
            : Has("latitude") ? this with { Latitude = value }
            : this;
    }
}
