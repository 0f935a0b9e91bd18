using System.Diagnostics;
using Chi2Plugins.Engine;
using Chi2Plugins.Formats;
using Chi2Plugins.Service;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Chi2Plugins.Host;

/// <summary>
/// Results go to standard output, and all else to standard error. Control characters in users' text never reach the terminal.
/// </summary>
/// <param name="output">Standard output.</param>
/// <param name="error">Standard error.</param>
/// <param name="isLive">Whether a person is watching, so that progress may overwrite its own line.</param>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isLive)
{
    private static readonly TimeSpan LongestQuiet = TimeSpan.FromSeconds(5);
    private readonly Lock gate = new();
    private long lastProgress = Stopwatch.GetTimestamp();
    private int progressLength;
    private string stage = "";

    public TextWriter Output => output;

    public static string Clean(string text) =>
        string.Join('\n', text.Split('\n').Select(line => ControlCharacters.Replace(line, '\uFFFD')));

    public void Print(string text) => Write(output, text);

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Write(error, $"warning: {warning}");
        }
    }

    /// <summary>Shows each finding once, when the calling code raises it, until the result is disposed.</summary>
    public IDisposable ShowFindings() => new FindingLog(finding => Warn([finding.Message]));

    /// <summary>Tells the user what is about to happen, beside the progress and not among the results.</summary>
    public void Note(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Write(error, line);
        }
    }

    /// <summary>
    /// Repeats the latest progress with the time so far, whenever it has been quiet for some seconds, until it is disposed.
    /// </summary>
    public IDisposable KeepShowingProgress(string first)
    {
        (stage, long start) = (first, Stopwatch.GetTimestamp());
        void Pulse(object? _)
        {
            lock (gate)
            {
                if (Stopwatch.GetElapsedTime(lastProgress) >= LongestQuiet)
                {
                    Show(FormattableString.Invariant($"{stage} ({Stopwatch.GetElapsedTime(start).TotalSeconds:F0} s so far)"));
                }
            }
        }

        return new Timer(Pulse, null, LongestQuiet, LongestQuiet / 4);
    }

    public void Fail(string message) => Write(error, $"error: {Secrets.Hide(message)}");

    /// <summary>Shows how far the work is: often on a live terminal, every few seconds in a log, and not at all for short work.</summary>
    public void Progress(string text)
    {
        lock (gate)
        {
            stage = text;
            if (Stopwatch.GetElapsedTime(lastProgress).TotalSeconds >= (isLive ? 0.2 : 2))
            {
                Show(text);
            }
        }
    }

    public void Print(IRenderable table)
    {
        ClearProgress();
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output) });
        if (!console.Profile.Out.IsTerminal)
        {
            (console.Profile.Width, console.Profile.Capabilities.Ansi) = (160, false);
        }

        console.Write(table);
    }

    private void Write(TextWriter writer, string text)
    {
        lock (gate)
        {
            ClearProgress();
            writer.WriteLine(Clean(text));
        }
    }

    private void Show(string progress)
    {
        error.Write(isLive ? $"\r{progress.PadRight(progressLength)}" : progress + Environment.NewLine);
        (lastProgress, progressLength) = (Stopwatch.GetTimestamp(), isLive ? progress.Length : 0);
    }

    private void ClearProgress()
    {
        error.Write(progressLength > 0 ? $"\r{new string(' ', progressLength)}\r" : "");
        progressLength = 0;
    }
}
