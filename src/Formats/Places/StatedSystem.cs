namespace Chi2Plugins.Formats;

/// <summary>Weighs what a file states of its coordinates against what the user does, and says what is not understood.</summary>
internal static class StatedSystem
{
    /// <summary>That of <see cref="SurveyOptions.Crs"/>, or null.</summary>
    public static CoordinateSystem? Given(SurveyOptions options) => CoordinateSystem.Parse(options.Crs ?? "") switch
    {
        { Degrees: null, Metres: null } unknown => throw new InputException(
            $"Problem:Crs: '{Table.Shorten(unknown.Name)}' is no coordinate system that is known. Give an EPSG code, such as "
            + "EPSG:28354, or the well-known text of a .prj file."),
        var known => known,
    };

    /// <summary>The file's own system if it is understood, and else the user's; null if neither states one.</summary>
    /// <param name="own">What the file states.</param>
    /// <param name="statesUnit">Whether the unit of its places is stated apart from that.</param>
    /// <param name="file">The file.</param>
    /// <param name="options">What the user states.</param>
    public static CoordinateSystem? Of(CoordinateSystem? own, bool statesUnit, FileInfo file, SurveyOptions options)
    {
        CoordinateSystem? given = Given(options);
        CoordinateSystem? system = own is { IsUnderstood: true, Name.Length: > 0 } ? own : given ?? own;
        if (system is { Map: { } map } && given is { Map: { } other } && !DrawAlike(map, other))
        {
            Finding.Raise("crs-unused", $"{file.Name} states {system.Title}, and was read so. --crs serves only files that state none.");
        }

        if (system is { IsUnderstood: false })
        {
            string assumed = options.LengthUnit == LengthUnit.Deg ? "degrees" : Places.UnitName(options.InMetres(1));
            string unit = statesUnit || system.Metres is not null ? "" : $"Its places were taken to be in {assumed}. ";
            Finding.Raise("unknown-projection", $"{file.Name} is in '{system.Title}', a map that is not computed here. {unit}"
                + "Its scale and its north were not allowed for. Name its system with --crs, or warp it to UTM.");
        }

        return system;
    }

    /// <summary>The metres in a unit of heights that is not stated, with a warning where the places are in another.</summary>
    public static double MetresUp(CoordinateSystem? system, FileInfo file)
    {
        if (system is { MetresUp: null, Metres: double metres and not 1 })
        {
            Finding.Raise("elevation-unit-guessed", $"The places of {file.Name} are in {Places.UnitName(metres)}, and its elevations state "
                + "no unit. They were taken to be in metres. State their unit in the file, or in the system, as EPSG:2227+6360 does.");
        }

        return system?.MetresUp ?? 1;
    }

    private static bool DrawAlike(MapProjection one, MapProjection other)
    {
        Location place = one.Origin.Tilted(0.01, 0.01);
        ((double X, double Y) a, (double X, double Y) b) = (new Projector(one).Project(place), new Projector(other).Project(place));
        return double.Hypot(a.X - b.X, a.Y - b.Y) < 1;
    }
}
