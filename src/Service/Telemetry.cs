using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Chi2Plugins.Service;

/// <summary>The service's log events and metrics. Users' text is logged without its control characters.</summary>
internal sealed partial class Telemetry
{
    public const string Name = "Chi2Plugins.Service";

    private readonly ILogger logger;
    private readonly Counter<long> submitted, finished;
    private readonly Histogram<double> duration;

    public Telemetry(ILoggerFactory loggers, IMeterFactory meters, JobStore store)
    {
        logger = loggers.CreateLogger(Name);
        Meter meter = meters.Create(Name);
        submitted = meter.CreateCounter<long>("chi2.jobs.submitted", "{job}", "Jobs accepted.");
        finished = meter.CreateCounter<long>("chi2.jobs.finished", "{job}", "Jobs that ended, by status.");
        duration = meter.CreateHistogram<double>("chi2.jobs.duration", "s", "The time from a job's acceptance to its end.");
        meter.CreateObservableGauge("chi2.jobs.active", store.CountActive, "{job}", "Jobs waiting or running.");
    }

    public void Submitted(Job job)
    {
        submitted.Add(1);
        LogSubmitted(job.Id);
    }

    public void Finished(Job job, JobStatus status, string? message)
    {
        KeyValuePair<string, object?> tag = new("status", status.Text());
        finished.Add(1, tag);
        duration.Record((DateTimeOffset.UtcNow - job.Submitted).TotalSeconds, tag);
        string name = status.Text(), reason = message.Printable();
        LogFinished(status == JobStatus.Failed ? LogLevel.Warning : LogLevel.Information, job.Id, name, reason);
    }

    [LoggerMessage(1, LogLevel.Information, "Listening on {Address}")]
    public partial void Listening(string address);

    [LoggerMessage(2, LogLevel.Information, "Watching {Inbox}")]
    public partial void Watching(string inbox);

    [LoggerMessage(4, LogLevel.Information, "Job {Job} started, part {Part}, attempt {Attempt}")]
    public partial void Started(string job, int part, int attempt);

    [LoggerMessage(6, LogLevel.Warning, "{File} was refused: {Reason}")]
    public partial void Refused(string file, string reason);

    [LoggerMessage(7, LogLevel.Error, "{Task} failed and will be tried again: {Reason}")]
    public partial void Stumbled(string task, string reason);

    [LoggerMessage(8, LogLevel.Information, "Job {Job}: {Line}")]
    public partial void Said(string job, string line);

    [LoggerMessage(9, LogLevel.Information, "The API key is in {File}. The page asks for it, or takes it in a link ending /#key=KEY")]
    public partial void KeyKept(string file);

    [LoggerMessage(10, LogLevel.Warning, "There is no API key (Service:NoKey), so every user of this machine can see and submit jobs")]
    public partial void Keyless();

    [LoggerMessage(11, LogLevel.Warning, "{Folder} cannot be closed to other users. Give it to the service's user, or change its mode")]
    public partial void LeftOpen(string folder);

    [LoggerMessage(3, LogLevel.Information, "Job {Job} accepted")]
    private partial void LogSubmitted(string job);

    [LoggerMessage(EventId = 5, Message = "Job {Job} {Status}. {Reason}")]
    private partial void LogFinished(LogLevel level, string job, string status, string reason);
}
