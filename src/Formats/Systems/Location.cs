namespace Chi2Plugins.Formats;

/// <summary>A place on the Earth, in degrees east of Greenwich and north of the equator.</summary>
internal readonly record struct Location(double Longitude, double Latitude)
{
    /// <summary>The place whose vertical is tilted from this one's by two small angles, in radians. It may lie across a pole.</summary>
    public Location Tilted(double east, double north)
    {
        (double sin, double cos) = double.SinCosPi(Latitude / 180);
        (double outwards, double up) = (cos - (north * sin), sin + (north * cos));
        return new(Longitude + (180 * double.Atan2Pi(east, outwards)), 180 * double.Atan2Pi(up, double.Hypot(east, outwards)));
    }

    public double DegreesEastOf(double meridian) => Math.IEEERemainder(Longitude - meridian, 360);
}
