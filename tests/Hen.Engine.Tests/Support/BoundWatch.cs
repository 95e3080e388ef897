namespace Hen.Engine.Tests;

/// <summary>
/// Reads a job's bounds over and over, whatever happens to the cluster, and holds them to one direction.
/// </summary>
internal sealed class BoundWatch : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Task<List<HistoryPoint>> seen;

    public BoundWatch(string id, params Api[] servers) => seen = Task.Run(() => WatchAsync(id, servers));

    public async Task AssertNeverBackwardsAsync(DesignResult result)
    {
        await stop.CancelAsync();
        var shown = await seen;
        Assert.Contains(shown, point => point is { LowerBound: not null, UpperBound: not null });
        foreach (var points in new[] { shown, result.History })
        {
            var lower = points.Select(point => point.LowerBound ?? double.NegativeInfinity).ToList();
            var upper = points.Select(point => point.UpperBound ?? double.PositiveInfinity).ToList();
            Assert.Equal(lower.Order(), lower);
            Assert.Equal(upper.OrderDescending(), upper);
        }
    }

    public void Dispose() => stop.Cancel();

    private async Task<List<HistoryPoint>> WatchAsync(string id, Api[] servers)
    {
        List<HistoryPoint> points = [];
        for (var turn = 0; !stop.IsCancellationRequested; turn++)
        {
            try
            {
                var job = await servers[turn % servers.Length].GetAsync<JobStatus>($"/api/jobs/{id}")
                    .WaitAsync(stop.Token);
                points.Add(new HistoryPoint(job.Seconds, job.LowerBound, job.UpperBound));
            }
            catch (Exception fault) when (fault is HttpRequestException or IOException or OperationCanceledException)
            {
                // The coordinator is down.
            }

            await Task.Delay(100);
        }

        return points;
    }
}
