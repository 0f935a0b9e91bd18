using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// The primal active-set method for bounded-variable least squares, BVLS (Stark and Parker 1995). It changes few bounds at a time, so it
/// serves to turn a point near the minimizer into the minimizer itself.
/// </summary>
internal sealed class ActiveSetMethod(Quadratic problem, double lambda, int mostSolves)
{
    /// <summary>The solves to spend on a point that is good enough already, or on a large problem.</summary>
    private const int SolvesToPolish = 30;

    /// <summary>The solves to spend on a small problem on which another method has failed.</summary>
    private const int SolvesToRescue = 1000;

    private int solves;
    private bool isPrecise = true;

    public static Minimum Polish(Quadratic problem, double lambda, Minimum near)
    {
        if (problem.Path.IsLarge && near.Converged)
        {
            return near;
        }

        int mostSolves = near.Converged || problem.Path.IsLarge ? SolvesToPolish : SolvesToRescue;
        Minimum polished = new ActiveSetMethod(problem, lambda, mostSolves).Minimize(near.X);
        return polished with { Converged = polished.Converged || near.Converged };
    }

    private Minimum Minimize(double[] start)
    {
        double[] x = Descend(start, released: []);
        if (IsBetter(start, x))
        {
            x = start;
        }

        // Cells that the gradient pulls off their bounds, though only by rounding, since nothing is gained by releasing them.
        HashSet<int> futile = [];
        int batch = int.MaxValue;
        while (solves < mostSolves)
        {
            // The cells that break the KKT conditions are on a bound, with a gradient that pulls them inwards.
            double[] gradient = problem.Gradient(x, lambda);
            int[] released = [.. problem.Box.Movable(problem.Path.Order, x, gradient)
                .Where(cell => !problem.Box.IsInside(cell, x[cell]) && !futile.Contains(cell))
                .OrderByDescending(cell => Math.Abs(gradient[cell]))
                .Take(batch)];
            if (released.Length == 0)
            {
                return new Minimum(x, isPrecise);
            }

            double[] next = Descend(x, released);
            if (IsBetter(next, x))
            {
                x = next;
                batch = int.MaxValue;
                futile.Clear();
            }
            else if (released.Length > 1)
            {
                batch = released.Length / 2;
            }
            else
            {
                futile.Add(released[0]);
            }
        }

        return new Minimum(x, Converged: false);
    }

    private bool IsBetter(double[] x, double[] than) => problem.Objective(x, lambda) < problem.Objective(than, lambda);

    /// <summary>Heads for the minimizer over the free cells. Those that meet a bound on the way are held, and it heads on anew.</summary>
    private double[] Descend(double[] x, int[] released)
    {
        Box box = problem.Box;
        HashSet<int> wanted = [.. released];
        int[] free = Array.FindAll(problem.Path.Order, cell => box.IsInside(cell, x[cell]) || wanted.Contains(cell));
        while (solves < mostSolves)
        {
            solves++;
            Minimum minimum = problem.MinimizeOver(free, x, lambda);
            isPrecise &= minimum.Converged;
            double[] target = minimum.X;
            if (box.Contains(target))
            {
                return target;
            }

            // The ratio test: the share of the way to the target that each cell can go.
            double[] from = x;
            double[] clipped = box.Clip(target);
            double Room(int cell) => clipped[cell] == target[cell] ? 1 : (clipped[cell] - from[cell]) / (target[cell] - from[cell]);
            double length = free.Min(Room);
            int[] blocking = Array.FindAll(free, cell => clipped[cell] != target[cell] && Room(cell) == length);
            x = box.Clip(Vectors.Sum(from, length, Vectors.Difference(target, from)));
            foreach (int cell in blocking)
            {
                x[cell] = clipped[cell];
            }

            free = [.. free.Except(blocking)];
        }

        return x;
    }
}
