using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Finds the weights of a covariance C = Σ θₖKₖ by restricted maximum likelihood (REML).</summary>
/// <remarks>
/// With a = C⁻¹d, the likelihood is greatest where aᵀKₖa = tr(C⁻¹Kₖ) for every term. That is the χ² principle term by term: each term's
/// penalty equals the degrees of freedom that it takes. Newton's method solves those equations in the logarithms of the weights and
/// lengths, with the average information for a Hessian (AI-REML; Gilmour, Thompson and Cullis 1995). A fixed effect is a term with a
/// vast, fixed weight.
/// </remarks>
public sealed class Reml
{
    private const int MostSteps = 25, MostHalvings = 3, Sweeps = 50;

    /// <summary>A gain in the deviance that is too small to matter, and the most that a logarithm moves in a step.</summary>
    private const double Slight = 0.2, LongestStep = 2.5;

    private readonly double[][] data, a;
    private readonly VarianceComponent[] components;
    private readonly RowMatrix[] kernels;
    private readonly DenseCholesky factor;

    internal Reml(double[][] data, VarianceComponent[] components)
    {
        this.data = data;
        this.components = components;
        kernels = Array.ConvertAll(components, each => each.Kernel(each.Length.Value).Lower);
        var covariance = new RowMatrix(data[0].Length, data[0].Length);
        foreach ((VarianceComponent component, RowMatrix kernel) in components.Zip(kernels))
        {
            Vectors.AddScaled(covariance.Entries, component.Weight.Value, kernel.Entries);
        }

        factor = new DenseCholesky(covariance);
        a = Solved(data);
        Deviance = Dot(a, data) + factor.LogDeterminant;
    }

    /// <summary>−2 log likelihood, less a constant.</summary>
    internal double Deviance { get; }

    /// <summary>The terms with their likeliest weights and lengths. The work grows as the cube of the number of data.</summary>
    /// <param name="data">d, or independent parts of it, whose squares add up.</param>
    /// <param name="components">The terms, with the values to start from.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static VarianceComponent[] Maximize(double[][] data, VarianceComponent[] components, CancellationToken cancellation = default)
    {
        var best = new Reml(data, components);
        for (int step = 0; step < MostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (best.Improved() is not Reml better)
            {
                break;
            }

            best = better;
        }

        return best.components;
    }

    private static double Dot(double[][] first, double[][] second) => first.Zip(second, (x, y) => Vectors.Dot(x, y)).Sum();

    /// <summary>tr(AB), from the lower triangles of symmetric matrices.</summary>
    private static double Trace(RowMatrix first, RowMatrix second) =>
        Enumerable.Range(0, first.Rows).Sum(i => (2 * Vectors.Dot(first[i][..i], second[i])) + (first[i][i] * second[i][i]));

    /// <summary>A symmetric matrix times a vector, from its lower triangle.</summary>
    private static double[] Times(RowMatrix lower, double[] vector)
    {
        double[] product = new double[vector.Length];
        for (int i = 0; i < vector.Length; i++)
        {
            product[i] = Vectors.Dot(lower[i][..(i + 1)], vector);
            Vectors.AddScaled(product.AsSpan(0, i), vector[i], lower[i]);
        }

        return product;
    }

    private double[][] Solved(double[][] parts) => Array.ConvertAll(parts, part => factor.Solve(part));

    /// <summary>The likelihood after Newton's step, or after a shorter one; null if no step gains enough.</summary>
    private Reml? Improved()
    {
        Score[] scores = [.. Scores()];
        double[] steps = NewtonSteps(scores);
        double gain = steps.Zip(scores, (step, score) => step * score.Excess).Sum();
        for (int halvings = 0; halvings <= MostHalvings && Math.ScaleB(gain, -halvings) > 2 * Slight; halvings++)
        {
            Unknown Moved(Unknown unknown)
            {
                int k = Array.FindIndex(scores, score => ReferenceEquals(score.Unknown, unknown));
                return k < 0 ? unknown : unknown.Times(Math.Exp(Math.ScaleB(steps[k], -halvings)));
            }

            var trial =
                new Reml(data, [.. components.Select(each => each with { Weight = Moved(each.Weight), Length = Moved(each.Length) })]);
            if (trial.Deviance < Deviance)
            {
                return trial;
            }
        }

        return null;
    }

    /// <summary>Projected Gauss-Seidel sweeps, so that an unknown that would go too far goes as far as it may.</summary>
    private double[] NewtonSteps(Score[] scores)
    {
        const double Ridge = 1e-6;
        double[][][] solved = Array.ConvertAll(scores, score => Solved(score.Pull));
        double[][] information = Array.ConvertAll(scores, score => Array.ConvertAll(solved, other => Dot(score.Pull, other)));
        double[] steps = new double[scores.Length];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach ((int k, Score score) in scores.Index())
            {
                steps[k] = 0;
                double rest = score.Excess - Vectors.Dot(information[k], steps);
                double step = Math.Clamp(rest / (information[k][k] + Ridge), -LongestStep, LongestStep);
                (double value, double least, double greatest) = score.Unknown;
                steps[k] = Math.Clamp(step, Math.Log(least / value), Math.Log(greatest / value));
            }
        }

        return steps;
    }

    private IEnumerable<Score> Scores()
    {
        const double Nudge = 1e-3;
        RowMatrix inverse = factor.Inverse();
        Score Along(Unknown unknown, double scale, RowMatrix derivative)
        {
            double[][] pull = Array.ConvertAll(a, each => Vectors.Scaled(Times(derivative, each), scale));
            return new Score(unknown, pull, Dot(a, pull) - (scale * Trace(inverse, derivative)));
        }

        foreach ((VarianceComponent component, RowMatrix kernel) in components.Zip(kernels))
        {
            Unknown weight = component.Weight, length = component.Length;
            if (!weight.IsFixed)
            {
                yield return Along(weight, weight.Value, kernel);
            }

            if (!length.IsFixed)
            {
                var change = new RowMatrix(kernel.Rows, kernel.Rows);
                Vectors.AddScaled(change.Entries, 1, component.Kernel(length.Value * Math.Exp(Nudge)).Lower.Entries);
                Vectors.AddScaled(change.Entries, -1, kernel.Entries);
                yield return Along(length, weight.Value / Nudge, change);
            }
        }
    }

    /// <summary>How the likelihood depends on the logarithm of one unknown, along which C changes by D.</summary>
    /// <param name="Unknown">The unknown.</param>
    /// <param name="Pull">Da.</param>
    /// <param name="Excess">aᵀDa − tr(C⁻¹D): the term's penalty less its degrees of freedom.</param>
    private sealed record Score(Unknown Unknown, double[][] Pull, double Excess);
}
