using System.Diagnostics;

namespace Chi2Plugins.Benchmarks;

/// <summary>The full fault run, on each job store.</summary>
internal static class Faults
{
    private const int Jobs = 100, Kills = 20, Seed = 1;

    public static void Run()
    {
        Run("SQLite, one worker", null);
        if (!Postgres.IsAvailable)
        {
            Console.WriteLine("  The run on a cluster needs PostgreSQL.");
            return;
        }

        using var postgres = new Postgres();
        Run("PostgreSQL, two workers", postgres.Connection);
    }

    private static void Run(string name, string? postgres)
    {
        string program = Bench.Program.Value, folder = Directory.CreateTempSubdirectory("chi2-faults-").FullName;
        var clock = Stopwatch.StartNew();
        FaultReport report = new FaultRun(program, folder, postgres, Seed).Run(Jobs, Kills).GetAwaiter().GetResult();
        Console.WriteLine(
            $"  {name,-28}{clock.Elapsed.TotalSeconds,7:F0} s   {report.Jobs} jobs, {report.Kills} kills, "
            + $"{report.Hits} of them during a job, {report.Faults.Length} faults");
        if (report.Faults.Length > 0)
        {
            throw new InvalidOperationException($"The workers' folders are kept in {folder}.\n{string.Join('\n', report.Faults)}");
        }

        Directory.Delete(folder, recursive: true);
    }
}
