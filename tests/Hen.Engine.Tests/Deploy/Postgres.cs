using Npgsql;

namespace Hen.Engine.Tests;

/// <summary>A PostgreSQL server of its own, on loopback, with the user and database "hen".</summary>
/// <param name="control">The path of <c>pg_ctl</c>.</param>
internal sealed class Postgres(string control, int port) : IAsyncDisposable
{
    private readonly string folder = Path.Combine(Path.GetTempPath(), $"hen-postgres-{Guid.NewGuid():N}");

    /// <summary>Returns the connection string.</summary>
    public async Task<string> CreateAsync(string password)
    {
        await RunAsync("initdb", "-o", "--username=hen --auth=trust --no-sync");
        await StartAsync();
        await using var database = NpgsqlDataSource.Create($"Host=127.0.0.1:{port};Database=postgres;Username=hen");
        await database.CreateCommand($"ALTER USER hen PASSWORD '{password}'").ExecuteNonQueryAsync();
        await database.CreateCommand("CREATE DATABASE hen").ExecuteNonQueryAsync();
        File.WriteAllLines(
            Path.Combine(folder, "pg_hba.conf"),
            ["host all all 127.0.0.1/32 scram-sha-256", "host replication all 127.0.0.1/32 trust"]);
        await RunAsync("reload");
        return $"Host=127.0.0.1:{port};Database=hen;Username=hen;Password={password}";
    }

    /// <summary>Starts this server as a standby of the one on another port.</summary>
    public async Task FollowAsync(int primary)
    {
        await RunAsOwnerAsync(
            ChildProcess.Find("pg_basebackup")!, "--dbname", $"host=127.0.0.1 port={primary} user=hen",
            "--write-recovery-conf", "--checkpoint=fast", "--no-sync");
        await StartAsync();
    }

    public Task PromoteAsync() => RunAsync("promote");

    public Task StartAsync() => RunAsync(
        "start", "--log", Path.Combine(folder, "log"), "-o", $"-p {port} -h 127.0.0.1 -c unix_socket_directories=");

    public Task CrashAsync() => RunAsync("stop", "--mode", "immediate");

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(folder, "postmaster.pid")))
            await CrashAsync();
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
    }

    private Task<string> RunAsync(params string[] arguments) => RunAsOwnerAsync(control, arguments);

    /// <summary>PostgreSQL does not run as root, so root runs it as the user that its package made for that.</summary>
    private Task<string> RunAsOwnerAsync(string program, params string[] arguments) => Environment.IsPrivilegedProcess
        ? ChildProcess.RunAsync("runuser", ["-u", "postgres", "--", program, "--pgdata", folder, .. arguments])
        : ChildProcess.RunAsync(program, ["--pgdata", folder, .. arguments]);
}
