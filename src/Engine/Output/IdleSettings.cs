using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Tells the settings that shaped a result from those that were only bound.</summary>
internal static class IdleSettings
{
    /// <summary>The settings that had an effect, as text. An unset one has none.</summary>
    public static KeyValuePair<string, string>[] Without(InversionResult result) =>
    [
        .. result.Set.Plan.Binder.Used.Concat(result.Inversion.Pipeline.Used).Where(pair => !IsIdle(pair.Key, result))
            .Select(pair => KeyValuePair.Create(pair.Key, OptionValue.Format(pair.Value)))
            .Where(pair => pair.Value != ""),
    ];

    private static bool IsIdle(string key, InversionResult result)
    {
        Problem request = result.Set.Problem;
        bool IsBounded() => Array.Exists(request.Prior.Lower!, double.IsFinite) || Array.Exists(request.Prior.Upper!, double.IsFinite);
        return key.Split(':') switch
        {
            ["Noise", _] => result.Set.Definition.Synthetic is null,
            ["Regional", "Field"] => result.Problem is { Level: null } && !result.Problem.ErrorTerms.Any(term => term.IsRegional),
            ["Regional", "Method"] => request.Data.Trend is not { Shapes.Length: > 0 } || result.Set.Prior.SeeksRegional,
            ["Regional", "Constant"] => request.Data.Trend is not { Constant: not 0 },
            ["Estimator", "Alpha"] => false,
            ["Estimator", "NoiseFloor"] => result.Solution.InferredSigma is null,
            ["Estimator", _] => !request.Method.ChoosesAlpha,
            ["Model", "Reference"] => !request.Prior.Reference.AsSpan().ContainsAnyExcept(0.0),
            ["Solver", "Start" or "Penalize"] => !request.Prior.Stabilizer.Reweights,
            ["Solver", "Bounding"] => !IsBounded(),
            ["Solver", "MaxIterations" or "Tolerance" or "Stopping"] => !request.Iterates && !IsBounded(),
            ["Solver", "Appraise"] => !request.Method.Options.Appraise,
            ["Report", _] => request.Mesh.Axes.Count != 3,
            _ => false,
        };
    }
}
