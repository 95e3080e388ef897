using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>The edits that only a retrofit has: those that change which of today's exchangers stands where.</summary>
internal sealed partial class Neighbourhood
{
    /// <summary>
    /// That an edit of a retrofit is one of these, and that an unused exchanger takes the job of a new one on its pair.
    /// </summary>
    private const double RetrofitChance = 0.3, ReuseChance = 0.8;

    /// <summary>Spots drawn on each stream in looking for today's place of an exchanger.</summary>
    private const int PlaceDraws = 24;

    /// <summary>An exchange of jobs is the best of a power of 2 of them, below this one.</summary>
    private const int MostReassignments = 8;

    private void EditRetrofit(ExistingNetwork today)
    {
        var percentile = draft.Count == 0 ? 0 : random.Next(100);
        if (percentile < 30 && UnusedTag(today, _ => true) is > 0 and var tag)
            PutBack(today, tag);
        else if (percentile < 45)
            Add(processPairs, closeLoop: false);
        else if (percentile < 55)
            AddBesideSeries((Side)random.Next(2));
        else if (percentile < 65 && today.Count > 0)
            PutBack(today, 1 + random.Next(today.Count));
        else if (percentile < 70 || space.Case.Retrofit.MoveCost is null)
            Replace(random.Next(draft.Count));
        else
            Reassign(today);
    }

    /// <summary>
    /// Returns an exchanger to today's streams, and to its order among the others as far as they allow.
    /// </summary>
    private void PutBack(ExistingNetwork today, int tag)
    {
        if (IndexOf(tag) is >= 0 and var moved)
            draft.RemoveAt(moved);
        draft.Add(today.MatchOf(tag).Hot, today.MatchOf(tag).Cold);
        var index = draft.Count - 1;
        ref var unit = ref draft.Units[index];
        unit.Tag = tag;
        Place(index, Side.Hot, Side.Cold);
        for (var side = Side.Hot; side <= Side.Cold; side++)
        {
            var (best, fewest) = (unit.Spot(side), Clashes(today, index, side, unit.Spot(side)));
            for (var draw = 0; draw < PlaceDraws && fewest > 0; draw++)
            {
                var spot = DrawSpot(index, side);
                if (Clashes(today, index, side, spot) is var count && count < fewest)
                    (best, fewest) = (spot, count);
            }
            unit.Attach(side, unit.Stream(side), best);
        }
    }

    /// <summary>How many of today's neighbours a unit would have changed its order with, at a spot.</summary>
    private int Clashes(ExistingNetwork today, int index, Side side, Spot spot)
    {
        var (unit, clashes) = (draft.Units[index], 0);
        foreach (var other in space.IsUtility(unit.Stream(side)) ? [] : draft.Units)
        {
            if (other.Tag == 0 || other.Tag == unit.Tag || other.Stream(side) != unit.Stream(side)
                || today.MatchOf(other.Tag).On(side) != unit.Stream(side))
                continue;
            var was = today.IsUpstream(unit.Tag, other.Tag, side) ? -1
                : today.IsUpstream(other.Tag, unit.Tag, side) ? 1 : 0;
            clashes += (side == Side.Hot ? was : -was) == spot.OrderTo(other.Spot(side)) ? 0 : 1;
        }
        return clashes;
    }

    /// <summary>A new exchanger takes over a unit's match, in a place of its own.</summary>
    private void Replace(int index)
    {
        draft.Units[index].Tag = 0;
        Reposition(index, (Side)random.Next(2));
    }

    /// <summary>
    /// Gives a unit's job to another exchanger, or to a new one. What did that job takes over the other's, if any. Of a
    /// few such exchanges, it makes the one that is cheapest at the areas that the jobs need now.
    /// </summary>
    private void Reassign(ExistingNetwork today)
    {
        var (best, least) = ((Index: -1, Tag: 0, Other: -1, Displaced: 0), double.PositiveInfinity);
        for (var draws = 1 << random.Next(MostReassignments); draws > 0; draws--)
        {
            var (index, tag) = (random.Next(draft.Count), random.Next(today.Count + 1));
            var (other, was) = (tag > 0 ? IndexOf(tag) : -1, draft.Units[index].Tag);
            if (tag == was)
                continue;
            var displaced = other < 0 || CostOf(today, other, 0) < CostOf(today, other, was) ? 0 : was;
            var change = CostOf(today, index, tag) - CostOf(today, index, was)
                + (other < 0 ? 0 : CostOf(today, other, displaced) - CostOf(today, other, tag));
            if (change < least)
                (best, least) = ((index, tag, other, displaced), change);
        }
        if (best.Index >= 0)
            (draft.Units[best.Index].Tag, draft.Units[best.Index].Shells) = (best.Tag, Match.Open);
        if (best.Other >= 0)
            (draft.Units[best.Other].Tag, draft.Units[best.Other].Shells) = (best.Displaced, Match.Open);
    }

    /// <summary>Of a unit's job if that exchanger did it, and kept its order; infinite if it may not.</summary>
    private double CostOf(ExistingNetwork today, int index, int tag)
    {
        var unit = draft.Units[index];
        var hardware = today.HardwareOf(new Match(unit.Hot, unit.Cold) { Tag = tag });
        var area = hardware.AreaFor(unit.Area);
        return hardware.IsMoved && !today.MayMove(tag) ? double.PositiveInfinity : hardware.Cost(area);
    }

    /// <summary>Adds an exchanger on a branch beside several steps, which keep their order.</summary>
    private void AddBesideSeries(Side side)
    {
        var count = draft.Count;
        Add(processPairs, closeLoop: false);
        if (draft.Count == count)
            return;
        var units = draft.Units;
        var (stream, from) = (units[count].Stream(side), units[count].At(side));
        var to = DrawSpot(count, side).At;
        var series = draft.Alone(from).Branch;
        foreach (ref var unit in units[..count])
        {
            var (at, _, rank) = unit.Spot(side);
            if (unit.Stream(side) == stream && at >= Math.Min(from, to) && at <= Math.Max(from, to))
                unit.Attach(side, stream, new(from, series, at + (rank / (count + 1))));
        }
        units[count].Attach(side, stream, draft.Alone(from));
    }

    /// <summary>
    /// Adds one of today's exchangers on a pair, if one is unused. False if a new one is to be added.
    /// </summary>
    private bool Reuse(Match pair)
    {
        if (space.Today is not { } today || random.NextDouble() > ReuseChance
            || UnusedTag(today, tag => pair.JoinsSameSidesAs(today.MatchOf(tag))) is not (> 0 and var unused))
            return false;
        PutBack(today, unused);
        return true;
    }

    /// <summary>Any that fits, or 0.</summary>
    private int UnusedTag(ExistingNetwork today, Func<int, bool> fits)
    {
        var (chosen, seen) = (0, 0);
        for (var tag = 1; tag <= today.Count; tag++)
            chosen = IndexOf(tag) < 0 && fits(tag) && random.Next(++seen) == 0 ? tag : chosen;
        return chosen;
    }

    private int IndexOf(int tag)
    {
        var index = draft.Count - 1;
        while (index >= 0 && draft.Units[index].Tag != tag)
            index--;
        return index;
    }
}
