using Akka.Cluster;
using Akka.Util;
using Hen.PeriodWorker;

namespace Hen.Engine.Tests;

public sealed class UpgradeTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    /// <summary>The stand-in joins first, so it is also the node that places the shards.</summary>
    [Theory]
    [InlineData("0.2.0")]
    [InlineData("99.0.0")]
    public async Task A_worker_of_another_release_is_named_and_keeps_no_work_from_the_others(string version)
    {
        var server = await new Server(sandbox, threads: 0).StartAsync();
        var system = ClusterSystem.Start(new() { Threads = 1, Seeds = [NodeAddress.Parse(server.Address)!] });
        await using var stranger = await WorkerNode.StartAsync(
            system, 1, (_, _, _) => throw new InvalidOperationException("It was given a task."), version);
        try
        {
            var id = await server.Api.SubmitAsync(TestCases.WithPeriods(2));
            await Until(
                async () =>
                    (await server.Api.JobAsync(id)).Message!.Contains($"runs {version}", StringComparison.Ordinal)
                    && server.Process.Errors.Contains($"runs release {version}", StringComparison.Ordinal)
                    && stranger.Trouble!.Contains($"the coordinator {Release.Version}", StringComparison.Ordinal),
                "the job, the log and the worker's probe name the cause");

            server.StartWorker();

            await server.Api.ValidResultAsync(id);
            Assert.Equal(
                [AppVersion.Create("0.1.0")],
                Cluster.Get(system).State.Members.Select(node => node.AppVersion).Distinct());
        }
        finally
        {
            await system.Terminate();
        }
    }
}
