using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The work that interpreters may ask for once there is a solution. An interruption ends it, and keeps that solution.</summary>
/// <param name="set">The data set, as it was inverted.</param>
/// <param name="settled">Its problem, with all that the stages and the solver found of it.</param>
/// <param name="solution">The solution.</param>
/// <param name="pipeline">Makes and records further passes.</param>
internal sealed class FurtherSolves(PreparedSet set, Problem settled, Solution solution, PipelineRun pipeline)
{
    private bool wasInterrupted;

    public ModelProperty[] Properties { get; init; } = [];

    public bool WantsAppraisal { get; init; }

    /// <summary>See <see cref="PreparedInversion.KeepsUnfinished"/>.</summary>
    public bool KeepsUnfinished { get; init; }

    private ModelFit Fit => field ??= FitOf(solution);

    /// <summary>What the interpreters make of the solution.</summary>
    public Interpretation Interpret()
    {
        set.Definition.DomainKnowledge?.CheckSolution(set.Definition, set.Prior, Fit);
        Interpretation interpretation = set.Interpreters.Interpret(ContextFor);
        if (!KeepsUnfinished)
        {
            settled.Cancellation.ThrowIfCancellationRequested();
        }
        else if (wasInterrupted)
        {
            Finding.Raise("unfinished", "The run was interrupted before it had tried other models, so their figures are missing.");
        }

        return interpretation;
    }

    /// <param name="interpreter">The name under which its passes are recorded.</param>
    public InterpretationContext ContextFor(string interpreter) => new()
    {
        Problem = set.Definition,
        Prior = set.Prior,
        Fit = Fit,
        Suspicions = set.Problem.Data.Suspicions,
        Properties = Properties,
        WantsAppraisal = WantsAppraisal,
        Cancellation = settled.Cancellation,
        SolveAgain = variation => UnlessInterrupted(() => Solve(variation, interpreter)),
        PosteriorDeviation = () => UnlessInterrupted(() => solution.PosteriorDeviation.Value),
    };

    private static bool AreSame(double[]? first, double[]? second) => first.AsSpan().SequenceEqual(second);

    /// <summary>A cell that costs more also has less of a learned mean, as it would have in any Gaussian estimate.</summary>
    private static Prior Varied(Prior prior, Variation variation)
    {
        double Scaled(double mean, int cell) =>
            double.Lerp(prior.Reference?[cell] ?? 0, mean, Math.Pow(variation.PenaltyFactors?[cell] ?? 1, -2));
        return prior with
        {
            Stabilizer = new VariedStabilizer(prior.Stabilizer, variation),
            Belief = prior.Belief is Belief belief ? belief with { Mean = [.. belief.Mean.Select(Scaled)] } : null,
        };
    }

    private ModelFit FitOf(Solution found) => new()
    {
        Model = found.Model,
        Belief = settled.Prior.Belief,
        WeightedResiduals = found.WeightedResiduals,
        Regional = found.Regional,
        Predicted = found.Predicted,
        HasErrors = settled.Errors.AreKnown || found.InferredSigma is not null,
        MisfitPerDatum = found.MisfitPerDatum,
        HasSignal = found.HasSignal,
        Alpha = found.Alpha,
        Converged = found.Converged,
    };

    private T? UnlessInterrupted<T>(Func<T> work)
        where T : class
    {
        try
        {
            settled.Cancellation.ThrowIfCancellationRequested();
            return work();
        }
        catch (OperationCanceledException) when (settled.Cancellation.IsCancellationRequested)
        {
            wasInterrupted = true;
            return null;
        }
    }

    private ModelFit Solve(Variation variation, string interpreter)
    {
        using IDisposable silence = FindingLog.Silence();
        Problem problem = variation is { Problem: null, Settings.Count: 0 } ? settled : AsSettled(Replanned(variation));
        if (variation.PenaltyFactors is double[] factors && (factors.Length != problem.Mesh.Count || !factors.All(each => each > 0)))
        {
            throw new ArgumentException("PenaltyFactors must have one positive value for each cell.");
        }

        if (variation is not { PenaltyFactors: null, ContrastFactor: 1 })
        {
            problem = problem with { Prior = Varied(problem.Prior, variation) };
        }

        ErrorModel? inferred = solution.InferredSigma is double sigma ? new(sigma, []) : null;
        problem = problem with
        {
            Errors = settled.Errors with { Found = settled.Errors.Found ?? inferred },
            Method = problem.Method with { Options = problem.Method.Options with { Appraise = false } },
            Purpose = "another model to compare",
        };
        PassFit fit = pipeline.SolveAgain(problem, interpreter);
        fit.Because("It shows only how far the result could differ.");
        return FitOf(Conclusion.Draw(fit)[0]);
    }

    private Problem Replanned(Variation variation)
    {
        Settings changes = Settings.From(variation.Settings!, "an interpreter's request");
        InversionPlan plan = set.Plan.With(changes);
        ProblemDefinition given = set.Definition;
        ProblemDefinition other = variation.Problem ?? (changes.Under("Problem").Any() ? plan.Problem.Load(settled.Cancellation) : given);
        other = other with { Data = given.Data, Sigma = given.Sigma, Covariance = given.Covariance, Synthetic = null };
        ProblemRules.Check(other, plan.Problem.Description);
        return plan.Prepare(other, findsErrors: settled.Errors.Terms.Count > 0, settled.Errors.AreKnown).Problem;
    }

    /// <summary>What the stages made of the prior stays, wherever the variation has left that part as the user gave it.</summary>
    private Problem AsSettled(Problem varied)
    {
        Prior prior = varied.Prior, asked = set.Problem.Prior;
        bool hasSameCells = varied.Mesh.Count == settled.Mesh.Count;
        if (hasSameCells && AreSame(prior.Lower, asked.Lower) && AreSame(prior.Upper, asked.Upper))
        {
            prior = prior with { Lower = settled.Prior.Lower, Upper = settled.Prior.Upper };
        }

        if (prior.Stabilizer is StabilizerSum { ChoosesWeights: true } && asked.Stabilizer is StabilizerSum { ChoosesWeights: true })
        {
            prior = prior with { Stabilizer = settled.Prior.Stabilizer };
        }

        return settled with
        {
            Mesh = varied.Mesh,
            Forward = varied.Forward,
            Data = varied.Errors.Terms.Any(term => term.IsRegional) ? settled.Data : settled.Data with { Trend = varied.Data.Trend },
            Prior = prior,
            Method = varied.Method,
        };
    }
}
