using System.ComponentModel;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Benchmarks;

/// <summary>The published program, and the NumPy baseline and field data where they lie beside the checkout.</summary>
internal static class Bench
{
    public static readonly Lazy<string> Program = new(() =>
    {
        Measurement.Of("dotnet", "publish", InCheckout("src/Host"), "-c", "Release", "-o", Scratch("host"));
        return Scratch("host/chi2");
    });

    public static readonly Lazy<string?> Python = new(() => Array.Find(["python3", "/usr/bin/python3"], HasSciPy));

    public static string InCheckout(string path)
    {
        string root = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(root, "Chi2Plugins.sln")))
        {
            root = Path.GetDirectoryName(root) ?? throw new DirectoryNotFoundException("The benchmarks must run inside the checkout.");
        }

        return Path.GetFullPath(path, root);
    }

    public static string Scratch(string path) => InCheckout($"artifacts/benchmarks/{path}");

    public static string? Shared(string path) => InCheckout($"../shared/{path}") is var full && Path.Exists(full) ? full : null;

    public static Measurement Chi2(params string[] arguments) =>
        Measurement.Of(Program.Value, [.. arguments, "--json", "--out", Scratch("out")]);

    /// <summary>What a dry run expects of some arguments.</summary>
    public static string Expected(string[] arguments)
    {
        JsonNode expected = JsonNode.Parse(Chi2([.. arguments, "--dry-run"]).Output)!;
        return $"expected {expected["expectedSeconds"]} s and {(double)expected["expectedBytes"]! / (1 << 20):F0} MiB";
    }

    public static Measurement? Baseline(string workload) =>
        Shared("baseline.py") is string script && Python.Value is string python ? Measurement.Of(python, script, workload) : null;

    public static void Print(string name, Measurement ours, Measurement? baseline = null, string note = "") => Console.WriteLine(
        $"  {name,-28}{ours}"
        + (baseline is null ? "" : $"   baseline {baseline}   {baseline.Seconds / ours.Seconds:F1} times faster")
        + $"   {note}");

    private static bool HasSciPy(string python)
    {
        try
        {
            return Measurement.Of(python, "-c", "import scipy").Seconds > 0;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            return false;
        }
    }
}
