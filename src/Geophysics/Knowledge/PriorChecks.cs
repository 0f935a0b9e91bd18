using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The classic mistakes in what a user says of the model: densities in the wrong unit, and bounds of the wrong sign.</summary>
internal static class PriorChecks
{
    // In g/cc. Osmium has 22.6, and a number beyond what it has in kg/m³ is a way to say "no bound".
    private const double Densest = 23, LightestRock = 1.5;

    // The share of the data's sum of squares that must be out of reach. Noise alone stays below it, unless there is little else.
    private const double MostUnreachable = 0.25;

    public static void CheckTruth(ProblemDefinition problem) => CheckUnit(problem, "true model", problem.Truth);

    public static void Check(ProblemDefinition problem, ModelPrior prior)
    {
        RefuseAbsoluteGravity(problem, prior);
        CheckUnit(problem, "bounds", [.. prior.Lower, .. prior.Upper]);
        CheckUnit(problem, "reference model", prior.Reference);
        CheckUnit(problem, "expected model", prior.Expected);
        CheckBounds(problem, prior);
    }

    public static void RefuseAbsoluteGravity(ProblemDefinition problem, ModelPrior prior)
    {
        if (problem is { Synthetic: null } && problem.DataQuantity == Quantities.Gravity && !prior.FitsRegional
            && SurveyChecks.IsAbsoluteGravity(problem.Data.Min() - prior.RegionalLevel, problem.Data.Max() - prior.RegionalLevel))
        {
            throw new InputException(
                "The data are absolute gravity, which no model of contrasts can explain. Reduce them with --bouguer 2.67, or on a small "
                + "and level site take out their level with --regional 0.");
        }
    }

    private static void CheckUnit(ProblemDefinition problem, string what, double[]? values)
    {
        if (problem.ModelQuantity.Unit == Quantities.Density.Unit
            && Array.Find(values ?? [], value => Math.Abs(value) is > Densest and < 1000 * Densest) is not 0 and double large)
        {
            Finding.Raise(
                "density-unit",
                Invariant($"{large:G6} in the {what} is too large for a density contrast in g/cc. If it is in kg/m³, divide by 1000."));
        }
    }

    private static void CheckBounds(ProblemDefinition problem, ModelPrior prior)
    {
        double lowest = prior.Lower.Min(), highest = prior.Upper.Max();
        if (problem.ModelQuantity.Name == Quantities.Susceptibility.Name && highest <= 0)
        {
            Finding.Raise("bounds-sign", "The bounds allow no positive susceptibility, and nearly all rocks have one. Check their sign.");
        }

        if (problem.ModelQuantity.Unit != Quantities.Density.Unit)
        {
            return;
        }

        double[] known = [.. prior.Lower.Where((value, cell) => value == prior.Upper[cell])];
        if ((lowest is >= LightestRock and <= Densest ? "bounds" : LookLikeDensities(known) ? "fixed values" : null) is string what)
        {
            Finding.Raise(
                "bounds-not-contrast",
                $"The {what} look like densities, but the model is a contrast. Subtract the density of the host rock from them.");
        }

        // Mass below the stations pulls one way only. A fitted regional field may move the data to either side of zero.
        int sign = lowest >= 0 ? 1 : highest <= 0 ? -1 : 0;
        if (sign != 0 && problem.Components is [] && !prior.FitsRegional
            && Unreachable(problem, prior.RegionalLevel, sign) > MostUnreachable
            && (!prior.SeeksRegional || EndsAtZero(problem.Data.Select(datum => sign * (datum - prior.RegionalLevel)))))
        {
            (string allowed, string needed) = sign > 0 ? ("positive", "negative") : ("negative", "positive");
            Finding.Raise(
                "bounds-sign",
                $"The bounds allow only {allowed} contrasts, which cannot fit the {needed} anomaly in the data. "
                + $"Gravity is positive over excess mass: allow {needed} contrasts (--bounds)"
                + (prior.SeeksRegional ? "." : ", or take out a regional field (--regional)."));
        }
    }

    private static bool LookLikeDensities(double[] values) => values is [_, ..] && values.Min() is >= LightestRock and <= Densest;

    /// <summary>Whether the greatest datum is near zero, as it is beside a low on no level and no trend.</summary>
    private static bool EndsAtZero(IEnumerable<double> data) => Math.Abs(data.Max()) < (data.Max() - data.Min()) / 5;

    private static double Unreachable(ProblemDefinition problem, double level, int sign)
    {
        double[] data = Array.ConvertAll(problem.Data, datum => sign * (datum - level));
        double[] excess = [.. data.Select((datum, i) => Math.Min(0, datum + (2 * problem.Sigma?[i] ?? 0)))];
        double share = Vectors.SquaredNorm(excess) / Vectors.SquaredNorm(data);
        return share > MostUnreachable && CanPullBackwards(problem.Operator, excess) ? 0 : share;
    }

    /// <summary>Whether some cell lies above the stations whose data have the other sign, as around a borehole.</summary>
    private static bool CanPullBackwards(ILinearOperator g, double[] excess)
    {
        double[] pull = new double[g.Columns];
        g.ApplyTransposed(excess, pull);
        return pull.Max() > 0.2 * pull.Max(Math.Abs);
    }
}
