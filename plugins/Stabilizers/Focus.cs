namespace Chi2Plugins.Stabilizers;

/// <summary>The two sizes that a reweighting stabilizer needs for one step, in the model's unit.</summary>
/// <param name="Scale">What a body's contrast counts as. Penalties that are multiplied out with it add up alike in any unit.</param>
/// <param name="Epsilon">The size below which a value counts as nothing.</param>
/// <param name="IsProvisional">Whether ε is still shrinking.</param>
internal readonly record struct Focus(double Scale, double Epsilon, bool IsProvisional)
{
    /// <summary>Starts with ε at the expected contrast, where the penalty is convex, and halves it each step.</summary>
    /// <param name="context">The step.</param>
    /// <param name="options">May fix ε, and then the penalty is the textbook one.</param>
    /// <param name="finalShare">The last ε, as a share of the contrast.</param>
    public static Focus For(StabilizerContext context, FocusOptions options, double finalShare)
    {
        double scale = context.Contrast > 0 ? context.Contrast : 1, share = Math.Pow(2, -context.Step);
        return options.Epsilon is double epsilon
            ? new(1, epsilon, false)
            : new(scale, scale * Math.Max(share, finalShare), share > finalShare);
    }

    /// <summary>The squared weight under which x² becomes a count of what is not zero.</summary>
    public double Support(double squared) => Scale * Scale / (squared + (Epsilon * Epsilon));

    /// <summary>The squared weight under which x² becomes |x|.</summary>
    public double Magnitude(double squared) => Scale / Math.Sqrt(squared + (Epsilon * Epsilon));
}

internal class FocusOptions
{
    [Description("A fixed ε, in the model's unit. Unset, ε starts at the expected contrast and shrinks step by step.")]
    [Range(1e-100, 1e100)]
    public double? Epsilon { get; set; }
}
