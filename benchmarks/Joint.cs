using System.Text.Json.Nodes;
using static Chi2Plugins.Benchmarks.FieldlikeSurvey;

namespace Chi2Plugins.Benchmarks;

/// <summary>Scores gravity and magnetics inverted together, beside each inverted alone.</summary>
internal static class Joint
{
    /// <summary>Adds a column that states a share of the true σ.</summary>
    private const string Stating = """
        lines, sigma = open(folder + "/survey.csv").read().split(), json.load(open(folder + "/truth.json"))["sigma"]
        rows = [f"{line},{float(sys.argv[5]) * sigma}" for line in lines[1:]]
        open(sys.argv[4], "w").write("\n".join([lines[0] + ",sigma", *rows]))
        """;

    public static void Run()
    {
        if (!CheckAvailable())
        {
            return;
        }

        FieldlikeSurvey[] tidy = All(["gravity"], FreshSeeds[..1], NoErrors), untidy = All(["gravity"], FreshSeeds[1..2], Untidy);
        Compare("One body", tidy, shift: 0);
        Compare("One body, untidy", untidy, shift: 0);
        Compare("Bodies that differ", tidy, shift: 3);
        Understate(tidy);
        Time(untidy[0]);
    }

    /// <summary>One seed gives one ground, so the magnetic body may be that of another family.</summary>
    private static void Compare(string title, FieldlikeSurvey[] gravity, int shift)
    {
        FieldlikeSurvey[] magnetic = [.. gravity.Select((_, k) => gravity[(k + shift) % gravity.Length] with { Kind = "magnetic" })];
        double[] alone = [.. InvertAll([.. gravity, .. magnetic], _ => []).Select(run => run.Error)];
        double[][] together = FieldAccuracy.Each([.. gravity.Zip(magnetic)], pair => Invert(pair.First, pair.Second).Errors);
        foreach ((int k, string kind) in Kinds.Index())
        {
            double[] before = alone[(k * gravity.Length)..][..gravity.Length], after = [.. together.Select(errors => errors[k])];
            string changes = string.Join(' ', before.Zip(after, (a, b) => $"{b - a,5:F2}"));
            Console.WriteLine($"  {title}, {kind}: {before.Average():F3} alone, {after.Average():F3} together: {changes}");
        }
    }

    private static void Understate(FieldlikeSurvey[] gravity)
    {
        (double Growth, bool IsNamed)[] runs = FieldAccuracy.Each([.. gravity.Index()], each =>
        {
            (FieldlikeSurvey magnetic, int wrong) = (each.Item with { Kind = "magnetic" }, each.Index % 2);
            double[] right = Invert(each.Item, magnetic, [1, 1]).Errors;
            (double[] errors, Measurement run) = Invert(each.Item, magnetic, wrong == 0 ? [0.1, 1] : [1, 0.1]);
            IEnumerable<string> named = JsonNode.Parse(run.Output)!["findings"]!.AsArray()
                .Where(finding => (string)finding!["code"]! == "understated-errors")
                .Select(finding => ((string)finding!["message"]!).Split(':')[0]);
            return (errors.Zip(right, (a, b) => a / b).Max(), named.SequenceEqual([Kinds[wrong]]));
        });
        Console.WriteLine($"  With one σ a tenth of the truth, an error grows at most {runs.Max(run => run.Growth):F3} times, "
            + $"and that set is named in {runs.Count(run => run.IsNamed)} of {runs.Length}");
    }

    private static void Time(FieldlikeSurvey gravity)
    {
        FieldlikeSurvey magnetic = gravity with { Kind = "magnetic" };
        double apart = gravity.Median().Seconds + magnetic.Median().Seconds;
        Measurement together = Enumerable.Range(0, 3).Select(_ => Invert(gravity, magnetic).Run).OrderBy(run => run.Seconds).ElementAt(1);
        Bench.Print("Together", together, note: $"{together.Seconds / apart:F2} times the two runs");
    }

    /// <param name="gravity">One survey.</param>
    /// <param name="magnetic">The other.</param>
    /// <param name="stated">The share of its true σ that each states, if they state one.</param>
    private static (double[] Errors, Measurement Run) Invert(FieldlikeSurvey gravity, FieldlikeSurvey magnetic, double[]? stated = null)
    {
        FieldlikeSurvey[] both = [gravity, magnetic];
        string FileOf(FieldlikeSurvey survey, int k)
        {
            string file = survey.Arguments()[1], copy = $"{gravity.Folder}/{survey.Kind}.csv";
            if (stated is not null)
            {
                survey.Python(Stating, copy, FormattableString.Invariant($"{stated[k]}"));
            }

            return stated is null ? file : copy;
        }

        string results = $"{gravity.Folder}/joint";
        Measurement run = Measurement.Of(
            Bench.Program.Value, ["invert", .. both.Select(FileOf), .. magnetic.Arguments()[2..], "--json", "--out", results]);
        return (Array.ConvertAll(both, survey => (double)survey.Score($"{results}/model.csv")["error"]!), run);
    }
}
