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
    };

    /// <summary>Npgsql's form.</summary>
    /// <exception cref="InputException">It is neither. The message repeats none of it, since any part may be the password.</exception>
    public static string Parse(string text)
    {
        try
        {
            return (text.Trim().Split("://") is ["postgres" or "postgresql", ..] ? FromUri(text.Trim()) : new(text)).ToString();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw new InputException("Service:Postgres cannot be read. Give Host=HOST;Port=PORT;Username=USER;Database=NAME and any other "
                + "keys of Npgsql, or postgresql://USER@HOST:PORT/NAME. In a URI, percent-encode the signs in a password.");
        }
    }

    private static NpgsqlConnectionStringBuilder FromUri(string text)
    {
        // Without a host, it is the local one or a parameter names it.
        var uri = new Uri(text.Contains(":///", StringComparison.Ordinal) ? text.Replace(":///", "://localhost/", StringComparison.Ordinal)
            : text.Replace("@/", "@localhost/", StringComparison.Ordinal));
        string?[] login = [.. uri.UserInfo.Split(':', 2).Select(Decode), null];
        var address = new NpgsqlConnectionStringBuilder
        {
            Host = uri.DnsSafeHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Username = login[0],
            Password = login[1],
            Database = Decode(uri.AbsolutePath.TrimStart('/')),
        };
        foreach (string parameter in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = parameter.Split('=', 2);
            string key = Keys.GetValueOrDefault(pair[0]) ?? pair[0].Replace("_", "", StringComparison.Ordinal);
            address[key] = key == "sslmode" ? pair[^1].Replace("-", "", StringComparison.Ordinal) : Decode(pair[^1]);
        }

        // An @ or a # after the host shows a password that was not encoded, part of which would pass for the host or the database.
        bool isWhole = uri.Fragment.Length == 0 && !uri.AbsolutePath.Contains('@', StringComparison.Ordinal);
        return isWhole ? address : throw new FormatException();
    }

    private static string? Decode(string part) => part.Length == 0 ? null : Uri.UnescapeDataString(part);
}
