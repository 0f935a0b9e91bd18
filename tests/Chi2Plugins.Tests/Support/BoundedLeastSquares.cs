using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests;

/// <summary>
/// min ‖Ax − b‖ within bounds by Lawson and Hanson's active-set method, one cell at a time, on Math.NET's Householder QR.
/// It shares no code with the solver.
/// </summary>
internal static class BoundedLeastSquares
{
    public static Vector<double> Solve(Matrix<double> a, Vector<double> b, double[] lower, double[] upper)
    {
        var x = Vector<double>.Build.Dense(a.ColumnCount, j => double.IsFinite(lower[j]) ? lower[j] : Math.Min(0, upper[j]));
        double Misfit(Vector<double> point) => ((a * point) - b).L2Norm();
        List<int> Inside() => [.. Enumerable.Range(0, x.Count).Where(j => lower[j] < x[j] && x[j] < upper[j])];
        x = Descend(x, Inside());

        // The gradient's sign is not to be trusted at these condition numbers, so it only orders the cells, and each is tried.
        while (true)
        {
            Vector<double> downhill = a.TransposeThisAndMultiply(b - (a * x));
            Vector<double> better = Enumerable.Range(0, x.Count).Except(Inside()).Where(j => lower[j] < upper[j])
                .OrderByDescending(j => x[j] == lower[j] ? downhill[j] : -downhill[j])
                .Select(j => Descend(x, [.. Inside(), j]))
                .FirstOrDefault(trial => Misfit(trial) < (1 - 1e-9) * Misfit(x));
            if (better is null)
            {
                return x;
            }

            x = better;
        }

        Vector<double> Descend(Vector<double> start, List<int> free)
        {
            Vector<double> point = start.Clone();
            while (free.Count > 0)
            {
                Vector<double> step = Matrix<double>.Build.DenseOfColumnVectors(free.Select(a.Column)).QR().Solve(b - (a * point));
                double Wall(int k) => step[k] < 0 ? lower[free[k]] : upper[free[k]];
                double Room(int k) => step[k] == 0 ? double.PositiveInfinity : (Wall(k) - point[free[k]]) / step[k];
                int first = Enumerable.Range(0, free.Count).MinBy(Room);
                double length = Math.Min(1, Room(first));
                for (int k = 0; k < free.Count; k++)
                {
                    point[free[k]] = Math.Clamp(point[free[k]] + (length * step[k]), lower[free[k]], upper[free[k]]);
                }

                if (length == 1)
                {
                    break;
                }

                point[free[first]] = Wall(first);
                free.RemoveAt(first);
            }

            return point;
        }
    }
}
