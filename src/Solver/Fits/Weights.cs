namespace Chi2Plugins.Solver;

/// <summary>Names the weights that were chosen besides α.</summary>
internal static class Weights
{
    public const string White = "white";

    public static OrderedDictionary<string, double> Of(ErrorModel? errors, IStabilizer stabilizer, PenaltyMatrix penalty)
    {
        OrderedDictionary<string, double> weights = [];
        if (errors is { Sought: [_, ..] })
        {
            weights[White] = errors.White;
            Array.ForEach([.. errors.Sought], term => weights[term.Name] = 0);
            Array.ForEach(errors.Terms, sized => weights[sized.Term.Name] = sized.Size);
        }

        foreach ((SumTerm term, (_, double weight)) in (stabilizer as StabilizerSum)?.Terms.Zip(penalty.Parts) ?? [])
        {
            weights[term.Name] = weight;
        }

        return weights;
    }
}
