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

    /// <summary>All the data sets, where there are several. The members above are then the first one's, but for the findings.</summary>
    public DataSets? Joint { get; init; }

    /// <summary>Each data set, or this one if it is alone.</summary>
    public PreparedInversion[] Sets => Joint?.All ?? [this];

    public IEnumerable<PluginEntry> AllPlugins => Sets.SelectMany(set => set.Plugins).Distinct();

    /// <summary>See <see cref="IProblemTrials.MayAdapt"/>.</summary>
    public required bool MayAdapt { get; init; }

    /// <summary>Whether each solution is checked and interpreted. A study has no use for that, and saves the time.</summary>
    public bool Interprets { get; init; } = true;

    /// <summary>The same, but giving its last finished step when it is cancelled.</summary>
    public PreparedInversion KeepingUnfinished() => this with { Request = Request with { KeepsUnfinished = true } };

    /// <param name="draw">Which draw of noise to add, if the data are synthetic.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellation">Stops the work.</param>
    public InversionResult Solve(int draw, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        if (Joint is not null)
        {
            return new JointRun(this, progress, cancellation).Solve(draw);
        }

        using var log = new FindingLog();
        (PreparedInversion chosen, Solution solution) = new ProblemTrials(Drawn(draw), progress, cancellation).Run();
        chosen = chosen.WithErrorsOf(solution);
        Interpretation interpretation = Interprets ? new FurtherSolves(chosen, solution, progress, cancellation).Interpret() : new();
        return new InversionResult(this, chosen.Problem, solution, log.After(Findings)) { Interpretation = interpretation };
    }

    /// <summary>The same with the data to invert: with a draw of noise if they are synthetic, and screened.</summary>
    /// <param name="draw">The draw.</param>
    /// <param name="set">Its place among the data sets, so that each has noise of its own.</param>
    public PreparedInversion Drawn(int draw, int set = 0)
    {
        ProblemDefinition noisy = Plan.Noise.AddTo(Problem, unchecked(draw + (set * 500_009)));
        double[]? suspicions = Interprets || Request.IsRobust ? Interpreters.Screen(noisy, Prior) : null;
        return this with { Problem = noisy, Request = Request.WithDataOf(noisy) with { Suspicions = suspicions } };
    }

    /// <summary>The same with the errors that a likelihood gives the data at a solution.</summary>
    public PreparedInversion WithErrorsOf(Solution solution) => Request.Misfit is ILikelihood
        ? this with { Problem = Problem with { Sigma = Request.UnderLikelihood(solution.Predicted).Sigma, Covariance = null } }
        : this;

    /// <summary>The same inversion of another version of its problem, which may differ in its operator and its limits.</summary>
    public PreparedInversion For(ProblemDefinition version)
    {
        var limits = Box.Create(version.Mesh.Count, version.Lower, version.Upper);
        return this with
        {
            Problem = version,
            Request = Request with
            {
                Operator = version.Operator,
                Lower = limits.Clip(Request.Lower!),
                Upper = limits.Clip(Request.Upper!),
                PrefersOneSign = Request.PrefersOneSign && limits.IsOpen,
            },
        };
    }
}
