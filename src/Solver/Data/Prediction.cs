using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>All of the data that is not put down to white noise, in their own unit.</summary>
/// <param name="Total">The model's response, with the rest added.</param>
/// <param name="Regional">A trend and the regional terms of the errors together; null if there are none.</param>
/// <param name="Parts">The other terms.</param>
internal sealed record Prediction(double[] Total, double[]? Regional, ResultColumn[] Parts)
{
    /// <summary>Adds the terms to a response that already has its trend.</summary>
    public static Prediction Of(double[] explained, double[]? trend, IEnumerable<(ErrorTerm Term, double[] Values)> terms)
    {
        (double[] total, double[]? regional) = (explained, trend);
        List<ResultColumn> parts = [];
        foreach ((ErrorTerm term, double[] values) in terms)
        {
            total = Vectors.Sum(total, 1, values);
            if (term.IsRegional)
            {
                regional = regional is null ? values : Vectors.Sum(regional, 1, values);
            }
            else
            {
                parts.Add(new(term.Name, values));
            }
        }

        return new Prediction(total, regional, [.. parts]);
    }
}
