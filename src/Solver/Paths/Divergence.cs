using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// Estimates the degrees of freedom of any solver, tr ∂(Ax)/∂b, as zᵀA(x(b + εz) − x(b))/ε for random signs z. That is Girard's
/// Monte Carlo trace (1989), with the finite difference of Ramani, Blu and Unser (2008).
/// </summary>
internal sealed class Divergence
{
    /// <summary>Probes are taken until there are about so many random signs in all, or so many probes.</summary>
    private const int EnoughSigns = 2000, MostProbes = 8;

    /// <summary>ε as a share of the data's RMS: well above the rounding of single precision, and well under most noise.</summary>
    private const double Nudge = 1e-4;

    private readonly double epsilon;
    private readonly (double[] Pull, IEnumerator<PathPoint> Solutions)[] probes;
    private int steps;
    private double latest;

    public Divergence(ILinearOperator a, double[] b, DataWeighting weighting, Func<double[], IEnumerable<PathPoint>> solve)
    {
        epsilon = Nudge * Vectors.Norm(b) / Math.Sqrt(b.Length);
        var random = new Random(1);
        (double[], IEnumerator<PathPoint>) Probe()
        {
            double[] signs = random.NextSigns(b.Length);
            weighting.Project(signs);
            var pull = new double[a.Columns];
            a.ApplyTransposed(signs, pull);
            return (pull, solve(Vectors.Sum(b, epsilon, signs)).GetEnumerator());
        }

        int count = epsilon > 0 ? Math.Clamp(EnoughSigns / b.Length, 1, MostProbes) : 0;
        probes = [.. Enumerable.Range(0, count).Select(_ => Probe())];
    }

    /// <summary>The estimate for a solution of the data themselves, by its number. The numbers must rise from call to call.</summary>
    public double At(int step, double[] x)
    {
        bool haveAll = probes.Length > 0;
        for (; steps < step; steps++)
        {
            haveAll &= probes.Count(probe => probe.Solutions.MoveNext()) == probes.Length;
        }

        // A probe that ends sooner than the data's own path leaves the estimate where it was.
        if (haveAll)
        {
            latest = probes.Average(probe => Vectors.Dot(probe.Pull, Vectors.Difference(probe.Solutions.Current.X, x))) / epsilon;
        }

        return latest;
    }
}
