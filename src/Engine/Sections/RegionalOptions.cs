using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Chi2Plugins.Engine;

/// <summary>The <c>Regional</c> section: a smooth field in the data that comes from outside the mesh.</summary>
internal sealed class RegionalOptions
{
    [Description("auto: find the field with the model, where the problem offers one. none: take the data to hold none.")]
    public RegionalField Field { get; set; }

    [Description("The degree of a polynomial to fit in its place: 0 for a constant, 1 for a slope or a plane.")]
    [Range(0, 5)]
    public int? Degree { get; set; }

    [Description("joint: fit the polynomial together with the model. remove: fit it to the data beforehand, and subtract it.")]
    public RegionalMethod Method { get; set; }

    [Description("A known level to subtract from every datum, in the data's unit.")]
    [Range(-1e100, 1e100)]
    public double Constant { get; set; }

    /// <summary>Whether the field is left to the problem and the solver.</summary>
    public bool IsSought => Field == RegionalField.Auto && Degree is null;

    /// <summary>These options; or if they take nothing out of data that hold a level, those that do.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="hasTerms">Whether terms of the errors will take up whatever that level is off by.</param>
    public RegionalOptions Suiting(ProblemDefinition problem, bool hasTerms) => problem.Level is double level && IsSought && Constant == 0
        ? new() { Degree = hasTerms ? null : 0, Constant = level, Method = Method }
        : this;

    /// <summary>Each component of the data has a polynomial of its own.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="levels">Those among the terms of its errors that are sought. There are none beside a polynomial.</param>
    public Trend? For(ProblemDefinition problem, double[][] levels)
    {
        if (levels is [_, ..])
        {
            return new Trend(Constant, levels, IsJoint: true);
        }

        double[][] places = problem.Places is double[][] stations
            ? stations[..Math.Max(1, stations.Length - 1)]
            : [[.. problem.Data[problem.Blocks[0]].Select((_, index) => (double)index)]];
        double[][] powers = Degree is int degree ? Powers(places, degree) : [];
        double[] Within(Range block, double[] power)
        {
            double[] term = new double[problem.Data.Length];
            power.CopyTo(term.AsSpan(block));
            return term;
        }

        double[][] terms = [.. problem.Blocks.SelectMany(_ => powers, Within)];
        if (terms.Length >= problem.Data.Length)
        {
            throw new InputException(
                $"Regional:Degree: {terms.Length} terms would explain all {problem.Data.Length} data. Lower the degree.");
        }

        return terms.Length > 0 || Constant != 0 ? new Trend(Constant, terms, Method == RegionalMethod.Joint) : null;
    }

    /// <summary>The products of powers of some coordinates up to a total degree, with each coordinate scaled to run from −1 to 1.</summary>
    internal static double[][] Powers(double[][] coordinates, int degree)
    {
        List<(int Degree, double[] Values)> terms = [(0, Array.ConvertAll(coordinates[0], _ => 1.0))];
        foreach (double[] coordinate in coordinates)
        {
            double middle = (coordinate.Max() + coordinate.Min()) / 2;
            double half = Math.Max(coordinate.Max() - middle, double.Epsilon);
            double[] Times(double[] values, int power) =>
                [.. values.Zip(coordinate, (value, at) => value * Math.Pow((at - middle) / half, power))];
            terms =
            [
                .. from term in terms
                   from power in Enumerable.Range(0, degree - term.Degree + 1)
                   select (term.Degree + power, Times(term.Values, power)),
            ];
        }

        return [.. terms.Select(term => term.Values)];
    }
}

internal enum RegionalField
{
    Auto,
    None,
}

internal enum RegionalMethod
{
    Joint,
    Remove,
}
