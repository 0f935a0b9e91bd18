using System.Globalization;

namespace Chi2Plugins.Benchmarks;

/// <summary>The surveys of ../shared/fieldlike.py, which had no part in choosing the defaults, scored by that script.</summary>
internal static class Fieldlike
{
    private static readonly string[] Families = ["stock", "dike", "pipe", "sill", "batholith", "halo", "pair"];
    private static readonly string[] Kinds = ["gravity", "magnetic"];
    private static readonly int[] Seeds = [11, 12, 13];

    private const string Scoring = "import sys, numpy; sys.dont_write_bytecode = True; sys.path.insert(0, sys.argv[1]); import fieldlike; "
        + "print(fieldlike.score(sys.argv[2], numpy.genfromtxt(sys.argv[3], delimiter=',', names=True))[0])";

    public static bool IsAvailable => Bench.Shared("fieldlike.py") is not null && Bench.Python.Value is not null;

    public static void Accuracy()
    {
        if (!IsAvailable)
        {
            Console.WriteLine("  This suite needs ../shared and NumPy.");
            return;
        }

        foreach (bool isBounded in (bool[])[false, true])
        {
            List<double> all = [];
            foreach (string kind in Kinds)
            {
                double[][] errors = [.. Families.Select(family => Array.ConvertAll(Seeds, seed => Error(family, kind, seed, isBounded)))];
                Console.WriteLine(
                    $"  {kind}: " + string.Join(", ", Families.Zip(errors, (family, each) => $"{family} {each.Average():F2}")));
                all.AddRange(errors.SelectMany(each => each));
            }

            Console.WriteLine($"  {(isBounded ? "Right" : "No")} bounds: mean {all.Average():F3}, worst {all.Max():F2}");
        }
    }

    /// <summary>The arguments of <c>chi2</c> that invert a survey, which is made if need be.</summary>
    public static string[] Arguments(string family, string kind, int seed, int stations = 900)
    {
        string folder = Folder(family, kind, seed, stations);
        if (!File.Exists($"{folder}/truth.json"))
        {
            Measurement.Of(Bench.Python.Value!, Bench.Shared("fieldlike.py")!, folder, family, kind, $"{seed}", $"{stations}");
        }

        string[] field = ["--set", "Problem:Field=52000", "--set", "Problem:Inclination=-55", "--set", "Problem:Declination=12"];
        return ["invert", $"{folder}/survey.csv", "--topography", $"{folder}/topography.csv", .. kind == "magnetic" ? field : []];
    }

    /// <summary>The error of the model that was written last.</summary>
    public static double Score(string family, string kind, int seed, int stations = 900) => double.Parse(
        Measurement.Of(
            Bench.Python.Value!, "-c", Scoring, Bench.Shared("")!, Folder(family, kind, seed, stations), Bench.Scratch("out/model.csv"))
                .Output,
        CultureInfo.InvariantCulture);

    private static string Folder(string family, string kind, int seed, int stations) =>
        Bench.Scratch($"fieldlike/{family}-{kind}-{seed}-{stations}");

    private static double Error(string family, string kind, int seed, bool isBounded)
    {
        Bench.Chi2([.. Arguments(family, kind, seed),
            .. isBounded ? ["--bounds", "0", kind == "gravity" ? "0.4" : "0.05"] : Array.Empty<string>()]);
        return Score(family, kind, seed);
    }
}
