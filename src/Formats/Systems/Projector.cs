namespace Chi2Plugins.Formats;

/// <summary>Goes between the Earth and a map. The way back, the scale and north all come from the forward formula's slopes.</summary>
internal sealed class Projector(MapProjection map)
{
    /// <summary>In radians: a step for slopes, and the longest that Newton's method takes.</summary>
    private const double Nudge = 1e-6, LongestStep = 0.3;
    private const double Tolerance = 1e-4;
    private const int MostSteps = 50;

    private readonly MapFormula formula = new MapFormulas(map).Forward();
    private readonly double meridian = map.Origin.Longitude;

    public (double X, double Y) Project(Location place) => Draw(NearMeridian(place));

    /// <summary>The place that is drawn at a point; null if there is none. A place nearby shortens the search.</summary>
    public Location? Locate(double x, double y, Location? near = null)
    {
        Location place = near ?? map.Origin;
        for (int step = 0; step < MostSteps; step++)
        {
            (double atX, double atY) = Draw(place);
            if (double.Hypot(x - atX, y - atY) < Tolerance)
            {
                return place;
            }

            (double east, double north) = SlopesAt(place).Solve(x - atX, y - atY);
            double share = Math.Min(1, LongestStep / double.Hypot(east, north));
            place = place.Tilted(share * east, share * north);
        }

        return null;
    }

    /// <summary>The map's length of a metre of ground, in the direction in which that is farthest from one.</summary>
    public double ScaleAt(Location place)
    {
        Slopes s = PerMetre(place);
        double mean = double.Hypot(s.XEast + s.YNorth, s.YEast - s.XNorth) / 2;
        double shear = double.Hypot(s.XEast - s.YNorth, s.YEast + s.XNorth) / 2;
        return mean < 1 ? mean - shear : mean + shear;
    }

    /// <summary>How far true north lies east of grid north, in degrees. Added to a bearing from true north, it gives the grid's.</summary>
    public double TrueNorthAt(Location place)
    {
        (double east, double north) = PerMetre(place).Solve(0, 1);
        return -180 * double.Atan2Pi(east, north);
    }

    private Location NearMeridian(Location place) => place with { Longitude = meridian + place.DegreesEastOf(meridian) };

    /// <summary>Longitudes run on past 180°, as a map of the world may, so that the formula has no seam.</summary>
    private (double X, double Y) Draw(Location place)
    {
        (double x, double y) = formula(double.DegreesToRadians(place.Longitude - meridian), double.DegreesToRadians(place.Latitude));
        return (map.Easting + x, map.Northing + y);
    }

    private Slopes PerMetre(Location place)
    {
        (Slopes s, double phi) = (SlopesAt(NearMeridian(place)), double.DegreesToRadians(place.Latitude));
        (double east, double north) = (map.Datum.Ground.EastRadius(phi), map.Datum.Ground.NorthRadius(phi));
        return new(s.XEast / east, s.YEast / east, s.XNorth / north, s.YNorth / north);
    }

    private Slopes SlopesAt(Location place)
    {
        (double x, double y) = Draw(place);
        ((double X, double Y) east, (double X, double Y) north) = (Draw(place.Tilted(Nudge, 0)), Draw(place.Tilted(0, Nudge)));
        return new((east.X - x) / Nudge, (east.Y - y) / Nudge, (north.X - x) / Nudge, (north.Y - y) / Nudge);
    }

    private readonly record struct Slopes(double XEast, double YEast, double XNorth, double YNorth)
    {
        /// <summary>The move east and north that makes a move on the map.</summary>
        public (double East, double North) Solve(double x, double y)
        {
            double determinant = (XEast * YNorth) - (XNorth * YEast);
            return (((YNorth * x) - (XNorth * y)) / determinant, ((XEast * y) - (YEast * x)) / determinant);
        }
    }
}
