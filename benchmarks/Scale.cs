using System.Text.Json.Nodes;

namespace Chi2Plugins.Benchmarks;

/// <summary>
/// Whole-process times of surveys like field work at several sizes: beside the baseline and a dry run, and untidy beside tidy.
/// </summary>
internal static class Scale
{
    private static readonly string[] LargestMesh = ["--grid", "160x160x40", "--depth", "700"];

    public static void Run()
    {
        if (!FieldlikeSurvey.CheckAvailable())
        {
            return;
        }

        Measurement baseline = Bench.Baseline("blocks3d")!;
        Console.WriteLine($"  The baseline takes {baseline}.");
        Invert("gravity", 900);
        Invert("magnetic", 900);
        Invert("magnetic", 9000);
        Invert("magnetic", 4000, "--grid", "64x64x25", "--depth", "700");
        Invert("magnetic", 40_000, LargestMesh);

        void Invert(string kind, int stations, params string[] mesh)
        {
            var survey = new FieldlikeSurvey("stock", kind, Seed: 1, stations);
            Measurement tidy = survey.Median(mesh);
            JsonNode result = JsonNode.Parse(tidy.Output)!;
            Bench.Print($"{kind}, {stations:N0} × {(int)result["cells"]!:N0}", tidy,
                note: $"{tidy.Seconds / baseline.Seconds:F2} of the baseline, χ²/m {(double)result["misfitPerDatum"]!:F2}, "
                + $"error {(double)survey.Score()["error"]!:F2}; {Bench.Expected([.. survey.Arguments(), .. mesh])}");
            if (stations is 900 or 40_000)
            {
                survey = survey with { Troubles = FieldlikeSurvey.Untidy };
                Measurement untidy = survey.Median(mesh);
                Bench.Print("  untidy", untidy, note: $"{untidy.Seconds / baseline.Seconds:F2} of the baseline, {untidy.Over(tidy)}, "
                    + $"error {(double)survey.Score()["error"]!:F2}");
            }
        }
    }
}
