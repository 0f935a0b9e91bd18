using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>One data set with all its files read, as it would be inverted alone.</summary>
internal sealed record PreparedSet
{
    public required InversionPlan Plan { get; init; }

    /// <summary>What the problem's plugin gave.</summary>
    public required ProblemDefinition Definition { get; init; }

    /// <summary>What the stages and the solver are told of that, and of the settings.</summary>
    public required Problem Problem { get; init; }

    /// <summary>What interpreters are told of the settings.</summary>
    public required ModelPrior Prior { get; init; }

    public required string StabilizerName { get; init; }

    public required PluginEntry[] Plugins { get; init; }

    /// <summary>Those that apply to the problem.</summary>
    public required InterpreterSet Interpreters { get; init; }

    /// <summary>The findings about the configuration and the input.</summary>
    public required Finding[] Findings { get; init; }

    /// <summary>The same with the data to invert, which for synthetic data means a draw of noise.</summary>
    /// <param name="draw">The draw.</param>
    /// <param name="place">Its place among the data sets, so that each has noise of its own.</param>
    public PreparedSet Drawn(int draw, int place = 0)
    {
        ProblemDefinition noisy = Plan.Noise.AddTo(Definition, unchecked(draw + (place * 500_009)));
        DataErrors errors = Problem.Method.Misfit is ILikelihood
            ? new()
            : Problem.Errors with { Sigma = noisy.Sigma, Covariance = noisy.Covariance };
        Observations data = Problem.Data with { Values = noisy.Data };
        return this with { Definition = noisy, Problem = Problem with { Data = data, Errors = errors } };
    }

    /// <summary>The same with what the interpreters suspect of each datum.</summary>
    public PreparedSet Screened() =>
        this with { Problem = Problem with { Data = Problem.Data with { Suspicions = Interpreters.Screen(Definition, Prior) } } };

    /// <summary>The same as the results show it: with the operator, the names and the errors that were used in the end.</summary>
    /// <param name="settled">Its part of <see cref="Fit.Settled"/>.</param>
    /// <param name="solution">Its solution.</param>
    public PreparedSet AsSolved(Problem settled, Solution solution)
    {
        ProblemDefinition solved = Definition with
        {
            Operator = settled.Forward.Operator,
            ModelQuantity = settled.Labels.Model,
            Facts = settled.Labels.Facts,
        };
        if (Problem.Method.Misfit is ILikelihood likelihood)
        {
            solved = solved with { Sigma = likelihood.Sigma(solved.Data, solution.Predicted), Covariance = null };
        }
        else if (solved.Sigma is double[] stated && solution.InferredSigma is double raised)
        {
            double factor = raised / stated.Min();
            solved = solved with { Sigma = Array.ConvertAll(stated, sigma => factor * sigma) };
        }

        return this with { Definition = solved };
    }
}
