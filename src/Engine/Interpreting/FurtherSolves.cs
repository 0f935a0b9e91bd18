using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The work that interpreters may ask for once there is a solution. An interruption ends it, and keeps that solution.</summary>
/// <param name="first">The inversion, with the data that were inverted.</param>
/// <param name="solution">What it found.</param>
/// <param name="progress">Told of each step.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class FurtherSolves(
    PreparedInversion first, Solution solution, Action<SolverStep>? progress, CancellationToken cancellation)
{
    private bool wasInterrupted;

    /// <summary>The other data sets of the model's property, under the errors that were found for them.</summary>
    public InversionRequest[] Companions { get; init; } = [];

    public ModelProperty[] Properties { get; init; } = [];

    /// <summary>What the interpreters make of the solution.</summary>
    public Interpretation Interpret()
    {
        Interpretation interpretation = first.Interpreters.Interpret(Context());
        if (!first.Request.KeepsUnfinished)
        {
            cancellation.ThrowIfCancellationRequested();
        }
        else if (wasInterrupted)
        {
            Finding.Raise("unfinished", "The run was interrupted before it had tried other models, so their figures are missing.");
        }

        return interpretation;
    }

    public InterpretationContext Context() => new()
    {
        Problem = first.Problem,
        Prior = first.Prior,
        Fit = FitOf(solution, first.Request),
        Suspicions = first.Request.Suspicions,
        Properties = Properties,
        WantsAppraisal = first.Request.Options.Appraise,
        Cancellation = cancellation,
        SolveAgain = variation => UnlessInterrupted(() => Solve(variation)),
        PosteriorDeviation = () => UnlessInterrupted(() => solution.PosteriorDeviation.Value),
    };

    public static ModelFit FitOf(Solution found, InversionRequest request) => new()
    {
        Model = found.Model,
        WeightedResiduals = found.WeightedResiduals,
        Regional = found.Regional,
        Predicted = found.Predicted,
        HasErrors = request.HasErrors || found.InferredSigma is not null,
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
            cancellation.ThrowIfCancellationRequested();
            return work();
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            wasInterrupted = true;
            return null;
        }
    }

    private ModelFit Solve(Variation variation)
    {
        using IDisposable silence = FindingLog.Silence();
        InversionRequest request = AsSettled(variation is { Problem: null, Settings.Count: 0 } ? first.Request : Replan(variation));
        if (variation.PenaltyFactors is double[] factors && (factors.Length != request.Mesh.Count || !factors.All(each => each > 0)))
        {
            throw new ArgumentException("PenaltyFactors must have one positive value for each cell.");
        }

        if (variation is not { PenaltyFactors: null, ContrastFactor: 1 })
        {
            request = request with { Stabilizer = new Tilted(request.Stabilizer, variation.PenaltyFactors, variation.ContrastFactor) };
        }

        return FitOf(
            Companions is []
                ? Inversion.Solve(request, progress, cancellation)
                : SharedModel.Under([request, .. Companions], progress, cancellation).For(0),
            request);
    }

    private InversionRequest Replan(Variation variation)
    {
        Settings changes = Settings.From(variation.Settings!, "an interpreter's request");
        InversionPlan plan = first.Plan.With(changes);
        ProblemDefinition problem = variation.Problem ?? (changes.Under("Problem").Any() ? plan.Problem.Load(cancellation) : first.Problem);
        ProblemDefinition given = first.Problem;
        problem = problem with { Data = given.Data, Sigma = given.Sigma, Covariance = given.Covariance, Synthetic = null };
        ProblemPlan.Check(problem, plan.Problem.Entry);
        return plan.Prepare(problem).Request;
    }

    private InversionRequest AsSettled(InversionRequest request)
    {
        if (request.PrefersOneSign && request.Mesh.Count == solution.Model.Length && first.Request.PrefersOneSign)
        {
            request = request with { Lower = solution.Bounds!.Lower, Upper = solution.Bounds.Upper, PrefersOneSign = false };
        }

        return request with
        {
            Stabilizer = request.Stabilizer is StabilizerSum { ChoosesWeights: true } && solution.Stabilizer is IStabilizer chosen
                ? chosen
                : request.Stabilizer,
            Sigma = first.Request.Sigma,
            Errors = solution.Errors ?? (solution.InferredSigma is double sigma ? new ErrorModel(sigma, []) : null),
            ErrorSearch = null,
            Covariance = first.Request.Covariance,
            Suspicions = first.Request.Suspicions,
            KeepsUnfinished = false,
            MayRaiseSigma = false,
            Cache = null,
            Options = request.Options with { Appraise = false },
        };
    }
}
