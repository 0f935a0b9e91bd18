using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>Where points lie in plan: in metres, or in degrees east of Greenwich and north until they are laid on a map.</summary>
/// <param name="X">Eastings, longitudes, or distances along a profile.</param>
/// <param name="Y">Northings or latitudes; null along a profile.</param>
/// <param name="System">What they are, if that is stated.</param>
internal sealed record Places(double[] X, double[]? Y, CoordinateSystem? System = null)
{
    /// <summary>The plane on which they have been laid; null while they are as their file has them.</summary>
    public MapFrame? Frame { get; init; }

    public bool AreDegrees => System?.Degrees is not null;

    public static string UnitName(double metres) => metres switch
    {
        1 => "m",
        1000 => "km",
        0.01 => "cm",
        0.001 => "mm",
        > 0.3 and < 0.31 => "ft",
        _ => Invariant($"units of {metres} m"),
    };

    /// <summary>From longitudes and latitudes in the unit of a system, and from its meridian.</summary>
    public static Places OfAngles(double[] x, double[] y, CoordinateSystem system, FileInfo file)
    {
        // The centres of a global grid's outer cells may lie a little beyond its edge.
        const double MostLongitude = 361, MostLatitude = 90.001;
        double degrees = system.Degrees ?? 1;
        double[] longitudes = Array.ConvertAll(x, angle => (angle * degrees) + system.Datum.Meridian);
        double[] latitudes = Array.ConvertAll(y, angle => angle * degrees);
        return longitudes.All(each => Math.Abs(each) <= MostLongitude) && latitudes.All(each => Math.Abs(each) <= MostLatitude)
            ? new Places(longitudes, latitudes, system)
            : throw new InputException(
                Invariant($"{file} has longitudes from {x.Min():G6} to {x.Max():G6} and latitudes from {y.Min():G6} to {y.Max():G6}. ")
                + "Give decimal degrees, with the latitude second.");
    }

    public Places Keep(int[] kept) =>
        this with { X = Array.ConvertAll(kept, i => X[i]), Y = Y is null ? null : Array.ConvertAll(kept, i => Y[i]) };

    /// <summary>The middle of the box around them, which may lie across the meridian of 180°.</summary>
    public (double X, double Y) Middle()
    {
        double[] x = AreDegrees ? Array.ConvertAll(X, each => X[0] + Math.IEEERemainder(each - X[0], 360)) : X;
        return ((x.Min() + x.Max()) / 2, (Y!.Min() + Y!.Max()) / 2);
    }

    /// <summary>The first and the last along each axis.</summary>
    public Places Outermost() =>
        Keep([.. new[] { X, Y! }.SelectMany(axis => new[] { Array.IndexOf(axis, axis.Min()), Array.IndexOf(axis, axis.Max()) })]);

    /// <summary>Where each is on the Earth; null for one that its map does not hold, or if that map is not known.</summary>
    public Location?[] Locations()
    {
        if (AreDegrees || System?.Map is not { } map)
        {
            return [.. X.Select((x, i) => AreDegrees ? new Location(x, Y![i]) : (Location?)null)];
        }

        (Projector projector, Location? last) = (new(map), null);
        return [.. X.Select((x, i) => last = projector.Locate(x, Y![i], last))];
    }
}
