using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Inverts for bodies that are not negative, each with a direction of magnetization of its own.</summary>
internal static class FreeDirections
{
    /// <summary>Directions within this many degrees of each other count as alike.</summary>
    public const double Alike = 20;

    /// <summary>Unlike directions must leave no more than this share of what one direction leaves unexplained.</summary>
    private const double Better = 0.9;

    public static Trial Solve(ProblemDefinition problem, MagnetizationBasis basis, IProblemTrials trials)
    {
        Trial From(DirectedOperator start) => trials.Solve(
            problem with { Operator = start, Lower = new double[problem.Mesh.Count], ModelQuantity = Quantities.EffectiveSusceptibility });

        // The two flanks of a body that is magnetized on the level can pass for two bodies, one pointing up and one down.
        Trial best = From(VectorSketch.Of(problem, basis, trials));
        Bearing[] found = OperatorOf(best).Bearings;
        if (found.Any(bearing => bearing.DegreesFrom(found[0]) > Alike) && From(AsOne(best)) is Trial single)
        {
            best = Unexplained(best) < Better * Unexplained(single) ? best : single;
        }

        return WithDeviations(best);
    }

    public static DirectedOperator OperatorOf(Trial free) => (DirectedOperator)free.Problem.Operator;

    /// <summary>The operator with one direction for all cells, that of a model's whole moment.</summary>
    private static DirectedOperator AsOne(Trial free)
    {
        (DirectedOperator g, double[] moment) = (OperatorOf(free), new double[OperatorOf(free).Basis.Axes.Length]);
        foreach ((int cell, double value) in free.Fit.Model.Index())
        {
            Vectors.AddScaled(moment, value * free.Problem.Mesh.RelativeVolume(cell), g.Bearings[g.RegionOf[cell]].Vector);
        }

        return new DirectedOperator(g.Basis, new int[g.Columns], [Bearing.Along(moment)]);
    }

    /// <summary>The size of all that is put down to errors, apart from the regional field.</summary>
    private static double Unexplained(Trial trial)
    {
        double[] anomaly = new double[trial.Problem.Data.Length];
        trial.Problem.Operator.Apply(trial.Fit.Model, anomaly);
        double[] rest = Vectors.Difference(trial.Problem.Data, anomaly);
        return Vectors.Norm(trial.Fit.Regional is double[] regional ? Vectors.Difference(rest, regional) : rest);
    }

    private static Trial WithDeviations(Trial free)
    {
        DirectedOperator g = OperatorOf(free);
        IEnumerable<double> deviations = free.Test(g.Slopes(free.Fit.Model)).Variances.Chunk(g.Basis.Axes.Length - 1)
            .Select(variances => double.RadiansToDegrees(Math.Sqrt(variances.Sum())));
        Bearing[] bearings = [.. g.Bearings.Zip(deviations, (bearing, deviation) => bearing with { Deviation = deviation })];
        return free with { Problem = free.Problem with { Operator = new DirectedOperator(g.Basis, g.RegionOf, bearings) } };
    }
}
