using System.Text.Json.Nodes;

namespace Chi2Plugins.Benchmarks;

/// <summary>
/// A survey of ../shared/fieldlike.py or geology.py, whichever has its family, or with some troubles one of untidy.py. The same script
/// scores it.
/// </summary>
internal sealed record FieldlikeSurvey(string Family, string Kind, int Seed, int Stations = 900, string Troubles = "")
{
    /// <summary>Troubles. untidy.py knows none by the last name, so that survey only lacks its σ.</summary>
    public const string Untidy = "regional cover lines", Remanent = "remanence", NoErrors = "none";

    /// <summary>In place of troubles, the other surveys of provinces.py.</summary>
    public const string Wide = "wide", Profile = "profile";

    private static readonly string[] Families = ["stock", "dike", "pipe", "sill", "batholith", "halo", "pair"];

    private const string Preamble = """
        import json, os, sys, numpy, scipy.ndimage
        sys.dont_write_bytecode = True
        sys.path[:0] = sys.argv[1].split(os.pathsep)
        import fieldlike, geology, provinces, untidy
        folder, troubles = sys.argv[2], sys.argv[3].split()

        """;

    private const string Writing = """
        maker = geology if sys.argv[4] in geology.FAMILIES else fieldlike
        given = folder, maker.FAMILIES[sys.argv[4]], sys.argv[5], int(sys.argv[6])
        if maker is geology and troubles:
            getattr(provinces, "write_" + troubles[0])(*given)
        else:
            untidy.write(*given, troubles, int(sys.argv[7])) if troubles else maker.write(*given, int(sys.argv[7]))
        """;

    /// <summary>
    /// The error, the facts of truth.json, the centre and top of each true body's core, and the share of cells whose range of 90% holds the
    /// truth: of all under geology, and otherwise of those in and around bodies.
    /// </summary>
    private const string Scoring = """
        file, truth = sys.argv[4], dict(numpy.load(folder + "/truth.npz"))
        cells = dict(zip(open(file).readline().strip().split(","), numpy.loadtxt(file, delimiter=",", skiprows=1).T))
        cells["value"] = cells.get("value", cells.get({"gravity": "density", "magnetic": "susceptibility"}[sys.argv[5]]))
        fills, model, axes = sys.argv[6] in geology.FAMILIES, truth["model"], [truth[axis] for axis in "xyz"]
        labels, count = scipy.ndimage.label(model >= model.max() / 2)
        cores = [[axis[index] for axis, index in zip(axes, numpy.nonzero(labels == k + 1))] for k in range(0 if fills else count)]
        print(json.dumps({
            "error": provinces.score(folder, cells) if fills else untidy.score(folder, cells) if troubles
            else fieldlike.score(folder, cells)[0],
            "held": provinces.held(truth, cells, fills) if "sd" in cells and "y" in cells else None,
            **json.load(open(folder + "/truth.json")),
            "bodies": [dict(x=x.mean(), y=y.mean(), z=z.mean(), top=z.max() + fieldlike.STEP / 2) for x, y, z in cores]}))
        """;

    public static string[] Kinds { get; } = ["gravity", "magnetic"];

    /// <summary>These had no part in choosing the defaults.</summary>
    public static int[] FreshSeeds { get; } = [41, 42, 43];

    public string Folder => Bench.Scratch($"fieldlike/{Family}-{Kind}-{Seed}-{Stations}{Troubles.Replace(" ", "")}");

    /// <summary>Whether the scripts can be run. If not, that is said.</summary>
    public static bool CheckAvailable()
    {
        bool isAvailable = Bench.Shared("untidy.py") is not null && Bench.Python.Value is not null;
        Console.Write(isAvailable ? "" : "  This suite needs ../shared and SciPy.\n");
        return isAvailable;
    }

    public static FieldlikeSurvey[] All(string[] kinds, int[] seeds, string troubles = "") =>
        [.. from kind in kinds from family in Families from seed in seeds select new FieldlikeSurvey(family, kind, seed, 900, troubles)];

    /// <summary>Inverts some surveys two at a time, and gives each one's result.json and its score.</summary>
    public static FieldlikeRun[] InvertAll(FieldlikeSurvey[] surveys, Func<FieldlikeSurvey, string[]> flags) => FieldAccuracy.Each(
        surveys, survey => new FieldlikeRun(survey, JsonNode.Parse(survey.Invert(flags(survey)).Output)!, survey.Score()));

    /// <summary>The arguments of <c>chi2</c> that invert it. It is made if need be.</summary>
    public string[] Arguments()
    {
        if (!File.Exists($"{Folder}/truth.json"))
        {
            Python(Writing, Family, Kind, $"{Seed}", $"{Stations}");
        }

        string[] field = ["--field", "52000", "-55", "12", .. Troubles == Profile ? ["--azimuth", "90"] : Array.Empty<string>()];
        return ["invert", $"{Folder}/survey.csv", "--topography", $"{Folder}/topography.csv", .. Kind == "magnetic" ? field : []];
    }

    /// <summary>The middle one of three runs, if they are quick.</summary>
    public Measurement Median(params string[] flags)
    {
        int count = Stations < 1000 ? 3 : 1;
        return Enumerable.Range(0, count).Select(_ => Invert(flags)).OrderBy(run => run.Seconds).ElementAt(count / 2);
    }

    public Measurement Invert(params string[] flags) =>
        Measurement.Of(Bench.Program.Value, [.. Arguments(), .. flags, "--json", "--out", $"{Folder}/out"]);

    /// <summary>That of the model which was written last, or of some other table of one.</summary>
    public JsonNode Score(string? model = null) => JsonNode.Parse(Python(Scoring, model ?? $"{Folder}/out/model.csv", Kind, Family))!;

    /// <summary>Runs a script that has the modules, and this survey's folder.</summary>
    public string Python(string script, params string[] more)
    {
        string paths = string.Join(Path.PathSeparator, Bench.Shared(""), Bench.InCheckout("benchmarks"));
        return Measurement.Of(Bench.Python.Value!, ["-c", Preamble + script, paths, Folder, Troubles, .. more]).Output;
    }
}

internal sealed record FieldlikeRun(FieldlikeSurvey Survey, JsonNode Result, JsonNode Score)
{
    public double Error => (double)Score["error"]!;

    public IEnumerable<string> Codes => Result["findings"]!.AsArray().Select(finding => (string)finding!["code"]!);
}
