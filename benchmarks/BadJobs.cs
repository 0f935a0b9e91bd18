namespace Chi2Plugins.Benchmarks;

/// <summary>Estimators that do their worst, and what a job with each must be told.</summary>
internal static class BadJobs
{
    /// <summary>The limit under which the greedy ones are stopped.</summary>
    public const string MemoryLimit = "MaxJobMiB=200";

    public static readonly (string Estimator, string Body, string Cause)[] All =
    [
        ("spins", "while (true) { }", "Service:MaxJobSeconds"),
        ("aborts", """Environment.FailFast("A broken promise.");""", "A broken promise."),
        ("recurses", "return new(Choose(spectrum).Alpha + 1, EstimateStatus.Found);", "Stack overflow"),
        ("hoards", "for (var kept = new List<double[]>(); ;) kept.Add(new double[1_000_000]);", "Service:MaxJobMiB"),
        ("leaks", "for (int i = 0; ; i++) { if (i < 1000) Touch(Marshal.AllocHGlobal(1 << 20)); }", "Service:MaxJobMiB"),
    ];

    public static string Config(string estimator) =>
        $$"""{ "Problem": { "Name": "shaw", "Size": 16 }, "Stabilizer": "tikhonov", "Estimator": "{{estimator}}" }""";

    public static void Install(string folder) => PluginBuilder.Build(
        Path.Combine(folder, "Bad.dll"),
        "using System; using System.Collections.Generic; using System.Runtime.InteropServices; using Chi2Plugins;"
        + string.Concat(All.Select(bad => $$"""
            [Estimator("{{bad.Estimator}}", "It misbehaves.")]
            public sealed class It_{{bad.Estimator}} : IEstimator
            {
                public Estimate Choose(Spectrum spectrum) { {{bad.Body}} return new(1, EstimateStatus.Found); }
                static void Touch(nint block) { for (int at = 0; at < 1 << 20; at += 4096) Marshal.WriteByte(block, at, 1); }
            }
            """)));
}
