using Hen.Coordinator.Storage;

namespace Hen.Engine.Tests;

/// <summary>What Akka.Persistence asks of a journal's deletions, on both databases.</summary>
public sealed class JournalTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task SQLite_replays_no_deleted_event_and_keeps_the_highest_number()
    {
        using var store = new SqliteStore(Directory.CreateDirectory(sandbox.PathOf("data")).FullName);
        await store.PrepareAsync();
        await DeleteInTurnAsync(store);
    }

    [Fact]
    public async Task PostgreSQL_replays_no_deleted_event_and_keeps_the_highest_number()
    {
        await using var postgres = new Postgres(Programs.Need("pg_ctl"), ChildProcess.FreePort());
        using var store = new PostgresStore(new(await postgres.CreateAsync("secret")));
        await DeleteInTurnAsync(store);
    }

    private static async Task DeleteInTurnAsync(JobStore store)
    {
        using var lease = (await store.AcquireAsync("test"))!;
        await store.WriteAsync(lease.Token, async session =>
        {
            for (var number = 1; number <= 3; number++)
                await AppendAsync(number);
            await AssertAfterDeletingAsync(1, highest: 3, 2, 3);
            await AssertAfterDeletingAsync(3, highest: 3);
            await AssertAfterDeletingAsync(long.MaxValue, highest: 3);
            await AppendAsync(4);
            await AssertAfterDeletingAsync(2, highest: 4, 4);

            Task AppendAsync(long number) => session.AppendAsync("a", Row.Of(number, new JobUnlisted("a")), "test");

            async Task AssertAfterDeletingAsync(long to, long highest, params long[] left)
            {
                await session.DeleteEventsAsync("a", to);
                Assert.Equal(left, (await session.EventsAsync("a", 0, long.MaxValue)).Select(row => row.Number));
                Assert.Equal(highest, await session.LastNumberAsync("a"));
            }
        });
    }
}
