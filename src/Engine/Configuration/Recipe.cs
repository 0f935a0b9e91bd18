namespace Chi2Plugins.Engine;

/// <summary>A named set of configuration values, which lies beneath the user's own.</summary>
/// <param name="Name">As in --recipe.</param>
/// <param name="Focusing">The stabilizer for problems that expect compact bodies.</param>
/// <param name="Smoothing">The stabilizer for all others.</param>
/// <param name="Values">The other settings.</param>
internal sealed record Recipe(string Name, string Focusing, string Smoothing, Dictionary<string, string?> Values)
{
    public const string UsualEstimator = "auto";

    /// <summary>What the results call the solver and the misfit that a pass has when none is named.</summary>
    public const string UsualSolver = "default", UsualMisfit = "l2";

    /// <summary>The stages that a joint inversion adds: for the data sets of one property, and for several properties.</summary>
    public const string WeighingStage = "balance", CouplingStage = "coupling";

    /// <summary>The stage that learns a prior from a survey.</summary>
    public const string LearningStage = "prior";

    public static IReadOnlyList<Recipe> All { get; } =
    [
        new("default", "bodies", "tikhonov", new() { ["Estimator:Name"] = UsualEstimator }) { Learning = "learned" },
        new("published", "ms", "tikhonov", new()
        {
            ["Problem:DepthExponent"] = "0.6",
            ["Problem:Magnetization"] = "induced",
            ["Errors:Infer"] = "false",
            ["Model:Sign"] = "any",
            ["Estimator:Name"] = "chi2",
            ["Estimator:Guard"] = "false",
            ["Estimator:Margin"] = "0",
            ["Stabilizer:Epsilon"] = "0.02",
            ["Stabilizer:Support"] = "change",
            ["Solver:Start"] = "regularized",
            ["Solver:Penalize"] = "update",
            ["Solver:Bounding"] = "clip",
            ["Solver:Stopping"] = "published",
            ["Solver:Tolerance"] = "0.01",
            ["Solver:MaxIterations"] = "20",
        }),
    ];

    /// <summary>The stabilizer that comes before <see cref="Focusing"/> where a prior can be learned; null for none.</summary>
    public string? Learning { get; private init; }

    public static Recipe NamedIn(Settings settings)
    {
        if (settings["Recipe"] is not { Value: string name } setting)
        {
            return All[0];
        }

        return All.FirstOrDefault(recipe => recipe.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw setting.Error($"there is no recipe '{name}'. {Spelling.Mend(name, All.Select(recipe => recipe.Name))}");
    }

    /// <summary>The stages of a problem that offers none of its own.</summary>
    public static string[] Stages(bool hasErrorTerms, bool mayHaveOneSign) =>
        [.. new[] { hasErrorTerms ? "errors" : null, mayHaveOneSign ? "sign" : null }.OfType<string>()];

    /// <summary>
    /// The stabilizers to use if none is named, in order. A later one serves where the user set an option that only it has.
    /// </summary>
    public string[] Stabilizers(bool focuses, bool learns) =>
        focuses ? [(learns ? Learning : null) ?? Focusing, Smoothing] : [Smoothing, Focusing];

    public Settings Beneath(Settings settings) =>
        new Settings(Values.Select(pair => new Setting(pair.Key, pair.Value, $"recipe {Name}", "") { IsFromRecipe = true }))
            .With(settings.Where(setting => setting.Value is not null || !setting.IsAt("Estimator:Name")));
}
