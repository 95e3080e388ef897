using Hen.Benchmarks.Soak;

namespace Hen.Engine.Tests;

[Collection(Scheduling.LargeClusters)]
[Trait("Category", Scheduling.Faults)]
public sealed class SoakTests
{
    private static readonly JobStatus Job = new() { Id = "a", Name = "a", LowerBound = 90, UpperBound = 110 };

    [Fact]
    public async Task A_takeover_and_a_round_of_random_faults_on_each_store_break_no_promise()
    {
        var runs = await Task.WhenAll(new[] { null, Programs.Need("pg_ctl") }.Select(postgres =>
            new SoakRun(ChildProcess.Hen, postgres, TestCases.WithPeriods(2), seed: 1).RunAsync(faults: 2)));

        Assert.All(runs, run =>
        {
            TestContext.Current.TestOutputHelper!.WriteLine(run.Log);
            Assert.Empty(run.Promises.Broken);
            Assert.Equal(2, run.Recoveries.Count);
            Assert.True(run is { Promises.Acknowledged: > 2, Writes: > 0, Leases: > 1 });
        });
    }

    [Fact]
    public async Task The_soak_sees_a_lost_job_a_doubled_one_a_bound_that_goes_back_and_a_second_writer()
    {
        List<JobStatus>[] wrong =
        [
            [], [Job, Job with { Id = "b" }], [Job with { LowerBound = 89 }], [Job with { UpperBound = null }],
        ];
        foreach (var list in wrong.Append([Job with { LowerBound = 91 }]))
        {
            var promises = new Promises();
            promises.Acknowledge(Job);
            await promises.CheckAsync(() => Task.FromResult<List<JobStatus>?>(list));
            Assert.Equal(wrong.Contains(list) ? 1 : 0, promises.Broken.Count);
        }

        Assert.Empty(WriteAudit.Overlaps([("a", 1), ("a", 1), ("a", 2), ("b", 3)]));
        Assert.Single(WriteAudit.Overlaps([("a", 1), ("b", 2), ("a", 2)]));
    }
}
