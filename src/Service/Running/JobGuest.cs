using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>A job's own process, from the inside. Its output is progress, and its errors go to the service's log.</summary>
internal static class JobGuest
{
    public const string Command = "serve-job", OrderFile = "order.json", OutcomeFile = "outcome.json";

    /// <summary>The <c>dotnet</c> command, if this process was started through it.</summary>
    public static string? Dotnet => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet" ? Environment.ProcessPath : null;

    public static string OutOfMemory(JobOrder order) =>
        $"The job took over {order.MaxMiB} MiB of memory and was stopped. Make it smaller, or raise Service:MaxJobMiB.";

    public static void Run(string folder, TextWriter progress)
    {
        // A signal to the whole group is meant for the service, which stops its jobs without counting it against them.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        new Thread(DieWithTheService) { IsBackground = true }.Start();

        JobOrder order = JsonSerializer.Deserialize<JobOrder>(File.ReadAllBytes(Path.Combine(folder, OrderFile)))!;
        string draft = Path.Combine(folder, "draft");
        File.WriteAllText(draft, JsonSerializer.Serialize(Do(order, progress)));
        File.Move(draft, Path.Combine(folder, OutcomeFile));
    }

    private static JobOutcome Do(JobOrder order, TextWriter progress)
    {
        try
        {
            return order.Release == typeof(JobOrder).Assembly.GetName().Version
                ? new JobWork(order, new PluginCatalog(order.Plugins), progress.WriteLine, CancellationToken.None).Do()
                : throw new InputException($"Service:JobProgram is not release {order.Release}, as the service is. Restart the service.");
        }
        catch (Exception error)
        {
            return new() { Failure = error.GetBaseException() is OutOfMemoryException ? OutOfMemory(order) : RunRecord.Describe(error) };
        }
    }

    /// <summary>The service holds the other end of the input, which so ends however the service does.</summary>
    private static void DieWithTheService()
    {
        Console.OpenStandardInput().ReadByte();
        Process.GetCurrentProcess().Kill();
    }
}
