using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Keeps a poor linearization from misleading the choice of α (after Constable, Parker and Constable 1987).</summary>
/// <remarks>
/// A rule sees only the linearized problem. Far from the solution, it takes that problem's error for signal, and asks for a rough model
/// from which the steps do not return. So where a step gains far less than was predicted, greater α are tried on the true misfit.
/// </remarks>
internal static class Occam
{
    /// <summary>The share of its predicted gain from which a step is trusted.</summary>
    private const double TrustedGain = 0.5;

    /// <summary>The greater α that are tried lie half a decade apart, or further where there would be more than this many.</summary>
    private const int MostTrials = 12;

    /// <summary>A few steps that crawl may lead to firmer ground. After so many, tens more would follow.</summary>
    private const int MostCrawls = 5;

    /// <summary>The step itself, or that of a greater α.</summary>
    public static Step Review(Step step, WeightedProblem weighted, IBoundHandler bounds, Iterate iterate)
    {
        if (weighted.Request is not { Forward.Nonlinear: not null, Method.ChoosesAlpha: true })
        {
            return step;
        }

        double before = Vectors.SquaredNorm(weighted.Residual(iterate.Model));
        double predicted = Vectors.SquaredNorm(weighted.Residual(step.Move.Proposed));
        double noise = step.Problem.Operator.Freedom * Math.Pow(step.Alpha.Sigma ?? double.PositiveInfinity, 2);
        IEnumerable<Step> smoother = GreaterThan(step.Alpha).Select(alpha => With(alpha, step, weighted, bounds, iterate));

        // Once the data are fitted, the misfit says nothing of α. A rule that then asks for more than the linearization holds is held back.
        if (before < 2 * predicted && predicted < 2 * noise)
        {
            bool isGuarded = weighted.Request.Method.AlphaOptions.Guard;
            bool isStuck = isGuarded && step.Move.Crawls && iterate.Crawls >= MostCrawls && before < noise;
            return isStuck && smoother.FirstOrDefault(trial => !trial.Move.Crawls) is Step brisk
                ? brisk with { Alpha = brisk.Alpha with { Floor = brisk.Alpha.Estimate.Alpha } }
                : step;
        }

        bool isTrusted = step.Move.Length == 1 && before - Misfit(step) >= TrustedGain * (before - predicted);
        return isTrusted ? step : smoother.Prepend(step).MinBy(Misfit)!;
    }

    private static double Misfit(Step step) => Vectors.SquaredNorm(step.Move.Residual);

    private static Step With(double alpha, Step step, WeightedProblem weighted, IBoundHandler bounds, Iterate iterate)
    {
        AlphaChoice choice = step.Alpha with { Estimate = step.Alpha.Estimate with { Alpha = alpha }, IsProvisional = true };
        Minimum minimum = bounds.Solve(step.Problem, choice, iterate.Model, dual: null);
        return new Step(step.Problem, choice, LineSearch.Take(weighted, step.Problem, choice, minimum, iterate), minimum);
    }

    private static IEnumerable<double> GreaterThan(AlphaChoice choice)
    {
        double alpha = choice.Estimate.Alpha, decades = Math.Log10(choice.Spectrum.Gamma[0] / alpha);
        int count = Math.Clamp((int)Math.Ceiling(2 * decades), 0, MostTrials);
        return Enumerable.Range(1, count).Select(trial => alpha * Math.Pow(10, decades * trial / count));
    }
}
