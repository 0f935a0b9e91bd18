using System.Data.Common;

namespace Chi2Plugins.Service;

/// <summary>The record of jobs and their parts, which is the truth: the scheduler only decides who runs what.</summary>
/// <remarks>Every change is conditional on the job being active, so a job ends once, however often its parts are run.</remarks>
internal sealed class JobStore(Database database)
{
    private const string Active = "status IN ('queued', 'running')";

    // A key follows a bracket and a quote. Within a value, quotes are escaped.
    private const string Select = """
        SELECT token, id, title, origin, shares, submitted, status, progress, message, finished,
            LOWER(settings) LIKE '%["study:%' OR LOWER(settings) LIKE '%["study","%'
        FROM chi2_jobs
        """;

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <summary>
    /// Adds a job with its input files, in place of any finished job of the same name. Returns false if another worker came first.
    /// </summary>
    public bool Add(Job job, string settings, IEnumerable<(string Name, string Path)> inputs)
    {
        bool added = false;
        using Session session = database.Open();
        session.Transact(() =>
        {
            session.Run($"DELETE FROM chi2_jobs WHERE id = @0 AND token <> @1 AND NOT {Active}", job.Id, job.Token);
            added = session.Run(
                """
                INSERT INTO chi2_jobs (token, id, title, origin, shares, submitted, status, settings)
                VALUES (@0, @1, @2, @3, @4, @5, 'queued', @6) ON CONFLICT DO NOTHING
                """,
                job.Token, job.Id, job.Title, job.Origin, job.Shares, job.Submitted.ToUnixTimeMilliseconds(), settings) > 0;
            for (int number = 0; added && number <= job.Shares; number++)
            {
                session.Run("INSERT INTO chi2_parts (token, number) VALUES (@0, @1)", job.Token, number);
            }

            FileStore.Put(session, job, FileStore.Inputs, added ? inputs : []);
        });
        return added;
    }

    public Job? Named(string id) => database.Query($"{Select} WHERE id = @0", Read, id.Printable()).SingleOrDefault();

    public Job? Find(string token) => database.Query($"{Select} WHERE token = @0", Read, token).SingleOrDefault();

    /// <summary>The newest first.</summary>
    public List<Job> List(int limit, int offset) =>
        database.Query($"{Select} ORDER BY submitted DESC, id LIMIT @0 OFFSET @1", Read, limit, offset);

    public string SettingsOf(Job job) =>
        database.Query("SELECT settings FROM chi2_jobs WHERE token = @0", row => row.GetString(0), job.Token).Single();

    public long CountActive() => database.Query($"SELECT COUNT(*) FROM chi2_jobs WHERE {Active}", row => row.GetInt64(0))[0];

    /// <summary>The parts that can run now, oldest first.</summary>
    public List<Part> Ready() => database.Query(
        $"""
        SELECT p.token, p.number FROM chi2_parts p JOIN chi2_jobs j ON j.token = p.token
        WHERE {Active} AND p.records IS NULL
          AND (p.number > 0 OR NOT EXISTS (SELECT 1 FROM chi2_parts s WHERE s.token = p.token AND s.number > 0 AND s.records IS NULL))
        ORDER BY j.submitted, p.number
        """,
        row => new Part(row.GetString(0), row.GetInt32(1)));

    /// <summary>How many attempts at a part were cut off; null if it is done.</summary>
    public int? Attempts(Part part) => database.Query<int?>(
        "SELECT attempts FROM chi2_parts WHERE token = @0 AND number = @1 AND records IS NULL", row => row.GetInt32(0), part.Token,
        part.Number)
        .SingleOrDefault();

    /// <summary>Returns whether the part is still there.</summary>
    public bool CountAttempt(Part part, int change) => database.Run(
        "UPDATE chi2_parts SET attempts = attempts + @2 WHERE token = @0 AND number = @1", part.Token, part.Number, change) > 0;

    /// <summary>Marks a job as running. Returns whether it is still wanted.</summary>
    public bool Report(Job job, string? progress) =>
        database.Run($"UPDATE chi2_jobs SET status = 'running', progress = COALESCE(@1, progress) WHERE token = @0 AND {Active}", job.Token,
            progress) > 0;

    /// <summary>Returns whether the job is still active.</summary>
    public bool Keep(Part part, Share share)
    {
        database.Run(
            "UPDATE chi2_parts SET worker = @2, plugins = @3, records = @4 WHERE token = @0 AND number = @1 AND records IS NULL",
            part.Token, part.Number, share.Worker, share.Plugins, share.Records);
        return database.Run(
            $"""
            UPDATE chi2_jobs SET progress = 'part ' || (SELECT COUNT(records) FROM chi2_parts WHERE token = @0) || ' of ' || shares
            WHERE token = @0 AND {Active}
            """,
            part.Token) > 0;
    }

    public List<Share> SharesOf(Job job) => database.Query(
        "SELECT worker, plugins, records FROM chi2_parts WHERE token = @0 AND records IS NOT NULL ORDER BY number",
        row => new Share(row.GetString(0), row.GetString(1), row.GetString(2)),
        job.Token);

    /// <summary>Ends a job, and drops what only its work needed. Returns whether it was still active.</summary>
    /// <param name="job">The job.</param>
    /// <param name="status">How it ended.</param>
    /// <param name="message">Why it failed.</param>
    /// <param name="results">Files to keep for other workers.</param>
    public bool Finish(Job job, JobStatus status, string? message = null, IEnumerable<(string Name, string Path)>? results = null)
    {
        bool ended = false;
        using Session session = database.Open();
        session.Transact(() =>
        {
            ended = session.Run(
                $"UPDATE chi2_jobs SET status = @1, message = @2, finished = @3, progress = NULL WHERE token = @0 AND {Active}",
                job.Token, status.Text(), message?.Printable(), Now) > 0;
            if (ended)
            {
                session.Run("DELETE FROM chi2_parts WHERE token = @0", job.Token);
                session.Run("DELETE FROM chi2_files WHERE token = @0", job.Token);
                FileStore.Put(session, job, FileStore.Results, results ?? []);
            }
        });
        return ended;
    }

    /// <summary>The finished jobs from one inbox whose outcome has not been put in its data folder yet.</summary>
    public List<Job> Undelivered(string origin) =>
        database.Query($"{Select} WHERE origin = @0 AND delivered = 0 AND NOT {Active}", Read, origin);

    public void MarkDelivered(Job job) => database.Run("UPDATE chi2_jobs SET delivered = 1 WHERE token = @0", job.Token);

    public List<Job> FinishedBefore(DateTimeOffset time) =>
        database.Query($"{Select} WHERE finished < @0", Read, time.ToUnixTimeMilliseconds());

    public void Remove(Job job) => database.Run($"DELETE FROM chi2_jobs WHERE token = @0 AND NOT {Active}", job.Token);

    private static Job Read(DbDataReader row)
    {
        string? Text(int column) => row.IsDBNull(column) ? null : row.GetString(column);
        DateTimeOffset Time(int column) => DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(column));
        return new Job(row.GetString(0), row.GetString(1), row.GetString(2), Text(3), row.GetInt32(4), Time(5))
        {
            Status = Enum.Parse<JobStatus>(row.GetString(6), ignoreCase: true),
            Progress = Text(7),
            Message = Text(8),
            IsStudy = row.GetBoolean(10),
            Finished = row.IsDBNull(9) ? null : Time(9),
        };
    }
}

/// <summary>Some runs of a study.</summary>
/// <param name="Worker">Who made them.</param>
/// <param name="Plugins">A hash of the plugins that they were made with.</param>
/// <param name="Records">Their records, one JSON line each.</param>
internal sealed record Share(string Worker, string Plugins, string Records);
