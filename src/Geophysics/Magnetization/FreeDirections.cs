using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Inverts for bodies that are not negative, each with a direction of magnetization of its own.</summary>
internal static class FreeDirections
{
    /// <summary>Unlike directions must leave no more than this share of what one direction leaves unexplained.</summary>
    private const double Better = 0.9;

    public static Trial Solve(ProblemDefinition problem, MagnetizationBasis basis, IProblemTrials trials)
    {
        Trial From(ITunableOperator start) => trials.Solve(
            problem with { Operator = start, Lower = new double[problem.Mesh.Count], ModelQuantity = Quantities.EffectiveSusceptibility });

        var sketch = VectorSketch.Of(problem, basis, trials);
        Trial best = From(new OneDirectionOperator(basis, sketch.Common));

        // The two flanks of a body that is magnetized on the level can pass for two bodies, one pointing up and one down. So parts must
        // fit much better, which they cannot if the sketch, with all its freedom, does not.
        double needed = Better * Unexplained(best);
        if (sketch.Parted.Bearings.Length > 1 && Vectors.Norm(Vectors.Difference(problem.Data, sketch.Explained)) < needed)
        {
            Trial parted = From(sketch.Parted);
            best = Unexplained(parted) < needed ? parted : best;
        }

        return WithDeviations(best);
    }

    public static DirectedOperator OperatorOf(Trial free) => (DirectedOperator)free.Problem.Operator;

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
