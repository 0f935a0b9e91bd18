namespace Chi2Plugins;

/// <summary>A rule for choosing α in ‖W(Gm − d)‖² + α²‖L(m − m₀)‖².</summary>
public interface IEstimator
{
    /// <summary>Whether the rule is meaningless without the data's standard deviations. The host then asks the user for them.</summary>
    bool NeedsSigma => false;

    /// <summary>Whether the rule weighs the risk of fitting noise itself. The guard then steps in only against a blow-up.</summary>
    bool IsCautious => false;

    /// <summary>The least white noise that a stage is to infer for this rule, as a share of the data's RMS; null for the usual.</summary>
    double? NoiseFloor => null;

    /// <summary>Chooses α for one step.</summary>
    Estimate Choose(Spectrum spectrum);
}

/// <summary>An estimator's answer.</summary>
/// <param name="Alpha">The chosen α: finite and positive, even when the rule failed.</param>
/// <param name="Status">Whether the rule found what it looks for.</param>
/// <param name="Curve">The function that the rule examined, for the report.</param>
public sealed record Estimate(double Alpha, EstimateStatus Status, EstimatorCurve? Curve = null)
{
    /// <summary>How often the rule evaluated its function; 0 when it did not count.</summary>
    public int Evaluations { get; init; }

    /// <summary>The standard deviation of the noise, where it was unknown and the rule inferred it.</summary>
    public double? InferredSigma { get; init; }
}

/// <summary>How an α came about.</summary>
public enum EstimateStatus
{
    /// <summary>The rule found its root, minimum or corner.</summary>
    Found,

    /// <summary>The rule's equation has no root; α is the end of the range that comes closest.</summary>
    NoRoot,

    /// <summary>The optimum lies on the edge of the range searched.</summary>
    OnEdge,

    /// <summary>The rule asked for an α that fits noise, and the solver's guard kept it higher.</summary>
    Guarded,

    /// <summary>The user gave α.</summary>
    Fixed,
}

/// <summary>A function of α to plot. It is evaluated only when a report is made.</summary>
/// <param name="Label">The name of the function.</param>
/// <param name="Value">The function.</param>
/// <param name="Target">The level at which a root is sought, if any.</param>
public sealed record EstimatorCurve(string Label, Func<double, double> Value, double? Target = null);
