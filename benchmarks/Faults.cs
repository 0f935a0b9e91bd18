using System.Diagnostics;
using System.Globalization;

namespace Chi2Plugins.Benchmarks;

/// <summary>The full fault run, on each job store. The variable CHI2_KILLS asks for a longer one, on the cluster alone.</summary>
internal static class Faults
{
    private const int Jobs = 100, UsualKills = 20, BadJobCount = 10, Seed = 1;

    public static void Run()
    {
        int? kills = Environment.GetEnvironmentVariable("CHI2_KILLS") is string text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
        if (kills is null)
        {
            Run("SQLite, one worker", null, UsualKills);
        }

        if (!Postgres.CanRestart)
        {
            Console.WriteLine("  The run on a cluster needs PostgreSQL's programs.");
            return;
        }

        using var postgres = new Postgres(isRestartable: true);
        Run("PostgreSQL, two workers", postgres, kills ?? UsualKills);
    }

    private static void Run(string name, Postgres? postgres, int kills)
    {
        string program = Bench.Program.Value, folder = Directory.CreateTempSubdirectory("chi2-faults-").FullName;
        var clock = Stopwatch.StartNew();
        var run = new FaultRun(program, folder, postgres?.Connection, Seed, BadJobs.MemoryLimit, "MaxJobSeconds=20")
        {
            BadJobCount = BadJobCount,
            Restarted = postgres,
        };
        FaultReport report = run.Run(Jobs, kills).GetAwaiter().GetResult();
        Console.WriteLine(
            $"  {name,-28}{clock.Elapsed.TotalSeconds,7:F0} s   {report.Jobs} jobs, {BadJobCount} of them bad; {report.Kills} kills, "
            + $"{report.Hits} of them during a job; {(postgres is null ? 0 : FaultRun.Restarts)} restarts; {report.Faults.Length} faults");
        if (report.Faults.Length > 0)
        {
            throw new InvalidOperationException($"The workers' folders are kept in {folder}.\n{string.Join('\n', report.Faults)}");
        }

        Directory.Delete(folder, recursive: true);
    }
}
