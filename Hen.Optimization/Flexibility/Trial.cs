using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility;

/// <summary>A network on trial against the ranges of a case, and the solvers that do the work.</summary>
internal sealed record Trial(Case Plant, Network Network, AreaMode Areas, Run Run)
{
    private const int MostPeriodsATask = 32;

    /// <summary>Some periods or else all, in blocks small enough to keep every thread busy.</summary>
    public IEnumerable<int[]> Blocks(int[]? periods = null)
    {
        periods ??= [.. Enumerable.Range(0, Plant.Periods.Count)];
        return periods.Chunk(Math.Clamp(periods.Length / (4 * Run.Width), 1, MostPeriodsATask));
    }

    public PeriodStudy Study(int period) => new(new(Plant, Network, Areas), period, CancellationToken.None);

    public Task<TAnswer> AskAsync<TAnswer>(SolverTask<TAnswer> task, CancellationToken cancellation)
        where TAnswer : SolverAnswer => Run.AskAsync(Plant, task, cancellation);

    /// <summary>
    /// Keeps the threads busy with tasks, and takes their answers in order. A task is made only as it is sent, so it
    /// can use what earlier answers have shown.
    /// </summary>
    public async Task StreamAsync<TTask, TAnswer>(
        IEnumerable<TTask> tasks, Action<TTask, TAnswer> take, CancellationToken cancellation)
        where TTask : SolverTask<TAnswer>
        where TAnswer : SolverAnswer
    {
        var running = new Queue<(TTask Task, Task<SolverAnswer> Answer)>();
        foreach (var task in tasks)
        {
            running.Enqueue((task, Run.Pool.SolveAsync(Plant, task, cancellation)));
            while (running.Count > 2 * Run.Width && running.TryDequeue(out var oldest))
                take(oldest.Task, await Run.TakeAsync<TAnswer>(oldest.Answer, cancellation));
        }
        foreach (var (task, answer) in running)
            take(task, await Run.TakeAsync<TAnswer>(answer, cancellation));
    }

    /// <summary>
    /// The failing points that a search of some periods, or else all, finds within a size; the worst first.
    /// </summary>
    /// <param name="most">From each block of periods.</param>
    public async Task<List<RatedPoint>> ViolationsAsync(
        double size, int most, int[]? periods, CancellationToken cancellation)
    {
        var points = new List<RatedPoint>();
        await StreamAsync<SearchViolations, ViolationsFound>(
            Blocks(periods).Select(block => new SearchViolations(Network, Areas, block, size, most)),
            (_, answer) => points.AddRange(answer.Points), cancellation);
        return [.. points.OrderBy(point => point.Margin)];
    }
}
