using MathNet.Numerics.Interpolation;

namespace Chi2Plugins.Solver;

/// <summary>A subproblem that is known only by its solutions at some dampings. The estimator sees curves through those.</summary>
internal abstract class PathSubproblem(Quadratic problem, int[] free, double[] held, Func<double[], double[]> invertPenalty)
    : Subproblem(problem, free, held, invertPenalty)
{
    /// <summary>The dimension of the weighted data.</summary>
    protected int Freedom => Problem.Operator.Freedom;

    /// <summary>The score of generalized cross-validation, by which a path knows that it has gone far enough.</summary>
    protected double Gcv(PathSample sample) => sample.Misfit / Math.Pow(Math.Max(1, Freedom - sample.Freedom), 2);

    /// <summary>
    /// A spectrum whose nodes are the dampings at which degrees of freedom come in, each with the misfit that they remove.
    /// </summary>
    /// <param name="falling">Two samples or more, from the greatest damping down.</param>
    /// <param name="sigma">The standard deviation of the weighted data.</param>
    /// <param name="isDiscrete">Whether there are no solutions between the samples.</param>
    protected Spectrum SpectrumThrough(IEnumerable<PathSample> falling, double sigma, bool isDiscrete)
    {
        PathSample[] rising = [.. falling.Reverse()];
        double[] logarithms = Array.ConvertAll(rising, sample => Math.Log(sample.Lambda));
        Func<double, double> Curve(Func<PathSample, double> part)
        {
            double[] values = [.. rising.Select(part)];
            IInterpolation curve = values.Length > 2
                ? CubicSpline.InterpolatePchipSorted(logarithms, values)
                : LinearSpline.InterpolateSorted(logarithms, values);
            return alpha => curve.Interpolate(Math.Clamp(Math.Log(alpha * sigma), logarithms[0], logarithms[^1]));
        }

        QuadratureNode Between(PathSample low, PathSample high) =>
            new(low.Lambda * (isDiscrete ? low : high).Lambda, high.Misfit - low.Misfit, low.Freedom - high.Freedom, Expected: 0);

        QuadratureNode[] nodes = [.. rising.Zip(rising.Skip(1), Between)];
        int penalized = Freedom - (int)rising[^1].Freedom;
        return Quadrature(nodes, rising[0].Misfit, penalized, sigma, rising[0].Lambda, hasExpected: false) with
        {
            Path = new PathCurves(
                Misfit: Curve(sample => sample.Misfit / (sigma * sigma)),
                Penalty: Curve(sample => sample.Penalty),
                Trace: Curve(sample => Freedom - sample.Freedom),
                Choices: isDiscrete ? Array.ConvertAll(rising, sample => sample.Lambda / sigma) : null),
            MinAlpha = rising[0].Lambda / sigma,
            MaxAlpha = rising[^1].Lambda / sigma,
        };
    }
}

/// <summary>What an estimator needs of one solution.</summary>
/// <param name="Lambda">Its damping.</param>
/// <param name="Misfit">‖Ax − b‖².</param>
/// <param name="Penalty">Its penalty, without λ².</param>
/// <param name="Freedom">The degrees of freedom that it takes.</param>
internal sealed record PathSample(double Lambda, double Misfit, double Penalty, double Freedom);
