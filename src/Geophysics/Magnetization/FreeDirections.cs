using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Inverts for bodies that are not negative, each with a direction of magnetization of its own.</summary>
internal static class FreeDirections
{
    /// <summary>Unlike directions must leave no more than this share of what one direction leaves unexplained.</summary>
    private const double Better = 0.9;

    /// <summary>The shape of a body is unknown, which turns its direction by about so many degrees, and more under noise.</summary>
    private const double LeastDeviation = 1, Caution = 2.5;

    public static Fit Solve(Problem problem, MagnetizationBasis basis, Func<Problem, Fit> next)
    {
        var sketch = VectorSketch.Of(problem, basis, next);
        Fit common = next(Posed(problem, new OneDirectionOperator(basis, sketch.Common)) with { Purpose = "one direction" });

        // The two flanks of a body that is magnetized on the level can pass for two bodies, one pointing up and one down. So parts must
        // fit much better, which they cannot if the sketch, with all its freedom, does not.
        if (sketch.Parted.Bearings.Length == 1 || sketch.Unexplained >= Better * Risk(common))
        {
            return WithDeviations(common);
        }

        Fit parted = next(Posed(problem, sketch.Parted) with { Purpose = "a direction for each body" });
        if (Risk(parted) < Better * Risk(common))
        {
            common.Because("A direction for each body fits much better.");
            return WithDeviations(parted);
        }

        parted.Because("It fits little better than one direction.");
        return WithDeviations(common);
    }

    /// <summary>The problem of an effective susceptibility, from some first directions.</summary>
    public static Problem Posed(Problem problem, ITunableOperator start)
    {
        static double[]? NotNegative(double[]? bounds) => bounds?.Select(bound => Math.Max(0, bound)).ToArray();
        Prior prior = problem.Prior;
        return problem with
        {
            Forward = new ForwardModel(start),
            Prior = prior with { Lower = NotNegative(prior.Lower) ?? new double[problem.Mesh.Count], Upper = NotNegative(prior.Upper) },
            Labels = problem.Labels with { Model = Quantities.EffectiveSusceptibility },
        };
    }

    /// <summary>The problem without some of the terms that were found of its errors. Each is judged beside the white noise.</summary>
    public static Problem Without(Problem problem, Func<SizedTerm, double, bool> isLeftOut)
    {
        ErrorModel? found = problem.Errors.Found;
        found = found is null ? null : found with { Terms = Array.FindAll(found.Terms, sized => !isLeftOut(sized, found.White)) };
        return problem with { Errors = problem.Errors with { Found = found } };
    }

    public static DirectedOperator OperatorOf(Fit free) => (DirectedOperator)free.Settled.Forward.Operator;

    /// <summary>The size of all that a fit puts down to errors, apart from the regional field.</summary>
    public static double Unexplained(Fit fit)
    {
        DataFit data = fit.DataSets[0];
        double[] rest = Vectors.Difference(fit.Problem.Data.Values, data.Response);
        return Vectors.Norm(data.Regional is double[] regional ? Vectors.Difference(rest, regional) : rest);
    }

    /// <summary>That size for new data, by cross-validation. A wrong direction fits too, but only with more detail.</summary>
    private static double Risk(Fit fit) => Unexplained(fit) * fit.Problem.Data.Values.Length / Math.Max(1, fit.DataSets[0].Freedom);

    private static Fit WithDeviations(Fit free)
    {
        DirectedOperator g = OperatorOf(free);
        IEnumerable<double> deviations = free.DataSets[0].Residual.Test(g.Slopes(free.Model)).Variances.Chunk(g.Basis.Axes.Length - 1)
            .Select(variances => double.Hypot(LeastDeviation, Caution * double.RadiansToDegrees(Math.Sqrt(variances.Sum()))));
        Bearing[] bearings = [.. g.Bearings.Zip(deviations, (bearing, deviation) => bearing with { Deviation = deviation })];
        free.Settled = free.Settled with { Forward = new ForwardModel(new DirectedOperator(g.Basis, g.RegionOf, bearings)) };
        return free;
    }
}
