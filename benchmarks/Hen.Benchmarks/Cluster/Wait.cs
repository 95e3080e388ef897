using System.Diagnostics;

namespace Hen.Benchmarks;

internal static class Wait
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(100))
        {
            if (clock.Elapsed > Limit)
                throw new TimeoutException("The cluster did not reach the state that the benchmark waits for.");
        }
    }
}
