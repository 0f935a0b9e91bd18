using System.Text.Json;
using Chi2Plugins.Reports;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Puts real inversions to an interpreter: small ones of each shape, and any problem that the user's settings name.</summary>
/// <param name="create">Makes an instance with its options bound.</param>
/// <param name="settings">The user's settings.</param>
/// <param name="catalog">The plugins to solve with.</param>
internal sealed class InterpreterContract(Func<IInterpreter> create, Settings settings, PluginCatalog catalog)
{
    private Trial[] trials = [];

    public IEnumerable<Clause> Clauses()
    {
        yield return new("applies", Solve);
        yield return new("results", () => trials.Select(FaultIn).FirstOrDefault(fault => fault is not null));
        yield return Determinism.Of(
            create, [.. trials.Select(Func<IInterpreter, double[]> (trial) => plugin => Fingerprint(plugin.Interpret(trial.Context)))]);
    }

    private static double[] Fingerprint(Interpretation given) =>
    [
        .. given.ModelColumns.Concat(given.DataColumns).SelectMany(column => column.Values),
        .. given.Keys.ToJsonString(JsonSerializerOptions.Default).Select(letter => (double)letter),
        .. given.Sections.SelectMany(section => section.Parts).OfType<ReportTable>()
            .SelectMany(table => table.Rows).SelectMany(row => string.Concat(row)).Select(letter => (double)letter),
    ];

    private static Trial Try(PreparedInversion inversion)
    {
        PreparedSet set = inversion.Sets[0].Drawn(inversion.Plan.Noise.Draw);
        var pipeline = new PipelineRun(inversion.Pipeline.Stages, cache: null, progress: _ => { });
        PassFit fit = pipeline.Solve([set.Problem])[0];
        Solution solution = Solution.Of(fit);
        set = set.AsSolved(fit.Settled, solution);
        var further = new FurtherSolves(set, fit.Settled, solution, pipeline) { WantsAppraisal = true };
        return new Trial(new InversionResult(inversion, set, set.Definition, solution, []), further.ContextFor("the check"));
    }

    private string? Solve()
    {
        using IDisposable silence = FindingLog.Silence();
        Settings own = settings.Without(InterpreterSet.Section).With(Settings.From([new("Solver:Appraise", "true")], "the check"));
        RunPlan[] plans = settings.Under("Problem").Any()
            ? [new RunPlan(own, catalog)]
            : Array.ConvertAll(SampleProblems.All(), sample => new RunPlan(own, catalog, sample));
        IInterpreter plugin = create();
        trials =
        [
            .. from plan in plans
               let problem = plan.Load(default)
               where plugin.AppliesTo(problem)
               select Try(plan.Prepare(problem)),
        ];
        if (trials is [])
        {
            throw new UncheckableException(
                "It applies to none of the problems that were tried. Name one with --set Problem:Key=Value, so that it can be checked.");
        }

        return null;
    }

    private string? FaultIn(Trial trial)
    {
        using IDisposable silence = FindingLog.Silence();
        (InversionResult result, InterpretationContext context) = trial;
        ProblemDefinition problem = context.Problem;
        double[] Arrays() => [.. problem.Data, .. context.Fit.Model, .. context.Fit.WeightedResiduals, .. context.Prior.Reference];
        double[] before = Arrays();

        IInterpreter plugin = create();
        plugin.CheckProblem(problem);
        plugin.CheckPrior(problem, context.Prior);
        plugin.CheckSolution(problem, context.Prior, context.Fit);
        Interpretation given = plugin.Interpret(context);
        string? fault = InterpretationRules.FaultIn(plugin.Screen(problem, context.Prior), problem)
            ?? InterpretationRules.FaultIn(given, problem, earlier: new())
            ?? (before.SequenceEqual(Arrays()) ? null : "It changed the arrays that it was given. Work on a copy.");
        if (fault is null)
        {
            InversionPage.Render(InversionFiles.Report(result) with { Interpretation = given });
        }

        return fault is null ? null : $"On a {problem.Mesh.Axes.Count}D mesh: {fault}";
    }

    private sealed record Trial(InversionResult Result, InterpretationContext Context);
}
