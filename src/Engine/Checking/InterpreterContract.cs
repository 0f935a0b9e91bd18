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
    private (PreparedInversion Inversion, Solution Solution)[] trials = [];

    public IEnumerable<Clause> Clauses()
    {
        yield return new("applies", Solve);
        yield return new("results", () =>
            trials.Select(trial => FaultIn(trial.Inversion, trial.Solution)).FirstOrDefault(fault => fault is not null));
        yield return Determinism.Of(create, [.. trials.Select(
            Func<IInterpreter, double[]> (trial) => plugin => Fingerprint(plugin.Interpret(ContextOf(trial.Inversion, trial.Solution))))]);
    }

    private static InterpretationContext ContextOf(PreparedInversion inversion, Solution solution) =>
        new FurtherSolves(inversion, solution, progress: null, CancellationToken.None).Context();

    private static double[] Fingerprint(Interpretation given) =>
    [
        .. given.ModelColumns.Concat(given.DataColumns).SelectMany(column => column.Values),
        .. given.Keys.ToJsonString(JsonSerializerOptions.Default).Select(letter => (double)letter),
        .. given.Sections.SelectMany(section => section.Parts).OfType<ReportTable>()
            .SelectMany(table => table.Rows).SelectMany(row => string.Concat(row)).Select(letter => (double)letter),
    ];

    /// <summary>A bump under a blur, on a mesh of some axes. In a survey, the stations lie above the top layer.</summary>
    private static ProblemDefinition Sample(int axes, bool isSurvey)
    {
        Mesh mesh = Mesh.OfShape([.. Enumerable.Repeat(axes < 3 ? 8 : 4, axes)]);
        int[] seen = [.. Enumerable.Range(0, mesh.Count).Where(cell => !isSurvey || mesh.Position(cell, axes - 1) == 0)];
        double Near(int a, int b) =>
            1 / (1 + Enumerable.Range(0, axes).Sum(axis => Math.Pow(mesh.Centre(a, axis) - mesh.Centre(b, axis), 2)));
        double[] Places(int axis) => Array.ConvertAll(seen, cell => mesh.Centre(cell, axis) + (axis == axes - 1 ? 1 : 0));

        var g = MatrixOperator.Create(seen.Length, mesh.Count, (row, cell) => Near(seen[row], cell));
        return new ProblemDefinition
        {
            Operator = g,
            Mesh = mesh,
            Data = g.Column((mesh.Count / 2) + 2).ToArray(),
            Sigma = Array.ConvertAll(seen, _ => 1e-3),
            Stations = isSurvey ? [.. Enumerable.Range(0, axes).Select(Places)] : null,
            ExpectsCompactBodies = isSurvey,
        };
    }

    private string? Solve()
    {
        using IDisposable silence = FindingLog.Silence();
        bool isNamed = settings.Under("Problem").Any();
        Settings own = settings.Without(InterpreterSet.Section).With(Settings.From([new("Solver:Appraise", "true")], "the check"));
        InversionPlan Plan() => new(isNamed ? own : own.With(Settings.From([new("Problem:Name", "shaw")], "the check")), catalog);

        ProblemDefinition[] problems = isNamed
            ? [Plan().Problem.Load(default)]
            : [Sample(1, false), Sample(2, false), Sample(3, false), Sample(2, true), Sample(3, true)];
        IInterpreter plugin = create();
        trials = [.. problems.Where(plugin.AppliesTo).Select(problem =>
        {
            PreparedInversion inversion = Plan().Prepare(problem);
            InversionResult result = (inversion with { Interprets = false }).Solve(inversion.Plan.Noise.Draw, null, default);
            ProblemDefinition noisy = result.Problem;
            return (inversion with { Problem = noisy, Request = inversion.Request.WithDataOf(noisy) }, result.Solution);
        })];
        return trials.Length > 0 ? null : throw new UncheckableException(
            "It applies to none of the problems that were tried. Name one with --set Problem:Key=Value, so that it can be checked.");
    }

    private string? FaultIn(PreparedInversion inversion, Solution solution)
    {
        using IDisposable silence = FindingLog.Silence();
        (InterpretationContext context, ProblemDefinition problem) = (ContextOf(inversion, solution), inversion.Problem);
        double[] Arrays() => [.. problem.Data, .. solution.Model, .. solution.WeightedResiduals, .. context.Prior.Reference];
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
            InversionPage.Render(InversionFiles.Report(new InversionResult(inversion, problem, solution, []) { Interpretation = given }));
        }

        return fault is null ? null : $"On a {problem.Mesh.Axes.Count}D mesh: {fault}";
    }
}
