using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Minimizes a convex quadratic within a box by Newton steps on the movable cells, projected onto the box (Bertsekas).</summary>
internal static class ProjectedNewton
{
    private const int MaxSteps = 1000;

    /// <param name="box">The bounds.</param>
    /// <param name="order">All cells.</param>
    /// <param name="start">A point within the box.</param>
    /// <param name="gradientAt">The quadratic's gradient.</param>
    /// <param name="minimizeOver">From cells, a point and its gradient: the minimizer when only those cells move, ignoring bounds.</param>
    public static (double[] Minimizer, bool Converged) Minimize(
        Box box, int[] order, double[] start, Func<double[], double[]> gradientAt, Func<int[], double[], double[], double[]> minimizeOver)
    {
        double[] x = start, gradient = gradientAt(x);
        int[]? solved = null;
        for (int step = 0; step < MaxSteps; step++)
        {
            int[] movable = box.Movable(order, x, gradient);
            if (movable.Length == 0 || (solved is not null && !movable.Except(solved).Any()))
            {
                return (x, true);
            }

            double[] target = minimizeOver(movable, x, gradient), direction = Vectors.Difference(target, x);
            solved = box.Contains(target) ? movable : null;
            for (double length = 1; ; length /= 4)
            {
                double[] trial = box.Clip(length == 1 ? target : Vectors.Sum(x, length, direction));
                double[] move = Vectors.Difference(trial, x), trialGradient = gradientAt(trial);

                // A quadratic changes by the move times the mean of the gradients at its ends.
                double slope = Vectors.Dot(move, gradient), change = (slope + Vectors.Dot(move, trialGradient)) / 2;
                if (solved is not null || (slope < 0 && change < 1e-4 * slope))
                {
                    (x, gradient) = (trial, trialGradient);
                    if (Vectors.Norm(move) <= 1e-13 * Vectors.Norm(x) && length == 1)
                    {
                        return (x, true);
                    }

                    break;
                }

                if (length < 1e-14)
                {
                    return (x, true);
                }
            }
        }

        return (x, false);
    }
}
