using System.CommandLine;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

/// <summary>A command's flags. All but --out, --json and --dry-run are shorthand for configuration keys.</summary>
internal sealed class Flags
{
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

    public Flags WithProblem() => this
        .Add("--problem", "NAME", "The kind of problem. [default: recognized from the files]", "Problem:Name")
        .Add(
            "--sigma", "X", "The standard deviation of every datum, in mGal, nT or Eö for a survey, whatever its file's unit.",
            "Problem:Sigma")
        .Add("--column", "NAME", "The title or the number of the column of data, or the variable of a NetCDF file.", "Problem:ValueColumn")
        .Add("--data-unit", "UNIT", "The unit of the data, where the file states none: mGal, uGal, gu, nT or Eo.", "Problem:DataUnit")
        .Add("--length-unit", "m|km|cm|mm|deg", "The unit of --extent, --depth and untitled places in a survey.", "Problem:LengthUnit")
        .Add("--field", "NT INCLINATION DECLINATION", "The inducing field of a magnetic survey.", "Problem:Field", "Problem:Inclination",
            "Problem:Declination")
        .Add("--azimuth", "DEGREES", "The direction in which a magnetic profile's distance grows, east of north.", "Problem:Azimuth")
        .Add("--height", "H", "The sensor's height above the ground, in metres.", "Problem:Height")
        .Add("--matrix", "FILE", "Your own forward matrix G.", "Problem:Matrix")
        .Add("--shape", "28x20", "The grid of your own matrix's unknowns, with the first axis fastest.", "Problem:Shape")
        .Add("--mesh", "FILE", "A UBC-GIF mesh. [default: chosen from the survey]", "Problem:Mesh")
        .Add("--topography", "FILE", "The ground surface.", "Problem:Topography")
        .Add("--grid", "50x5", "The numbers of cells, with no padding; in 3D, such as 40x40x15.", "Problem:Grid")
        .Add("--cell", "SIZE", "The width of the cells. [default: from the stations' spacing]", "Problem:Cell")
        .Add("--contrast", "X", "For a basin, the density of the fill less that of the bedrock, in g/cc.", "Problem:Contrast")
        .Add("--wells", "FILE", "For a basin, wells and outcrops with the depth or the elevation of the bedrock.", "Problem:Wells")
        .Add("--extent", "LEFT RIGHT", "Where the mesh begins and ends.", "Problem:Extent:0", "Problem:Extent:1")
        .Add("--extent-y", "SOUTH NORTH", "With --extent, where a 3D mesh begins and ends in northing.", "Problem:Extent:2",
            "Problem:Extent:3")
        .Add("--window", "WEST EAST SOUTH NORTH", "Use only the stations of a map that lie within these.", "Problem:Window:0",
            "Problem:Window:1", "Problem:Window:2", "Problem:Window:3")
        .Add("--depth", "D", "How deep the mesh reaches, in metres unless --length-unit is km.", "Problem:Depth");

    public Flags WithDryRun()
    {
        command.Add(dryRun);
        return this;
    }

    public Flags WithMethod() => this
        .Add("--recipe", "default|published", "A named set of settings.", "Recipe")
        .Add("--estimator", "NAME", "The rule that chooses α.", "Estimator:Name")
        .Add("--alpha", "X", "A fixed α, in place of a rule.", "Estimator:Alpha")
        .Add("--stabilizer", "NAME", "The penalty, or a sum such as ms+0.5*tv.", "Stabilizer:Name")
        .Add("--misfit", "l2|huber", "What a residual costs. huber is not swayed by bad readings.", "Misfit:Name")
        .Add("--order", "0|1|2", "The order of the smoothing derivative.", "Stabilizer:Order")
        .Add(
            "--bounds", "LOW HIGH", "The least and greatest value of a cell; -inf and inf leave a side open.", "Model:Lower", "Model:Upper")
        .Add("--fixed", "FILE", "Cells whose value is known, as from a borehole; in metres, z up.", "Model:FixedFile")
        .Add("--regional", "DEGREE", "Also fit a polynomial regional field: 0 for a constant, 1 for a slope.", "Regional:Degree")
        .Add("--section", "EASTING NORTHING", "Where the report's sections of a 3D model cross.", "Report:Easting", "Report:Northing")
        .Switch("--appraise", "Also give each body's range of depth, and each cell's resolution and standard deviation.",
            "Solver:Appraise");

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
            each => each.Keys.Zip(parsed.GetValue(each.Flag) ?? [], (key, value) => Given(key, value, each.Flag.Name))))
            .With(switches.Where(each => parsed.GetValue(each.Flag)).Select(each => Given(each.Key, "true", each.Flag.Name)));
        if (given["Estimator:Name"] is not null && given["Estimator:Alpha"] is not null)
        {
            throw new InputException("--estimator and --alpha exclude each other: either a rule chooses α or you do. Keep one.");
        }

        IEnumerable<Setting> assigned = (parsed.GetValue(set) ?? []).Select(text => text.Split('=', 2) is [string key, string value]
            ? Given(key.Trim(), value, set.Name)
            : throw new InputException($"--set {text}: a value is missing. Write --set Section:Key=Value."));
        Settings environment = Settings.FromEnvironment();
        Settings settings = beneath.With(command.Name == "serve" ? environment : environment.Without("Service")).With(given).With(assigned);
        string[] places = [.. PluginSource.PlacesIn(settings), .. parsed.GetValue(plugins) ?? []];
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
}
