using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>Random edits of a structure.</summary>
internal sealed partial class Neighbourhood(DesignSpace space, int typicalPeriod, Random random)
{
    /// <summary>
    /// That an exchanger is placed on a branch beside another, and that an edit is followed by one more.
    /// </summary>
    private const double ParallelChance = 0.3, SecondEditChance = 0.2;

    /// <summary>
    /// In a free structure: that an exchanger joins another on its branch, that it is placed beside or after the
    /// heaters or coolers that end its stream, and that one of those is placed anywhere else.
    /// </summary>
    private const double SeriesChance = 0.15, PastOutletChance = 0.08, MidStreamChance = 0.25;

    /// <summary>
    /// In a structure that uses every stage: that an exchanger is put straight into one. Spots that are drawn for each
    /// stream by itself mostly ask for one more.
    /// </summary>
    private const double StageChance = 0.3;

    /// <summary>That a new or rewired exchanger joins a favoured pair, if there are any.</summary>
    private const double FavourChance = 0.75;

    /// <summary>
    /// The most exchangers from which one's partner in a swap is chosen, and the K that make them unlike.
    /// </summary>
    private const int SwapDraws = 6, UnlikeKelvin = 100;

    private readonly Draft draft = new(space);
    private readonly SideCurve[] states = space[typicalPeriod];
    private readonly Match[] utilityPairs = [.. space.Pairs.Where(pair => space.IsBought(pair.Partner))];
    private readonly Match[] processPairs = [.. space.Pairs.Where(pair => !space.IsBought(pair.Partner))];
    private bool usesEveryStage;

    /// <summary>Pairs of process streams. Among many streams, few of all pairs are of any use.</summary>
    public Match[] Favoured { get; init; } = [];

    /// <summary>Whether every exchanger of a split is to have a branch of its own.</summary>
    public bool IsPlain { get; init; }

    /// <summary>Null if the edit gave no structure.</summary>
    public Match[]? Propose(Match[] structure, double[]? duties, double[]? areas = null)
    {
        draft.Load(structure, duties, areas);
        usesEveryStage = !space.IsFree && structure is [.., var coldest] && coldest.Stage == space.Stages;
        if (space.ChoosesHardware && draft.Count > 0 && random.NextDouble() < HardwareChance)
            return EditHardware() ? draft.ToStructure() : null;
        if (space.Offers.Length > 0 && random.NextDouble() < DialChance && TurnDials())
            return draft.ToStructure();
        do
            Edit();
        while (random.NextDouble() < SecondEditChance);
        if (space.ChoosesHardware)
            Reopen();
        AddRequired();
        ConnectLooseGroups();
        CompleteOffers(structure);
        if (IsPlain)
            draft.PartBranches();
        return draft.ToStructure();
    }

    /// <summary>Gives a utility to each stream that misses some of its duty; null if none can have one more.</summary>
    public Match[]? WithUtilitiesFor(Match[] structure, double[] missing)
    {
        var added = space.Running
            .Where(stream => missing[stream] > Shortfall.Negligible && space.UtilitiesOf[stream].Length > 0)
            .Select(stream => space.UtilityMatch(stream, Pick(space.UtilitiesOf[stream])));
        Match[] repaired = [.. structure.Union(added)];
        return repaired.Length > structure.Length ? Structures.Sorted(repaired) : null;
    }

    private void Edit()
    {
        if (space.Today is { } today && random.NextDouble() < RetrofitChance)
        {
            EditRetrofit(today);
            return;
        }
        if (space.Offers.Length > 0 && random.NextDouble() < OfferChance)
        {
            EditOffer(Pick(space.Offers));
            return;
        }
        var side = (Side)random.Next(2);
        var percentile = draft.Count == 0 ? 0 : random.Next(100);
        if (percentile < 32)
            Add(Favours() ? Favoured : processPairs, closeLoop: percentile >= 10);
        else if (percentile < 38)
            Add(utilityPairs, closeLoop: percentile >= 35);
        else if (percentile < 50)
            draft.RemoveAt(SmallerOfTwo());
        else if (percentile < 68)
            Reposition(random.Next(draft.Count), side);
        else if (percentile < 80)
            Rewire(random.Next(draft.Count), side);
        else if (percentile < 93)
            SwapEnds(Swappable(side), side);
        else
            SwapTails(Swappable(side), side);
    }

    private bool Favours() => Favoured.Length > 0 && random.NextDouble() < FavourChance;

    private int SmallerOfTwo()
    {
        int a = random.Next(draft.Count), b = random.Next(draft.Count);
        return draft.Units[a].Duty < draft.Units[b].Duty ? a : b;
    }

    private void Add(Match[] pairs, bool closeLoop)
    {
        if (pairs.Length == 0)
            return;
        Add(Pick(pairs));
        if (closeLoop)
            DropFromLoop();
    }

    private void Add(Match pair)
    {
        if (Reuse(pair))
            return;
        draft.Add(pair.Hot, pair.Cold);
        Place(draft.Count - 1, Side.Hot, Side.Cold);
    }

    private void AddRequired()
    {
        foreach (var pair in space.Required)
        {
            var isThere = false;
            foreach (ref var unit in draft.Units)
                isThere |= (unit.Hot, unit.Cold) == (pair.Hot, pair.Cold);
            if (!isThere)
                Add(pair);
        }
    }

    private void Reposition(int index, Side side)
    {
        var both = random.Next(3) == 0;
        Place(index, both ? Side.Hot : side, both ? Side.Cold : side);
    }

    private void Rewire(int index, Side side)
    {
        ref var unit = ref draft.Units[index];
        var (kept, wasUtility) = (unit.Stream(side == Side.Hot ? Side.Cold : Side.Hot), draft.UsesUtility(unit));
        if (space.Partners[kept].Length == 0)
            return;
        var favoured = Favours() ? Array.FindAll(Favoured, pair => pair.Touches(kept)) : [];
        unit.Attach(side, favoured.Length > 0 ? Pick(favoured).On(side) : Pick(space.Partners[kept]), default);
        unit.Tag = unit.Tag > 0 && space.Today!.MayMove(unit.Tag) ? unit.Tag : 0;
        var both = wasUtility || draft.UsesUtility(unit);
        Place(index, both ? Side.Hot : side, both ? Side.Cold : side);
    }

    /// <summary>
    /// An exchanger, and of a few others the one that is most like it on a side, in duty and temperature.
    /// </summary>
    private (int One, int Other) Swappable(Side side)
    {
        var (one, best, least) = (random.Next(draft.Count), random.Next(draft.Count), double.PositiveInfinity);
        var (unit, inlet) = (draft.Units[one], Inlet(one, side));
        for (var draw = Math.Min(SwapDraws, draft.Count / 4); draw > 0; draw--)
        {
            var other = random.Next(draft.Count);
            var (stream, duty) = (draft.Units[other].Stream(side), draft.Units[other].Duty);
            var unlike = (duty == unit.Duty ? 0 : Math.Abs(duty - unit.Duty) / (duty + unit.Duty))
                + (Math.Abs(Inlet(other, side) - inlet) / UnlikeKelvin);
            if (unlike < least && (stream != unit.Stream(side) || draft.Count < 2 * SwapDraws))
                (best, least) = (other, unlike);
        }
        return (one, best);
    }

    private void SwapEnds((int One, int Other) pair, Side side)
    {
        var (a, b) = pair;
        var (one, other) = (draft.Units[a], draft.Units[b]);
        draft.Units[a].Attach(side, other.Stream(side), other.Spot(side));
        draft.Units[b].Attach(side, one.Stream(side), one.Spot(side));
        foreach (var index in (ReadOnlySpan<int>)[a, b])
        {
            if (space.IsFree && draft.UsesUtility(draft.Units[index]) && random.NextDouble() > MidStreamChance)
                draft.MoveToOutlet(index);
        }
    }

    /// <summary>Two streams exchange all their exchangers from these two on, towards one end or both.</summary>
    private void SwapTails((int One, int Other) pair, Side side)
    {
        var (a, b) = pair;
        var (one, other) = (draft.Units[a], draft.Units[b]);
        if (space.IsUtility(one.Stream(side)) || space.IsUtility(other.Stream(side)))
            return;
        var direction = random.Next(3) - 1;
        var shift = direction == 0 ? 0 : other.At(side) - one.At(side);
        for (var e = 0; e < draft.Count; e++)
        {
            ref var unit = ref draft.Units[e];
            var (spot, endsStream) = (unit.Spot(side), draft.IsAtOutlet(unit));
            if (unit.Stream(side) == one.Stream(side) && direction * (spot.At - one.At(side)) >= 0)
                unit.Attach(side, other.Stream(side), spot with { At = spot.At + shift });
            else if (unit.Stream(side) == other.Stream(side) && direction * (spot.At - other.At(side)) >= 0)
                unit.Attach(side, one.Stream(side), spot with { At = spot.At - shift });
            if (endsStream)
                draft.MoveToOutlet(e);
        }
    }

    /// <summary>Draws spots on those sides, until the inlets look far enough apart.</summary>
    private void Place(int index, Side first, Side last)
    {
        ref var unit = ref draft.Units[index];
        if (draft.UsesUtility(unit) && !(space.IsFree && random.NextDouble() < MidStreamChance))
        {
            draft.MoveToOutlet(index);
            return;
        }
        if (usesEveryStage && first != last && random.NextDouble() < StageChance)
        {
            unit.HotSpot = unit.ColdSpot = new(1 + random.Next(space.Stages));
            return;
        }
        for (var attempt = 0; attempt < 4; attempt++)
        {
            for (var side = first; side <= last; side++)
                unit.Attach(side, unit.Stream(side), DrawSpot(index, side));
            if (Inlet(index, Side.Hot) - Inlet(index, Side.Cold) > space.Approach(new(unit.Hot, unit.Cold)))
                return;
        }
    }

    private Spot DrawSpot(int index, Side side)
    {
        Span<double> taken = stackalloc double[draft.Count];
        Span<int> others = stackalloc int[draft.Count];
        var (count, pastOutlet) = (0, space.IsFree && random.NextDouble() < PastOutletChance);
        var units = draft.Units;
        var stream = units[index].Stream(side);
        for (var e = 0; e < units.Length && !space.IsUtility(stream); e++)
        {
            if (e != index && units[e].Stream(side) == stream && (pastOutlet || !draft.IsAtOutlet(units[e])))
                (taken[count], others[count++]) = (units[e].At(side), e);
        }
        if (count == 0)
            return draft.Alone(0);
        if (random.NextDouble() < ParallelChance)
            return draft.Alone(taken[random.Next(count)]);
        if (space.IsFree && !IsPlain && random.NextDouble() < SeriesChance)
        {
            var beside = units[others[random.Next(count)]].Spot(side);
            return beside with { Rank = beside.Rank + random.NextDouble() - 0.5 };
        }
        taken[..count].Sort();
        var gap = random.Next(count + 1);
        return draft.Alone(
            gap == 0 ? taken[0] - 1 : gap == count ? taken[gap - 1] + 1 : (taken[gap - 1] + taken[gap]) / 2);
    }

    /// <summary>A guess from the duties before the edit, which only steers the draw.</summary>
    private double Inlet(int index, Side side)
    {
        var units = draft.Units;
        var (stream, at, passed) = (units[index].Stream(side), units[index].At(side), 0.0);
        foreach (ref var unit in units)
        {
            if (unit.Stream(side) == stream && !draft.IsAtOutlet(unit)
                && (side == Side.Hot ? unit.At(side) < at : unit.At(side) > at))
                passed += unit.Duty;
        }
        return states[stream].InletAfter(passed);
    }

    /// <summary>
    /// Shifts heat around a loop through the newest exchanger until another one empties, and removes that one: a pivot
    /// of the network simplex method.
    /// </summary>
    private void DropFromLoop()
    {
        var units = draft.Units;
        var (from, to) = (Node(units[^1].Cold), Node(units[^1].Hot));
        Span<int> reachedBy = stackalloc int[space.Streams + 1], queue = stackalloc int[space.Streams + 1];
        reachedBy.Fill(-1);
        (reachedBy[from], queue[0]) = (units.Length - 1, from);
        var offset = random.Next(units.Length);
        for (int head = 0, tail = 1; head < tail && reachedBy[to] < 0; head++)
        {
            for (var i = 0; i < units.Length - 1; i++)
            {
                var e = (i + offset) % (units.Length - 1);
                var (hot, cold) = (Node(units[e].Hot), Node(units[e].Cold));
                var far = hot == queue[head] ? cold : cold == queue[head] ? hot : -1;
                if (far >= 0 && reachedBy[far] < 0)
                    (reachedBy[far], queue[tail++]) = (e, far);
            }
        }
        var (emptiest, least) = (-1, double.PositiveInfinity);
        for (var node = to; node != from && reachedBy[node] >= 0;)
        {
            var unit = units[reachedBy[node]];
            var loses = Node(unit.Hot) == node;
            if (loses && unit.Duty * (1 + (0.5 * random.NextDouble())) is var duty && duty < least)
                (emptiest, least) = (reachedBy[node], duty);
            node = loses ? Node(unit.Cold) : Node(unit.Hot);
        }
        if (emptiest >= 0)
            draft.RemoveAt(emptiest);
    }

    /// <summary>A group of streams that has no utility and does not balance gets an exchanger to the outside.</summary>
    private void ConnectLooseGroups()
    {
        var groups = new Groups(stackalloc int[space.Streams + 1]);
        foreach (ref var unit in draft.Units)
            groups.Join(Node(unit.Hot), Node(unit.Cold));
        Span<double> surplus = stackalloc double[space.Streams + 1];
        surplus.Clear();
        foreach (var stream in space.Running)
            surplus[groups.Of(stream)] += (space.Sides[stream] == Side.Hot ? 1 : -1) * states[stream].Duty;
        var offset = random.Next(space.Running.Length);
        for (var i = 0; i < space.Running.Length; i++)
        {
            var stream = space.Running[(i + offset) % space.Running.Length];
            var (group, hot) = (groups.Of(Node(stream)), space.Sides[stream] == Side.Hot);
            if (group == space.Streams || (hot ? 1 : -1) * surplus[group] <= Precision.Balance * states[stream].Duty)
                continue;
            var choices = space.UtilitiesOf[stream].Length > 0 && random.Next(2) == 0
                ? space.UtilitiesOf
                : space.Partners;
            if (choices[stream].Length == 0)
                continue;
            var partner = Pick(choices[stream]);
            Add(hot ? space.Join(stream, partner) : space.Join(partner, stream));
            var joined = surplus[group] + surplus[groups.Of(Node(partner))];
            groups.Join(stream, Node(partner));
            surplus[groups.Of(stream)] = joined;
        }
    }

    /// <summary>All utilities and soft streams are one node, which has no balance to keep.</summary>
    private int Node(int number) => space.IsSoft(number) ? space.Streams : Math.Min(number, space.Streams);

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];
}
