using Hen.Optimization.Flexibility.ActiveSet;
using Hen.Optimization.Flexibility.Global;
using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility;

/// <summary>
/// What is known of a network's index, and the methods that narrow it. Each may be cancelled at any moment and leaves
/// the bracket true.
/// </summary>
internal sealed class IndexBracket(Trial trial)
{
    private const int VerticesATask = 256, BoxesAStep = 3000;

    /// <summary>The parts of the upper end that are proven, one after the other.</summary>
    private static readonly double[] Steps = [0.25, 0.6, 0.85, 0.95, 0.99, 0.999, 1];

    private RangeProof? proof;

    public Trial Trial => trial;

    /// <summary>The periods in which the network fails even without any deviation.</summary>
    public List<int> FailingPeriods { get; } = [];

    /// <summary>Whether the corners of the ranges decide.</summary>
    public bool Convex { get; private set; } = true;

    /// <summary>Whether points are run by local search, so that <see cref="Nearest"/> is not proven to fail.</summary>
    public bool IsLocal { get; private set; }

    public Reach Reach { get; private set; } = new(0, Precision.LargestIndex);

    /// <summary>No proof holds beyond this size: see <see cref="PeriodStudy.Unwatched"/>.</summary>
    public double Unwatched { get; private set; } = Precision.LargestIndex;

    /// <summary>The nearest point found at which the network stops working.</summary>
    public Boundary? Nearest { get; private set; }

    /// <summary>Whether a method has run to its end, so that no boundary means that none was found.</summary>
    public bool Searched { get; private set; }

    /// <summary>Whether <see cref="Nearest"/> belongs to the linearised model, and so bounds nothing.</summary>
    public bool Linearized { get; private set; }

    /// <summary>Every point within this size is proven operable.</summary>
    public double Lower { get; private set; }

    public double Upper => Nearest?.Size ?? Reach.Size;

    public bool IsClosed => Lower >= ToProve && (Searched || Nearest is not null) && !Linearized;

    /// <summary>The index towards each corner of the ranges, once all have been followed.</summary>
    public double[]? Vertices { get; private set; }

    private double Farthest => Nearest?.Size ?? Reach.Usable;

    private double ToProve => Nearest is null ? Reach.Usable : Precision.JustInside(Nearest.Size);

    /// <summary>Comes before all else, which needs a network that runs at every nominal point.</summary>
    public Task CheckPeriodsAsync(CancellationToken cancellation) => trial.StreamAsync<CheckPeriods, PeriodsChecked>(
        trial.Blocks().Select(block => new CheckPeriods(trial.Network, trial.Areas, block)),
        (_, answer) =>
        {
            FailingPeriods.AddRange(answer.Failing);
            (IsLocal, Unwatched) = (IsLocal || answer.IsLocal, Math.Min(Unwatched, answer.Unwatched));
            (Convex, Reach) = (Convex && answer.Convex, answer.Reach.Size < Reach.Size ? answer.Reach : Reach);
        },
        cancellation);

    public async Task FollowVerticesAsync(CancellationToken cancellation)
    {
        var indices = Enumerable.Repeat(double.PositiveInfinity, 1 << trial.Plant.Uncertainty.Count).ToArray();
        var count = Math.Clamp(indices.Length / 4, 1, VerticesATask);
        await trial.StreamAsync<FollowVertices, VerticesFollowed>(
            trial.Blocks().SelectMany(block => Enumerable.Range(0, indices.Length / count)
                .Select(part => new FollowVertices(trial.Network, trial.Areas, block, part * count, count))),
            (task, answer) =>
            {
                Take(answer.Nearest);
                foreach (var (i, index) in answer.Indices.Index())
                    indices[task.First + i] = Math.Min(indices[task.First + i], index);
            },
            cancellation);

        // As a film coefficient falls, a corner can fail and then run again, which the way out to it may miss.
        var filmsVary = trial.Areas == AreaMode.Installed
            && trial.Plant.Uncertainty.Any(range => range.Parameter == StreamParameter.Film);
        (Vertices, Searched, Lower) = (indices, true, Convex && !filmsVary ? ToProve : 0);
        if (Convex && filmsVary)
            await CloseAsync(cancellation);
    }

    /// <summary>Leaves the lower end alone: a MILP solver's tolerances can hide a set with a tiny multiplier.</summary>
    public async Task SolveActiveSetsAsync(bool asMilp, CancellationToken cancellation)
    {
        var settled = true;
        Linearized = !Convex;
        await trial.StreamAsync<SolveActiveSets, BoundaryFound>(
            trial.Blocks().Select(block => new SolveActiveSets(trial.Network, trial.Areas, block, Farthest, asMilp)
            {
                MostWork = trial.Run.WorkLeft,
            }),
            (_, answer) =>
            {
                Take(answer.Nearest);
                settled &= answer.Settled;
            },
            cancellation);
        Searched = settled;
    }

    /// <summary>Brings the upper end down by local search.</summary>
    public Task SearchAsync(CancellationToken cancellation) => SearchAsync(periods: null, cancellation);

    public async Task SearchAsync(int[]? periods, CancellationToken cancellation)
    {
        if (Linearized)
            (Nearest, Linearized) = (null, false);
        await trial.StreamAsync<SearchBoundary, BoundaryFound>(
            trial.Blocks(periods).TakeWhile(_ => Nearest is not { IsAtNominal: true })
                .Select(block => new SearchBoundary(trial.Network, trial.Areas, block, Farthest)),
            (_, answer) => Take(answer.Nearest), cancellation);
        Searched = true;
    }

    /// <summary>Closes the bracket by branch and bound, going on from where an earlier call was cancelled.</summary>
    public Task CloseAsync(CancellationToken cancellation) =>
        CompleteAsync(proof ??= new(trial, ToProve), long.MaxValue, cancellation);

    /// <summary>
    /// Raises the lower end in steps towards the upper one, until a step takes too many boxes. Where points are run by
    /// local search, the last steps can take far more than all before them.
    /// </summary>
    public async Task ClimbAsync(CancellationToken cancellation, long boxesAPeriod = BoxesAStep)
    {
        var boxes = boxesAPeriod * trial.Plant.Periods.Count;
        foreach (var part in Steps)
        {
            if (Lower < 1 && part * Farthest > 1 && ToProve >= 1)
                await CompleteAsync(new(trial, 1), boxes, cancellation);
            var size = part * Farthest;
            await CompleteAsync(new(trial, size), boxes, cancellation);
            if (Lower < Math.Min(size, ToProve))
                return;
        }
    }

    /// <summary>
    /// Raises the lower end to cover the ranges, unless a point in them fails or so many boxes a period are not enough.
    /// </summary>
    public Task CoverAsync(long boxes, CancellationToken cancellation) => CompleteAsync(
        new(trial, IsLocal ? Precision.Covered : 1), boxes * trial.Plant.Periods.Count, cancellation,
        leastOfUse: Precision.Covered);

    private async Task CompleteAsync(
        RangeProof attempt, long boxes, CancellationToken cancellation, double leastOfUse = 0)
    {
        while (true)
        {
            if (ToProve < attempt.Size)
                attempt.Relax(ToProve);
            if (attempt.Size <= Lower || attempt.Size < leastOfUse)
                return;
            if (await attempt.RunAsync(cancellation, boxes) is not { Point: var failing })
                break;
            var search = new SearchBoundary(trial.Network, trial.Areas, [failing.Period], attempt.Size, failing.Shifts);
            Take((await trial.AskAsync(search, cancellation)).Nearest);
        }
        if (attempt.IsComplete)
            Lower = attempt.Size;
    }

    private void Take(Boundary? found) => Nearest = Boundary.Nearer(Nearest, found?.Size < Reach.Size ? found : null);
}
