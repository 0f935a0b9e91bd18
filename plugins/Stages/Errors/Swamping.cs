using Chi2Plugins.Numerics;

namespace Chi2Plugins.Stages;

/// <summary>Finds a term of the errors that has taken the model's place, and holds it back.</summary>
/// <remarks>
/// A correlated term can do so where anomalies fill a survey, and so are alike everywhere. A regional field can bend into the anomaly
/// of a wide body, and leave only its shoulders, which pass for bodies of the other sign.
/// </remarks>
internal static class Swamping
{
    /// <summary>The errors with every such term held back; null if there is none.</summary>
    public static ErrorModel? Mended(Fit fit)
    {
        if (fit.Problem.Errors.Found is not { Terms: [_, ..] } errors)
        {
            return null;
        }

        StepResidual step = fit.DataSets[0].Residual;
        SizedTerm[] terms = [.. errors.Terms.Zip(step.Parts, (sized, part) => HeldBack(sized, part, step.Response))];
        return terms.SequenceEqual(errors.Terms) ? null : errors with { Terms = terms };
    }

    public static void Check(Fit fit)
    {
        if (fit.Problem.Errors.Found?.Correlated is SizedTerm correlated && Mended(fit) is ErrorModel mended
            && mended.Correlated != correlated)
        {
            Finding.Raise("errors-not-separated", "More of the data was put down to correlated errors than to the model. If that part is "
                + $"geology, set Errors:Skip={correlated.Term.Name}.");
        }
    }

    /// <summary>A shorter length leaves the wider anomalies to the model, and so does a regional field that cannot bend.</summary>
    private static SizedTerm HeldBack(SizedTerm sized, double[] part, double[] anomaly) => sized.Term switch
    {
        { Places: not null } when part.Max(Math.Abs) > anomaly.Max(Math.Abs) =>
            sized with { Length = Math.Sqrt(sized.Length * sized.Term.Lengths.Shortest) },
        { Plane: double[][] plane } term when IsBowl(part, plane, anomaly) =>
            sized with { Term = ErrorTerm.Shapes(term.Name, plane, term.IsRegional) with { WeightingPower = term.WeightingPower } },
        _ => sized,
    };

    /// <summary>
    /// The field of distant sources slopes more than it bends. One that does not matters where it is half the size of the anomaly.
    /// </summary>
    private static bool IsBowl(double[] field, double[][] slopes, double[] anomaly)
    {
        static double Range(double[] values) => values.Max() - values.Min();

        double[] bend = [.. field];
        Vectors.Orthogonalize(bend, [.. slopes]);
        return Range(bend) > Math.Max(Range(Vectors.Difference(field, bend)), Range(anomaly) / 2);
    }
}
