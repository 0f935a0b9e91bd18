using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The problem plugin that a configuration names or implies, with its options bound.</summary>
internal sealed record ProblemPlan(PluginEntry Entry, IProblem Plugin)
{
    private const string Section = "Problem";

    /// <summary>Those that are installed. Some of them apply to what is loaded.</summary>
    public InterpreterSet Interpreters { get; init; } = InterpreterSet.None;

    /// <summary>The name of the data file, or else of the problem.</summary>
    public string Title =>
        PluginEntry.OptionsOf(Plugin).Find(option => option.Name == "Data")?.Value is FileInfo data ? data.Name : Entry.Name;

    public static ProblemPlan Bind(SectionBinder binder, PluginCatalog catalog)
    {
        PluginEntry entry = binder.Settings["Problem:Name"] is { Value: string name } setting
            ? catalog.Find(PluginKind.Problem, name, setting)
            : Recognize(binder.Settings, catalog);
        var plugin = (IProblem)entry.Create();
        binder.Record("Problem:Name", entry.Name);
        binder.Bind(PluginEntry.OptionsObject(plugin), Section);
        binder.RefuseUnknown(Section, key => catalog.AnyHasOption(PluginKind.Problem, key));
        return new ProblemPlan(entry, plugin);
    }

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        using var log = new FindingLog();
        ProblemDefinition problem = Plugin.Load(cancellation);
        foreach (string warning in problem.JoinedWith.Prepend(problem).SelectMany(set => set.Warnings))
        {
            Finding.Raise("problem-warning", warning);
        }

        Check(problem, Entry);
        ProblemDefinition Examined(ProblemDefinition set)
        {
            set = set with { DataMesh = DataMeshes.Of(set) };
            Interpreters.For(set).CheckProblem(set);
            return set;
        }

        problem = Examined(problem) with { JoinedWith = [.. problem.JoinedWith.Select(Examined)] };
        Finding[] findings = log.ToArray();
        return problem with { Findings = findings, Warnings = FindingLog.Messages(findings) };
    }

    /// <summary>Checks what the solver takes for granted.</summary>
    public static void Check(ProblemDefinition problem, PluginEntry entry)
    {
        void Require(bool holds, string what)
        {
            if (!holds)
            {
                throw new InputException(
                    $"The {entry.Title} did not give {what}. Check its input for extreme values, or report this to its author.");
            }
        }

        (int m, int n) = (problem.Operator.Rows, problem.Operator.Columns);
        Require(m > 0 && n > 0 && problem.Mesh.Count == n, "a mesh with one cell for each column of the operator");
        Require(Holds(problem.Data, m, double.IsFinite), "one finite datum for each row of the operator");
        Require(Holds(problem.Sigma, m, IsPositive), "one positive σ for each datum");
        Require(problem.Covariance is not { } c || (c.GetLength(0), c.GetLength(1)) == (m, m), "an m × m covariance");
        Require(Holds(problem.CellWeights, n, IsPositive), "one positive weight for each cell");
        Require(Holds(problem.Truth, n, double.IsFinite), "one finite true value for each cell");
        Require(problem.Stations?.All(axis => axis.Length == m) != false, "one station for each datum");
        Require(Holds(problem.StartingModel, n, double.IsFinite), "one finite starting value for each cell");
        Require(
            Holds(problem.Lower, n, bound => bound < double.PositiveInfinity)
                && Holds(problem.Upper, n, bound => bound > double.NegativeInfinity)
                && (problem.Lower ?? []).Zip(problem.Upper ?? []).All(pair => pair.First <= pair.Second),
            "for each cell, a lower bound that is no greater than its upper one");
        Require(m % Math.Max(1, problem.Components.Count) == 0, "as many data for each component");
        Require(
            problem.DataMesh is not Mesh own || (own.Count == m && own.Axes.Count < 3)
                || (own.Count * problem.Components.Count == m && own.Axes.Count == 1),
            "a data mesh of one or two axes, with a cell for each datum");
        Require(problem.DefaultBounds is not var (lower, upper) || lower < upper, "a default lower bound under its default upper one");
        Require(double.IsFinite(problem.Level ?? 0), "a finite level");
        Require(IsPositive(Math.Abs(problem.Contrast ?? 1)), "a finite contrast other than 0");
        Require(problem.ErrorTerms.All(term => term.DataCount == m), "terms of the errors with a value for each datum");
        Require(problem.ErrorTerms.Count(term => term.Places is not null) <= 1, "at most one correlated term of the errors");
        Require(
            problem.ErrorTerms.DistinctBy(term => term.Name).Count(IsWellNamed) == problem.ErrorTerms.Count,
            "each term of the errors a name of its own, of letters, digits and '-'");
        Require((problem.DataNames?.Count ?? m) == m, "one name for each datum");
        string[] names = [.. problem.JoinedWith.Prepend(problem).Select(set => set.Name).OfType<string>()];
        Require(
            names.Distinct(StringComparer.OrdinalIgnoreCase).Count(DataSetSettings.IsName) == names.Length,
            "each data set a name of its own, of letters, digits, '-' and '_'");
        foreach (ProblemDefinition set in problem.JoinedWith)
        {
            Require(set.Mesh.HasCellsOf(problem.Mesh), "further data sets on its own mesh");
            Require(set.JoinedWith.Count == 0, "all further data sets in the first one's JoinedWith");
            Check(set, entry);
        }

        long needed = (long)n * MemoryBudget.SolverBytesPerCell, allowed = MemoryBudget.Bytes;
        if (needed > allowed)
        {
            throw new InputException($"{n} cells need about {needed >> 20} MiB of memory, and there are {allowed >> 20}. Use fewer cells.");
        }
    }

    /// <summary>A term's name heads a column of predicted.csv, unless it is part of the regional field.</summary>
    private static bool IsWellNamed(ErrorTerm term) => term.Name is [char first, ..] and not Weights.White && char.IsAsciiLetter(first)
        && term.Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
        && (term.IsRegional || !Tables.DataTitles.Contains(term.Name));

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    private static bool Holds(double[]? values, int count, Predicate<double> test) =>
        values is null || (values.Length == count && Array.TrueForAll(values, test));

    private static PluginEntry Recognize(Settings settings, PluginCatalog catalog)
    {
        // The problem that is picked reads its files again, and raises their findings then.
        using IDisposable silence = FindingLog.Silence();
        List<(PluginEntry Entry, Recognition Fit)> fits = [];
        InputException? refusal = null;
        foreach (PluginEntry entry in catalog.OfKind(PluginKind.Problem).Where(entry => entry.IsRecognizable))
        {
            try
            {
                object plugin = entry.Create();
                new SectionBinder(settings).Bind(PluginEntry.OptionsObject(plugin), Section);
                fits.Add((entry, ((IRecognizableProblem)plugin).Recognize()));
            }
            catch (InputException error)
            {
                refusal ??= error;
            }
        }

        Recognition best = fits.Select(fit => fit.Fit).DefaultIfEmpty().Max();
        PluginEntry[] suited = [.. best == Recognition.No
            ? catalog.OfKind(PluginKind.Problem)
            : fits.Where(fit => fit.Fit == best).Select(fit => fit.Entry)];
        return best != Recognition.No && suited.Length == 1
            ? suited[0]
            : throw refusal ?? new InputException(
                "The kind of problem is not clear from the input. Give a data file (Problem:Data), or name the problem with --problem "
                + $"(Problem:Name): {string.Join(", ", suited.Select(entry => entry.Name))}.");
    }
}
