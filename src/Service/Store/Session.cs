using System.Data.Common;

namespace Chi2Plugins.Service;

/// <summary>An open connection. Values reach the SQL as the parameters @0, @1 and so on.</summary>
internal sealed class Session : IDisposable
{
    private readonly DbConnection connection;
    private DbTransaction? transaction;

    public Session(DbConnection connection)
    {
        this.connection = connection;
        connection.Open();
    }

    /// <summary>Does some work whole or not at all.</summary>
    public void Transact(Action work)
    {
        using (transaction = connection.BeginTransaction())
        {
            work();
            transaction.Commit();
        }

        transaction = null;
    }

    /// <summary>Returns the number of rows changed.</summary>
    public int Run(string sql, params object?[] values)
    {
        using DbCommand command = Command(sql, values);
        return command.ExecuteNonQuery();
    }

    public List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values)
    {
        using DbCommand command = Command(sql, values);
        using DbDataReader reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public void Dispose() => connection.Dispose();

    private DbCommand Command(string sql, object?[] values)
    {
        DbCommand command = connection.CreateCommand();
        (command.CommandText, command.Transaction) = (sql, transaction);
        foreach ((int index, object? value) in values.Index())
        {
            DbParameter parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = (FormattableString.Invariant($"@{index}"), value ?? DBNull.Value);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
