using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>Checks a Jacobian: f(m + hv) − f(m) − hJv must vanish faster than hJv does.</summary>
internal static class TaylorTest
{
    /// <summary>The share of hJv that may be left at the best h. It leaves room for responses in single precision.</summary>
    private const double Tolerance = 2e-3;

    /// <summary>What is wrong at the starting model or at another near it, or null.</summary>
    public static string? FaultIn(ProblemDefinition problem)
    {
        INonlinearOperator forward = problem.Nonlinear!;
        var box = Box.Create(problem.Mesh.Count, problem.Lower, problem.Upper);
        double[] start = box.Clip(problem.StartingModel ?? new double[problem.Mesh.Count]);
        double greatest = start.Max(Math.Abs);
        double size = greatest > 0 ? greatest : 1;
        var random = new Random(1);
        double[] Near(double[] model) => box.Clip([.. model.Select(value => value + (size * (random.NextDouble() - 0.3) / 2))]);
        double[] other = Near(start);
        return FaultAt(forward, start, Near(start), "the starting model") ?? FaultAt(forward, other, Near(other), "a model near the start");
    }

    private static string? FaultAt(INonlinearOperator forward, double[] model, double[] towards, string where)
    {
        double[] given = [.. model];
        double[] response = [.. forward.Response(given)];
        double[] direction = Vectors.Difference(towards, model);
        ILinearOperator jacobian = forward.JacobianAt(given);
        if (!given.SequenceEqual(model) || response.Length != jacobian.Rows || !response.All(double.IsFinite))
        {
            return $"At {where}, Response must give one finite value for each row of the Jacobian, and neither may change the model.";
        }

        double[] change = new double[jacobian.Rows];
        jacobian.Apply(direction, change);
        double[] Remainder(double step)
        {
            double[] moved = forward.Response(Vectors.Sum(model, step, direction));
            return Vectors.Sum(Vectors.Difference(moved, response), -step, change);
        }

        // Richardson extrapolation: four times the remainder at h/2 cancels the term in h², so h need not be so short that rounding wins.
        double ShareLeft(double step)
        {
            double[] extrapolated = Vectors.Sum(Remainder(step), -4, Remainder(step / 2));
            return Vectors.Norm(extrapolated) / Math.Max(step * Vectors.Norm(change), double.Epsilon);
        }

        double least = Enumerable.Range(1, 12).Min(halfDecades => ShareLeft(Math.Pow(10, -halfDecades / 2.0)));
        if (least <= Tolerance)
        {
            return null;
        }

        return Invariant($"At {where}, the Jacobian misses the change in the response by {100 * least:G2}% however short the step. ")
            + "It must be the derivative of Response at the model that it is given: check its sign and its factors.";
    }
}
