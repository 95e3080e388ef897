using Npgsql;

namespace Hen.Engine.Tests;

/// <summary>A PostgreSQL server of the test's own, on loopback, with the user and database "hen".</summary>
internal sealed class Postgres(int port) : IAsyncDisposable
{
    private readonly string folder = Path.Combine(Path.GetTempPath(), $"hen-postgres-{Guid.NewGuid():N}");
    private readonly string control = Programs.Need("pg_ctl");

    public async Task CreateAsync(string password)
    {
        await RunAsync("initdb", "-o", "--username=hen --auth=trust --no-sync");
        await StartAsync();
        await using var database = NpgsqlDataSource.Create($"Host=127.0.0.1:{port};Database=postgres;Username=hen");
        await database.CreateCommand($"ALTER USER hen PASSWORD '{password}'").ExecuteNonQueryAsync(Token);
        await database.CreateCommand("CREATE DATABASE hen").ExecuteNonQueryAsync(Token);
        File.WriteAllText(Path.Combine(folder, "pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n");
        await RunAsync("reload");
    }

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

    /// <summary>PostgreSQL does not run as root, so root runs it as the user that its package made for that.</summary>
    private Task<string> RunAsync(params string[] arguments) => Environment.IsPrivilegedProcess
        ? Programs.RunAsync(Programs.Need("runuser"), ["-u", "postgres", "--", control, "--pgdata", folder, .. arguments])
        : Programs.RunAsync(control, ["--pgdata", folder, .. arguments]);
}
