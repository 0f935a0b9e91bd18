using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Chi2Plugins;

/// <summary>One step of iterative reweighting: the weights under which a sum of squares stands for a sharper penalty.</summary>
public sealed class Focusing
{
    /// <summary>The size below which a value counts as nothing, in the model's unit.</summary>
    private readonly double epsilon;

    /// <summary>Starts with ε at the expected contrast, where the penalty is convex, and shrinks it step by step.</summary>
    /// <param name="context">The step.</param>
    /// <param name="options">May fix ε, and then the penalty is the textbook one.</param>
    /// <param name="finalShare">The last ε, as a share of the contrast.</param>
    public Focusing(StabilizerContext context, FocusingOptions options, double finalShare)
    {
        if (options.Epsilon is double given)
        {
            (Scale, epsilon) = (1, given);
            return;
        }

        double share = Math.Pow(2, -context.Step);
        double contrast = options is GradientOptions { OpenEdges: true } ? GreatestJump(context) : context.Contrast;
        Scale = contrast > 0 ? contrast : 1;
        epsilon = Scale * Math.Max(share, finalShare);
        IsProvisional = share > finalShare;
    }

    /// <summary>What a body's contrast counts as. The weights hold it, so that different penalties add up alike in any unit.</summary>
    public double Scale { get; }

    /// <summary>Whether ε is still shrinking. Pass it on as <see cref="Penalty.IsProvisional"/>.</summary>
    public bool IsProvisional { get; }

    /// <summary>The squared weight under which x² becomes a count of what is not zero.</summary>
    /// <param name="squared">x² in the latest model.</param>
    public double SupportWeight(double squared) => Scale * Scale / (squared + (epsilon * epsilon));

    /// <summary>The squared weight under which x² becomes |x|.</summary>
    /// <param name="squared">x² in the latest model.</param>
    public double MagnitudeWeight(double squared) => Scale / Math.Sqrt(squared + (epsilon * epsilon));

    /// <summary>A penalty on jumps alone does not see a background, so neither may its ε.</summary>
    private static double GreatestJump(StabilizerContext context) =>
        Math.Min(context.Model.Max() - context.Model.Min(), context.IsContrastKnown ? context.Contrast : double.PositiveInfinity);
}

/// <summary>The options of a stabilizer that uses <see cref="Focusing"/>. Use them as they are, or derive from them.</summary>
public class FocusingOptions
{
    /// <summary>A fixed ε, in the model's unit.</summary>
    [Description("A fixed ε, in the model's unit. Unset, ε starts at the expected contrast and shrinks step by step.")]
    [Range(1e-100, 1e100)]
    public double? Epsilon { get; set; }
}
