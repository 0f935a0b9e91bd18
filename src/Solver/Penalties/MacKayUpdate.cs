using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Chooses the weights in a sum of penalties, so that each term pays alike for the degrees of freedom that it holds.</summary>
/// <remarks>
/// That is the χ² principle term by term, and makes the marginal likelihood greatest (MacKay 1992). The estimator's α sets the level
/// of all the terms together, so only their ratios are found here. A penalty that is fitted to the model flatters itself, and would
/// drive out the others. Such sums go halfway to the balancing principle, under which all terms pay the same (Ito, Jin and Takeuchi 2011).
/// </remarks>
/// <param name="given">Each term's weight, or null to have it chosen. At least one is given.</param>
/// <param name="parts">Each term's penalty in the coming step.</param>
/// <param name="areFitted">Whether any of them depends on the model.</param>
internal sealed class MacKayUpdate(double?[] given, PenaltyMatrix[] parts, bool areFitted)
{
    private const int Probes = 6;

    /// <summary>The most that a weight changes in a step, and in all, as factors. At the second, one term has faded.</summary>
    private const double LongestStep = 10, Widest = 1e4;

    /// <summary>A change in the logarithm of a weight that is too small to matter.</summary>
    private const double SlightMove = 0.15;

    /// <summary>The weights for the step after one, and whether they are still on the move.</summary>
    public (double[] Weights, bool AreMoving) After(Step? last)
    {
        if (last is null)
        {
            return ([.. given.Select((weight, k) => weight ?? Even(k))], true);
        }

        (PenaltyMatrix Matrix, double Weight)[] before = last.Problem.Penalty.Parts;
        double[] freedom = Freedom(last), cost = [.. before.Select(part => part.Weight * part.Matrix.Value(last.Minimum.X))];
        double trust = areFitted ? 0.5 : 1;
        double Chosen(int k)
        {
            double ratio = Math.Pow(freedom[k] / OfGiven(each => freedom[each]), trust) / (cost[k] / OfGiven(each => cost[each]));
            double step = double.IsNaN(ratio) ? 1 : Math.Clamp(ratio, 1 / LongestStep, LongestStep);
            return Math.Clamp(before[k].Weight * step, Even(k) / Widest, Even(k) * Widest);
        }

        double[] weights = [.. given.Select((weight, k) => weight ?? Chosen(k))];
        return (weights, weights.Zip(before).Any(pair => Math.Abs(Math.Log(pair.First / pair.Second.Weight)) > SlightMove));
    }

    /// <summary>Each term's share of tr K(K + λ²)⁻¹, times the number of Hutchinson's probes, which are the same in every step.</summary>
    private static double[] Freedom(Step step)
    {
        Quadratic problem = step.Problem;
        double shift = step.Alpha.Lambda * step.Alpha.Lambda;
        DataKernel kernel = step.Kernel();
        var random = new Random(1);
        double[] freedom = new double[problem.Penalty.Parts.Length];
        for (int probe = 0; probe < Probes; probe++)
        {
            double[] signs = random.NextSigns(problem.Data.Length);
            problem.Operator.Weighting.Project(signs);
            Lanczos process = kernel.Start(signs);
            process.StepUntil(shift, tolerance: 0.1);
            double[] model = kernel.PenalizedModelFor(process.SolveRoot(shift, signs.Length));
            Vectors.AddScaled(freedom, 1, [.. problem.Penalty.Parts.Select(part => part.Weight * part.Matrix.Value(model))]);
        }

        return freedom;
    }

    /// <summary>The weight at which a term is as large as those whose weights are given.</summary>
    private double Even(int k)
    {
        double even = OfGiven(each => given[each]!.Value * parts[each].Diagonal.Sum()) / parts[k].Diagonal.Sum();
        return even is > 0 and < double.PositiveInfinity ? even : 1;
    }

    private double OfGiven(Func<int, double> value) => Enumerable.Range(0, given.Length).Where(k => given[k] is not null).Sum(value);
}
