using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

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

    /// <summary>One property's solution after further steps, in which it may take up the edges of the others.</summary>
    public static Solution Couple(Solution alone, IEnumerable<Solution> others, Action<SolverStep>? progress)
    {
        IStabilizer stabilizer = alone.Stabilizer ?? alone.End!.Weighted.Request.Stabilizer;
        return Inversion.Resume(alone, new SharedEdges(stabilizer, Shape(alone), [.. others.Select(Shape)]), progress);
    }

    public Penalty NextPenalty(StabilizerContext context)
    {
        Penalty alone = stabilizer.NextPenalty(context);
        SparseRows rows = alone.Rows;
        var coupled = new Penalty(own.Length) { IsProvisional = alone.IsProvisional };
        coupled.Add(alone, _ => 1, row => Math.Sqrt(Cost(rows, row)));
        return coupled;
    }

    public AbsolutePenalty? Absolute(StabilizerContext context)
    {
        AbsolutePenalty? penalty = stabilizer.Absolute(context);
        penalty?.Scale((rows, row) => rows.Starts[row + 1] - rows.Starts[row] > 1 ? Cost(rows, row) : 1);
        return penalty;
    }

    /// <summary>The share of its cost that a difference keeps.</summary>
    private double Cost(SparseRows rows, int row)
    {
        // The row's weights are scaled to those of a plain difference.
        double scale = 2 / Vectors.SquaredNorm(rows.Values.AsSpan(rows.Starts[row]..rows.Starts[row + 1]));
        double mine = scale * Math.Pow(rows.Dot(row, own), 2), steepest = mine;
        foreach (double[] other in others)
        {
            steepest = Math.Max(steepest, scale * Math.Pow(rows.Dot(row, other), 2));
        }

        return double.IsFinite(scale) ? Math.Sqrt((mine + (Faint * Faint)) / (steepest + (Faint * Faint))) : 1;
    }

    /// <summary>A model that shows only noise has no edges to offer.</summary>
    private static double[] Shape(Solution solution)
    {
        double[] departure = Vectors.Difference(solution.Model, solution.End!.Iterate.Reference);
        double size = departure.Max(Math.Abs);
        return Vectors.Scaled(departure, size > 0 && solution.HasSignal ? 1 / size : 0);
    }
}
