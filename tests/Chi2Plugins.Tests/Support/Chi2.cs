using System.Diagnostics;
using System.Text.Json.Nodes;
using Chi2Plugins.Host;

namespace Chi2Plugins.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>The printed JSON of a run that must have succeeded.</summary>
    public JsonNode Json => JsonNode.Parse(Succeeded(""));

    /// <summary>The output of a command that must have succeeded.</summary>
    public string Succeeded(string command)
    {
        Assert.That(ExitCode, Is.Zero, command + Output + Error);
        return Output;
    }
}

/// <summary>Runs the program: in this process, which is quick, or published, as users have it.</summary>
internal static class Chi2
{
    private static readonly Lock Checkout = new();

    private static readonly Lazy<string> PublishedFolder = new(() =>
    {
        string folder = Path.Combine(Repository.Root, "artifacts", "test-host");
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        Outcome publish = Build(
            Command("dotnet", "publish", Path.Combine(Repository.Root, "src", "Host"), "-c", "Release", "-o", folder));
        return publish.ExitCode == 0 ? folder : throw new InvalidOperationException(publish.Output + publish.Error);
    });

    public static string Folder => PublishedFolder.Value;

    public static string Program => Path.Combine(Folder, "chi2");

    public static Outcome Run(params string[] arguments) => Run(CancellationToken.None, arguments);

    public static Outcome Run(CancellationToken cancellation, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int code = CommandLine.Run(arguments, new Terminal(output, error, isLive: false), cache: null, cancellation);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public static Outcome RunPublished(params string[] arguments) => Execute(Command(Program, arguments));

    public static ProcessStartInfo Command(string program, params string[] arguments) => new(program, arguments)
    {
        RedirectStandardOutput = true,
        RedirectStandardError = true,

        // Build servers that outlive a command would hold its pipes open.
        Environment = { ["MSBUILDDISABLENODEREUSE"] = "1" },
    };

    /// <summary>Runs a command that builds this checkout: one at a time, and without the analyzers, which have seen it already.</summary>
    public static Outcome Build(ProcessStartInfo command)
    {
        command.Environment["RunAnalyzers"] = "false";
        lock (Checkout)
        {
            return Execute(command);
        }
    }

    public static Outcome Execute(ProcessStartInfo command)
    {
        using Process process = Process.Start(command);
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, error.Result);
    }
}
