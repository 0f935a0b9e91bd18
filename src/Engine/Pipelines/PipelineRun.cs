using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Takes problems through the stages. Every pass of a run is made here, and so is recorded.</summary>
/// <param name="stages">The stages, outermost first.</param>
/// <param name="cache">Factorizations shared with other runs.</param>
/// <param name="progress">Told of each step.</param>
internal sealed class PipelineRun(Stage[] stages, FactorCache? cache, Action<PassFit> progress)
{
    public PassLog Log { get; } = new();

    /// <summary>A fit for each property.</summary>
    public PassFit[] Solve(Problem[] properties)
    {
        IReadOnlyList<Fit> fits = properties.Length > 1 && stages is [{ Plugin: IJointStage joint } first, ..]
            ? Within(first, level: 0, Trail.Empty, next => joint.Run(properties, next), properties.Length)
            : Array.ConvertAll(properties, property => From(level: 0, property, Trail.Empty));
        return [.. fits.Cast<PassFit>()];
    }

    /// <summary>One pass of a problem that the stages have settled. They have a say again only if it lacks its belief.</summary>
    public PassFit SolveAgain(Problem settled, string asker)
    {
        Trail trail = Trail.Empty.After(asker, settled.Purpose);
        bool lacksBelief = settled.Prior is { Stabilizer.TakesBelief: true, Belief: null };
        return lacksBelief ? (PassFit)From(level: 0, settled, trail) : Pass(settled, trail);
    }

    private Fit From(int level, Problem problem, Trail trail)
    {
        if (level == stages.Length)
        {
            return Pass(problem, trail);
        }

        IStage stage = stages[level].Plugin;
        return stage.AppliesTo(problem)
            ? Within(stages[level], level, trail, next => [stage.Run(problem with { Purpose = null }, next)], count: 1)[0]
            : From(level + 1, problem, trail);
    }

    /// <summary>Runs a stage. What it raises goes with the fit that it gives, since an earlier stage may yet drop that.</summary>
    private IReadOnlyList<Fit> Within(Stage stage, int level, Trail trail, Func<Func<Problem, Fit>, IReadOnlyList<Fit>> run, int count)
    {
        Fit Next(Problem problem)
        {
            Log.Credit(stage.Entry.Name);
            return From(level + 1, problem, trail.After(stage.Entry.Name, problem.Purpose));
        }

        (IReadOnlyList<Fit> fits, Finding[] findings) = FindingLog.Hold(() => run(Next));
        Log.Credit(stage.Entry.Name);
        if (fits?.Count(Log.Has) != count)
        {
            throw new InvalidOperationException(
                $"The {stage.Entry.Title} must give, for each problem, a fit that it was given in this run.");
        }

        fits[0].Remarks.Findings.AddRange(findings);
        return fits;
    }

    private PassFit Pass(Problem problem, Trail trail)
    {
        PassLog.Leg leg = Log.Begin(problem, trail);
        void Stepped(PassFit fit)
        {
            leg.Reached(fit);
            progress(fit);
        }

        PassFit Solve() => GaussNewton.Solve(problem, cache, Stepped);

        // Only a pass that nothing can drop, and whose findings need no data set's name, shows them at once.
        bool isFinal = trail == Trail.Empty && problem.Labels.Name is null;
        using var advised = new FindingLog(Advice.PassOn);
        PassFit last = isFinal ? Solve() : FindingLog.Hold(Solve).Value;
        leg.Reached(last);
        return last;
    }
}

/// <summary>The way by which a problem has come through the stages.</summary>
/// <param name="Stage">The innermost stage that gave a purpose, or else the innermost that ran.</param>
/// <param name="Purposes">What each wants the pass for.</param>
internal sealed record Trail(string Stage, string[] Purposes)
{
    public static Trail Empty { get; } = new("solver", []);

    public Trail After(string stage, string? purpose) =>
        purpose is null ? this with { Stage = Purposes is [] ? stage : Stage } : new(stage, [.. Purposes, $"{stage}: {purpose}"]);
}
