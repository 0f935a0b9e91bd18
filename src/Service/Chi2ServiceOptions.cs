using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>How the job service is set up. For <c>chi2 serve</c> these are the keys of the <c>Service</c> section.</summary>
public sealed class Chi2ServiceOptions
{
    /// <summary>The folder that holds the inbox, the results and the job store.</summary>
    [Required]
    [Description("It is the folder for the inbox, the results and the job store (--data).")]
    public string? Data { get; set; }

    /// <summary>
    /// Where to listen, with semicolons between addresses; empty for no HTTP. Any but a loopback address needs <see cref="ApiKey"/>.
    /// </summary>
    public string Urls { get; set; } = "http://127.0.0.1:5080";

    /// <summary>
    /// The key that every API request must carry. Without one, the service makes its own, and keeps it in the file <c>api-key</c> in
    /// <see cref="Data"/>.
    /// </summary>
    public string? ApiKey { get; set; }

    /// <summary>
    /// Makes no key, so that every user of the machine can see and submit jobs. An <see cref="ApiKey"/> still holds, and any but a
    /// loopback address still needs one.
    /// </summary>
    public bool NoKey { get; set; }

    /// <summary>Lets the group of <see cref="Data"/> put jobs in the inbox and read the results. Otherwise only its owner can.</summary>
    public bool ShareWithGroup { get; set; }

    /// <summary>
    /// A PostgreSQL connection string or URI. Workers that share one form a cluster; without one, jobs are kept in SQLite.
    /// </summary>
    public string? Postgres { get; set; }

    /// <summary>How many jobs this worker runs at once.</summary>
    [Range(1, 256)]
    public int Concurrency { get; set; } = 2;

    /// <summary>The most that one job's files may hold, in MiB.</summary>
    [Range(1, 1_000_000)]
    public int MaxUploadMiB { get; set; } = 256;

    /// <summary>The most jobs that may be waiting or running.</summary>
    [Range(1, 1_000_000)]
    public int MaxQueue { get; set; } = 1000;

    /// <summary>
    /// The most memory for a job, in MiB. It is checked against estimates, and with <see cref="JobProgram"/> measured too.
    /// </summary>
    [Range(1, int.MaxValue)]
    public int MaxJobMiB { get; set; } = 4096;

    /// <summary>The longest that a job, or one part of a study, may run.</summary>
    [Range(1, 4_000_000)]
    public int MaxJobSeconds { get; set; } = 3600;

    /// <summary>How often a job may be running when its worker dies before it is given up.</summary>
    [Range(1, 1000)]
    public int MaxAttempts { get; set; } = 5;

    /// <summary>
    /// The <c>chi2</c> program of this release, which then runs each job in a process of its own. Without it, jobs run in your process.
    /// </summary>
    public string? JobProgram { get; set; }

    [MemberNotNullWhen(false, nameof(JobProgram))]
    internal bool RunsPluginsItself => string.IsNullOrEmpty(JobProgram);

    /// <summary>The days after which a finished job and its results are deleted; null to keep them.</summary>
    [Range(0, 100_000.0, MinimumIsExclusive = true)]
    public double? KeepDays { get; set; }

    /// <summary>Where plugins are found, besides the <c>plugins</c> folder in <see cref="Data"/>. All are watched for changes.</summary>
    public IList<string> PluginDirectories { get; } = new Chi2Options().PluginDirectories;

    internal bool IsCluster => !string.IsNullOrWhiteSpace(Postgres);

    internal long MaxUploadBytes => (long)MaxUploadMiB << 20;
}
