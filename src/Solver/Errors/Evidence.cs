using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A term θK of a covariance.</summary>
/// <param name="Kernel">The lower triangle of K, given its length.</param>
/// <param name="Weight">θ.</param>
/// <param name="Length">The length, for a kernel that has one.</param>
internal sealed record Component(Func<double, RowMatrix> Kernel, Unknown Weight, Unknown Length)
{
    public Component(RowMatrix kernel, Unknown weight)
        : this(_ => kernel, weight, Unknown.Fixed(1))
    {
    }
}

/// <summary>A positive number that is sought within a range.</summary>
internal sealed record Unknown(double Value, double Least, double Greatest)
{
    public bool IsFixed => Least == Greatest;

    public static Unknown Fixed(double value) => new(value, value, value);

    public Unknown Times(double factor) => this with { Value = Math.Clamp(Value * factor, Least, Greatest) };
}

/// <summary>The likelihood of data whose covariance is C = Σ θₖKₖ, and the weights that make it greatest.</summary>
/// <remarks>
/// With a = C⁻¹d, it is greatest where aᵀKₖa = tr(C⁻¹Kₖ) for every term. That is the χ² principle term by term: each term's penalty
/// equals the degrees of freedom that it takes. Newton's method solves those equations in the logarithms of the weights and lengths, with
/// the average information for a Hessian (Gilmour, Thompson and Cullis 1995).
/// </remarks>
internal sealed class Evidence
{
    private const int MostSteps = 25, MostHalvings = 3;

    /// <summary>A gain in the deviance that is too small to matter, and the most that a logarithm moves in a step.</summary>
    private const double Slight = 0.2, LongestStep = 2.5;

    private readonly double[][] data, a;
    private readonly RowMatrix[] kernels;
    private readonly DenseCholesky factor;

    /// <param name="data">d, or independent parts of it, whose squares add up.</param>
    /// <param name="components">The terms.</param>
    public Evidence(double[][] data, Component[] components)
    {
        (this.data, Components) = (data, components);
        kernels = Array.ConvertAll(components, each => each.Kernel(each.Length.Value));
        var covariance = new RowMatrix(data[0].Length, data[0].Length);
        foreach ((Component component, RowMatrix kernel) in components.Zip(kernels))
        {
            Vectors.AddScaled(covariance.Entries, component.Weight.Value, kernel.Entries);
        }

        factor = new DenseCholesky(covariance);
        a = Array.ConvertAll(data, each => factor.Solve(each));
        Deviance = Dot(a, data) + factor.LogDeterminant;
    }

    public Component[] Components { get; }

    /// <summary>−2 log likelihood, less a constant.</summary>
    public double Deviance { get; }

    public Evidence Maximize(CancellationToken cancellation)
    {
        Evidence best = this;
        for (int step = 0; step < MostSteps && best.Improve() is Evidence better; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            best = better;
        }

        return best;
    }

    private static double Dot(double[][] first, double[][] second) => first.Zip(second, (x, y) => Vectors.Dot(x, y)).Sum();

    /// <summary>tr(AB), from the lower triangles of symmetric matrices.</summary>
    private static double Trace(RowMatrix first, RowMatrix second) =>
        Enumerable.Range(0, first.Rows).Sum(i => (2 * Vectors.Dot(first[i][..i], second[i])) + (first[i][i] * second[i][i]));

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

    /// <summary>Newton's step, and the gain that it promises. An unknown that it would take too far goes as far as it may.</summary>
    private (double[] Steps, double Gain) Solve(Slope[] slopes)
    {
        double[][][] solved = Array.ConvertAll(slopes, slope => Array.ConvertAll(slope.Pull, each => factor.Solve(each)));
        double[][] information = Array.ConvertAll(slopes, slope => Array.ConvertAll(solved, other => Dot(slope.Pull, other)));
        double Information(int k, int l) => information[k][l] + (k == l ? 1e-6 : 0);

        double[] steps = new double[slopes.Length];
        for (int sweep = 0; sweep < 50; sweep++)
        {
            foreach ((int k, Slope slope) in slopes.Index())
            {
                double rest = slope.Excess - steps.Select((other, l) => l == k ? 0 : Information(k, l) * other).Sum();
                (double value, double least, double greatest) = slope.Unknown;
                double step = Math.Clamp(rest / Information(k, k), -LongestStep, LongestStep);
                steps[k] = Math.Clamp(step, Math.Log(least / value), Math.Log(greatest / value));
            }
        }

        return (steps, steps.Select((step, k) => step * slopes[k].Excess).Sum());
    }

    private Evidence? Improve()
    {
        Slope[] slopes = [.. Slopes()];
        (double[] steps, double gain) = Solve(slopes);
        for (int halvings = 0; halvings <= MostHalvings && Math.ScaleB(gain, -halvings) > 2 * Slight; halvings++)
        {
            Unknown Moved(Unknown unknown) => Array.FindIndex(slopes, slope => ReferenceEquals(slope.Unknown, unknown)) is >= 0 and int k
                ? unknown.Times(Math.Exp(Math.ScaleB(steps[k], -halvings)))
                : unknown;

            var trial = new Evidence(
                data, [.. Components.Select(each => each with { Weight = Moved(each.Weight), Length = Moved(each.Length) })]);
            if (trial.Deviance < Deviance)
            {
                return trial;
            }
        }

        return null;
    }

    private IEnumerable<Slope> Slopes()
    {
        const double Nudge = 1e-3;
        RowMatrix inverse = factor.Inverse();
        Slope Along(Unknown unknown, double scale, RowMatrix derivative)
        {
            double[][] pull = Array.ConvertAll(a, each => Vectors.Scaled(Times(derivative, each), scale));
            return new Slope(unknown, pull, Dot(a, pull) - (scale * Trace(inverse, derivative)));
        }

        foreach (((Func<double, RowMatrix> at, Unknown weight, Unknown length), RowMatrix kernel) in Components.Zip(kernels))
        {
            if (!weight.IsFixed)
            {
                yield return Along(weight, weight.Value, kernel);
            }

            if (!length.IsFixed)
            {
                RowMatrix change = at(length.Value * Math.Exp(Nudge));
                Vectors.AddScaled(change.Entries, -1, kernel.Entries);
                yield return Along(length, weight.Value / Nudge, change);
            }
        }
    }

    /// <summary>How the evidence depends on the logarithm of one unknown, along which C changes by D.</summary>
    /// <param name="Unknown">The unknown.</param>
    /// <param name="Pull">Da.</param>
    /// <param name="Excess">aᵀDa − tr(C⁻¹D): the term's penalty less its degrees of freedom.</param>
    private sealed record Slope(Unknown Unknown, double[][] Pull, double Excess);
}
