using System.Text.Json.Nodes;

namespace Chi2Plugins.Benchmarks;

/// <summary>Restores the pictures of ../shared/deblur.py, beside that script's own solver.</summary>
internal static class Pictures
{
    public static void Run()
    {
        if ((Bench.Shared("deblur.py"), Bench.Python.Value) is not (string script, string python))
        {
            Console.WriteLine("  This suite needs ../shared and SciPy.");
            return;
        }

        string folder = Bench.Scratch("picture");
        Measurement Restore(int side, params string[] method) => Bench.Chi2([
            "invert", $"{folder}/data.csv", "--matrix", $"{folder}/G.npz", "--shape", $"{side}x{side}", "--sigma", "0.01",
            "--set", $"Problem:Truth={folder}/truth.csv", .. method]);
        static string Error(Measurement run) => $"error {(double)JsonNode.Parse(run.Output)!["relativeError"]!:F4}";

        Measurement? small = null;
        foreach (int seed in FieldlikeSurvey.FreshSeeds)
        {
            Measurement.Of(python, "-B", script, folder, "256", $"{seed}");
            (Measurement baseline, small) = (Measurement.Of(python, "-B", script, folder, "solve"), Restore(256, "--stabilizer", "tv"));
            Bench.Print($"tv, seed {seed}", small, baseline, $"{Error(small)}; the baseline's {baseline.Output.Split('\n')[0]}");
            Measurement smooth = Restore(256, "--order", "1");
            Bench.Print("  first differences", smooth, baseline, Error(smooth));
        }

        Measurement.Of(python, "-B", script, folder, "512", $"{FieldlikeSurvey.FreshSeeds[^1]}");
        Measurement large = Restore(512, "--stabilizer", "tv");
        Bench.Print("tv, 512 × 512", large, note: $"{Error(large)}; {large.Over(small!)}");
    }
}
