using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>
/// A configuration of one inversion, checked and bound to plugins. It can be prepared once and solved for many draws of noise.
/// </summary>
internal sealed class InversionPlan
{
    private const string LeastSquares = "l2";

    public static readonly string[] TopLevelKeys =
    [
        "Recipe", "Plugins", "Problem", "Model", "Regional", "Errors", "Noise", "Estimator", "Stabilizer", "Misfit", "Solver",
        "Interpreter", "Report", DataSetSettings.Section,
    ];

    private readonly Settings settings;
    private readonly PluginCatalog catalog;
    private readonly Recipe recipe;
    private readonly AlphaOptions alphaOptions = new();
    private readonly SolverOptions solverOptions;
    private readonly ModelOptions modelOptions;
    private readonly RegionalOptions regionalOptions;
    private readonly ErrorOptions errorOptions;
    private readonly PluginEntry estimatorEntry;
    private readonly IEstimator estimator;
    private readonly PluginEntry? misfitEntry;
    private readonly IMisfit? misfit;
    private readonly Finding[] findings;

    public InversionPlan(Settings settings, PluginCatalog catalog)
    {
        using var log = new FindingLog();
        CheckTopLevel(settings);
        (this.settings, this.catalog) = (settings, catalog);
        recipe = Recipe.NamedIn(settings);
        Binder = new SectionBinder(recipe.Beneath(settings));
        Binder.Record("Recipe", recipe.Name);
        Binder.Record("Plugins", PluginSource.PlacesIn(settings));
        Problem = ProblemPlan.Bind(Binder, catalog) with { Interpreters = InterpreterSet.Bind(Binder, catalog) };
        modelOptions = Binder.Bind<ModelOptions>("Model");
        modelOptions.Check();
        regionalOptions = Binder.Bind<RegionalOptions>("Regional");
        errorOptions = Binder.Bind<ErrorOptions>("Errors");
        Noise = Binder.Bind<NoiseOptions>("Noise");
        solverOptions = Binder.Bind<SolverOptions>("Solver");

        Setting name = Binder.Settings["Estimator:Name"]!;
        estimatorEntry = catalog.Find(PluginKind.Estimator, name.Value!, name);
        estimator = (IEstimator)estimatorEntry.Create();
        Binder.Record("Estimator:Name", estimatorEntry.Name);
        Binder.Bind(alphaOptions, "Estimator");
        Binder.Bind(PluginEntry.OptionsObject(estimator), "Estimator");
        Binder.RefuseUnknown("Estimator", key => catalog.AnyHasOption(PluginKind.Estimator, key));
        (misfitEntry, misfit) = BindMisfit();
        Report = Binder.Bind<ReportOptions>("Report");
        findings = log.ToArray();
    }

    public SectionBinder Binder { get; }

    public ProblemPlan Problem { get; }

    public NoiseOptions Noise { get; }

    public ReportOptions Report { get; }

    /// <summary>The plan for the same kind of problem, with some settings changed.</summary>
    public InversionPlan With(Settings changes) =>
        new(settings.With(Settings.From([new("Problem:Name", Problem.Entry.Name)], "the first solve")).With(changes), catalog);

    /// <summary>Loads, on another thread, the stabilizer that is named or else the recipe's.</summary>
    public void PreloadStabilizers()
    {
        string[] likely = Binder.Settings["Stabilizer:Name"]?.Value is string named ? [named] : [recipe.Focusing, recipe.Smoothing];
        foreach (PluginEntry entry in catalog.OfKind(PluginKind.Stabilizer).Where(entry => likely.Contains(entry.Name)))
        {
            entry.Assembly.Preload();
        }
    }

    /// <summary>
    /// Reads what remains to be read once the problem is loaded, and settles the stabilizer, whose default depends on it.
    /// </summary>
    public PreparedInversion Prepare(ProblemDefinition problem)
    {
        using var log = new FindingLog();
        Binder.AddDefaults("Stabilizer", problem.DefaultStabilizer ?? new Dictionary<string, string>());
        StabilizerPlan stabilizer = StabilizerPlan.Bind(
            Binder, catalog, recipe.Stabilizers(problem.ExpectsCompactBodies));
        bool isFixed = alphaOptions.Alpha is not null;
        bool hasSigma = problem.Synthetic is null ? problem.Sigma is not null || problem.Covariance is not null : !Noise.HideSigma;
        if (misfit is ILikelihood && problem is { Synthetic: null } and not { Sigma: null, Covariance: null })
        {
            Finding.Raise("errors-replaced", $"The stated errors were replaced by those of the {misfitEntry!.Title}.");
        }

        hasSigma |= misfit is ILikelihood;
        ErrorSearch? search =
            misfit is ILikelihood ? null : errorOptions.For(problem, regionalOptions.IsSought, isFixed ? null : estimator.NoiseFloor);
        if (!isFixed && !hasSigma && search is null && estimator.NeedsSigma)
        {
            throw new InputException(
                $"The {estimatorEntry.Title} needs the data's standard deviations, and there are none. Give them with --sigma or in a "
                + "sigma column, or choose an estimator that does without, as the default does.");
        }

        if (problem.Synthetic is null && !hasSigma && !problem.Data.AsSpan().ContainsAnyExcept(0.0))
        {
            throw new InputException("Every datum is zero, so there is nothing to explain. Check that the right column was read.");
        }

        if (problem.Synthetic is null && (Noise.IsGiven || Noise.HideSigma))
        {
            Finding.Raise("unused-noise", "The Noise section has no effect: noise is added to synthetic data only.");
        }

        Report.Check(problem.Mesh);
        RegionalOptions regional = regionalOptions.Suiting(problem, search?.HasRegional == true);
        bool isRecipesFocusing = stabilizer.Name == recipe.Focusing;
        var request = new InversionRequest
        {
            Operator = problem.Operator,
            Nonlinear = problem.Nonlinear,
            Start = problem.StartingModel,
            Lower = problem.Lower,
            Upper = problem.Upper,
            Mesh = problem.Mesh,
            Data = problem.Data,
            CellWeights = problem.CellWeights,
            Trend = regional.For(problem),
            IsLayered = problem is { DataMesh: null, Stations: { Length: > 1 } stations } && stations.Length == problem.Mesh.Axes.Count,
            ErrorSearch = search,
            Contrast = problem.Contrast,
            AcceptsContrast = PluginEntry.OptionsOf(Problem.Plugin).Exists(option => option.Name == nameof(problem.Contrast)),
            Estimator = estimator,
            Stabilizer = stabilizer.Stabilizer,
            Misfit = misfit,
            Neighbours = problem.SamplesField ? problem.FindNeighbours() : null,
            Options = solverOptions with { Tolerance = solverOptions.Tolerance ?? (isRecipesFocusing ? recipe.FocusingTolerance : null) },
            AlphaOptions = alphaOptions,
        };
        request = modelOptions.ApplyTo(request, problem.DefaultBounds, isRecipesFocusing ? recipe.FocusingSign : SignRule.Any);

        // A survey's methods rest on the ε of its reweighting, which follows the bodies' contrast.
        bool isSurvey = problem.ExpectsCompactBodies || problem.SamplesField;
        request = request with { IsAbsolute = !isSurvey && Penalization.CanBeAbsolute(request) };
        ModelPrior prior = PriorOf(request, regional);
        InterpreterSet interpreters = Problem.Interpreters.For(problem);
        interpreters.CheckPrior(problem, prior);
        PluginEntry[] plugins =
        [
            Problem.Entry, .. stabilizer.Entries, .. new[] { isFixed ? null : estimatorEntry, misfitEntry }.OfType<PluginEntry>(),
            .. interpreters.Entries,
        ];
        catalog.NoteShadows(plugins);
        return new PreparedInversion
        {
            Plan = this,
            Problem = InputFiles.Describe(Binder.Used) is string files
                ? problem with { Facts = [.. problem.Facts, new("Files", files)] }
                : problem,
            EstimatorName = isFixed ? "fixed" : estimatorEntry.Name,
            StabilizerName = stabilizer.Name,
            Plugins = plugins,
            MisfitName = misfitEntry?.Name ?? LeastSquares,
            Request = request,
            Prior = prior,
            MayAdapt = errorOptions.Infers(isFixed ? null : estimator.NoiseFloor) && isRecipesFocusing,
            Interpreters = interpreters,
            Findings = log.After([.. findings, .. problem.Findings]),
        };
    }

    /// <summary>
    /// With none named the solver uses least squares by itself, so that a host which brings its own plugins needs no misfit.
    /// </summary>
    private (PluginEntry? Entry, IMisfit? Misfit) BindMisfit()
    {
        PluginEntry? entry = Binder.Settings["Misfit:Name"] is { Value: string name } setting
            ? catalog.Find(PluginKind.Misfit, name, setting)
            : null;
        var plugin = (IMisfit?)entry?.Create();
        Binder.Record("Misfit:Name", entry?.Name);
        Binder.Bind(plugin is null ? null : PluginEntry.OptionsObject(plugin), "Misfit");
        Binder.RefuseUnknown("Misfit", key => catalog.AnyHasOption(PluginKind.Misfit, key));
        return (entry, plugin);
    }

    private static ModelPrior PriorOf(InversionRequest request, RegionalOptions regional) => new()
    {
        Lower = request.Lower!,
        Upper = request.Upper!,
        Reference = request.Reference!,
        Expected = request.Expected,
        RegionalLevel = regional.Constant,
        FitsRegional = regional.Degree is not null,
        SeeksRegional = request.ErrorSearch?.HasRegional == true,
        IsMisfitRobust = request.IsRobust,
    };

    private static void CheckTopLevel(Settings settings)
    {
        foreach (Setting setting in settings)
        {
            string top = setting.Key.Split(':')[0];
            if (!TopLevelKeys.Contains(top, StringComparer.OrdinalIgnoreCase))
            {
                throw setting.Error($"there is no section '{top}'. {Spelling.Mend(top, TopLevelKeys)}");
            }

            if (setting.IsUnder(DataSetSettings.Section))
            {
                throw setting.Error("this command takes one data set. Give its settings outside that section.");
            }

            if (setting.Value is not null && !setting.IsAt("Plugins")
                && setting.IsAt(top) != top.Equals("Recipe", StringComparison.OrdinalIgnoreCase))
            {
                throw setting.Error(
                    setting.IsAt(top) ? $"{top} is a section. Give its keys, as in {top}:Key=Value." : "Recipe takes a single name.");
            }
        }
    }
}
