using System.Collections.Immutable;
using Hen.Optimization.Flowsheet;

namespace Hen.Optimization.Rating;

/// <summary>
/// Proves that a network cannot be run at a point, by branch and bound over which exchangers are shut off and over the
/// fractions. A node is relaxed to a convex problem: every branch gets the most flow that it may have, which can only
/// widen its temperature differences, and the limits that are not convex are left out. An LP only proposes
/// multipliers: a node is closed by the arithmetic of <see cref="MostMargin"/>.
/// </summary>
/// <param name="slopesKept">
/// For many points of one period: nodes take longer to lay out than to solve, so they are kept up to this size in all.
/// </param>
internal sealed class Refutation(OperatingProblem problem, RatedPeriod sheet, int slopesKept = 0)
{
    public const int MostNodes = 2000;

    /// <summary>What the verifier allows a flow or a capacity, with room for the terms of second order.</summary>
    private const double MostError = 1.01 * Tolerance.Relative;

    private readonly Node root =
        new(sheet, new double[sheet.Fractions.Length], Array.ConvertAll(sheet.Fractions, _ => 1.0));

    private int nodesToKeep = slopesKept / (1 + (sheet.Units.Length * (sheet.Controls + sheet.Nominal.Length)));

    /// <summary>Whether it is proven that no operation has a margin.</summary>
    /// <param name="margin">Null for all that the verifier tolerates.</param>
    public static bool Holds(
        OperatingProblem problem, RatedPeriod sheet, StreamPoint[] streams, double? margin,
        int mostNodes = MostNodes) =>
        new Refutation(problem, OperationSearch.WithoutCrossed(sheet, streams))
            .Conflict(streams, margin, _ => true, mostNodes, relaxed => relaxed) is not null;

    /// <summary>The relaxed operation that misses by least, if it is proven that all miss; otherwise null.</summary>
    /// <param name="isHalved">Whether to branch on a split. In the others, every branch keeps all of the flow.</param>
    /// <param name="atPoint">Brings a sheet to the conditions of the point.</param>
    public Operation? Conflict(
        StreamPoint[] streams, double? margin, Func<Split, bool> isHalved, int mostNodes,
        Func<RatedPeriod, RatedPeriod> atPoint)
    {
        // With each choice of what is shut off go the exchangers that run in it, since other choices shut them off.
        var choices = new Stack<(Node Whole, ImmutableHashSet<int> Running)>([(root, [])]);
        var (open, best) = (new Stack<Node>(), default(Operation));
        while (choices.TryPop(out var choice))
        {
            var (whole, running) = choice;
            for (open.Push(whole); open.TryPop(out var node);)
            {
                if (mostNodes-- == 0)
                    return null;
                var relaxed = atPoint(node.Relaxed);
                var safest = problem.Safest(relaxed, relaxed.At(streams));
                if (!(MostMargin(safest) < (margin ?? -Tolerated(safest, streams))))
                {
                    if (node.Widest(isHalved) is not { } branch)
                        return null;
                    open.Push(Child(node, Cut.LowerHalf, branch));
                    open.Push(Child(node, Cut.UpperHalf, branch));
                    continue;
                }

                // The conflict stands as long as all of its exchangers run. Without one, all fractions are open again.
                best = best?.Margin >= safest.Margin ? best : safest;
                foreach (var exchanger in safest.WorthShutting().Except(running))
                {
                    choices.Push((Child(whole, Cut.Shut, exchanger), running));
                    running = running.Add(exchanger);
                }
            }
        }
        return best;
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

    /// <param name="number">Of the exchanger or the branch.</param>
    private Node Child(Node node, Cut cut, int number)
    {
        if (node.Children.TryGetValue((cut, number), out var child))
            return child;
        child = node.After(cut, number);
        if (nodesToKeep > 0)
            (node.Children[(cut, number)], nodesToKeep) = (child, nodesToKeep - 1);
        return child;
    }

    private enum Cut { Shut, LowerHalf, UpperHalf }

    /// <param name="least">By branch, as is <paramref name="most"/>: the range of its fraction.</param>
    private sealed class Node(RatedPeriod sheet, double[] least, double[] most)
    {
        public RatedPeriod Relaxed => field ??= sheet.With(MostFlows());

        public Dictionary<(Cut, int), Node> Children { get; } = [];

        /// <summary>
        /// The branch with the widest range of a fraction that the relaxation can feel, if any is left.
        /// </summary>
        public int? Widest(Func<Split, bool> isHalved)
        {
            var (width, widest) = sheet.FreeSplits.Where(split => !sheet.States[split.Stream].HasKinks).Where(isHalved)
                .SelectMany(split => split.Branches).Select(branch => (WidthOf(branch), branch)).Append((0, 0)).Max();
            return width < Tolerance.Relative ? null : widest;
        }

        public Node After(Cut cut, int number)
        {
            if (cut == Cut.Shut)
                return new(sheet.Shutting(sheet.Shut.Add(number)), least, most);
            var middle = least[number] + (WidthOf(number) / 2);
            return cut == Cut.LowerHalf
                ? new(sheet, least, [.. most[..number], middle, .. most[(number + 1)..]])
                : new(sheet, [.. least[..number], middle, .. least[(number + 1)..]], most);
        }

        private double WidthOf(int branch) => Relaxed.Fractions[branch] - least[branch];

        private double[] MostFlows()
        {
            double[] fractions = [.. sheet.Fractions];
            foreach (var split in sheet.FreeSplits)
            {
                var taken = split.Branches.Sum(branch => least[branch]);
                foreach (var branch in split.Branches)
                    fractions[branch] = Math.Min(most[branch], 1 - taken + least[branch]);
            }
            return fractions;
        }
    }
}
