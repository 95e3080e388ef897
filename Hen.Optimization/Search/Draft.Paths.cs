using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>A draft of a free structure, whose streams need not agree on an order.</summary>
internal sealed partial class Draft
{
    /// <summary>How often a pair may meet. Without fixed charges nothing else would keep a structure small.</summary>
    private const int MostMeetings = 4;

    private static int Downstream(Side side) => side == Side.Hot ? 1 : -1;

    private static Spot SpotOf(int place, Side side) =>
        new(Downstream(side) * Place.Step(place), Place.Branch(place), Downstream(side) * Place.Rank(place));

    /// <summary>Null if a pair meets too often, or twice where one exchanger would do the same.</summary>
    private Match[]? ToPaths()
    {
        var all = Units;
        var matches = new Match[all.Length];
        for (var e = 0; e < all.Length; e++)
            matches[e] = space.Join(all[e].Hot, all[e].Cold) with { Tag = all[e].Tag, Shells = all[e].Shells };
        Span<int> order = stackalloc int[Count];
        for (var side = Side.Hot; side <= Side.Cold; side++)
        {
            var rest = order[..SortAlongStreams(side, order)];
            for (var step = 0; !rest.IsEmpty;)
            {
                var (stream, at, length) = (all[rest[0]].Stream(side), all[rest[0]].At(side), 1);
                while (length < rest.Length && all[rest[length]].Stream(side) == stream
                    && all[rest[length]].At(side) == at)
                    length++;
                step += PlaceStep(matches, rest[..length], side, step);
                rest = rest[length..];
                step = !rest.IsEmpty && all[rest[0]].Stream(side) == stream ? step : 0;
            }
        }
        foreach (var (terms, dial) in space.Offers.Zip(Dials))
        {
            if (!Array.Exists(matches, match => match.Hot == terms.Hot || match.Cold == terms.Cold))
                continue;
            if (dial is null || (terms.At(dial.Value) is var chosen && chosen.Low >= chosen.High))
                return null;
            matches = Structures.WithDial(matches, terms, dial.Value);
        }
        if (HasNeedlessRepeat(Structures.Sorted(matches)))
            return null;
        return Structures.Sorted(Structures.WithOutletPlaces(space, matches));
    }

    /// <summary>The units with a process stream on that side: by stream, then along it, branch after branch.</summary>
    private int SortAlongStreams(Side side, Span<int> order)
    {
        Array.Fill(first, -1);
        Span<int> next = stackalloc int[Count];
        var all = Units;
        for (var e = all.Length - 1; e >= 0; e--)
        {
            if (space.IsUtility(all[e].Stream(side)))
                continue;
            scoped ref var link = ref first[all[e].Stream(side)];
            while (link >= 0 && IsBefore(all[link].Spot(side), all[e].Spot(side)))
                link = ref next[link];
            (next[e], link) = (link, e);
        }
        var count = 0;
        foreach (var head in first)
        {
            for (var e = head; e >= 0; e = next[e])
                order[count++] = e;
        }
        return count;

        bool IsBefore(Spot one, Spot other) => one.At != other.At ? Downstream(side) * (one.At - other.At) < 0
            : one.Branch != other.Branch ? one.Branch < other.Branch
            : Downstream(side) * (one.Rank - other.Rank) < 0;
    }

    /// <summary>
    /// Places the units at one position, with branches in the order of their first partners. Returns how many steps
    /// they take: one as a split, else one each.
    /// </summary>
    private int PlaceStep(Match[] matches, ReadOnlySpan<int> members, Side side, int step)
    {
        if (members is [var only])
        {
            matches[only] = matches[only].At(side, Place.Of(step, 0, 0));
            return 1;
        }
        var isSplit = BranchOf(members[0]) != BranchOf(members[^1]);
        for (int i = 0, branch = 0, rank = 0; i < members.Length; i++, rank++)
        {
            if (isSplit && StartsBranch(members, i))
            {
                (branch, rank) = (0, 0);
                for (var other = 0; other < members.Length; other++)
                {
                    var ahead = (PartnerOf(members[other]), other).CompareTo((PartnerOf(members[i]), i)) < 0;
                    branch += ahead && StartsBranch(members, other) ? 1 : 0;
                }
            }
            var place = isSplit ? Place.Of(step, branch, rank) : Place.Of(step + i, 0, 0);
            matches[members[i]] = matches[members[i]].At(side, place);
        }
        return isSplit ? 1 : members.Length;

        int BranchOf(int e) => Units[e].Spot(side).Branch;
        int PartnerOf(int e) => Units[e].Hot + Units[e].Cold;
        bool StartsBranch(ReadOnlySpan<int> all, int i) => i == 0 || BranchOf(all[i]) != BranchOf(all[i - 1]);
    }

    /// <param name="matches">Sorted, so those of a pair are together.</param>
    private bool HasNeedlessRepeat(Match[] matches)
    {
        for (int e = 1, meetings = 1; e < matches.Length; e++)
        {
            var (one, other) = (matches[e - 1], matches[e]);
            meetings = (one.Hot, one.Cold) == (other.Hot, other.Cold) ? meetings + 1 : 1;
            if (meetings == 1 || one.Tag + other.Tag > 0)
                continue;
            var twoAreDearer = space.LawOf(one).Exponent <= 1;
            if (meetings > MostMeetings
                || (twoAreDearer && AreNeighbours(one, other, Side.Hot) && AreNeighbours(one, other, Side.Cold)))
            {
                return true;
            }
        }
        return false;

        bool AreNeighbours(Match one, Match other, Side side)
        {
            var (a, b) = (one.PlaceOn(side), other.PlaceOn(side));
            var (from, to) = (Math.Min(Place.Step(a), Place.Step(b)), Math.Max(Place.Step(a), Place.Step(b)));
            var within = 0;
            foreach (var match in matches)
                within += match.On(side) == one.On(side) && Place.Step(match.PlaceOn(side)) is var step
                    && step >= from && step <= to ? 1 : 0;
            return space.IsUtility(one.On(side)) || within == 2;
        }
    }
}
