using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>Writes a map in metres as well-known text of version 1, which the most programs read.</summary>
internal static class WktWriter
{
    public static string Write(CoordinateSystem system, MapProjection map)
    {
        Datum datum = map.Datum;
        (string method, (string, double)[] own) = Describe(map);
        (string Name, double Value)[] parameters = [.. own, ("false_easting", map.Easting), ("false_northing", map.Northing)];
        return $"PROJCS[{Quoted(system.Name)},GEOGCS[{Quoted(datum.Names.System)},DATUM[{Quoted(datum.Names.Datum)},"
            + Invariant($"SPHEROID[{Quoted(datum.Names.Ellipsoid)},{datum.Radius},{datum.InverseFlattening}]],")
            + Invariant($"PRIMEM[{Quoted(datum.Meridian == 0 ? "Greenwich" : "unknown")},{datum.Meridian}],")
            + $"UNIT[\"degree\",0.0174532925199433]],PROJECTION[\"{method}\"],"
            + string.Concat(parameters.Select(each => Invariant($"PARAMETER[\"{each.Name}\",{each.Value}],")))
            + (system.Code is int code ? Invariant($"UNIT[\"metre\",1],AUTHORITY[\"EPSG\",\"{code}\"]]") : "UNIT[\"metre\",1]]");
    }

    private static string Quoted(string name) => $"\"{ControlCharacters.Replace(name, '?').Replace('"', '\'')}\"";

    private static (string Method, (string, double)[] Parameters) Describe(MapProjection map)
    {
        double first = map.FirstParallel ?? map.Latitude;
        (string, double) meridian = ("central_meridian", map.Longitude), scale = ("scale_factor", map.Scale);
        (string, double)[] origin = [("latitude_of_origin", map.Latitude), meridian];
        (string, double)[] centre = [("latitude_of_center", map.Latitude), ("longitude_of_center", map.Longitude)];
        (string, double)[] parallels = [("standard_parallel_1", first), ("standard_parallel_2", map.SecondParallel ?? first)];
        (string, double)[] oblique = [.. centre, ("azimuth", map.Azimuth), ("rectified_grid_angle", map.Skew ?? map.Azimuth), scale];
        return map.Method switch
        {
            MapMethod.TransverseMercator => ("Transverse_Mercator", [.. origin, scale]),
            MapMethod.SouthOrientedMercator => ("Transverse_Mercator_South_Orientated", [.. origin, scale]),
            MapMethod.Mercator => first == 0 ? ("Mercator_1SP", [meridian, scale]) : ("Mercator_2SP", [parallels[0], meridian]),
            MapMethod.ObliqueMercator => ("Hotine_Oblique_Mercator", oblique),
            MapMethod.CentredObliqueMercator => ("Hotine_Oblique_Mercator_Azimuth_Center", oblique),
            MapMethod.LambertConic when first == map.Latitude && (map.SecondParallel ?? first) == first =>
                ("Lambert_Conformal_Conic_1SP", [.. origin, scale]),
            MapMethod.LambertConic => ("Lambert_Conformal_Conic_2SP", [.. origin, .. parallels]),
            MapMethod.PolarStereographic => ("Polar_Stereographic", [("latitude_of_origin", first), meridian, scale]),
            MapMethod.ObliqueStereographic => ("Oblique_Stereographic", [.. origin, scale]),
            MapMethod.Albers => ("Albers_Conic_Equal_Area", [.. centre, .. parallels]),
            MapMethod.LambertAzimuthal => ("Lambert_Azimuthal_Equal_Area", centre),
            MapMethod.Cassini => ("Cassini_Soldner", origin),
            MapMethod.Equirectangular => ("Equirectangular", [parallels[0], .. origin]),
            _ => ("Sinusoidal", [centre[1]]),
        };
    }
}
