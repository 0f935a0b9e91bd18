namespace Chi2Plugins;

/// <summary>The record of one pass of the solver.</summary>
/// <param name="Stage">The stage that kept or dropped it, or else the stage or interpreter that asked for it; "solver" if none did.</param>
/// <param name="Purpose">What each stage wanted it for, outermost first.</param>
/// <param name="Steps">The steps that it took itself.</param>
/// <param name="MisfitPerDatum">χ²/m after the last of them.</param>
/// <param name="Kept">Whether the result is its model, or that of a pass that went on from it.</param>
/// <param name="Reason">Why it was kept or dropped.</param>
public sealed record Pass(string Stage, string Purpose, int Steps, double MisfitPerDatum, bool Kept, string Reason)
{
    /// <summary>The names of the data sets that it fitted, in a joint inversion.</summary>
    public IReadOnlyList<string> DataSets { get; init; } = [];
}
