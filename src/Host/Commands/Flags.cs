using System.CommandLine;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

/// <summary>A command's flags. All but --out, --json and --dry-run are shorthand for configuration keys.</summary>
internal sealed class Flags
{
    private const string RegionalDegree = "Regional:Degree";

    private readonly List<(Option<string[]> Flag, string[] Keys)> shorthands = [];
    private readonly List<(Option<bool> Flag, string Key)> switches = [];
    private readonly Command command;
    private readonly Option<string[]> set =
        new("--set") { Description = "Sets any configuration key. May be repeated.", HelpName = "Section:Key=Value" };
    private readonly Option<string[]> plugins =
        new("--plugins") { Description = "A further plugin DLL or folder. May be repeated.", HelpName = "DIR" };
    private readonly Option<string> output =
        new("--out") { Description = "The folder for results. [default: a new one in chi2-results]", HelpName = "DIR" };
    private readonly Option<bool> json = new("--json") { Description = "Prints the result, or the service's log, as JSON." };

    private readonly Option<bool> dryRun =
        new("--dry-run") { Description = "Prints what was read and what the run would take, and stops." };

    public Flags(Command command, bool writesResults = true)
    {
        this.command = command;
        Array.ForEach<System.CommandLine.Option>(writesResults ? [output, json, set, plugins] : [json, set, plugins], command.Add);
    }

    /// <summary>The kinds of plugin whose flags the command takes.</summary>
    public List<PluginKind> Kinds { get; } = [];

    /// <summary>Every flag that the host has for an inversion.</summary>
    public static string[] HostNames() =>
        ["--help", .. new Flags(new Command("invert")).WithProblem().WithMethod().WithDryRun().command.Options.Select(flag => flag.Name)];

    public Flags WithProblem()
    {
        Kinds.Add(PluginKind.Problem);
        return Add("--problem", "NAME", "The kind of problem. [default: recognized from the files]", "Problem:Name")
            .Add("--sigma", "X", "The standard deviation of every datum, in the unit that the results have.", "Problem:Sigma")
            .Add("--column", "NAME", "The title or the number of the column of data, or the name of a variable.", "Problem:ValueColumn");
    }

    public Flags WithDryRun()
    {
        command.Add(dryRun);
        return this;
    }

    public Flags WithMethod()
    {
        Kinds.AddRange(PluginKind.Stabilizer, PluginKind.Estimator, PluginKind.Misfit);
        Kinds.AddRange(PluginKind.Solver, PluginKind.Stage, PluginKind.Interpreter);
        return Add("--bounds", "LOW HIGH", "The least and greatest value of a cell; -inf and inf leave a side open.", "Model:Lower",
                "Model:Upper")
            .Add("--recipe", "default|published", "A named set of settings.", "Recipe")
            .Add("--estimator", "NAME", "The rule that chooses α.", "Estimator:Name")
            .Add("--alpha", "X", "A fixed α, in place of a rule.", "Estimator:Alpha")
            .Add("--stabilizer", "NAME", "The penalty, or a sum such as ms+0.5*tv.", "Stabilizer:Name")
            .Add("--order", "0|1|2", "The order of the smoothing derivative.", "Stabilizer:Order")
            .Add("--misfit", "NAME", "What a residual costs: l2, huber for bad readings, or poisson for counts.", "Misfit:Name")
            .Add("--solver", "NAME", "How each step is regularized. [default: by the penalty itself]", "Solver:Name")
            .Add("--pipeline", "A,B|none", "The stages, outermost first. [default: those that the problem offers]", PipelinePlan.Key)
            .Add("--fixed", "FILE", "Cells whose value is known.", "Model:FixedFile")
            .Add("--regional", "auto|none|DEGREE", "The background: found with the model, none, or a polynomial.", RegionalDegree)
            .Add("--section", "X Y", "Where the report's sections of a 3D model cross.", "Report:Easting", "Report:Northing")
            .Switch("--appraise", "Also say how sure the model is: each cell's resolution and standard deviation, and any ranges.",
                "Solver:Appraise");
    }

    public bool Has(string name) => command.Options.Any(flag => flag.Name == name);

    /// <summary>Adds a plugin's flag, which <see cref="PluginFlags"/> lists in the help under its family.</summary>
    public void Add(PluginFlag flag)
    {
        _ = flag.Values.Length == 0 ? Switch(flag.Name, flag.Help, flag.Keys[0]) : Add(flag.Name, flag.Values, flag.Help, flag.Keys);
        command.Options[^1].Hidden = true;
    }

    public Flags Add(string name, string valueName, string description, params string[] keys)
    {
        var flag = new Option<string[]>(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = new ArgumentArity(keys.Length, keys.Length),
            AllowMultipleArgumentsPerToken = keys.Length > 1,
            CustomParser = given => [.. given.Tokens.Select(token => token.Value)],
        };
        shorthands.Add((flag, keys));
        command.Add(flag);
        return this;
    }

    public Flags Switch(string name, string description, string key)
    {
        var flag = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        switches.Add((flag, key));
        command.Add(flag);
        return this;
    }

    /// <summary>Lays the environment and then the command line over some settings.</summary>
    public Settings Read(ParseResult parsed, Settings beneath)
    {
        static Setting Given(string key, string value, string flag) => new(key, value, flag, Environment.CurrentDirectory);
        var given = new Settings(shorthands.SelectMany(
            each => each.Keys.Zip(TextsOf(each.Flag, parsed), (key, value) => Given(key, value, each.Flag.Name))))
            .With(switches.Where(each => parsed.GetValue(each.Flag)).Select(each => Given(each.Key, "true", each.Flag.Name)));
        if (given[RegionalDegree] is { Value: [char first, ..] } word && char.IsLetter(first))
        {
            given = given.With([word with { Key = "Regional:Field" }, word with { Value = null }]);
        }

        if (given["Estimator:Name"] is not null && given["Estimator:Alpha"] is not null)
        {
            throw new InputException("--estimator and --alpha exclude each other: either a rule chooses α or you do. Keep one.");
        }

        IEnumerable<Setting> assigned = TextsOf(set, parsed).Select(text => text.Split('=', 2) is [string key, string value]
            ? Given(key.Trim(), value, set.Name)
            : throw new InputException($"--set {text}: a value is missing. Write --set Section:Key=Value."));
        Settings environment = Settings.FromEnvironment();
        Settings settings = beneath.With(command.Name == "serve" ? environment : environment.Without("Service")).With(given).With(assigned);
        string[] places = [.. PluginSource.PlacesIn(settings), .. TextsOf(plugins, parsed)];
        return settings.With(places.Select((place, i) => Given(FormattableString.Invariant($"Plugins:{i}"), place, plugins.Name)));
    }

    public bool WantsDryRun(ParseResult parsed) => parsed.GetValue(dryRun);

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    /// <summary>The folder for results, checked to be writable. By default it is a new one, so that no earlier result is lost.</summary>
    public string OutputFolder(ParseResult parsed, string input)
    {
        string stem = Path.Combine("chi2-results", Path.GetFileNameWithoutExtension(input)), folder = stem;
        for (int copy = 2; Path.Exists(Path.Combine(folder, "result.json")); copy++)
        {
            folder = FormattableString.Invariant($"{stem}-{copy}");
        }

        folder = parsed.GetValue(output) ?? folder;
        Engine.OutputFolder.CheckWritable(folder.Length > 0 ? folder : throw new InputException("--out is empty. Give a folder."));
        return folder;
    }

    /// <summary>A flag's values as typed, which can be had even while the rest of the command line is not understood.</summary>
    private static IEnumerable<string> TextsOf(Option<string[]> flag, ParseResult parsed) =>
        parsed.GetResult(flag)?.Tokens.Select(token => token.Value) ?? [];
}
