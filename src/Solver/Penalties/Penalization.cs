using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Asks the stabilizer for a step's penalty.</summary>
internal static class Penalization
{
    /// <summary>Whether a problem's stabilizer has an absolute penalty, and nothing asks for the steps of a reweighting.</summary>
    public static bool CanBeAbsolute(Problem request)
    {
        bool needsSteps = request.Errors.Terms.Count > 0
            || request.Prior is { Expected: not null } or { PrefersOneSign: true }
            || request.Method.Solver is { TakesAbsolutePenalty: false }
            || request.Method.Options
                is not { Start: StartingModel.Zero, Penalize: PenaltyTarget.Model, Bounding: BoundHandling.Constrain };
        IStabilizer stabilizer = request.Prior.Stabilizer;
        if (needsSteps || !stabilizer.Reweights)
        {
            return false;
        }

        double[] zero = new double[request.Mesh.Count], weights = WeightedProblem.WeightsOf(request);
        return stabilizer.Absolute(new() { Mesh = request.Mesh, CellWeights = weights, Model = zero, PreviousModel = zero }) is not null;
    }

    public static PenaltyMatrix Next(WeightedProblem weighted, Iterate iterate)
    {
        FactorCache? cache = weighted.CacheFor(iterate);
        return cache?.FirstPenalty(weighted.Request.Prior.Stabilizer, () => Ask(weighted, iterate)) ?? Ask(weighted, iterate);
    }

    private static PenaltyMatrix Ask(WeightedProblem weighted, Iterate iterate)
    {
        var context = new StabilizerContext
        {
            Mesh = weighted.Request.Mesh,
            CellWeights = weighted.CellWeights,
            Model = Vectors.Difference(iterate.Model, iterate.Reference),
            PreviousModel = Vectors.Difference(iterate.Previous, iterate.Reference),
            Contrast = iterate.Contrast.Size,
            IsContrastKnown = iterate.Contrast.IsKnown,
            Step = iterate.History.Count,
        };
        return weighted.Request.Prior switch
        {
            { IsAbsolute: true, Stabilizer: IStabilizer absolute } => new GroupLasso(absolute.Absolute(context)!).Squares(),
            { Stabilizer: StabilizerSum { ChoosesWeights: true } sum } => sum.Balanced(context, iterate.Last),
            Prior prior => new PenaltyMatrix(prior.Stabilizer.NextPenalty(context)),
        };
    }
}
