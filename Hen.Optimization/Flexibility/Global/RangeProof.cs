using Hen.Optimization.Flexibility.Periods;

namespace Hen.Optimization.Flexibility.Global;

/// <summary>
/// Proves that a network keeps its limits, to within a violation, everywhere in a multiple of the ranges of every
/// period. It hands boxes to the solvers until none is open. After a cancel it can go on from where it was.
/// </summary>
internal sealed class RangeProof(Trial trial, double size, double violation = 0)
{
    private const int MostBoxesATask = 16;

    private List<RangeBox> open = [.. Enumerable.Range(0, trial.Plant.Periods.Count).Select(p => new RangeBox(p))];

    public double Size => size;

    public bool IsComplete => open.Count == 0;

    /// <summary>Asks less from now on. Periods that are proven stay so, and the others start again.</summary>
    public void Relax(double smallerSize, double largerViolation = 0)
    {
        (size, violation) = (smallerSize, largerViolation);
        open = [.. open.Select(box => new RangeBox(box.Period)).Distinct()];
    }

    /// <summary>
    /// Works until the proof is complete or stuck, or a budget of boxes is spent, or it meets a failing point.
    /// </summary>
    /// <returns>That point, or null.</returns>
    public async Task<RatedPoint?> RunAsync(CancellationToken cancellation, long budget = long.MaxValue)
    {
        var running = new Queue<(Task<SolverAnswer> Answer, RangeBox[] Boxes)>();
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            while (true)
            {
                while (open.Count > 0 && budget > 0 && running.Count <= trial.Run.Width)
                {
                    // While boxes are few they come back at once, so that idle threads get their halves.
                    var count = Math.Clamp(open.Count / (2 * (trial.Run.Width + 1)), 1, MostBoxesATask);
                    RangeBox[] boxes = [.. open[^count..]];
                    open.RemoveRange(open.Count - count, count);
                    var task = new ProveBoxes(
                        trial.Network, trial.Areas, size, violation, boxes, Budget: (2 * count) - 1);
                    running.Enqueue((trial.Run.Pool.SolveAsync(trial.Plant, task, abandon.Token), boxes));
                    budget -= task.Budget;
                }
                if (running.Count == 0)
                    return null;
                var answer = await trial.Run.TakeAsync<BoxesProven>(running.Peek().Answer, cancellation);
                running.Dequeue();
                open.AddRange(answer.Open);
                if (answer.Failing is not null || answer.Stuck)
                    return answer.Failing;
            }
        }
        finally
        {
            open.AddRange(running.SelectMany(task => task.Boxes));
            await abandon.CancelAsync();
        }
    }
}
