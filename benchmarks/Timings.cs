namespace Chi2Plugins.Benchmarks;

/// <summary>Whole-process times of the published program.</summary>
internal static class Timings
{
    public static void Studies()
    {
        foreach (string name in (string[])["profile", "gravity1d", "tomo"])
        {
            Measurement ours = Bench.Chi2("run", Bench.InCheckout($"examples/paper-{name}.json"));
            Measurement? baseline = Bench.Baseline(name);
            Bench.Print($"paper-{name}", ours, baseline, baseline is null ? "no baseline: it needs ../shared/baseline.py and SciPy" : "");
        }
    }

    public static void Profiles()
    {
        Bench.Print("examples/profile.csv", Median("invert", Bench.InCheckout("examples/profile.csv"), "--bounds", "0", "1"));
        if (Bench.Shared("data/weardale/bott_residual_bouguer.xg") is string weardale)
        {
            Bench.Print("Weardale", Median("invert", weardale, "--length-unit", "km", "--sigma", "0.5", "--bounds", "-0.15", "0"));
        }
    }

    /// <summary>Penalties on curvature, at sizes where they are costly.</summary>
    public static void GeneralForm()
    {
        string[] curvature = ["invert", "--order", "2", "--set", "Noise:OfMax=0.01"];
        Bench.Print("tomo, 256 × 256", Bench.Chi2([.. curvature, "--problem", "tomo", "--set", "Problem:Side=256"]));
        foreach (string name in (string[])["gravity1d", "phillips", "deriv2"])
        {
            Bench.Print(
                $"{name}, 3,000, bounded",
                Bench.Chi2([.. curvature, "--problem", name, "--set", "Problem:Size=3000", "--bounds", "0", "inf"]));
        }
    }

    private static Measurement Median(params string[] arguments) =>
        Enumerable.Range(0, 5).Select(_ => Bench.Chi2(arguments)).OrderBy(run => run.Seconds).ElementAt(2);
}
