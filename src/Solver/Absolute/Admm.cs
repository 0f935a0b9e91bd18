using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// Minimizes ‖Ax − b‖² + λ² Σ|Lx| within a box, by the alternating direction method of multipliers. A copy z of Lx takes the penalty, and
/// a copy of each bounded cell takes its bounds. Each step fits x to the data and the copies, and then moves the copies.
/// </summary>
internal sealed class Admm
{
    private const int MostSteps = 5000, StepsPerCheck = 5;

    /// <summary>How far the copies overshoot, which about halves the number of steps.</summary>
    private const double Relaxation = 1.7;

    /// <summary>A penalty under this share of the misfit is judged as if it were so much.</summary>
    private const double LeastPenalty = 0.05;

    private readonly Quadratic problem;
    private readonly GroupLasso sizes;
    private readonly AdmmUpdate step;
    private readonly int[] bounded;

    /// <summary>The weight of a cell's copy, which is that of a typical row of L.</summary>
    private readonly double scale;
    private readonly double[] terms, wanted, lack;

    public Admm(Quadratic problem)
    {
        (this.problem, sizes) = (problem, problem.Penalty.Absolute!);
        (double[] lower, double[] upper) = problem.Box;
        bounded = Array.FindAll(problem.Unfixed(), cell => double.IsFinite(lower[cell]) || double.IsFinite(upper[cell]));
        scale = Vectors.Norm(sizes.Rows.Values) / Math.Sqrt(Math.Max(1, sizes.Rows.Values.Length));
        double[] own = Array.ConvertAll(bounded, _ => scale * scale).Scatter(bounded, problem.Centre.Length);
        step = AdmmUpdate.For(problem with { Penalty = problem.Penalty.Plus(own) });
        (terms, wanted, lack) = (new double[Count], new double[Count], new double[own.Length]);
    }

    private int Count => sizes.Rows.Count + bounded.Length;

    /// <summary>The minimizer at a damping, from a model and any multipliers that came with it.</summary>
    /// <param name="lambda">The damping.</param>
    /// <param name="start">Where to start. Its multipliers are over λ², so that they suit any damping.</param>
    /// <param name="isFinal">Whether it is to give a model, and not only a point of the path.</param>
    public AdmmPoint Minimize(double lambda, Minimum start, bool isFinal)
    {
        // The share of the penalty by which the objective may be off. With few data there are few jumps, and each counts for more.
        double tolerance = Math.Min(0.03, 1.2e-4 * Math.Sqrt(problem.Data.Length)) / (isFinal ? 5 : 1), weight = lambda * lambda;
        double[] x = problem.Box.Clip(start.X), copies = new double[Count], before = new double[Count];
        double[] dual = start.Dual?.Length == Count ? [.. start.Dual] : new double[Count];
        Measure(x, copies);
        copies.CopyTo(terms, 0);
        double threshold = Balanced(dual, copies) ?? FirstThreshold();
        step.Begin(x, weight / (2 * threshold));
        for (int count = 1; ; count++)
        {
            double left = Advance(x, copies, dual, before, threshold);
            if (count % StepsPerCheck != 0)
            {
                continue;
            }

            AdmmPoint point = Settled(lambda, x, copies, dual);
            double allowed = tolerance * Math.Max(weight * point.Penalty, LeastPenalty * point.Misfit);

            // What the copies' last move says of the objective, if they are still a third of their length from the minimizer's.
            double drift = weight / threshold * Vectors.Norm(Vectors.Difference(copies, before)) * Norm(copies) / 3;
            bool isDone = Math.Max(Gap(point, x, copies, dual), drift) + left <= allowed + (1e-20 * Vectors.SquaredNorm(problem.Data));
            if (isDone || count >= MostSteps)
            {
                int freedom = sizes.Freedom(copies, cell => !problem.Box.IsInside(cell, point.Minimum.X[cell]));
                return point with { Minimum = point.Minimum with { Converged = isDone }, Freedom = freedom };
            }

            // The method converges only if ρ comes to rest, so it is looked at ever more seldom.
            if (int.IsPow2(count / StepsPerCheck) && Balanced(dual, copies) is double better && Math.Abs(Math.Log2(better / threshold)) > 1)
            {
                threshold = Math.Clamp(better, threshold / 10, threshold * 10);
                step.Begin(x, weight / (2 * threshold));
            }
        }
    }

    private double Norm(double[] vector) => Vectors.Norm(vector.AsSpan(0, sizes.Rows.Count));

    /// <summary>The threshold λ²/2ρ under which the multipliers are as large as the terms; null if either is zero.</summary>
    private double? Balanced(double[] dual, double[] copies) =>
        Norm(copies) / Vectors.Norm(dual) is var ratio && double.IsNormal(ratio) ? ratio : null;

    /// <summary>The size of a term in the model that the data pull towards.</summary>
    private double FirstThreshold()
    {
        double[] pull = problem.Operator.ApplyTransposed(problem.Data);
        double size = Math.Pow(Vectors.Norm(pull), 3) / Vectors.SquaredNorm(problem.Operator.Apply(pull)) / Math.Sqrt(pull.Length);
        return double.IsNormal(scale * size) ? 0.1 * scale * size : 1;
    }

    /// <summary>Lx, and then the bounded cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(double[] x, double[] result)
    {
        sizes.Products.Times(x, result);
        for (int i = 0, rows = sizes.Rows.Count; i < bounded.Length; i++)
        {
            result[rows + i] = scale * x[bounded[i]];
        }
    }

    /// <summary>One step. Returns what its fit left to gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Advance(double[] x, double[] copies, double[] dual, double[] before, double threshold)
    {
        int rows = sizes.Rows.Count;
        for (int i = 0; i < wanted.Length; i++)
        {
            wanted[i] = copies[i] - (threshold * dual[i]) - terms[i];
        }

        sizes.Products.TransposedTimes(wanted, lack);
        for (int i = 0; i < bounded.Length; i++)
        {
            lack[bounded[i]] += scale * wanted[rows + i];
        }

        double left = step.Take(x, lack);
        Measure(x, terms);
        for (int i = 0; i < wanted.Length; i++)
        {
            before[i] = copies[i];
            copies[i] = wanted[i] = copies[i] + (Relaxation * (terms[i] - copies[i])) + (threshold * dual[i]);
        }

        sizes.Shrink(copies, threshold);
        for (int i = 0; i < bounded.Length; i++)
        {
            copies[rows + i] = Math.Clamp(copies[rows + i], scale * problem.Box.Lower[bounded[i]], scale * problem.Box.Upper[bounded[i]]);
        }

        for (int i = 0; i < wanted.Length; i++)
        {
            dual[i] = (wanted[i] - copies[i]) / threshold;
        }

        return left;
    }

    /// <summary>The model with each cell exactly on a bound, or at zero, where its copy is.</summary>
    private AdmmPoint Settled(double lambda, double[] x, double[] copies, double[] dual)
    {
        (double[] model, SparseRows rows) = ([.. x], sizes.Rows);
        for (int row = 0; row < rows.Count; row++)
        {
            if (copies[row] == 0 && rows.Starts[row + 1] == rows.Starts[row] + 1)
            {
                model[rows.Columns[rows.Starts[row]]] = 0;
            }
        }

        foreach ((int i, int cell) in bounded.Index())
        {
            (double lower, double upper, double copy) = (problem.Box.Lower[cell], problem.Box.Upper[cell], copies[rows.Count + i]);
            model[cell] = copy <= scale * lower ? lower : copy >= scale * upper ? upper : model[cell];
        }

        model = problem.Box.Clip(model);
        var minimum = new Minimum(model, Converged: false) { Residual = problem.Residual(model), Dual = dual };
        return new AdmmPoint(lambda, minimum, Vectors.SquaredNorm(minimum.Residual), sizes.Value(model));
    }

    /// <summary>How far a settled model's objective lies above the Lagrangian, which tends to the minimum.</summary>
    private double Gap(AdmmPoint point, double[] x, double[] copies, double[] dual)
    {
        double misfit = point.Minimum.X.AsSpan().SequenceEqual(x) ? point.Misfit : Vectors.SquaredNorm(problem.Residual(x));
        double penalty = sizes.Sum(copies) + Vectors.Dot(dual, terms) - Vectors.Dot(dual, copies);
        return Math.Abs(point.Misfit - misfit + (point.Lambda * point.Lambda * (point.Penalty - penalty)));
    }
}

/// <summary>The minimizer at one damping.</summary>
/// <param name="Lambda">The damping.</param>
/// <param name="Minimum">The minimizer, with its residual.</param>
/// <param name="Misfit">‖Ax − b‖².</param>
/// <param name="Penalty">Σ|Lx|.</param>
internal sealed record AdmmPoint(double Lambda, Minimum Minimum, double Misfit, double Penalty)
{
    /// <summary>The degrees of freedom that it takes.</summary>
    public int Freedom { get; init; }
}
