using System.Collections.Immutable;

namespace Hen.Optimization.Rating;

/// <summary>
/// Proves that a network cannot be run at a point, by branch and bound over which exchangers are shut off and over the
/// fractions. A node is relaxed to a convex problem: every branch gets the most flow that it may have, which can only
/// widen its temperature differences, and the limits that are not convex are left out. An LP only proposes
/// multipliers: a node is closed by the arithmetic of <see cref="MostMargin"/>.
/// </summary>
internal static class Refutation
{
    public const int MostNodes = 2000;

    /// <summary>What the verifier allows a flow or a capacity, with room for the terms of second order.</summary>
    private const double MostError = 1.01 * Tolerance.Relative;

    /// <summary>Whether it is proven that no operation has a margin.</summary>
    /// <param name="margin">Null for all that the verifier tolerates.</param>
    public static bool Holds(
        OperatingProblem problem, RatedPeriod sheet, StreamPoint[] streams, double? margin, int mostNodes = MostNodes)
    {
        var (none, all) = (new double[sheet.Fractions.Length], Array.ConvertAll(sheet.Fractions, _ => 1.0));
        var open = new Stack<Node>([new(OperationSearch.WithoutCrossed(sheet, streams), [], none, all)]);
        for (var nodes = 0; nodes < mostNodes && open.TryPop(out var node); nodes++)
        {
            var relaxed = node.Sheet.With(MostFlows(node));
            var safest = problem.Safest(relaxed, relaxed.At(streams));
            if (!(MostMargin(safest) < (margin ?? -Tolerated(safest, streams))))
            {
                if (!Halve(node, open))
                    return false;
                continue;
            }

            // The conflict stands as long as all of its exchangers run.
            var running = node.Running;
            foreach (var exchanger in safest.WorthShutting().Except(node.Running))
            {
                open.Push(node with { Sheet = node.Sheet.Shutting(node.Sheet.Shut.Add(exchanger)), Running = running });
                running = running.Add(exchanger);
            }
        }
        return open.Count == 0;
    }

    /// <summary>
    /// No least margin exceeds a weighted mean of the limits that bind. What the weights fail to cancel of a control is
    /// counted over its whole range, so neither the LP's tolerances nor a multiplier that was dropped can matter.
    /// </summary>
    private static double MostMargin(Operation safest)
    {
        var response = safest.Response;
        var most = MeanOf(safest, limit => limit.Margin(response.Offsets[limit.Unit]));
        for (var j = 0; j < safest.Sheet.Controls; j++)
            most += response.Range * Math.Abs(MeanOf(safest, limit => limit.Change(response.Slopes[limit.Unit][j])));
        return most;
    }

    /// <summary>What the verifier's tolerances on temperatures, capacities and flows can add to that mean.</summary>
    private static double Tolerated(Operation safest, StreamPoint[] streams)
    {
        var (units, states) = (safest.Sheet.Units, safest.States());
        var byFlows = Enumerable.Range(0, streams.Length).Sum(s => Math.Abs(MeanOf(
            safest, limit => limit.Change(FlowErrors.Effect(units[limit.Unit], states[limit.Unit], streams, s)))));
        return (MostError * byFlows) + MeanOf(safest, limit =>
        {
            var isOnDutyAlone =
                limit.Kind >= LimitKind.NoDuty || (limit.Kind == LimitKind.Area && units[limit.Unit].IsIdle);
            var kilowatts = Tolerance.Kilowatt + (MostError * Math.Abs(states[limit.Unit].Duty));
            return (isOnDutyAlone ? 0 : Tolerance.ShortfallAllowed) + Math.Abs(limit.Form.Weights.Duty * kilowatts);
        });
    }

    private static double MeanOf(Operation safest, Func<Limit, double> of) =>
        safest.Binding.Sum(one => one.Multiplier * of(one.Limit)) / safest.Binding.Sum(one => one.Multiplier);

    private static double[] MostFlows(Node node)
    {
        double[] fractions = [.. node.Sheet.Fractions];
        foreach (var split in node.Sheet.FreeSplits)
        {
            var taken = split.Branches.Sum(branch => node.Least[branch]);
            foreach (var branch in split.Branches)
                fractions[branch] = Math.Min(node.Most[branch], 1 - taken + node.Least[branch]);
        }
        return fractions;
    }

    /// <summary>Halves the widest range of a fraction that the relaxation can feel; false if none is left.</summary>
    private static bool Halve(Node node, Stack<Node> open)
    {
        var (sheet, most) = (node.Sheet, MostFlows(node));
        var (width, widest) = sheet.FreeSplits.Where(split => !sheet.States[split.Stream].HasKinks)
            .SelectMany(split => split.Branches).Select(branch => (most[branch] - node.Least[branch], branch))
            .Append((0, 0)).Max();
        if (width < Tolerance.Relative)
            return false;
        var middle = node.Least[widest] + (width / 2);
        open.Push(node with { Most = [.. node.Most[..widest], middle, .. node.Most[(widest + 1)..]] });
        open.Push(node with { Least = [.. node.Least[..widest], middle, .. node.Least[(widest + 1)..]] });
        return true;
    }

    /// <param name="Running">Exchangers that other nodes shut off.</param>
    /// <param name="Least">By branch, as is <paramref name="Most"/>: the range of its fraction.</param>
    private sealed record Node(RatedPeriod Sheet, ImmutableHashSet<int> Running, double[] Least, double[] Most);
}
