using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The configuration of one data set, checked and bound to plugins. It can be prepared once for many draws of noise.</summary>
internal sealed class InversionPlan
{
    public static readonly string[] TopLevelKeys =
    [
        "Recipe", "Plugins", "Problem", "Model", "Regional", "Errors", "Noise", PipelinePlan.Key, PipelinePlan.Section, "Estimator",
        "Stabilizer", "Misfit", "Solver", "Interpreter", "Report", DataSetSettings.Section,
    ];

    private readonly Settings settings;
    private readonly ProblemDefinition? given;
    private readonly Recipe recipe;
    private readonly ModelOptions modelOptions;
    private readonly RegionalOptions regionalOptions;
    private readonly ErrorOptions errorOptions;
    private readonly Finding[] findings;

    /// <param name="settings">The configuration.</param>
    /// <param name="catalog">The plugins.</param>
    /// <param name="given">The problem, if the calling program has it in memory.</param>
    public InversionPlan(Settings settings, PluginCatalog catalog, ProblemDefinition? given = null)
    {
        using var log = new FindingLog();
        CheckTopLevel(settings);
        this.settings = settings;
        Catalog = catalog;
        this.given = given;
        recipe = Recipe.NamedIn(settings);
        Binder = new SectionBinder(recipe.Beneath(settings));
        Binder.Record("Recipe", recipe.Name);
        Binder.Record("Plugins", PluginSource.PlacesIn(settings));
        ProblemPlan problem = given is null ? ProblemPlan.Bind(Binder, catalog) : ProblemPlan.Of(given, Binder);
        Problem = problem with { Interpreters = InterpreterSet.Bind(Binder, catalog) };
        modelOptions = Binder.Bind<ModelOptions>("Model");
        modelOptions.Check();
        regionalOptions = Binder.Bind<RegionalOptions>("Regional");
        errorOptions = Binder.Bind<ErrorOptions>("Errors");
        Noise = Binder.Bind<NoiseOptions>("Noise");
        Methods = new MethodPlan(Binder, catalog);
        Report = Binder.Bind<ReportOptions>("Report");
        findings = log.ToArray();
    }

    public PluginCatalog Catalog { get; }

    public SectionBinder Binder { get; }

    public ProblemPlan Problem { get; }

    public MethodPlan Methods { get; }

    public NoiseOptions Noise { get; }

    public ReportOptions Report { get; }

    /// <summary>The plan for the same kind of problem, with some settings changed.</summary>
    public InversionPlan With(Settings changes)
    {
        Settings same = Settings.From([new("Problem:Name", Problem.Entry?.Name)], "the first solve");
        return new(settings.With(same.Where(setting => setting.Value is not null)).With(changes), Catalog, given);
    }

    /// <summary>Loads, on another thread, the stabilizer that is named or else the recipe's.</summary>
    public void PreloadStabilizers()
    {
        string?[] likely = Binder.Settings["Stabilizer:Name"]?.Value is string named
            ? [named]
            : [recipe.Learning, recipe.Focusing, recipe.Smoothing];
        foreach (PluginEntry entry in Catalog.OfKind(PluginKind.Stabilizer).Where(entry => likely.Contains(entry.Name)))
        {
            entry.Assembly.Preload();
        }
    }

    /// <summary>The names of the stages that a problem has unless the user gives others.</summary>
    public IReadOnlyList<string> OfferedStages(ProblemDefinition problem) =>
        problem.Pipeline ?? Recipe.Stages(problem.ErrorTerms.Count > 0, problem.ExpectsCompactBodies || modelOptions.Sign == SignRule.Auto);

    /// <summary>
    /// Reads what remains to be read once the problem is loaded, and settles the stabilizer, whose default depends on it.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="findsErrors">Whether a stage will find the sizes of the terms of its errors.</param>
    /// <param name="getsErrors">Whether it will have errors in any case, as from the other data sets of its model.</param>
    public PreparedSet Prepare(ProblemDefinition problem, bool findsErrors, bool getsErrors = false)
    {
        using var log = new FindingLog();
        Binder.AddDefaults("Stabilizer", problem.DefaultStabilizer ?? new Dictionary<string, string>());
        StabilizerPlan stabilizer = StabilizerPlan.Bind(Binder, Catalog, recipe.Stabilizers(problem.ExpectsCompactBodies, Learns(problem)));
        ErrorTerm[] terms = errorOptions.TermsToSeek(problem, Methods.Method, regionalOptions.IsSought, findsErrors);
        CheckErrors(problem, willBeFound: getsErrors || terms.Length > 0);
        Report.Check(problem.Mesh);
        if (InputFiles.Describe(Binder.Used) is string files)
        {
            problem = problem with { Facts = [.. problem.Facts, new("Files", files)] };
        }

        RegionalOptions regional = regionalOptions.Suiting(problem, hasTerms: terms.Any(term => term.IsRegional));
        Problem posed = Pose(problem, stabilizer.Stabilizer, terms, regional);
        ModelPrior prior = PriorOf(posed, regional);
        InterpreterSet interpreters = Problem.Interpreters.For(problem);
        interpreters.CheckPrior(problem, prior);
        PluginEntry?[] chosen = [Problem.Entry, .. stabilizer.Entries, .. Methods.Entries, .. interpreters.Entries];
        PluginEntry[] plugins = Catalog.WithReadersAndImports([.. chosen.OfType<PluginEntry>()], Binder.Used);
        Catalog.NoteShadows(plugins);
        return new PreparedSet
        {
            Plan = this,
            Definition = problem,
            Problem = posed,
            Prior = prior,
            StabilizerName = stabilizer.Name,
            Plugins = plugins,
            Interpreters = interpreters,
            Findings = log.After([.. findings, .. problem.Findings]),
        };
    }

    private static ModelPrior PriorOf(Problem posed, RegionalOptions regional) => new()
    {
        Lower = posed.Prior.Lower!,
        Upper = posed.Prior.Upper!,
        Reference = posed.Prior.Reference!,
        Expected = posed.Prior.Expected,
        RegionalLevel = regional.Constant,
        FitsRegional = regional.Degree is not null,
        SeeksRegional = posed.Errors.Terms.Any(term => term.IsRegional),
        IsMisfitRobust = posed.Method.IsRobust,
        SeeksErrors = posed.Errors.Terms.Count > 0,
    };

    private static void CheckTopLevel(Settings settings)
    {
        foreach (Setting setting in settings)
        {
            string top = setting.Key.Split(':')[0];
            bool IsTop(string key) => top.Equals(key, StringComparison.OrdinalIgnoreCase);
            if (!TopLevelKeys.Any(IsTop))
            {
                throw setting.Error($"there is no section '{top}'. {Spelling.Mend(top, TopLevelKeys)}");
            }

            if (setting.IsUnder(DataSetSettings.Section))
            {
                throw setting.Error("this command takes one data set. Give its settings outside that section.");
            }

            bool isList = IsTop("Plugins") || IsTop(PipelinePlan.Key);
            if (setting.Value is not null && !isList && setting.IsAt(top) != IsTop("Recipe"))
            {
                throw setting.Error(
                    setting.IsAt(top) ? $"{top} is a section. Give its keys, as in {top}:Key=Value." : "Recipe takes a single name.");
            }
        }
    }

    /// <summary>Whether the problem offers the stage that learns a prior, and the user has not left it out.</summary>
    private bool Learns(ProblemDefinition problem)
    {
        static bool IsLearning(string? stage) => Recipe.LearningStage.Equals(stage, StringComparison.OrdinalIgnoreCase);
        List<Setting> named = settings.List(PipelinePlan.Key);
        return OfferedStages(problem).Any(IsLearning) && (named is [] || named.Exists(stage => IsLearning(stage.Value)));
    }

    private Problem Pose(ProblemDefinition problem, IStabilizer stabilizer, ErrorTerm[] terms, RegionalOptions regional)
    {
        var posed = new Problem
        {
            Mesh = problem.Mesh,
            Forward = new ForwardModel(problem.Operator) { Nonlinear = problem.Nonlinear, Start = problem.StartingModel },
            Data = new Observations(problem.Data)
            {
                Stations = problem.DataMesh is null ? problem.Stations : null,
                Trend = regional.For(problem, [.. terms.SelectMany(term => term.Levels)]),
                Neighbours = problem.SamplesField ? problem.FindNeighbours() : null,
            },
            Errors = new DataErrors { Sigma = problem.Sigma, Covariance = problem.Covariance, Terms = terms },
            Prior = modelOptions.PriorFor(problem, stabilizer),
            Method = Methods.Method,
            Labels = new Labels { Model = problem.ModelQuantity, Facts = problem.Facts },
        };

        // A survey's methods rest on the ε of its reweighting, which follows the bodies' contrast.
        bool isSurvey = problem.ExpectsCompactBodies || problem.SamplesField;
        return posed with { Prior = posed.Prior with { IsAbsolute = !isSurvey && Penalization.CanBeAbsolute(posed) } };
    }

    private void CheckErrors(ProblemDefinition problem, bool willBeFound)
    {
        Method method = Methods.Method;
        bool isField = problem.Synthetic is null;
        bool isStated = isField ? problem.Sigma is not null || problem.Covariance is not null : !Noise.HideSigma;
        bool hasSigma = isStated || method.Misfit is ILikelihood;
        if (isField && isStated && method.Misfit is ILikelihood)
        {
            Finding.Raise("errors-replaced", $"The stated errors were replaced by those of the {Methods.Misfit!.Title}.");
        }

        if (!hasSigma && !willBeFound && method is { ChoosesAlpha: true, Estimator.NeedsSigma: true })
        {
            throw new InputException(
                $"The {Methods.Estimator!.Title} needs the data's standard deviations, and there are none. Give them with --sigma or in a "
                + "sigma column, or choose an estimator that does without, as the default does.");
        }

        if (isField && !hasSigma && !problem.Data.AsSpan().ContainsAnyExcept(0.0))
        {
            throw new InputException("Every datum is zero, so there is nothing to explain. Check that the right column was read.");
        }

        if (isField && (Noise.IsGiven || Noise.HideSigma))
        {
            Finding.Raise("unused-noise", "The Noise section has no effect: noise is added to synthetic data only.");
        }
    }
}
