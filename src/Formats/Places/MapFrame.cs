using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>The plane, in metres of ground, on which a survey is inverted. Every file of a run is brought onto it.</summary>
/// <param name="Stated">The system of the survey's own file, if it is known.</param>
/// <param name="Plane">That of the results.</param>
/// <param name="Middle">The middle of the survey, if its map is known.</param>
internal sealed record MapFrame(CoordinateSystem? Stated, CoordinateSystem? Plane, Location? Middle = null)
{
    /// <summary>A map serves as it is while its lengths are this near the ground's, as those of a UTM zone are.</summary>
    private const double TrueEnough = 0.0015;

    /// <summary>Lengths that stay wrong by more than this, on the best plane, are worth a warning.</summary>
    private const double Distorted = 0.01;

    /// <summary>Twenty degrees from a zone's meridian, lengths are 6% too long.</summary>
    private const double Farthest = 20, HighestLatitude = 85;

    /// <summary>How far true north lies east of grid north at the middle, in degrees, if that is known.</summary>
    public double? TrueNorth => (Plane?.Map, Middle) is ({ } map, { } middle) ? new Projector(map).TrueNorthAt(middle) : null;

    /// <summary>Lays a survey on the plane of those that it is joined with, or else on one of its own.</summary>
    public static Places Lay(Places places, FileInfo file, CoordinateSystem? wanted)
    {
        if (places.Y is null || places.Frame is not null)
        {
            return places;
        }

        Places laid = SharedFrame.Or(() => Choose(places, file, wanted)).Take(places, file);
        return laid.X.All(double.IsFinite) ? laid : throw new InputException(
            $"{file} reaches over {Farthest}° from the middle of the survey, too far for a flat map. Cut it with --window.");
    }

    /// <summary>Brings places onto the plane. Those that state no system are in the survey's. Any that lie far away become NaN.</summary>
    public Places Take(Places places, FileInfo file)
    {
        CoordinateSystem? own = places.System is { Name.Length: > 0 } named ? named : Stated?.Degrees is null ? Stated : Plane;
        if (Plane?.Map is not { } plane || own is { Degrees: null, Map: null } || own?.Map == plane)
        {
            return TakeAsTheyAre(places, file);
        }

        if (own != Stated && !own!.Datum.AgreesWith(plane.Datum))
        {
            Finding.Raise("projections-differ", $"The places of {file.Name} are in {own.Title}, on another datum than {Plane.Title}. "
                + "They were converted without a shift of datum, which may leave them some 200 m off.");
        }

        var projector = new Projector(plane);
        (double X, double Y)[] points = Array.ConvertAll(
            (places with { System = own }).Locations(),
            at => at is { } place && IsNear(place) ? projector.Project(place) : (double.NaN, 0));
        return new(Array.ConvertAll(points, point => point.X), Array.ConvertAll(points, point => point.Y), Plane) { Frame = this };
    }

    private static MapFrame Choose(Places places, FileInfo file, CoordinateSystem? wanted)
    {
        CoordinateSystem? stated = places.System, plane = !places.AreDegrees ? stated?.InMetres
            : wanted?.Map is null ? ZoneOf(places, file)
            : wanted.InMetres;
        if (plane?.Map is not { } map)
        {
            return new(stated, plane);
        }

        (double x, double y) = places.Middle();
        Location?[] found = [.. new Places([x], [y], stated).Locations(), .. places.Outermost().Locations()];
        if (found.Contains(null))
        {
            Finding.Raise("unknown-projection", $"The places of {file.Name} lie outside the map of {plane.Title}, so its scale and its "
                + "north were not allowed for. Check the system and the unit that it states.");
            return new(stated, null);
        }

        Location[] outline = Array.ConvertAll(found, place => place!.Value);
        bool isZone = places.AreDegrees && wanted?.Map is null;
        if (!isZone && ErrorOf(map, outline) > TrueEnough && TrueToScale(plane, map, outline[0]) is var local
            && ErrorOf(local.Map!, outline) < ErrorOf(map, outline) / 2)
        {
            double scale = new Projector(map).ScaleAt(outline[0]);
            Finding.Raise("map-scale", Invariant($"At {file.Name}, a metre of ground measures {scale:0.####} m in {plane.Title}. The ")
                + "places were redrawn true to scale, keeping the coordinates of their middle and grid north. All results are in that "
                + "local grid, which model.nc states.");
            plane = local;
        }

        if (ErrorOf(plane.Map!, outline) is > Distorted and double error)
        {
            Finding.Raise("map-scale", Invariant($"{file.Name} is so wide that lengths on its map are up to {100 * error:F1}% off. ")
                + "Cut it with --window.");
        }

        return new(stated, plane, outline[0]);
    }

    private static CoordinateSystem ZoneOf(Places degrees, FileInfo file)
    {
        (double longitude, double latitude) = degrees.Middle();
        return degrees.Y!.All(each => Math.Abs(each) <= HighestLatitude)
            ? CoordinateSystem.Utm(1 + ((int)Math.Floor((Math.IEEERemainder(longitude, 360) + 180) / 6) % 60), isSouth: latitude < 0)
            : throw new InputException(
                $"{file} has latitudes beyond ±{HighestLatitude}°, where there is no UTM zone. Check that the latitude comes second, "
                + "or name a polar map with --crs, such as EPSG:3031.");
    }

    private static double ErrorOf(MapProjection map, Location[] places) =>
        places.Select(new Projector(map).ScaleAt).Max(scale => Math.Abs(scale - 1));

    private static bool IsTrueToScale(MapProjection map, Places places) =>
        places.Outermost().Locations().All(found => found is { } place && ErrorOf(map, [place]) <= TrueEnough);

    /// <summary>An oblique Mercator, since its north can be turned. Any line serves that runs along no meridian or parallel.</summary>
    private static CoordinateSystem TrueToScale(CoordinateSystem system, MapProjection map, Location middle)
    {
        const double Azimuth = 45, NearestToPole = 89.9;
        var projector = new Projector(map);
        Datum datum = map.Datum.Ground;
        var local = new MapProjection(MapMethod.CentredObliqueMercator, datum)
        {
            Latitude = Math.Clamp(middle.Latitude, -NearestToPole, NearestToPole),
            Longitude = middle.DegreesEastOf(datum.Meridian),
            Azimuth = Azimuth,
            Skew = Azimuth + projector.TrueNorthAt(middle),
        };
        ((double X, double Y) was, (double X, double Y) now) = (projector.Project(middle), new Projector(local).Project(middle));
        return new($"{system.Title}, redrawn true to scale")
        {
            Datum = datum,
            Metres = 1,
            Map = local with { Easting = was.X - now.X, Northing = was.Y - now.Y },
        };
    }

    private bool IsNear(Location place) => Math.Abs(place.Latitude - Middle!.Value.Latitude) <= Farthest
        && Math.Abs(place.DegreesEastOf(Middle.Value.Longitude)) * double.CosPi(place.Latitude / 180) <= Farthest;

    /// <summary>Where either map is not known, the two can only be taken for the same.</summary>
    private Places TakeAsTheyAre(Places places, FileInfo file)
    {
        Places flat = places.AreDegrees ? Choose(places, file, null).Take(places, file) : places;
        bool isSame = places.System is not { Name.Length: > 0 } own || own.Title == Stated?.Title
            || (own.Map is { } map && (Plane is null ? IsTrueToScale(map, places) : map == Plane.Map));
        if (!isSame)
        {
            Finding.Raise("projections-differ", $"The places of {file.Name} are in {flat.System!.Title}, and those of the survey in "
                + $"{(Plane is { Name.Length: > 0 } ? Plane.Title : "metres of no stated projection")}. They were taken to be the same. "
                + "State the survey's system with --crs.");
        }

        return new(flat.X, flat.Y, Plane) { Frame = this };
    }
}
