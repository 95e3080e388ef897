using System.Data.Common;
using System.Text.Encodings.Web;
using System.Text.Json;
using Akka.Configuration;
using Akka.Persistence.Sql;
using LinqToDB;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Hen.Coordinator;

/// <summary>
/// Where jobs are kept. Opening it checks it, so that a fault shows at the start and not at the first job.
/// </summary>
public sealed class JobDatabase : IDisposable
{
    private readonly FileStream? folderLock;

    private JobDatabase(string provider, string connection, string description, FileStream? folderLock = null)
    {
        this.folderLock = folderLock;
        Description = description;
        var quoted = JsonEncodedText.Encode(connection, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
        var plugin = $$"""{ provider-name = "{{provider}}", connection-string = "{{quoted}}", parallelism = 1 }""";
        Config = ConfigurationFactory.ParseString($$"""
            akka.persistence {
              journal.plugin = akka.persistence.journal.sql
              journal.sql {{plugin}}
              snapshot-store.plugin = akka.persistence.snapshot-store.sql
              snapshot-store.sql {{plugin}}
              # A large result takes a while to write, and a database that is back should be used at once.
              journal-plugin-fallback.circuit-breaker { call-timeout = 60s, reset-timeout = 2s }
              snapshot-store-plugin-fallback.circuit-breaker { call-timeout = 60s, reset-timeout = 2s }
            }
            akka.actor {
              serializers.hen-stored = "Hen.Coordinator.StoredRecordSerializer, Hen.Coordinator"
              serialization-bindings { "Hen.Coordinator.IStoredRecord, Hen.Coordinator" = hen-stored }
            }
            """).WithFallback(SqlPersistence.DefaultConfiguration);
    }

    /// <summary>For people; it holds no password.</summary>
    public string Description { get; }

    /// <summary>What a coordinator's actor system needs to use this database.</summary>
    public Config Config { get; }

    /// <exception cref="InputException">The folder cannot be used, or another server is using it.</exception>
    public static JobDatabase OpenSqlite(string folder)
    {
        FileStream? folderLock = null;
        try
        {
            var path = Path.Combine(Directory.CreateDirectory(folder).FullName, "jobs.db");
            folderLock = Lock(folder);
            var connection = new SqliteConnectionStringBuilder { DataSource = path }.ConnectionString;
            using var database = new SqliteConnection(connection);
            database.Open();

            // Both settings stay with the file. The first gives the space of deleted jobs back.
            using var setUp = new SqliteCommand("PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL", database);
            setUp.ExecuteNonQuery();
            return new JobDatabase(ProviderName.SQLiteMS, connection, path, folderLock);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or DbException)
        {
            folderLock?.Dispose();
            throw new InputException(folder, $"Jobs cannot be stored here. {fault.Message}");
        }
    }

    /// <exception cref="InputException">The connection string is malformed.</exception>
    /// <exception cref="IOException">The server cannot be reached, or refuses the login.</exception>
    public static JobDatabase OpenPostgres(string connection)
    {
        using var database = Connect(connection);
        var description = $"PostgreSQL database {database.Database} on {database.DataSource}";
        try
        {
            database.Open();
        }
        catch (Exception fault) when (fault is DbException or System.Net.Sockets.SocketException)
        {
            throw new IOException($"The {description} cannot be opened: {fault.Message}.");
        }

        return new JobDatabase(ProviderName.PostgreSQL15, connection, description);
    }

    public void Dispose() => folderLock?.Dispose();

    private static NpgsqlConnection Connect(string connection)
    {
        try
        {
            if (new NpgsqlConnectionStringBuilder(connection).Host is not null)
                return new NpgsqlConnection(connection);
        }
        catch (Exception fault) when (fault is ArgumentException or KeyNotFoundException or FormatException)
        {
            // Its message may quote the password.
        }

        throw new InputException(
            "--database",
            "This is no PostgreSQL connection string. Write Host=...;Database=...;Username=...;Password=...");
    }

    private static FileStream Lock(string folder)
    {
        var path = Path.Combine(folder, "lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException(folder, "Another server is using this folder. Stop it, or name another --data.");
        }
    }
}
