using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Chi2Plugins.Service;

/// <summary>The job store's database: a SQLite file, or PostgreSQL. The same SQL serves both.</summary>
internal sealed class Database
{
    /// <summary>The format of the tables. A later one must migrate every earlier one.</summary>
    private const int FormatVersion = 1;

    private const string Schema = """
        CREATE TABLE IF NOT EXISTS chi2_format (version INTEGER NOT NULL);
        CREATE TABLE IF NOT EXISTS chi2_jobs (
            token TEXT PRIMARY KEY, id TEXT NOT NULL UNIQUE, title TEXT NOT NULL, origin TEXT, shares INTEGER NOT NULL,
            submitted BIGINT NOT NULL, status TEXT NOT NULL, progress TEXT, message TEXT, finished BIGINT,
            delivered INTEGER NOT NULL DEFAULT 0, settings TEXT NOT NULL);
        CREATE INDEX IF NOT EXISTS chi2_jobs_status ON chi2_jobs (status, submitted);
        CREATE TABLE IF NOT EXISTS chi2_parts (
            token TEXT NOT NULL REFERENCES chi2_jobs ON DELETE CASCADE, number INTEGER NOT NULL, attempts INTEGER NOT NULL DEFAULT 0,
            worker TEXT, plugins TEXT, records TEXT, PRIMARY KEY (token, number));
        CREATE TABLE IF NOT EXISTS chi2_files (
            token TEXT NOT NULL REFERENCES chi2_jobs ON DELETE CASCADE, kind TEXT NOT NULL, name TEXT NOT NULL, piece INTEGER NOT NULL,
            bytes BYTEA NOT NULL, PRIMARY KEY (token, kind, name, piece));
        """;

    private readonly string sqliteFile;

    public Database(Chi2ServiceOptions options, DataFolder folder)
    {
        (Postgres, sqliteFile) = (options.IsCluster ? PostgresAddress.Parse(options.Postgres!) : null, folder.Store("jobs.db"));
        try
        {
            using Session session = Exclusive();
            session.Run(Postgres is null ? "PRAGMA journal_mode = WAL;" + Schema : Schema);
            session.Run("INSERT INTO chi2_format SELECT @0 WHERE NOT EXISTS (SELECT 1 FROM chi2_format)", FormatVersion);
            if (session.Query("SELECT version FROM chi2_format", row => row.GetInt32(0))[0] is > FormatVersion and int version)
            {
                throw new InputException($"The job store has format {version}, and this version reads up to {FormatVersion}. Update chi2.");
            }

            Array.ForEach(Postgres is null ? [sqliteFile, folder.Store("schedule.db")] : Array.Empty<string>(), MakeShrinkable);
        }
        catch (Exception error) when (error is DbException or ArgumentException or System.Net.Sockets.SocketException)
        {
            throw new InputException(
                Postgres is null
                    ? $"{folder.Store("jobs.db")}: the job store cannot be opened. {error.Message} Restore it, or choose another folder."
                    : $"Service:Postgres: the database cannot be used. {error.Message.TrimEnd('.')}. "
                        + "Check the server and the connection string.",
                error);
        }
    }

    /// <summary>The connection string of a cluster.</summary>
    public string? Postgres { get; }

    public static string SqliteAt(string path) => new SqliteConnectionStringBuilder { DataSource = path, ForeignKeys = true }.ToString();

    /// <summary>A session that no other worker has at the same time, for creating tables.</summary>
    public Session Exclusive()
    {
        if (Postgres is null)
        {
            return Open();
        }

        // The lock lasts as long as the connection, which therefore must not go back to a pool.
        var session = new Session(new NpgsqlConnection(new NpgsqlConnectionStringBuilder(Postgres) { Pooling = false }.ToString()));
        session.Run("SELECT pg_advisory_lock(hashtext('chi2'))");
        return session;
    }

    public Session Open() => new(Postgres is null ? new SqliteConnection(SqliteAt(sqliteFile)) : new NpgsqlConnection(Postgres));

    public int Run(string sql, params object?[] values)
    {
        using Session session = Open();
        return session.Run(sql, values);
    }

    public List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values)
    {
        using Session session = Open();
        return session.Query(sql, read, values);
    }

    /// <summary>Empties SQLite's write-ahead log into its file. Only then do both give their space back.</summary>
    public void Shrink()
    {
        if (Postgres is null && new FileInfo(sqliteFile + "-wal") is { Exists: true, Length: > 0 })
        {
            Run("PRAGMA wal_checkpoint(TRUNCATE)");
        }
    }

    /// <summary>Makes a SQLite file let go of the pages that fall free. It has to be rewritten once for that.</summary>
    private static void MakeShrinkable(string file)
    {
        using var session = new Session(new SqliteConnection(SqliteAt(file)));
        if (session.Query("PRAGMA auto_vacuum", row => row.GetInt32(0)) is [0])
        {
            session.Run("PRAGMA auto_vacuum = FULL; VACUUM");
        }
    }
}
