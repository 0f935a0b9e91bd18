using System.Diagnostics;

namespace Chi2Plugins.Benchmarks;

/// <summary>The wall time and peak resident memory of one whole process.</summary>
internal sealed record Measurement(double Seconds, double Mebibytes, string Output)
{
    public static Measurement Of(string program, params string[] arguments)
    {
        var command = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        command.Environment["MSBUILDDISABLENODEREUSE"] = "1";

        // These would hold OpenBLAS to slower kernels, and so flatter the ratios.
        command.Environment.Remove("OPENBLAS_CORETYPE");
        command.Environment.Remove("OPENBLAS_L2_SIZE");

        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(command)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(milliseconds: 20))
        {
            peak = Math.Max(peak, PeakSoFar(process));
        }

        return process.ExitCode == 0
            ? new Measurement(clock.Elapsed.TotalSeconds, peak / 1048576.0, output.Result)
            : throw new InvalidOperationException($"{program} failed: {output.Result}{error.Result}");
    }

    public string Over(Measurement other) =>
        $"{Seconds / other.Seconds:F2} times the time and {Mebibytes / other.Mebibytes:F2} times the memory";

    public override string ToString() => $"{Seconds,7:F2} s {Mebibytes,6:F0} MiB";

    private static long PeakSoFar(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
