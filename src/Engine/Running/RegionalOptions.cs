using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The <c>Regional</c> section: a smooth field in the data that comes from outside the mesh.</summary>
internal sealed class RegionalOptions
{
    [Description("The degree of a polynomial regional field: 0 for a constant, 1 for a slope or a plane. Unset, none is fitted.")]
    [Range(0, 5)]
    public int? Degree { get; set; }

    [Description("joint: fit the polynomial together with the model. remove: fit it to the data beforehand, and subtract it.")]
    public RegionalMethod Method { get; set; }

    [Description("A known level to subtract from every datum, in the data's unit.")]
    [Range(-1e100, 1e100)]
    public double Constant { get; set; }

    public Trend? For(ProblemDefinition problem)
    {
        double[][] places = problem.Stations is double[][] stations
            ? stations[..Math.Max(1, stations.Length - 1)]
            : [[.. problem.Data.Select((_, index) => (double)index)]];
        double[][] terms = Degree is int degree ? Trend.Polynomial(places, degree) : [];
        if (terms.Length >= problem.Data.Length)
        {
            throw new InputException(
                $"Regional:Degree: {terms.Length} terms would explain all {problem.Data.Length} data. Lower the degree.");
        }

        return terms.Length > 0 || Constant != 0 ? new Trend(Constant, terms, Method == RegionalMethod.Joint) : null;
    }
}

internal enum RegionalMethod
{
    Joint,
    Remove,
}
