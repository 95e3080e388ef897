using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Tests;

/// <summary>One period of a group, with the way from its own exchangers to those of the envelopes.</summary>
internal sealed class Member(DesignSpace space, PeriodGroup group, int place)
{
    private readonly (Placement Range, double Heat)[] demands =
        [.. space.Sides.Select((_, side) => group.Demands(side).ElementAt(place))];

    private readonly double[] reaches = Array.ConvertAll(space[group.Periods[place]], side =>
        (space.IsFree ? side.Reach : side.Pieces.Sum(piece => piece.Duty)) * (1 + (2 * Tolerance.Overrun)));

    public int Period => group.Periods[place];

    /// <summary>Of the group's prices.</summary>
    public double Part => group.Priced is [var side, ..] && !space.IsUtility(side)
        ? demands[side].Heat / space[Period][side].Duty
        : group.Parts[place];

    public double FlowOf(int side) => PlacementOf(side).Flow;

    /// <summary>What an exchanger's duty and area are divided by.</summary>
    public double ScaleOf(Candidate candidate) =>
        candidate.FreeArea > 0 || space.IsUtility(candidate.Match.Stream)
            ? 1
            : Math.Max(FlowOf(candidate.Match.Hot), FlowOf(candidate.Match.Cold));

    public double Forth(int side, double heat) =>
        space.IsUtility(side) ? heat : PlacementOf(side).From + (heat / FlowOf(side));

    public Ends Forth(Match match, Ends ends) => Mapped(match, ends, Forth);

    /// <summary>Null if the period's streams do not go that far.</summary>
    public Ends? Back(Match match, Ends ends)
    {
        var own = Mapped(match, ends, (side, heat) =>
            space.IsUtility(side) ? heat : (heat - PlacementOf(side).From) * FlowOf(side));
        return own is { HotIn: >= 0, HotOut: >= 0, ColdIn: >= 0, ColdOut: >= 0 } && own.HotOut <= reaches[match.Hot]
            && own.ColdOut <= reaches[match.Cold]
            ? own
            : null;
    }

    private static Ends Mapped(Match match, Ends ends, Func<int, double, double> map) => new(
        map(match.Hot, ends.HotIn), map(match.Hot, ends.HotOut), map(match.Cold, ends.ColdIn),
        map(match.Cold, ends.ColdOut));

    private Placement PlacementOf(int side) => demands[side].Range;
}
