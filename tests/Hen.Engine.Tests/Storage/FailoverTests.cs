using Hen.Coordinator.Storage;

namespace Hen.Engine.Tests;

public sealed class FailoverTests
{
    [Fact]
    public async Task Jobs_go_to_the_primary_and_all_outlive_a_failover_to_a_synchronous_standby()
    {
        var (first, second) = (ChildProcess.FreePort(), ChildProcess.FreePort());
        await using Postgres primary = new(Programs.Need("pg_ctl"), first);
        await using Postgres standby = new(Programs.Need("pg_ctl"), second);
        var connection = await primary.CreateAsync("secret");
        await standby.FollowAsync(first);
        Sql.OnPostgres(connection, "ALTER SYSTEM SET synchronous_standby_names = '*'");
        Sql.OnPostgres(connection, "SELECT pg_reload_conf()");
        await Until(
            () => Sql.OnPostgres(connection, "SELECT sync_state FROM pg_stat_replication") is "sync",
            "commits wait for the standby");
        var both = $"{connection};Host=127.0.0.1:{second},127.0.0.1:{first}";
        var database = JobDatabase.OpenPostgres(both);
        await using var service = await LocalService.StartAsync(database);
        var plant = TestCases.WithPeriods(1);
        List<string> ids = [await service.SubmitAsync(plant, gap: 0.5)];
        await service.EndsValidAsync(ids[0]);
        ids.Add(await service.SubmitAsync(plant, gap: 0.5));

        await primary.CrashAsync();
        await standby.PromoteAsync();

        ids.Add(await service.SubmitAsync(plant, gap: 0.5));
        foreach (var id in ids)
            await service.EndsValidAsync(id);
        using var restarted = JobDatabase.OpenPostgres(both);
        Assert.Equal(database.Identity, restarted.Identity);
    }
}
