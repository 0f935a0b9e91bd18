using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Chi2Plugins.Benchmarks;

/// <summary>An empty database that goes away afterwards: on the server that CHI2_TEST_POSTGRES names, or else on a throwaway one.</summary>
internal sealed class Postgres : IDisposable
{
    private static readonly string? Given = Environment.GetEnvironmentVariable("CHI2_TEST_POSTGRES"), Tools = FindTools();

    private readonly string name = $"chi2_{Guid.NewGuid():N}", server;
    private readonly string? given;
    private readonly int port = FreePort();

    /// <param name="isRestartable">Whether it needs a server of its own, for <see cref="Restart"/>.</param>
    public Postgres(bool isRestartable = false)
    {
        given = isRestartable ? null : Given;
        server = given ?? CreateServer();
        Execute($"CREATE DATABASE {name}");
    }

    public static bool CanRestart => Tools is not null;

    public static bool IsAvailable => (Given ?? Tools) is not null;

    public string Connection => new NpgsqlConnectionStringBuilder(server) { Database = name }.ToString();

    private string Folder => Path.Combine(Path.GetTempPath(), name);

    public void Dispose()
    {
        if (given is not null)
        {
            Execute($"DROP DATABASE {name} WITH (FORCE)");
            return;
        }

        Run("pg_ctl", "stop", "--mode", "immediate");
        Directory.Delete(Folder, recursive: true);
    }

    /// <summary>Takes the server away for 2.5 s.</summary>
    public async Task Restart()
    {
        Run("pg_ctl", "stop", "--mode", "fast");
        await Task.Delay(2500);
        StartServer();
    }

    private static string? FindTools()
    {
        const string Debian = "/usr/lib/postgresql";
        return (Directory.Exists(Debian) ? Directory.GetDirectories(Debian) : []).OrderDescending()
            .Select(version => Path.Combine(version, "bin"))
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")));
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private string CreateServer()
    {
        Run("initdb", "--auth", "trust", "--username", "chi2", "--encoding", "UTF8", "--no-locale", "--no-sync");
        StartServer();
        return $"Host=127.0.0.1;Port={port};Username=chi2;Database=postgres";
    }

    private void StartServer() => Run("pg_ctl", "start", "--log", Path.Combine(Folder, "log"), "-o", $"-h 127.0.0.1 -p {port} -k ''");

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private void Run(string tool, params string[] arguments)
    {
        string[] user = Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : [];
        string[] command = [.. user, Path.Combine(Tools!, tool), "-D", Folder, .. arguments];
        Measurement.Of(command[0], command[1..]);
    }

    private void Execute(string sql)
    {
        using var source = NpgsqlDataSource.Create(server);
        using NpgsqlCommand command = source.CreateCommand(sql);
        command.ExecuteNonQuery();
    }
}
