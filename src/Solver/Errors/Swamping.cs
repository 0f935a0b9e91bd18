using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Finds a term of the errors that has taken the model's place, and holds it back.</summary>
/// <remarks>
/// A correlated term can do so where anomalies fill a survey, and so are alike everywhere. A regional field can bend into the anomaly
/// of a wide body, and leave only its shoulders, which pass for bodies of the other sign.
/// </remarks>
internal static class Swamping
{
    /// <summary>The errors with every such term held back; null if there is none.</summary>
    public static ErrorModel? Mended(State state)
    {
        if (state is not { Errors: { Terms: [_, ..] } errors, Iterate.Last: Step step })
        {
            return null;
        }

        double[] anomaly = step.Anomaly();
        SizedTerm[] terms = [.. errors.Terms.Zip(step.Parts(), (sized, part) => HeldBack(sized, part, anomaly))];
        return terms.SequenceEqual(errors.Terms) ? null : errors with { Terms = terms };
    }

    public static void Check(State state)
    {
        if (state.Errors?.Correlated is SizedTerm correlated && Mended(state) is ErrorModel mended && mended.Correlated != correlated)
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
        { Slopes: ErrorTerm slopes } when IsBowl(part, slopes, anomaly) => sized with { Term = slopes },
        _ => sized,
    };

    /// <summary>
    /// The field of distant sources slopes more than it bends. One that does not matters where it is half the size of the anomaly.
    /// </summary>
    private static bool IsBowl(double[] field, ErrorTerm slopes, double[] anomaly)
    {
        static double Range(double[] values) => values.Max() - values.Min();

        double[] shares = new double[slopes.ShapeCount];
        slopes.Basis!.AddTransposedTimes(field, shares);
        double[] plane = slopes.Basis.Times(Vectors.Scaled(shares, (double)shares.Length / field.Length));
        return Range(Vectors.Difference(field, plane)) > Math.Max(Range(plane), Range(anomaly) / 2);
    }
}
