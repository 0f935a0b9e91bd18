using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Asks the stabilizer for a step's penalty.</summary>
internal static class Penalization
{
    public static PenaltyMatrix Next(WeightedProblem weighted, Iterate iterate)
    {
        IStabilizer stabilizer = weighted.Request.Stabilizer;
        StabilizerContext Context() => new()
        {
            Mesh = weighted.Request.Mesh,
            CellWeights = weighted.CellWeights,
            Model = Vectors.Difference(iterate.Model, iterate.Reference),
            PreviousModel = Vectors.Difference(iterate.Previous, iterate.Reference),
            Contrast = iterate.Contrast.Size,
            IsContrastKnown = iterate.Contrast.IsKnown,
            Step = iterate.History.Count,
        };
        PenaltyMatrix Ask() => stabilizer is StabilizerSum { ChoosesWeights: true } sum
            ? sum.Balanced(Context(), iterate.Last)
            : new(stabilizer.NextPenalty(Context()));
        return weighted.CacheFor(iterate)?.FirstPenalty(stabilizer, Ask) ?? Ask();
    }
}
