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

    /// <summary>These options; or if they take nothing out of data that hold a level, those that do.</summary>
    public RegionalOptions Suiting(ProblemDefinition problem) =>
        problem.Level is double level && Degree is null && Constant == 0 ? new() { Degree = 0, Constant = level, Method = Method } : this;

    /// <summary>Each component of the data has a polynomial of its own.</summary>
    public Trend? For(ProblemDefinition problem)
    {
        double[][] places = problem.Places is double[][] stations
            ? stations[..Math.Max(1, stations.Length - 1)]
            : [[.. problem.Data[problem.Blocks[0]].Select((_, index) => (double)index)]];
        double[][] terms = [.. problem.Blocks.SelectMany(
            _ => Degree is int degree ? Trend.Polynomial(places, degree) : [],
            double[] (block, term) => [.. new double[block.Start.Value], .. term, .. new double[problem.Data.Length - block.End.Value]])];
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
