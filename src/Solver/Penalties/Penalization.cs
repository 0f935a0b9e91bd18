using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Asks the stabilizer for a step's penalty.</summary>
internal static class Penalization
{
    /// <summary>Whether a request's stabilizer has an absolute penalty, and nothing asks for the steps of a reweighting.</summary>
    public static bool CanBeAbsolute(InversionRequest request)
    {
        if (request is not { ErrorSearch: null, Expected: null, PrefersOneSign: false, Stabilizer.Reweights: true }
            or { Options: not { Start: StartingModel.Zero, Penalize: PenaltyTarget.Model, Bounding: BoundHandling.Constrain } })
        {
            return false;
        }

        double[] zero = new double[request.Mesh.Count], weights = WeightedProblem.WeightsOf(request);
        return request.Stabilizer.Absolute(new() { Mesh = request.Mesh, CellWeights = weights, Model = zero, PreviousModel = zero })
            is not null;
    }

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
        PenaltyMatrix Ask() => weighted.Request.IsAbsolute ? new GroupLasso(stabilizer.Absolute(Context())!).Squares()
            : stabilizer is StabilizerSum { ChoosesWeights: true } sum ? sum.Balanced(Context(), iterate.Last)
            : new(stabilizer.NextPenalty(Context()));
        return weighted.CacheFor(iterate)?.FirstPenalty(stabilizer, Ask) ?? Ask();
    }
}
