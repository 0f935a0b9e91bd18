namespace Chi2Plugins.Interpreters;

/// <summary>Tells what a model holds from its label, which is all that someone else's problem says of it.</summary>
internal static class RockProperties
{
    public static bool IsDensity(this Quantity model) => model.Unit == "g/cc";

    public static bool IsSusceptibility(this Quantity model) => model.Name == "Susceptibility";
}
