using System.Globalization;
using Npgsql;

namespace Chi2Plugins.Service;

/// <summary>Reads <c>Service:Postgres</c>, in Npgsql's form or as a libpq URI.</summary>
internal static class PostgresAddress
{
    /// <summary>libpq's parameters that Npgsql names otherwise. It knows the rest once their underscores are gone.</summary>
    private static readonly Dictionary<string, string> Keys = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "RootCertificate",
        ["sslcert"] = "SslCertificate",
        ["keepalives"] = "TcpKeepAlive",
        ["keepalives_idle"] = "TcpKeepAliveTime",
        ["keepalives_interval"] = "TcpKeepAliveInterval",
        ["gssencmode"] = "GssEncryptionMode",
        ["krbsrvname"] = "KerberosServiceName",
        ["target_session_attrs"] = "TargetSessionAttributes",
    };

    /// <summary>Those that Npgsql lacks, and that bear neither on which server is reached nor on how safely.</summary>
    private static readonly string[] Idle =
        ["keepalives_count", "tcp_user_timeout", "fallback_application_name", "sslcompression", "sslsni"];

    /// <summary>Npgsql's form.</summary>
    /// <exception cref="InputException">It is neither. The message repeats no value, since any may be the password.</exception>
    public static string Parse(string text)
    {
        try
        {
            return (text.Trim().Split("://", 2) is ["postgres" or "postgresql", string rest] ? FromUri(rest) : new(text)).ToString();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw new InputException("Service:Postgres cannot be read. Give Host=HOST;Port=PORT;Username=USER;Database=NAME and any other "
                + "keys of Npgsql, or postgresql://USER@HOST:PORT/NAME. In a URI, percent-encode the signs in a password.");
        }
    }

    private static bool IsRefusal(Exception error) =>
        error is ArgumentException or FormatException or KeyNotFoundException or OverflowException;

    private static NpgsqlConnectionStringBuilder FromUri(string text)
    {
        Dictionary<string, string> parameters = Parameters(text);
        string Take(string key) => parameters.Remove(key, out string? value) ? value : "";
        string[] hosts = Take("host").Split(','), ports = Take("port").Split(',');
        hosts = Take("hostaddr") is { Length: > 0 } numbers ? numbers.Split(',') : hosts;
        int PortOf(int host) => ports[Math.Min(host, ports.Length - 1)] is { Length: > 0 } port
            ? int.Parse(port, NumberStyles.None, CultureInfo.InvariantCulture)
            : NpgsqlConnection.DefaultPort;
        hosts = Array.ConvertAll(hosts, host => host.Length == 0 ? "localhost" : host);

        // Npgsql only looks for a kind of server among several.
        if (hosts.Length == 1 && parameters.ContainsKey("target_session_attrs"))
        {
            hosts = [hosts[0], hosts[0]];
        }

        var address = new NpgsqlConnectionStringBuilder
        {
            Host = hosts is [string only] ? only
                : string.Join(',',
                    hosts.Select((host, i) => FormattableString.Invariant($"{(host.Contains(':') ? $"[{host}]" : host)}:{PortOf(i)}"))),
            Port = PortOf(0),
        };
        foreach ((string key, string value) in parameters.Where(pair => pair.Value.Length > 0 && !Idle.Contains(pair.Key)))
        {
            Set(address, key, value);
        }

        return address;
    }

    /// <summary>The parts of <c>user:password@host:port,host:port/dbname?key=value</c> under libpq's keys.</summary>
    private static Dictionary<string, string> Parameters(string text)
    {
        static (string Before, string After) Cut(string whole, int at) => at < 0 ? (whole, "") : (whole[..at], whole[(at + 1)..]);
        (string login, string rest) = text.IndexOfAny(['@', '/']) is >= 0 and int end && text[end] == '@' ? Cut(text, end) : ("", text);
        (rest, string query) = Cut(rest, rest.IndexOf('?'));
        (string servers, string database) = Cut(rest, rest.IndexOf('/'));
        (string user, string password) = Cut(login, login.IndexOf(':'));
        (string Host, string Port)[] hosts =
            [.. servers.Split(',').Select(server => Cut(server, server.IndexOf(':', Math.Max(0, server.IndexOf(']')))))];
        Dictionary<string, string> parameters = new()
        {
            ["user"] = user,
            ["password"] = password,
            ["dbname"] = database,
            ["host"] = string.Join(',', hosts.Select(each => each.Host.Trim('[', ']'))),
            ["port"] = string.Join(',', hosts.Select(each => each.Port)),
        };
        foreach ((string key, string value) in query.Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => Cut(pair, pair.IndexOf('='))))
        {
            parameters[key] = value;
        }

        // An @ after the host shows a password that was not encoded, part of which would pass for the host, the database or a key.
        return rest.Contains('@') || parameters.Keys.Any(key => !key.All(letter => char.IsAsciiLetter(letter) || letter == '_'))
            ? throw new FormatException()
            : parameters.ToDictionary(pair => pair.Key, pair => Uri.UnescapeDataString(pair.Value));
    }

    private static void Set(NpgsqlConnectionStringBuilder address, string key, string value)
    {
        try
        {
            address[Keys.GetValueOrDefault(key) ?? key.Replace("_", "", StringComparison.Ordinal)] = key switch
            {
                "sslmode" => value.Replace("-", "", StringComparison.Ordinal),
                "keepalives" or "load_balance_hosts" => value is not ("0" or "disable"),
                _ => value,
            };
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw new InputException($"Service:Postgres: the parameter {key}, or its value, is not one that Npgsql takes. Leave it out.");
        }
    }
}
