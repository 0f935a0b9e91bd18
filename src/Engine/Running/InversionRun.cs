using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>One run of an inversion: its data sets go through the pipeline property by property, and each is then interpreted.</summary>
internal sealed class InversionRun
{
    private readonly PreparedInversion inversion;
    private readonly CancellationToken cancellation;
    private readonly PipelineRun pipeline;
    private readonly SetFindings findings = new();

    /// <summary>The last finished step of each property, for an interrupted run to give.</summary>
    private readonly SortedDictionary<int, PassFit> latest = [];

    public InversionRun(PreparedInversion inversion, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        this.inversion = inversion;
        this.cancellation = cancellation;
        pipeline = new PipelineRun(inversion.Pipeline.Stages, inversion.Cache, fit =>
        {
            Remember(fit);
            progress?.Invoke(fit.History[^1]);
        });
    }

    public InversionResult Solve(int draw)
    {
        using var log = new FindingLog();
        PreparedSet[] sets =
            [.. inversion.Sets.Select((set, place) => findings.For(set.Problem.Labels.Name, () => Ready(set, draw, place)))];
        Outcome[] outcomes;
        try
        {
            outcomes = Finished(sets);
        }
        catch (OperationCanceledException) when (inversion.KeepsUnfinished && latest.Count > 0)
        {
            outcomes = Unfinished(sets);
        }

        int[] reached = [.. outcomes.SelectMany(outcome => outcome.Sets).Order()];
        PreparedInversion solved = inversion with { Sets = Array.ConvertAll(reached, k => inversion.Sets[k]) };
        ModelProperty[] properties = outcomes.Length == 1
            ? []
            : [.. outcomes.Zip(solved.PropertyNames(), (outcome, name) => outcome.Named(name))];
        InversionResult[] results = Array.ConvertAll(reached, k => findings.For(sets[k].Problem.Labels.Name, () =>
            Conclude(solved, sets, k, outcomes.First(outcome => outcome.Sets.Contains(k)), properties)));
        return new InversionResult(solved, results[0].Set, results[0].Problem, results[0].Solution, log.After(inversion.Findings))
        {
            Interpretation = results[0].Interpretation,
            DataSets = inversion.IsJoint ? results : [],
            Passes = pipeline.Log.ToArray(),
        };
    }

    private PreparedSet Ready(PreparedSet set, int draw, int place)
    {
        PreparedSet drawn = set.Drawn(draw, place);
        drawn = drawn with { Problem = drawn.Problem with { Cancellation = cancellation } };
        return inversion.Interprets || set.Prior.IsMisfitRobust || set.Prior.SeeksErrors ? drawn.Screened() : drawn;
    }

    private Outcome[] Finished(PreparedSet[] sets)
    {
        Problem[] properties = inversion.PropertiesOf(sets);
        PassFit[] fits = pipeline.Solve(properties);
        foreach ((int property, PassFit fit) in fits.Index())
        {
            if (!fit.Answers(properties[property]))
            {
                throw new InvalidOperationException("A stage gave the fit of other cells or other data sets than it was given.");
            }

            latest[property] = fit;
        }

        using IDisposable silence = FindingLog.Silence();
        return [.. inversion.Groups.Zip(fits, (group, fit) => new Outcome(group, fit, Conclusion.Draw(fit), IsFinished: true))];
    }

    /// <summary>A data set that no step has reached is left out.</summary>
    private Outcome[] Unfinished(PreparedSet[] sets)
    {
        Outcome[] outcomes =
            [.. latest.Values.Select(fit => new Outcome(PlacesOf(fit), fit, Conclusion.Unfinished(fit), IsFinished: false))];
        string?[] missing = [.. sets.Where((_, k) => !outcomes.Any(each => each.Sets.Contains(k))).Select(set => set.Problem.Labels.Name)];
        string steps = string.Join(" and ", outcomes.Select(outcome => Invariant($"step {outcome.Fit.History.Count}")));
        Finding.Raise("unfinished", $"The run was interrupted, and this is the model of {steps}. It is not the result."
            + (missing is [] ? "" : $" It does not yet rest on {string.Join(" or ", missing)}."));
        Array.ForEach(outcomes, outcome => outcome.Fit.Because("The run was interrupted."));
        return outcomes;
    }

    /// <summary>A stage may solve for other unknowns along the way, and those are no model to give.</summary>
    private void Remember(PassFit fit)
    {
        int[] places = inversion.KeepsUnfinished ? PlacesOf(fit) : [];
        if (places is [_, ..] && !places.Contains(-1) && fit.Problem.Mesh == inversion.Sets[places[0]].Problem.Mesh)
        {
            latest[Array.FindIndex(inversion.Groups, group => group.Contains(places[0]))] = fit;
        }
    }

    private int[] PlacesOf(Fit fit) => [.. fit.Problem.Companions.Prepend(fit.Problem)
        .Select(problem => Array.FindIndex(inversion.Sets, set => set.Problem.Labels.Name == problem.Labels.Name))];

    /// <summary>The result for one data set. Only a property's first set has its model appraised.</summary>
    private InversionResult Conclude(PreparedInversion solved, PreparedSet[] sets, int index, Outcome outcome, ModelProperty[] properties)
    {
        using var log = new FindingLog();
        int place = Array.IndexOf(outcome.Sets, index);
        Solution solution = outcome.Solutions[place];
        Array.ForEach(pipeline.Log.Keep(outcome.Fit), FindingLog.PassOn);
        Array.ForEach([.. solution.Findings], Advice.PassOn);
        if (outcome.IsFinished && sets[index].Definition.ExpectsCompactBodies)
        {
            ContrastFindings.Raise(outcome.Fit);
        }

        Problem settled = outcome.SettledFor(place);
        PreparedSet set = sets[index].AsSolved(settled, solution);
        Interpretation interpretation = new();
        if (inversion.Interprets)
        {
            // Readings are judged by the errors that were used.
            PreparedSet judged = settled.Errors.Trust == SigmaTrust.Relative ? set.Screened() : set;
            interpretation = new FurtherSolves(judged, settled, solution, pipeline)
            {
                Properties = properties,
                WantsAppraisal = place == 0 && settled.Method.Options.Appraise,
                KeepsUnfinished = inversion.KeepsUnfinished,
            }.Interpret();
        }

        return new InversionResult(solved, inversion.Sets[index], set.Definition, solution, log.ToArray())
        {
            Interpretation = interpretation,
        };
    }

    /// <summary>What was found for one property.</summary>
    /// <param name="Sets">The indexes of its data sets.</param>
    /// <param name="Fit">The fit of them all.</param>
    /// <param name="Solutions">That fit as each of them sees it.</param>
    /// <param name="IsFinished">False if the run was interrupted.</param>
    private sealed record Outcome(int[] Sets, PassFit Fit, Solution[] Solutions, bool IsFinished)
    {
        public ModelProperty Named(string name) => new(name, Fit.Settled.Labels.Model, Fit.Model);

        /// <summary>The settled problem with one of its data sets first, and the others as its companions.</summary>
        public Problem SettledFor(int place)
        {
            Problem lead = Fit.Settled;
            Problem[] all = [lead with { Companions = [] }, .. lead.Companions];
            return all[place] with
            {
                Prior = lead.Prior with { CellWeights = all[place].Prior.CellWeights },
                Companions = [.. all[..place], .. all[(place + 1)..]],
            };
        }
    }
}
