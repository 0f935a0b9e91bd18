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

    private static Measurement Median(params string[] arguments) =>
        Enumerable.Range(0, 5).Select(_ => Bench.Chi2(arguments)).OrderBy(run => run.Seconds).ElementAt(2);
}
