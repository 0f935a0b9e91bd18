namespace Chi2Plugins.Geophysics;

/// <summary>The words that profiles, volumes and basins share for their option Contrast.</summary>
internal static class ContrastOption
{
    public const string Help = "The known contrast of the bodies, or of a basin's fill, in g/cc or SI.";

    public const string Description =
        "The bodies' known contrast, in g/cc or SI. It bounds the model unless bounds are given, and is never set aside as too loose.";

    public const string Zero = "a body with no contrast has no anomaly. Give another, or leave it out.";
}
