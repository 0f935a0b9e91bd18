namespace Chi2Plugins.Formats;

/// <summary>Reads well-known text: version 1 as GDAL and ESRI write it, and version 2.</summary>
internal static class WktReader
{
    private static readonly string[] Projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"], Local = ["LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
    private static readonly string[] Geographic = ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS"];
    private static readonly string[] Vertical = ["VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS"];
    private static readonly string[] Units = ["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

    /// <summary>Null for any other text.</summary>
    public static CoordinateSystem? TryRead(string text)
    {
        if (WktNode.Parse(text) is not { } root || root.Find([.. Projected, .. Geographic, .. Local, "DERIVEDPROJCRS"]) is not { } level)
        {
            return null;
        }

        CoordinateSystem system = level.Child("DERIVINGCONVERSION") is not null ? new(level.Name)
            : Projected.Contains(level.Keyword) ? ReadProjected(level)
            : Local.Contains(level.Keyword) ? new("") { Metres = UnitOf(level) }
            : new(level.Name) { Degrees = InDegrees(UnitOf(level)), Datum = ReadDatum(level) };
        return system with { MetresUp = root.Find(Vertical) is { } up ? UnitOf(up) * (IsDepth(up) ? -1 : 1) : null };
    }

    private static CoordinateSystem ReadProjected(WktNode node)
    {
        (double? metres, Datum datum) = (UnitOf(node), ReadDatum(node));
        WktNode holder = node.Child("CONVERSION") ?? node;

        // Version 1 gives lengths in the unit of the map, and angles in that of its geographic system.
        double degrees = InDegrees(node.Child("GEOGCS") is { } geographic ? UnitOf(geographic) : null);
        double Size(WktNode parameter) => MapProjection.IsScale(parameter.Name) ? parameter.Child("SCALEUNIT")?.Number(1) ?? 1
            : MapProjection.IsLength(parameter.Name) ? UnitOf(parameter) ?? metres ?? 1
            : UnitOf(parameter) is double radians ? InDegrees(radians) : degrees;

        // It has no name for Web Mercator either, and only an extension shows that the map is a sphere's.
        bool isOnSphere = node.Child("EXTENSION")?.Values.Exists(value => value.Contains("+b=6378137", StringComparison.Ordinal)) == true;
        MapProjection? map = MapProjection.Named(
            holder.Child("PROJECTION", "METHOD")?.Name ?? "",
            isOnSphere ? datum with { InverseFlattening = 0 } : datum,
            holder.Children.Where(child => child.Keyword == "PARAMETER").Select(each => (each.Name, (each.Number(1) ?? 0) * Size(each))));
        map = map?.Method is MapMethod.SouthOrientedMercator || !node.Children.Exists(RunsWest) ? map : null;
        WktNode? id = node.Child("AUTHORITY", "ID");
        return new(node.Name)
        {
            Code = id?.Name == "EPSG" ? (int?)id.Number(1) : null,
            Datum = datum,
            Metres = metres,
            Map = map,
            StatedText = map is null ? node.Text.ToString() : null,
        };
    }

    private static Datum ReadDatum(WktNode node)
    {
        if (node.Find("SPHEROID", "ELLIPSOID") is not { } shape
            || (shape.Number(1), shape.Number(2)) is not ( > 0 and double radius, { } inverse))
        {
            return Datum.Wgs84;
        }

        WktNode? meridian = node.Find("PRIMEM", "PRIMEMERIDIAN"), geographic = node.Child("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS");
        return new(radius * (UnitOf(shape) ?? 1), inverse)
        {
            Names = ((geographic ?? node).Name, node.Find("DATUM", "ENSEMBLE")?.Name ?? "unknown", shape.Name),
            Meridian = meridian?.Number(1) * InDegrees(meridian is null ? null : UnitOf(meridian)) ?? 0,
        };
    }

    /// <summary>The metres or radians in the unit of a node, or of its first axis.</summary>
    private static double? UnitOf(WktNode node) =>
        (node.Child(Units) ?? node.Child("AXIS")?.Child(Units))?.Number(1) is > 0 and double size ? size : null;

    /// <summary>Files give the degree to some fifteen figures, and it must come out as exactly one.</summary>
    private static double InDegrees(double? radians) => radians is double size ? Math.Round(double.RadiansToDegrees(size), 9) : 1;

    private static bool RunsWest(WktNode axis) => axis.Keyword == "AXIS" && axis.Values.Contains("west", StringComparer.OrdinalIgnoreCase);

    private static bool IsDepth(WktNode vertical) =>
        vertical.Child("AXIS")?.Values.Contains("down", StringComparer.OrdinalIgnoreCase) == true
        || vertical.Children.Exists(child => child is { Keyword: "PARAMETER", Name: "Direction" } && child.Number(1) < 0);
}
