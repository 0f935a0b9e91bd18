using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A part of the data that the model is not asked to explain.</summary>
/// <param name="Constant">A level that is known, and simply subtracted.</param>
/// <param name="Terms">The shapes of which an unknown trend is a sum, each with a value for every datum.</param>
/// <param name="IsJoint">Whether that trend is fitted together with the model, or else to the data beforehand.</param>
internal sealed record Trend(double Constant, double[][] Terms, bool IsJoint)
{
    /// <summary>The powers of some coordinates up to a total degree.</summary>
    public static double[][] Polynomial(double[][] coordinates, int degree)
    {
        IEnumerable<(int Degree, double[] Values)> terms = [(0, [.. coordinates[0].Select(_ => 1.0)])];
        foreach (double[] coordinate in coordinates)
        {
            double middle = (coordinate.Max() + coordinate.Min()) / 2, half = Math.Max(coordinate.Max() - middle, double.Epsilon);
            terms = [.. terms.SelectMany(term => Enumerable.Range(0, degree - term.Degree + 1).Select(power =>
                (term.Degree + power, term.Values.Zip(coordinate, (value, at) => value * Math.Pow((at - middle) / half, power))
                    .ToArray())))];
        }

        return [.. terms.Select(term => term.Values)];
    }

    /// <summary>The trend as far as it is known before the inversion.</summary>
    public double[] Before(double[] data, DataWeighting weighting)
    {
        double[] level = [.. data.Select(_ => Constant)];
        return IsJoint ? level : Vectors.Sum(level, 1, weighting.FitTerms(Vectors.Difference(data, level)));
    }

    /// <summary>The whole trend, given what the model predicts.</summary>
    public double[] After(double[] data, double[] predicted, DataWeighting weighting) =>
        (this with { IsJoint = false }).Before(IsJoint ? Vectors.Difference(data, predicted) : data, weighting);
}
