using Chi2Plugins.Numerics;

namespace Chi2Plugins.Stages;

/// <summary>A stabilizer whose differences cost less where another property has a steeper edge than its own.</summary>
/// <remarks>
/// What a cell pays for its own value stays, so one property's body gives the other none. Where the edges agree already, and where the
/// others have none, the penalty is the stabilizer's own.
/// </remarks>
/// <param name="stabilizer">The stabilizer.</param>
/// <param name="own">This property's model when it was found alone, over its greatest departure from the reference.</param>
/// <param name="others">Those of the other properties.</param>
internal sealed class SharedEdges(IStabilizer stabilizer, double[] own, double[][] others) : IStabilizer
{
    /// <summary>A jump under this share of a property's contrast is no edge.</summary>
    private const double Faint = 0.25;

    public bool Reweights => stabilizer.Reweights;

    public bool TakesBelief => stabilizer.TakesBelief;

    public double? Tolerance => stabilizer.Tolerance;

    /// <summary>A row of a sum of squares takes the root of the factor on its cost.</summary>
    public Penalty NextPenalty(StabilizerContext context) =>
        stabilizer.NextPenalty(context).Scaled((cells, weights) => Math.Sqrt(Cost(cells, weights)));

    public AbsolutePenalty? Absolute(StabilizerContext context) => stabilizer.Absolute(context)?.Scaled(Cost);

    private static double SquaredJump(double[] model, ReadOnlySpan<int> cells, ReadOnlySpan<double> weights)
    {
        double jump = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            jump += weights[i] * model[cells[i]];
        }

        // The weights are scaled to those of a plain difference.
        return 2 * jump * jump / Vectors.SquaredNorm(weights);
    }

    /// <summary>The share of its cost that a row keeps.</summary>
    private double Cost(ReadOnlySpan<int> cells, ReadOnlySpan<double> weights)
    {
        if (cells.Length < 2 || Vectors.SquaredNorm(weights) == 0)
        {
            return 1;
        }

        double mine = SquaredJump(own, cells, weights), steepest = mine;
        foreach (double[] other in others)
        {
            steepest = Math.Max(steepest, SquaredJump(other, cells, weights));
        }

        return Math.Sqrt((mine + (Faint * Faint)) / (steepest + (Faint * Faint)));
    }
}
