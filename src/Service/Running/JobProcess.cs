using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using static System.FormattableString;

namespace Chi2Plugins.Service;

/// <summary>The service's hold on the process that carries out one order. <see cref="JobGuest"/> is the other side.</summary>
/// <param name="program">The chi2 program, or its DLL.</param>
/// <param name="order">What it is to do.</param>
/// <param name="folder">A new folder, through which the order and its outcome pass.</param>
internal sealed class JobProcess(string program, JobOrder order, string folder) : IDisposable
{
    /// <summary>What the process may take beyond the job's limit: in .NET's heap, and in all.</summary>
    private const long SpareHeap = 64L << 20, Spare = 256L << 20;

    private const int LinesOfCause = 2;

    /// <summary>The exit codes of the signals that only come from outside: HUP, INT, QUIT, KILL and TERM.</summary>
    private static readonly int[] Killed = [128 + 1, 128 + 2, 128 + 3, 128 + 9, 128 + 15];

    private static readonly TimeSpan Pulse = TimeSpan.FromMilliseconds(25), Grace = TimeSpan.FromSeconds(1);
    private readonly ConcurrentQueue<string> lastWords = [];
    private readonly Process process = new();

    private long Limit => (long)order.MaxMiB << 20;

    private string Outcome => Path.Combine(folder, JobGuest.OutcomeFile);

    /// <exception cref="InputException">The work failed, crashed or took too much memory.</exception>
    /// <exception cref="JobKilledException">Something else killed the process.</exception>
    public JobOutcome Run(Action<string> progress, Action<string> log, CancellationToken cancellation)
    {
        Start(progress, log);
        try
        {
            while (!File.Exists(Outcome) && !process.WaitForExit(Pulse))
            {
                cancellation.ThrowIfCancellationRequested();
                if (MemoryInUse() > Limit + Spare)
                {
                    throw new InputException(JobGuest.OutOfMemory(order));
                }
            }
        }
        finally
        {
            process.Kill(entireProcessTree: !File.Exists(Outcome));
            process.WaitForExitAsync(CancellationToken.None).Wait(Grace, CancellationToken.None);
        }

        JobOutcome outcome = File.Exists(Outcome) ? JsonSerializer.Deserialize<JobOutcome>(File.ReadAllBytes(Outcome))!
            : Killed.Contains(process.ExitCode) ? throw new JobKilledException()
            : new() { Failure = Invariant($"The job's process crashed, with exit code {process.ExitCode}. {string.Join(' ', lastWords)}") };
        return outcome.Failure is null ? outcome : throw new InputException(outcome.Failure.TrimEnd());
    }

    public void Dispose()
    {
        process.Dispose();
        Disk.TryDelete(folder);
    }

    private void Start(Action<string> progress, Action<string> log)
    {
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(folder).FullName, JobGuest.OrderFile), JsonSerializer.Serialize(order));
        process.StartInfo = Command();
        process.OutputDataReceived += (_, line) => Hear(line.Data, progress);
        process.ErrorDataReceived += (_, line) => Hear(line.Data, log + Remember);
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            throw new InputException($"The job's process cannot be started. {error.Message} Check Service:JobProgram.", error);
        }

        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    private ProcessStartInfo Command()
    {
        string[] launch = program.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? [JobGuest.Dotnet ?? "dotnet", program] : [program];
        var command = new ProcessStartInfo(launch[0], [.. launch[1..], JobGuest.Command, folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (string name in command.Environment.Keys.Where(Secrets.IsVariable).ToArray())
        {
            command.Environment.Remove(name);
        }

        // A collector that knows the limit clears garbage away before it would count.
        long heap = Math.Min(Limit + SpareHeap, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        command.Environment["DOTNET_GCHeapHardLimit"] = Invariant($"{heap:X}");
        command.Environment["DOTNET_EnableDiagnostics"] = "0";
        return command;
    }

    private static void Hear(string? line, Action<string> listener)
    {
        if (line is { Length: > 0 })
        {
            listener(line.Printable());
        }
    }

    /// <summary>The runtime gives the cause of a crash at the margin. It indents the stack, but for its counts of repeats.</summary>
    private void Remember(string line)
    {
        if (char.IsLetter(line[0]) && !line.StartsWith("Repeated ", StringComparison.Ordinal))
        {
            lastWords.Enqueue(line[..Math.Min(line.Length, 300)]);
        }

        while (lastWords.Count > LinesOfCause && lastWords.TryDequeue(out _))
        {
        }
    }

    private long MemoryInUse()
    {
        try
        {
            process.Refresh();
            return process.WorkingSet64;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has just ended.
            return 0;
        }
    }
}

/// <summary>A job's process was killed from outside, as when the machine runs short of memory. That counts as a worker's death.</summary>
internal sealed class JobKilledException() : Exception("The job's process was killed.");
