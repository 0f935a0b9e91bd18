using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>All that the work on one part of a job needs, so that a process without the job store can do it.</summary>
/// <param name="Job">The job.</param>
/// <param name="Part">The part's number, or <see cref="Preview"/>.</param>
/// <param name="PackedSettings">The configuration.</param>
/// <param name="Inputs">The folder with the job's files.</param>
internal sealed record JobOrder(Job Job, int Part, string PackedSettings, string Inputs)
{
    /// <summary>Stands for a part, and asks only what the job would read.</summary>
    public const int Preview = -1;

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
    public Settings Settings() => new(JobText.Unpack(PackedSettings, Job, Inputs)
        .Select(setting => setting.IsAt("Study:Threads") ? setting with { Value = null } : setting));
}

/// <summary>What came of a <see cref="JobOrder"/>: one of these.</summary>
internal sealed record JobOutcome
{
    public Share? Share { get; init; }

    /// <summary>Who made each part of the results.</summary>
    public string[]? Workers { get; init; }

    public PreviewView? Preview { get; init; }

    public string? Failure { get; init; }
}

/// <summary>What a job would read.</summary>
/// <param name="Problem">The name of its problem; of a study, that of its first case.</param>
/// <param name="Lines">What <c>--dry-run</c> prints.</param>
/// <param name="Warnings">The findings about the input.</param>
internal sealed record PreviewView(string Problem, string[] Lines, string[] Warnings);
