namespace Chi2Plugins.Engine;

/// <summary>The flag or the key that mends each finding of the solver, which knows of neither.</summary>
internal static class Advice
{
    private static readonly Dictionary<string, string> ByCode = new()
    {
        ["inferred-sigma"] = "If you know the errors, give them with --sigma.",
        ["noise-floor"] = "Estimator:NoiseFloor sets it. If the data are more precise than that, give their errors with --sigma.",
        ["repeated-data"] = "If they are readings of their own, give the errors with --sigma.",
        ["guarded"] = "Estimator:Guard=false turns the guard off.",
        ["not-minimized"] = "Solver:Path=exact factors each step, if the problem is small enough.",
        ["not-settled"] = "Solver:MaxIterations allows more steps.",
        ["overfit"] = "Raise it, or leave out --alpha to have it chosen.",
        ["estimated-appraisal"] = "Solver:Path=exact gives them exactly, if the problem is small enough.",
    };

    /// <summary>Raises a finding of a pass, with its advice.</summary>
    public static void PassOn(Finding finding) =>
        Finding.Raise(finding.Code, $"{finding.Message} {ByCode.GetValueOrDefault(finding.Code)}".TrimEnd());
}
