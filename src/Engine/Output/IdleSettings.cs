namespace Chi2Plugins.Engine;

/// <summary>Tells the settings that shaped a result from those that were only bound.</summary>
internal static class IdleSettings
{
    /// <summary>The settings that had an effect, as text. An unset one has none.</summary>
    public static KeyValuePair<string, string>[] Without(InversionResult result) =>
    [
        .. result.Inversion.Plan.Binder.Used.Where(pair => !IsIdle(pair.Key, result))
            .Select(pair => KeyValuePair.Create(pair.Key, OptionValue.Format(pair.Value)))
            .Where(pair => pair.Value != ""),
    ];

    private static bool IsIdle(string key, InversionResult result)
    {
        Solver.InversionRequest request = result.Inversion.Request;
        bool isBounded = result.Solution.Bounds?.IsOpen == false;
        return key.Split(':') switch
        {
            ["Noise", _] => result.Inversion.Problem.Synthetic is null,
            ["Regional", "Field"] => result.Problem is { Level: null } && !result.Problem.ErrorTerms.Any(term => term.IsRegional),
            ["Regional", "Method"] => request.Trend is not { Shapes.Length: > 0 },
            ["Regional", "Constant"] => request.Trend is not { Constant: not 0 },
            ["Estimator", "Alpha"] => false,
            ["Estimator", "NoiseFloor"] => result.Solution.InferredSigma is null,
            ["Estimator", _] => request.AlphaOptions.Alpha is not null,
            ["Model", "Reference"] => !request.Reference.AsSpan().ContainsAnyExcept(0.0),
            ["Solver", "Start" or "Penalize"] => !request.Stabilizer.Reweights,
            ["Solver", "Bounding"] => !isBounded,
            ["Solver", "MaxIterations" or "Tolerance" or "Stopping"] => !request.Iterates && !isBounded,
            ["Solver", "Appraise"] => !request.Options.Appraise,
            ["Report", _] => request.Mesh.Axes.Count != 3,
            _ => false,
        };
    }
}
