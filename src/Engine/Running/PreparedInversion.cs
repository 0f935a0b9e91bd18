using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>An inversion with all its files read. It may be solved from several threads at once.</summary>
internal sealed record PreparedInversion
{
    public required InversionPlan Plan { get; init; }

    public required ProblemDefinition Problem { get; init; }

    public required InversionRequest Request { get; init; }

    public required ModelPrior Prior { get; init; }

    public required string EstimatorName { get; init; }

    public required string StabilizerName { get; init; }

    public required string MisfitName { get; init; }

    public required PluginEntry[] Plugins { get; init; }

    /// <summary>Those that apply to the problem.</summary>
    public required InterpreterSet Interpreters { get; init; }

    /// <summary>The findings about the configuration and the input.</summary>
    public required Finding[] Findings { get; init; }

    /// <summary>Whether each solution is checked and interpreted. A study has no use for that, and saves the time.</summary>
    public bool Interprets { get; init; } = true;

    /// <summary>The same, but giving its last finished step when it is cancelled.</summary>
    public PreparedInversion KeepingUnfinished() => this with { Request = Request with { KeepsUnfinished = true } };

    /// <param name="draw">Which draw of noise to add, if the data are synthetic.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellation">Stops the work.</param>
    public InversionResult Solve(int draw, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        using var log = new FindingLog();
        ProblemDefinition noisy = Plan.Noise.AddTo(Problem, draw);
        double[]? suspicions = Interprets || Request.IsRobust ? Interpreters.Screen(noisy, Prior) : null;
        InversionRequest request = Request.WithDataOf(noisy) with { Suspicions = suspicions };
        Solution solution = Inversion.Solve(request, progress, cancellation);
        Interpretation interpretation = Interprets
            ? (this with { Problem = noisy, Request = request }).Interpret(solution, progress, cancellation)
            : new Interpretation();
        return new InversionResult(this, noisy, solution, log.After(Findings)) { Interpretation = interpretation };
    }

    private Interpretation Interpret(Solution solution, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        var further = new FurtherSolves(this, solution, progress, cancellation);
        Interpretation interpretation = Interpreters.Interpret(further.Context());
        if (!Request.KeepsUnfinished)
        {
            cancellation.ThrowIfCancellationRequested();
        }
        else if (further.WasInterrupted)
        {
            Finding.Raise("unfinished", "The run was interrupted before it had tried other models, so their figures are missing.");
        }

        return interpretation;
    }
}
