namespace Hen.Optimization.Problem;

/// <summary>
/// A structure has no split within a branch, but today's network may. So exchangers that a structure lists along one
/// branch are piped in parallel where they are so today.
/// </summary>
internal sealed partial class Piping
{
    /// <summary>Lays the exchangers of a branch, up to that place in the order.</summary>
    private void LaySeries(int end, Side side, int depth)
    {
        while (placed < end)
        {
            var mayNest = Space.Today is { IsNested: true } && depth < Limits.Nesting;
            var last = mayNest ? EndOfGroup(placed, end, side, parallel: true) : placed + 1;
            var branches = 0;
            for (var from = placed; last > placed + 1 && from < last; branches++)
                from = EndOfGroup(from, last, side, parallel: false);
            if (branches < 2)
            {
                Pass(order[placed]);
                continue;
            }
            var split = OpenSplit(branches);
            for (var number = pipes[split].Number; placed < last; number++)
            {
                var branch = Open(PipeKind.Branch, number);
                LaySeries(EndOfGroup(placed, last, side, parallel: false), side, depth + 1);
                Close(branch);
            }
            Close(split);
        }
    }

    /// <summary>The first cut after a place that parts no two exchangers which are so to each other today.</summary>
    private int EndOfGroup(int from, int end, Side side, bool parallel)
    {
        var cut = from + 1;
        for (var inside = from; inside < cut; inside++)
        {
            for (var outside = cut; outside < end; outside++)
            {
                if (Space.Today!.AreParallel(Matches[order[inside]], Matches[order[outside]], side) == parallel)
                    cut = outside + 1;
            }
        }

        // A new exchanger stays on the branch of the one before it.
        while (!parallel && cut < end && Matches[order[cut]].Tag == 0)
            cut++;
        return cut;
    }
}
