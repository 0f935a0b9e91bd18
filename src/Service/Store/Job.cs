using System.Text.Json;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

internal enum JobStatus
{
    Queued,
    Running,
    Done,
    Failed,
    Cancelled,
}

/// <summary>An accepted job.</summary>
/// <param name="Token">Tells it from any other job that has had its name.</param>
/// <param name="Id">Its name, and that of its folder of results.</param>
/// <param name="Title">What people call it.</param>
/// <param name="Origin">The data folder whose inbox it came from; null if it came over HTTP, and is confined to its own files.</param>
/// <param name="Shares">The number of parts that a study's runs are shared among; 0 if it is not split.</param>
/// <param name="Submitted">When it was accepted.</param>
internal sealed record Job(string Token, string Id, string Title, string? Origin, int Shares, DateTimeOffset Submitted)
{
    public bool IsStudy { get; init; }

    public JobStatus Status { get; init; }

    public string? Progress { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Message { get; init; }

    public DateTimeOffset? Finished { get; init; }

    public bool IsActive => Status is JobStatus.Queued or JobStatus.Running;
}

/// <summary>What one worker does at a time. Number 0 makes the results, once any shares of a study, numbered from 1, are done.</summary>
internal sealed record Part(string Token, int Number);

internal static class JobText
{
    public static string Text(this JobStatus status) => OptionValue.Format(status);

    public static string Printable(this string? text) => Formats.ControlCharacters.Replace(text ?? "", ' ');

    /// <summary>Settings as they are stored: a JSON list of pairs, in order.</summary>
    public static string Pack(this Settings settings) =>
        JsonSerializer.Serialize(settings.Select(string?[] (setting) => [setting.Key, setting.Value]));

    public static Settings Unpack(string packed, Job job, string folder) => new(JsonSerializer.Deserialize<string?[][]>(packed)!
        .Select(pair => new Setting(pair[0]!, pair[1], "in the job", folder) { IsConfined = job.Origin is null }));
}
