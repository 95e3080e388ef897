using Hen.Benchmarks.Soak;

namespace Hen.Engine.Tests;

[Collection(Scheduling.LargeClusters)]
[Trait("Category", Scheduling.Faults)]
public sealed class SplitBrainTests
{
    private static readonly Case Plant = TestCases.WithPeriods(2);

    [Fact]
    public async Task Two_clusters_never_run_on_one_database_and_a_coordinator_that_is_cut_off_from_it_makes_way()
    {
        await using var cluster = new SoakCluster(ChildProcess.Hen, Programs.Need("pg_ctl"), workers: 1);
        try
        {
            await cluster.StartAsync();
            await WriteAudit.InstallAsync(cluster);
            var promises = new Promises();
            var clients = new SoakClients(cluster, Plant, promises);
            var (pair, third) = (cluster.Coordinators.Take(2).ToList(), cluster.Coordinators[2]);
            await clients.SubmitAsync(gap: 0.01);

            foreach (var node in pair)
            {
                node.Process.Signal("TERM");
                await node.Process.EndedAsync(Token).Soon();
            }

            await Until(
                async () => (await TroubleAsync(cluster, third)).StartsWith("Too few", StringComparison.Ordinal),
                "the third stands still");
            third.Process.Signal("STOP");
            pair.ForEach(node => node.Start());
            await Until(() => cluster.IsReadyAsync(pair[0]), "the two have made a cluster of their own");
            third.Process.Signal("CONT");
            for (var i = 0; i < 6; i++)
                await clients.SubmitAsync(gap: 0.01);

            var active = await cluster.UntilWholeAsync();
            cluster.Links.Cut(active.Name, SoakCluster.Database);
            await Until(async () => !await cluster.IsReadyAsync(active), "it is not ready");
            await clients.JudgeAsync(await clients.SubmitAsync(gap: 0.01));

            await Until(() => promises.CheckAsync(clients.ListAsync), "the jobs are listed");
            foreach (var job in promises.Kept)
                await clients.JudgeAsync(job.Id);
            Assert.Equal(8, promises.Kept.Count);
            Assert.Empty(promises.Broken.Concat(WriteAudit.Overlaps(await WriteAudit.ReadAsync(cluster))));
        }
        finally
        {
            TestContext.Current.TestOutputHelper!.WriteLine(cluster.Log);
        }
    }

    [Fact]
    public async Task One_broken_link_costs_the_worker_at_its_end_and_no_other_node()
    {
        await using var cluster = new SoakCluster(ChildProcess.Hen, null, workers: 2);
        await cluster.StartAsync();
        var (coordinator, cut, bystander) = (cluster.Coordinators[0], cluster.Workers[0], cluster.Workers[1]);

        cluster.Links.Cut(coordinator.Name, cut.Name);

        await Until(
            async () => await cluster.TryGetAsync<ClusterView>(coordinator, "/api/cluster") is { Nodes.Count: <= 2 },
            "a node is put out");
        cluster.Links.Mend(coordinator.Name, cut.Name);
        await cluster.UntilWholeAsync();
        TestContext.Current.TestOutputHelper!.WriteLine(cluster.Log);
        Assert.DoesNotContain("Joining again", coordinator.Process.Errors + bystander.Process.Errors);
    }

    /// <summary>As Kubernetes rolls PostgreSQL out: the new coordinators start beside the old one.</summary>
    [Fact]
    public async Task Coordinators_on_PostgreSQL_pass_no_job_to_one_on_SQLite_and_go_on_without_it()
    {
        using var sandbox = new Sandbox();
        await using var postgres = new Postgres(Programs.Need("pg_ctl"), ChildProcess.FreePort());
        var connection = await postgres.CreateAsync("secret");
        var old = await new Server(sandbox, 0).StartAsync();
        Server[] others = [new(sandbox, 0), new(sandbox, 0)];
        foreach (var other in others)
        {
            other.Variables["HEN_DATABASE"] = connection;
            other.Variables["HEN_JOIN"] = $"{old.Address},{others[0].Address},{others[1].Address}";
        }

        await Task.WhenAll(others.Select(other => other.StartAsync()));

        var id = await others[0].Api.SubmitAsync(Plant);
        Assert.Equal(
            $"job-{id}",
            Sql.OnPostgres(connection, "SELECT persistence_id FROM snapshot WHERE persistence_id <> 'jobs'"));
        Assert.DoesNotContain((await others[1].Api.ClusterAsync()).Nodes, node => node.Address == old.Address);
    }

    private static async Task<string> TroubleAsync(SoakCluster cluster, SoakNode node)
    {
        using var answer = await cluster.TrySendAsync(new(HttpMethod.Get, $"{node.Url}/readyz"));
        return answer is null ? "" : await answer.Content.ReadAsStringAsync(Token);
    }
}
