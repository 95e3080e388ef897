using System.Collections.Concurrent;
using Akka.Configuration;
using Npgsql;

namespace Hen.Coordinator.Storage;

/// <summary>
/// Where jobs are kept. Opening it checks it, so that a fault shows at the start and not at the first job.
/// </summary>
public sealed class JobDatabase : IDisposable
{
    private const string KeySetting = "hen.database";

    /// <summary>An actor system's settings are text, so they name their database by a key.</summary>
    private static readonly ConcurrentDictionary<string, JobStore> Open = [];

    private readonly string key = $"{Guid.NewGuid():N}";
    private readonly FileStream? folderLock;

    private JobDatabase(JobStore store, string description, string identity, FileStream? folderLock = null)
    {
        (Open[key], this.folderLock, Description, Identity) = (store, folderLock, description, identity);
        Config = ConfigurationFactory.ParseString($$"""
            {{KeySetting}} = "{{key}}"
            akka.persistence {
              journal.plugin = akka.persistence.journal.hen
              journal.hen.class = "{{typeof(FencedJournal).FullName}}, Hen.Coordinator"
              # The filter drops the events of a writer that overlapped with another, acknowledged or not.
              journal.hen.replay-filter.mode = off
              journal.hen.recovery-event-timeout = 5m
              snapshot-store.plugin = akka.persistence.snapshot-store.hen
              snapshot-store.hen.class = "{{typeof(FencedSnapshots).FullName}}, Hen.Coordinator"
              # The lease already keeps requests from a database that is down, and statements have their own limits.
              journal.hen.circuit-breaker { max-failures = 1000000, call-timeout = 5m, reset-timeout = 1s }
              snapshot-store.hen.circuit-breaker { max-failures = 1000000, call-timeout = 5m, reset-timeout = 1s }
            }
            """);
    }

    /// <summary>For people; it holds no password.</summary>
    public string Description { get; }

    /// <summary>Coordinators serve one cluster only if this is the same for all.</summary>
    public string Identity { get; }

    /// <summary>What a coordinator's actor system needs to use this database.</summary>
    public Config Config { get; }

    /// <exception cref="InputException">The folder cannot be used, or another server is using it.</exception>
    public static JobDatabase OpenSqlite(string folder)
    {
        FileStream? folderLock = null;
        SqliteStore? store = null;
        try
        {
            store = new SqliteStore(Directory.CreateDirectory(folder).FullName);
            folderLock = Lock(folder);
            store.PrepareAsync().GetAwaiter().GetResult();
            return new JobDatabase(store, store.Path, "sqlite", folderLock);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            store?.Dispose();
            folderLock?.Dispose();
            throw new InputException(folder, $"Jobs cannot be stored here. {fault.Message}");
        }
    }

    /// <exception cref="InputException">The connection string is malformed.</exception>
    /// <exception cref="IOException">The server cannot be reached, or refuses the login.</exception>
    public static JobDatabase OpenPostgres(string connection)
    {
        var settings = Parse(connection);
        var description = $"PostgreSQL database {settings.Database ?? settings.Username} on {settings.Host}";
        var store = new PostgresStore(settings);
        try
        {
            store.PrepareAsync().GetAwaiter().GetResult();
            return new JobDatabase(store, description, store.IdentityAsync().GetAwaiter().GetResult());
        }
        catch (StoreException fault)
        {
            store.Dispose();
            throw new IOException($"The {description} cannot be opened: {fault.GetBaseException().Message}.");
        }
    }

    /// <summary>
    /// Copies a folder's jobs, as they stand at one moment, to a new file. Its server may run meanwhile.
    /// </summary>
    /// <returns>The number of jobs.</returns>
    public static int BackUpSqlite(string folder, string file) =>
        SqliteBackup.WriteAsync(folder, file).GetAwaiter().GetResult();

    public void Dispose()
    {
        if (Open.TryRemove(key, out var store))
            store.Dispose();
        folderLock?.Dispose();
    }

    /// <summary>The store of the database whose <see cref="Config"/> a system was started with.</summary>
    internal static JobStore StoreOf(ActorSystem system) =>
        Open.GetValueOrDefault(system.Settings.Config.GetString(KeySetting, ""))
            ?? throw new InvalidOperationException("A coordinator's system needs the Config of an open JobDatabase.");

    private static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            if (new NpgsqlConnectionStringBuilder(connection) is { Host: not null } settings)
                return settings;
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
