using MathNet.Numerics.Statistics;

namespace Chi2Plugins.Solver;

/// <summary>Names the weights that were chosen besides α.</summary>
internal static class Weights
{
    public const string White = "white";

    public static OrderedDictionary<string, double> Of(
        Problem set, Lazy<Prediction> prediction, IStabilizer stabilizer, PenaltyMatrix penalty)
    {
        OrderedDictionary<string, double> weights = [];
        if (set.Errors.Found is { Sought: [_, ..] } errors)
        {
            weights[White] = errors.White;
            foreach (ErrorTerm term in errors.Sought)
            {
                // A level has no size of its own, and nor has a regional field that is known.
                Trend? trend = set.Data.Trend;
                weights[term.Name] = Array.Find(errors.Terms, sized => sized.Term == term) switch
                {
                    _ when term.Levels is [_, ..] => Math.Abs((prediction.Value.Regional?.Average() ?? 0) - (trend?.Constant ?? 0)),
                    { Term.IsRegional: true } when trend?.Known is double[] known => known.PopulationStandardDeviation(),
                    var sized => sized?.Size ?? 0,
                };
            }
        }

        foreach ((SumTerm term, (_, double weight)) in (stabilizer as StabilizerSum)?.Terms.Zip(penalty.Parts) ?? [])
        {
            weights[term.Name] = weight;
        }

        return weights;
    }
}
