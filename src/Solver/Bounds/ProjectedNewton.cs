using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Minimizes ½ xᵀRx − pullᵀx within a box by Newton steps on the movable cells, projected onto the box (Bertsekas 1982).</summary>
/// <remarks>It suits penalties on sizes and slopes. Under one on curvature the bounds change a cell at a time, and it gives up.</remarks>
internal sealed class ProjectedNewton(Quadratic problem)
{
    private const int MaxSteps = 50;

    /// <summary>The share by which R's diagonal is enlarged, so that the minimizer is unique even if R has a null space.</summary>
    private readonly double ridge = problem.Penalty.IsDefinite ? 0 : 1e-9;

    /// <param name="pull">The linear term.</param>
    /// <param name="start">A point within the box.</param>
    public Minimum Minimize(double[] pull, double[] start)
    {
        Box box = problem.Box;
        PenaltyMatrix penalty = problem.Penalty;
        if (penalty.IsDiagonal && penalty.IsDefinite)
        {
            return new Minimum(box.Clip([.. pull.Select((value, cell) => value / penalty.Diagonal[cell])]), Converged: true);
        }

        double[] x = start;
        double[] gradient = Gradient(x, pull);

        // The cells over which x is the minimizer. Once no other cell can move, the KKT conditions hold.
        int[] solved = [];
        for (int step = 0; step < MaxSteps; step++)
        {
            int[] movable = box.Movable(problem.Path.Order, x, gradient);
            if (!movable.Except(solved).Any())
            {
                return new Minimum(x, Converged: true);
            }

            double[] descent = Vectors.Scaled(gradient.Gather(movable), -1);
            penalty.Factor(movable, ridge).Invert(descent);
            double[] direction = descent.Scatter(movable, x.Length);
            double[] target = Vectors.Sum(x, 1, direction);
            bool isWithin = box.Contains(target);
            double[]? next = isWithin ? target : SearchLine(x, gradient, direction, pull);
            if (next is null)
            {
                break;
            }

            x = next;
            gradient = Gradient(x, pull);
            solved = isWithin ? movable : [];
        }

        return new Minimum(x, Converged: false);
    }

    private double[] Gradient(double[] x, double[] pull)
    {
        double[] gradient = problem.Penalty.Apply(x);
        for (int i = 0; i < x.Length; i++)
        {
            gradient[i] += (ridge * problem.Penalty.Diagonal[i] * x[i]) - pull[i];
        }

        return gradient;
    }

    /// <summary>The first point along the projected direction that meets Armijo's condition; null if there is none.</summary>
    private double[]? SearchLine(double[] x, double[] gradient, double[] direction, double[] pull)
    {
        for (double length = 1; length > 1e-14; length /= 4)
        {
            double[] trial = problem.Box.Clip(Vectors.Sum(x, length, direction));
            double[] move = Vectors.Difference(trial, x);

            // A quadratic changes by the move times the mean of the gradients at its ends.
            double slope = Vectors.Dot(move, gradient);
            double change = (slope + Vectors.Dot(move, Gradient(trial, pull))) / 2;
            if (slope < 0 && change < 1e-4 * slope)
            {
                return trial;
            }
        }

        return null;
    }
}
