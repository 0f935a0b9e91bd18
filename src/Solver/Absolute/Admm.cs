using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// Minimizes ‖Ax − b‖² + λ² Σ|Lx| within a box by ADMM, the alternating direction method of multipliers (Boyd et al. 2011). A copy z of
/// Lx takes the penalty, and a copy of each bounded cell takes its bounds. Each step fits x to the data and the copies, then moves the
/// copies, and then the multipliers.
/// </summary>
internal sealed class Admm
{
    private const int MostSteps = 5000, StepsPerCheck = 5;

    /// <summary>The over-relaxation of the copies, which about halves the number of steps.</summary>
    private const double Relaxation = 1.7;

    /// <summary>A penalty under this share of the misfit is judged as if it were so much.</summary>
    private const double LeastPenalty = 0.05;

    private readonly Quadratic problem;
    private readonly GroupLasso lasso;
    private readonly AdmmUpdate update;
    private readonly int[] bounded;

    /// <summary>The weight of a cell's copy, which is that of a typical row of L.</summary>
    private readonly double scale;

    /// <summary>What the copies stand for at the latest x: Lx, and then the bounded cells times their weight.</summary>
    private readonly double[] terms;

    /// <summary>Working arrays of a step, with an entry for each copy and for each cell.</summary>
    private readonly double[] wanted, lack;

    public Admm(Quadratic problem)
    {
        this.problem = problem;
        lasso = problem.Penalty.Absolute!;
        (double[] lower, double[] upper) = problem.Box;
        bounded = Array.FindAll(problem.Unfixed(), cell => double.IsFinite(lower[cell]) || double.IsFinite(upper[cell]));
        scale = Vectors.Norm(lasso.Rows.Values) / Math.Sqrt(Math.Max(1, lasso.Rows.Values.Length));
        double[] boundWeights = Array.ConvertAll(bounded, _ => scale * scale).Scatter(bounded, problem.Centre.Length);
        update = AdmmUpdate.For(problem with { Penalty = problem.Penalty.Plus(boundWeights) });
        terms = new double[Count];
        wanted = new double[Count];
        lack = new double[problem.Centre.Length];
    }

    private int Count => lasso.Rows.Count + bounded.Length;

    /// <summary>The minimizer at a damping, from a model and any multipliers that came with it.</summary>
    /// <param name="lambda">The damping.</param>
    /// <param name="start">Where to start. Its multipliers are over λ², so that they suit any damping.</param>
    /// <param name="isFinal">Whether it is to give a model, and not only a point of the path.</param>
    public AdmmPoint Minimize(double lambda, Minimum start, bool isFinal)
    {
        // The share of the penalty by which the objective may be off. With few data there are few jumps, and each counts for more.
        double tolerance = Math.Min(0.03, 1.2e-4 * Math.Sqrt(problem.Data.Length)) / (isFinal ? 5 : 1);
        double weight = lambda * lambda;
        double[] x = problem.Box.Clip(start.X);
        double[] copies = new double[Count];
        double[] before = new double[Count];
        double[] dual = start.Dual?.Length == Count ? [.. start.Dual] : new double[Count];
        Measure(x, copies);
        copies.CopyTo(terms, 0);
        double threshold = Balanced(dual, copies) ?? FirstThreshold();
        update.Begin(x, weight / (2 * threshold));
        for (int count = 1; ; count++)
        {
            double left = Advance(x, copies, dual, before, threshold);
            if (count % StepsPerCheck != 0)
            {
                continue;
            }

            AdmmPoint point = Settled(lambda, x, copies, dual);
            double allowed = tolerance * Math.Max(weight * point.Penalty, LeastPenalty * point.Misfit);

            // The dual residual's share in the objective's excess, if the copies are still a third of their length from the minimizer's.
            double drift = weight / threshold * Vectors.Norm(Vectors.Difference(copies, before)) * PenalizedNorm(copies) / 3;
            double excess = Math.Max(Gap(point, x, copies, dual), drift) + left;
            double rounding = 1e-20 * Vectors.SquaredNorm(problem.Data);
            bool isDone = excess <= allowed + rounding;
            if (isDone || count >= MostSteps)
            {
                int freedom = lasso.Freedom(copies, cell => !problem.Box.IsInside(cell, point.Minimum.X[cell]));
                return point with { Minimum = point.Minimum with { Converged = isDone }, Freedom = freedom };
            }

            // The method converges only if ρ comes to rest, so it is looked at ever more seldom.
            bool isDue = int.IsPow2(count / StepsPerCheck);
            if (isDue && Balanced(dual, copies) is double better && Math.Abs(Math.Log2(better / threshold)) > 1)
            {
                threshold = Math.Clamp(better, threshold / 10, threshold * 10);
                update.Begin(x, weight / (2 * threshold));
            }
        }
    }

    /// <summary>The length of the part of a vector that goes with Lx, without that of the bounded cells.</summary>
    private double PenalizedNorm(double[] vector) => Vectors.Norm(vector.AsSpan(0, lasso.Rows.Count));

    /// <summary>The threshold λ²/2ρ under which the multipliers are as large as the terms; null if either is zero.</summary>
    private double? Balanced(double[] dual, double[] copies)
    {
        double ratio = PenalizedNorm(copies) / Vectors.Norm(dual);
        return double.IsNormal(ratio) ? ratio : null;
    }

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
        lasso.Products.Times(x, result);
        int rows = lasso.Rows.Count;
        for (int i = 0; i < bounded.Length; i++)
        {
            result[rows + i] = scale * x[bounded[i]];
        }
    }

    /// <summary>One step. Returns what its fit left to gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Advance(double[] x, double[] copies, double[] dual, double[] before, double threshold)
    {
        // The x-update pulls the terms towards the copies, less the scaled multipliers.
        int rows = lasso.Rows.Count;
        for (int i = 0; i < wanted.Length; i++)
        {
            wanted[i] = copies[i] - (threshold * dual[i]) - terms[i];
        }

        lasso.Products.TransposedTimes(wanted, lack);
        for (int i = 0; i < bounded.Length; i++)
        {
            lack[bounded[i]] += scale * wanted[rows + i];
        }

        double left = update.Take(x, lack);
        Measure(x, terms);

        // The z-update is the proximal map of the over-relaxed terms: soft thresholding for Lx, and clipping for the bounded cells.
        for (int i = 0; i < wanted.Length; i++)
        {
            before[i] = copies[i];
            double relaxed = copies[i] + (Relaxation * (terms[i] - copies[i])) + (threshold * dual[i]);
            wanted[i] = relaxed;
            copies[i] = relaxed;
        }

        lasso.Shrink(copies, threshold);
        for (int i = 0; i < bounded.Length; i++)
        {
            copies[rows + i] = Math.Clamp(copies[rows + i], scale * problem.Box.Lower[bounded[i]], scale * problem.Box.Upper[bounded[i]]);
        }

        // The multipliers keep what the proximal map took off.
        for (int i = 0; i < wanted.Length; i++)
        {
            dual[i] = (wanted[i] - copies[i]) / threshold;
        }

        return left;
    }

    /// <summary>The model with each cell exactly on a bound, or at zero, where its copy is.</summary>
    private AdmmPoint Settled(double lambda, double[] x, double[] copies, double[] dual)
    {
        double[] model = [.. x];
        SparseRows rows = lasso.Rows;
        for (int row = 0; row < rows.Count; row++)
        {
            bool hasOneCell = rows.Starts[row + 1] == rows.Starts[row] + 1;
            if (hasOneCell && copies[row] == 0)
            {
                model[rows.Columns[rows.Starts[row]]] = 0;
            }
        }

        foreach ((int i, int cell) in bounded.Index())
        {
            double copy = copies[rows.Count + i];
            if (copy <= scale * problem.Box.Lower[cell])
            {
                model[cell] = problem.Box.Lower[cell];
            }
            else if (copy >= scale * problem.Box.Upper[cell])
            {
                model[cell] = problem.Box.Upper[cell];
            }
        }

        model = problem.Box.Clip(model);
        var minimum = new Minimum(model, Converged: false) { Residual = problem.Residual(model), Dual = dual };
        return new AdmmPoint(lambda, minimum, Vectors.SquaredNorm(minimum.Residual), lasso.Value(model));
    }

    /// <summary>How far a settled model's objective lies above the Lagrangian, which tends to the minimum.</summary>
    private double Gap(AdmmPoint point, double[] x, double[] copies, double[] dual)
    {
        double misfit = point.Minimum.X.AsSpan().SequenceEqual(x) ? point.Misfit : Vectors.SquaredNorm(problem.Residual(x));
        double penalty = lasso.Sum(copies) + Vectors.Dot(dual, terms) - Vectors.Dot(dual, copies);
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
