using System.Diagnostics;
using Npgsql;

namespace Hen.Coordinator.Storage;

/// <summary>
/// The lease is the one row of a table, and runs by the database's clock. A write locks the row's key, the token, so
/// a takeover waits for it and a renewal does not.
/// </summary>
internal sealed class PostgresStore(NpgsqlConnectionStringBuilder settings) : JobStore
{
    public static readonly TimeSpan LeaseLasts = TimeSpan.FromSeconds(5);

    private const int ConnectSeconds = 5, LeaseStatementSeconds = 10;

    /// <summary>The lock lets one of several coordinators that start together make the tables.</summary>
    private const string Schema = """
        SELECT pg_advisory_xact_lock(7702);
        CREATE TABLE IF NOT EXISTS journal (
          ordering bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, created bigint NOT NULL, deleted boolean NOT NULL,
          persistence_id text NOT NULL, sequence_number bigint NOT NULL, message bytea NOT NULL, manifest text,
          identifier integer, writer_uuid text, CONSTRAINT journal_uq UNIQUE (persistence_id, sequence_number));
        CREATE TABLE IF NOT EXISTS snapshot (
          persistence_id text NOT NULL, sequence_number bigint NOT NULL, created bigint NOT NULL, snapshot bytea,
          manifest text, serializer_id integer, PRIMARY KEY (persistence_id, sequence_number));
        CREATE TABLE IF NOT EXISTS lease (
          token bigint PRIMARY KEY, holder text NOT NULL, node text NOT NULL, expires timestamptz NOT NULL);
        INSERT INTO lease SELECT 0, '', '', '-infinity' WHERE NOT EXISTS (SELECT FROM lease)
        """;

    /// <summary>A holder that froze in the middle of a write would keep its lock for as long as it stays so.</summary>
    private const string EndStaleWrites = """
        SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE relation = 'lease'::regclass AND mode = 'RowShareLock' AND datname = current_database()
          AND usename = session_user AND EXISTS (SELECT FROM lease WHERE holder = @0 OR expires < clock_timestamp())
        """;

    private readonly NpgsqlDataSource source = NpgsqlDataSource.Create(WithDefaults(settings));
    private readonly string holder = $"{Guid.NewGuid():N}";

    /// <summary>
    /// A job must be on the disk when it is acknowledged, even where the server's default is not to wait.
    /// </summary>
    protected override string Begin => """
        BEGIN ISOLATION LEVEL READ COMMITTED;
        SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'
        """;

    /// <summary>The settings as given, with defaults of our own for those that they leave out.</summary>
    public static NpgsqlConnectionStringBuilder WithDefaults(NpgsqlConnectionStringBuilder given)
    {
        var all = new NpgsqlConnectionStringBuilder
        {
            // Npgsql would try Kerberos first, whose library the .NET images lack.
            GssEncryptionMode = GssEncryptionMode.Disable,
            Timeout = ConnectSeconds,
            ApplicationName = "hen",
        };

        // Of several hosts Npgsql would take the first that answers, and remember for 10 s which is the primary.
        if (given.Host?.Contains(',') == true)
            (all.TargetSessionAttributes, all.HostRecheckSeconds) = ("primary", 1);
        foreach (var key in given.Keys)
            all[key] = given[key];
        return all;
    }

    /// <summary>
    /// Makes the tables, unless they are there: a user who may only read and write them can then run.
    /// </summary>
    public Task PrepareAsync() => UseAsync(async session =>
        await session.NumberAsync("SELECT 1::bigint WHERE to_regclass('lease') IS NOT NULL")
            ?? await InTransactionAsync(session, () => session.RunAsync(Schema)));

    /// <summary>The same under any of the server's names, and on its standbys.</summary>
    public async Task<string> IdentityAsync() => (await UseAsync(session => session.RowsAsync(
        row => row.GetString(0),
        "SELECT left(md5(system_identifier || current_database()), 12) FROM pg_control_system()")))[0];

    public override async Task RenewAsync(Lease lease)
    {
        var asked = Stopwatch.GetTimestamp();
        var renewed = await BrieflyAsync(session => session.RunAsync(
            "UPDATE lease SET expires = clock_timestamp() + @0 WHERE token = @1 AND holder = @2",
            LeaseLasts, lease.Token, holder));
        if (renewed == 0)
            throw StoreException.Fenced();
        lease.Renewed(asked);
    }

    public override Task ReleaseAsync(Lease lease) => BrieflyAsync(session => session.RunAsync(
        "UPDATE lease SET expires = '-infinity' WHERE token = @0 AND holder = @1", lease.Token, holder));

    public override async Task<string?> HolderAsync() => (await BrieflyAsync(session => session.RowsAsync(
        row => row.GetString(0), "SELECT node FROM lease WHERE expires > clock_timestamp()"))).FirstOrDefault();

    public override Task<long?> TidyAsync() => Task.FromResult<long?>(null);

    public override void Dispose() => source.Dispose();

    protected override async Task<Lease?> TakeAsync(string node)
    {
        // The tables are gone if the database has been replaced by an empty one, or by a backup.
        await PrepareAsync();
        var asked = Stopwatch.GetTimestamp();
        return await BrieflyAsync(async session =>
        {
            await session.RunAsync(EndStaleWrites, holder);
            var taken = await session.RowsAsync(
                row => new Lease(row.GetInt64(0), LeaseLasts, asked) { FollowsOwn = row.GetBoolean(1) },
                """
                UPDATE lease SET token = lease.token + 1, holder = @0, node = @1, expires = clock_timestamp() + @2
                FROM lease AS before WHERE lease.holder = @0 OR lease.expires < clock_timestamp()
                RETURNING lease.token, before.holder = @0
                """,
                holder, node, LeaseLasts);
            return taken.FirstOrDefault();
        });
    }

    /// <summary>The holder counts too, since a restored backup takes the token back to one that was in use.</summary>
    protected override async Task<bool> HoldsAsync(Session session, long token) => token == await session.NumberAsync(
        "SELECT token FROM lease WHERE token = @0 AND holder = @1 FOR KEY SHARE", token, holder);

    protected override async Task<T> ConnectedAsync<T>(Func<Session, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            await using var connection = await source.OpenConnectionAsync(cancellation);
            return await work(new Session(connection, cancellation));
        }
        catch (NpgsqlException fault) when (!IsFull(fault))
        {
            // What broke one connection has most likely broken the idle ones too.
            source.Clear();
            throw;
        }
    }

    protected override bool IsFull(Exception fault) =>
        fault is PostgresException { SqlState: PostgresErrorCodes.DiskFull };

    /// <summary>A connection that was cut without a word would otherwise hold the lease's upkeep for long.</summary>
    private async Task<T> BrieflyAsync<T>(Func<Session, Task<T>> work)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(LeaseStatementSeconds));
        try
        {
            return await UseAsync(work, patience.Token);
        }
        catch (StoreException fault) when (fault.Fault == StoreFault.Fenced)
        {
            source.Clear();
            throw new StoreException(StoreFault.Unreachable, "The database does not answer.");
        }
    }
}
