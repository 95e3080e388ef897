using Hen.Optimization.Bounds.Columns.Proof;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// What forks have gained so far, beside what they were thought to be worth: pseudo-costs. A group without a record of
/// its own is judged by that of its kind.
/// </summary>
internal sealed class ForkRecord
{
    private readonly Dictionary<((Group, OfferCut?) Subject, bool IsUp), (double Ratios, int Count)> byGroup = [];
    private readonly Dictionary<(Kind Kind, bool IsUp), (double Ratios, int Count)> byKind = [];

    private enum Kind { Place, Size, Pair, Stream, Temperature, Capacity, Other }

    public void Add(Fork fork, bool isUp, double gain)
    {
        var ratio = Math.Min(LargestRatio, Math.Max(0, gain) / Guess(fork, isUp));
        Note(byGroup, (Lasting(fork), isUp));
        Note(byKind, (KindOf(fork), isUp));

        void Note<TKey>(Dictionary<TKey, (double Ratios, int Count)> record, TKey key)
            where TKey : notnull =>
                record[key] = (record.GetValueOrDefault(key).Ratios + ratio, record.GetValueOrDefault(key).Count + 1);
    }

    /// <summary>
    /// The better child counts too: fixing what is nearly whole gains nothing at once, but makes later forks gain.
    /// </summary>
    /// <param name="enough">A gain that closes a child.</param>
    public double Promise(Fork fork, double enough)
    {
        var (down, up) = (Math.Min(enough, Expected(fork, isUp: false)), Math.Min(enough, Expected(fork, isUp: true)));
        var discount = fork.Group.Beyond is null ? 1 : CutDiscount;
        return discount * double.Lerp(Math.Min(down, up), Math.Max(down, up), BetterChild);
    }

    private static double Guess(Fork fork, bool isUp) =>
        fork.Worth * Math.Sqrt(2 * (isUp ? 1 - fork.Fraction : fork.Fraction));

    /// <summary>Without the place of its cut, which is new each time.</summary>
    private static (Group, OfferCut?) Lasting(Fork fork) => (
        fork.Group with { Beyond = fork.Group.Beyond is { } cut ? cut with { At = 0 } : null },
        fork.Cut is { } own ? own with { At = 0 } : null);

    private static Kind KindOf(Fork fork) => fork.Group switch
    {
        _ when fork.Cut is { } cut => cut.Choice == Choice.Capacity ? Kind.Capacity : Kind.Temperature,
        { Beyond.Nozzle: not null } => Kind.Place,
        { Beyond: not null } => Kind.Size,
        { Pair: not null } => Kind.Pair,
        { Stream: not null } => Kind.Stream,
        _ => Kind.Other,
    };

    private double Expected(Fork fork, bool isUp)
    {
        var kind = byKind.GetValueOrDefault((KindOf(fork), isUp));
        var own = byGroup.GetValueOrDefault((Lasting(fork), isUp));
        var usual = (FirstRatio + kind.Ratios) / (1 + kind.Count);
        return Guess(fork, isUp) * (usual + own.Ratios) / (1 + own.Count);
    }
}
