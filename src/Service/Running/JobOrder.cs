using System.Text.Json.Nodes;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>What the service can ask of plugins.</summary>
internal enum Errand
{
    /// <summary>Do one part of a job.</summary>
    Work,

    /// <summary>Say what a job would read.</summary>
    Preview,

    /// <summary>Check a job's keys, and say what it needs.</summary>
    Check,

    /// <summary>List the plugins and their options.</summary>
    List,
}

/// <summary>All that an errand needs, so that a process without the job store can do it.</summary>
internal sealed record JobOrder(Errand Errand, Job Job, Setting[] Configuration)
{
    /// <summary>The number of the part to work on.</summary>
    public int Part { get; init; }

    /// <summary>The titles of the plugins that a listing must not create, each with the reason.</summary>
    public Dictionary<string, string> Barred { get; init; } = [];

    /// <summary>The folder for the results.</summary>
    public string Output { get; init; } = "";

    /// <summary>The shares of a study that are done.</summary>
    public Share[] Shares { get; init; } = [];

    public string Worker { get; init; } = FormattableString.Invariant($"{Environment.MachineName}/{Environment.ProcessId}");

    /// <summary>The release that gave the order. No other may take it.</summary>
    public Version? Release { get; init; } = typeof(JobOrder).Assembly.GetName().Version;

    public int MaxMiB { get; init; }

    /// <summary>Where the copies of the plugins lie.</summary>
    public string[] Plugins { get; init; } = [];

    /// <summary>How many threads a study gets is for the service to say.</summary>
    public Settings Settings() =>
        new(Configuration.Select(setting => setting.IsAt("Study:Threads") ? setting with { Value = null } : setting));
}

/// <summary>What came of a <see cref="JobOrder"/>: one of these.</summary>
internal sealed record JobOutcome
{
    public Share? Share { get; init; }

    /// <summary>Who made each part of the results.</summary>
    public string[]? Workers { get; init; }

    public PreviewView? Preview { get; init; }

    public Needs? Needs { get; init; }

    public JsonObject? Listing { get; init; }

    public string? Failure { get; init; }
}

/// <summary>What a sound configuration calls for.</summary>
/// <param name="Files">The full paths of its input files, each followed by those of its side files.</param>
/// <param name="Runs">The number of inversions.</param>
internal sealed record Needs(string[][] Files, int Runs);

/// <summary>What a job would read.</summary>
/// <param name="Problem">The name of its problem; of a study, that of its first case.</param>
/// <param name="Lines">What <c>--dry-run</c> prints.</param>
/// <param name="Warnings">The findings about the input.</param>
internal sealed record PreviewView(string Problem, string[] Lines, string[] Warnings);
