using System.Text.Json.Nodes;

namespace Chi2Plugins.Benchmarks;

/// <summary>
/// Whole-process times of surveys like field work at several sizes, beside the baseline and beside what a dry run expects.
/// </summary>
internal static class Scale
{
    public static void Run()
    {
        if (!Fieldlike.IsAvailable)
        {
            Console.WriteLine("  This suite needs ../shared and NumPy.");
            return;
        }

        Measurement baseline = Bench.Baseline("blocks3d")!;
        Console.WriteLine($"  The baseline takes {baseline}.");
        Invert("gravity", 900);
        Invert("magnetic", 900);
        Invert("magnetic", 9000);
        Invert("magnetic", 4000, "--grid", "64x64x25", "--depth", "700");
        Invert("magnetic", 40_000, "--grid", "160x160x40", "--depth", "700");

        void Invert(string kind, int stations, params string[] mesh)
        {
            string[] arguments = [.. Fieldlike.Arguments("stock", kind, seed: 1, stations), .. mesh];
            Measurement[] runs =
                [.. Enumerable.Range(0, stations < 1000 ? 3 : 1).Select(_ => Bench.Chi2(arguments)).OrderBy(run => run.Seconds)];
            Measurement median = runs[runs.Length / 2];
            JsonNode result = JsonNode.Parse(median.Output)!;
            Bench.Print($"{kind}, {stations:N0} × {(int)result["cells"]!:N0}", median,
                note: $"{median.Seconds / baseline.Seconds:F2} of the baseline, "
                + $"χ²/m {(double)result["misfitPerDatum"]!:F2}, error {Fieldlike.Score("stock", kind, seed: 1, stations):F2}; "
                + Bench.Expected(arguments));
        }
    }
}
