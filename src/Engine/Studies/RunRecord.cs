using System.Text.Json.Serialization;

namespace Chi2Plugins.Engine;

/// <summary>Names a run by the indexes of its case and its draw.</summary>
internal sealed record RunKey(int Case, int Draw);

/// <summary>All that a study keeps of one run. The results follow from the plan and these records, whichever process made them.</summary>
internal sealed record RunRecord(RunKey Key)
{
    /// <summary>Whether the data are measured, so that the case has no further draws.</summary>
    public bool IsField { get; init; }

    /// <summary>Why the run failed; null if it did not.</summary>
    public string? Failure { get; init; }

    public bool IsBadInput { get; init; }

    public bool Converged { get; init; }

    public double? Error { get; init; }

    public double? Alpha { get; init; }

    public EstimateStatus? AlphaStatus { get; init; }

    public int? Iterations { get; init; }

    public double? Misfit { get; init; }

    public double? InferredSigma { get; init; }

    public double? Seconds { get; init; }

    /// <summary>The findings about the configuration and the input; for the first draw only.</summary>
    public Finding[]? Findings { get; init; }

    /// <summary>The titles of the plugins used; for the first draw only.</summary>
    public string[]? Plugins { get; init; }

    /// <summary>The model, if the report shows it.</summary>
    public double[]? Model { get; init; }

    public static RunRecord Of(RunKey key, InversionResult result, bool isExample) => new(key)
    {
        Converged = result.Converged,
        Error = result.RelativeError,
        Alpha = result.Solution.Alpha,
        AlphaStatus = result.Solution.History[^1].Status,
        Iterations = result.Solution.History.Count,
        Misfit = result.MisfitPerDatum,
        InferredSigma = result.Solution.InferredSigma,
        Findings = key.Draw == 0 ? result.Inversion.Findings : null,
        Plugins = key.Draw == 0 ? [.. result.Inversion.Plugins.Select(entry => entry.Title)] : null,
        Model = key.Draw == 0 && isExample ? result.Solution.Model : null,
    };

    public static RunRecord Of(RunKey key, Exception error) => new(key)
    {
        Failure = Describe(error),
        IsBadInput = error is InputException,
    };

    public static string Describe(Exception error) => error is InputException ? error.Message
        : $"{error.GetBaseException().Message} ({error.GetBaseException().GetType().Name}"
            + (PluginBlame.For(error) is string plugin ? $" in {plugin})" : ")");
}

[JsonSourceGenerationOptions(
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(RunRecord))]
internal sealed partial class RunRecordJson : JsonSerializerContext;
