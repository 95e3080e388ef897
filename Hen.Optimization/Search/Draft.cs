using System.Runtime.InteropServices;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>
/// Where an exchanger of a <see cref="Draft"/> stands on a stream. Those at one position are in one split, where those
/// with one branch are in series. Positions and ranks rise towards the cold end.
/// </summary>
internal readonly record struct Spot(double At, int Branch = 0, double Rank = 0)
{
    /// <summary>−1 if it is nearer the hot end than another on its stream, 1 if further, and 0 if parallel.</summary>
    public int OrderTo(Spot other) => At != other.At ? At.CompareTo(other.At)
        : Branch == other.Branch ? Rank.CompareTo(other.Rank) : 0;
}

/// <summary>
/// A structure being edited. Only the order of exchangers along each stream matters, so each has a <see cref="Spot"/>
/// on either stream instead of a stage or a place.
/// </summary>
internal sealed partial class Draft(DesignSpace space)
{
    private readonly List<Entry> units = [];
    private readonly List<(int Earlier, int Later)> sequence = [];
    private readonly int[] first = new int[space.Streams];
    private int branches;

    /// <summary>By offer, what is chosen of it; null until something is.</summary>
    public Dial?[] Dials { get; } = new Dial?[space.Offers.Length];

    public Span<Entry> Units => CollectionsMarshal.AsSpan(units);

    public int Count => units.Count;

    public void Load(Match[] structure, double[]? duties = null, double[]? areas = null)
    {
        units.Clear();
        Array.Clear(Dials);
        branches = -1;
        for (var e = 0; e < structure.Length; e++)
        {
            var match = structure[e];
            units.Add(new Entry { Hot = match.Hot, Cold = match.Cold, Tag = match.Tag, Duty = duties?[e] ?? 0 });
            ref var unit = ref Units[e];
            unit.Area = areas?[e] ?? 0;
            if (space.IsFree)
                (unit.HotSpot, unit.ColdSpot) = (SpotOf(match.HotPlace, Side.Hot), SpotOf(match.ColdPlace, Side.Cold));
            else if (match.Stage is { } stage)
                unit.HotSpot = unit.ColdSpot = new(stage);
            else
                MoveToOutlet(e);
            unit.Shells = match.Shells;
            for (var side = Side.Hot; side <= Side.Cold && space.UsesOffer(match); side++)
            {
                if (match.On(side) >= space.FirstOffer)
                    Dials[(match.On(side) - space.FirstOffer) / 2] = Dial.At(match.PlaceOn(side));
            }
        }
    }

    public void Add(int hot, int cold) => units.Add(new Entry { Hot = hot, Cold = cold });

    public void RemoveAt(int index) => units.RemoveAt(index);

    /// <summary>
    /// Whether it is a stream's heater or cooler. One on an offer is placed as if between two streams.
    /// </summary>
    public bool UsesUtility(in Entry unit) => space.IsBought(Math.Max(unit.Hot, unit.Cold));

    /// <summary>Whether it is a heater or cooler that ends its stream, as all do in a stage-wise case.</summary>
    public bool IsAtOutlet(in Entry unit) => UsesUtility(unit)
        && (!space.IsFree || Math.Abs(unit.At(space.IsUtility(unit.Hot) ? Side.Cold : Side.Hot)) >= Place.OutletStep);

    /// <param name="index">Of a heater or cooler.</param>
    public void MoveToOutlet(int index)
    {
        ref var unit = ref Units[index];
        if (Math.Min(unit.Hot, unit.Cold) is var stream && space.IsUtility(stream))
            return;
        var side = space.Sides[stream];
        unit.Attach(side, stream, SpotOf(space.OutletPlace(new(unit.Hot, unit.Cold)), side));
    }

    /// <summary>A branch that no other exchanger is on.</summary>
    public Spot Alone(double at) => new(at, branches--);

    /// <summary>Puts those that follow one another on a branch side by side.</summary>
    public void PartBranches()
    {
        foreach (ref var unit in Units)
            (unit.HotSpot, unit.ColdSpot) = (Alone(unit.HotSpot.At), Alone(unit.ColdSpot.At));
    }

    /// <summary>
    /// Structures that differ only in how they were drawn come out the same. Null if the draft is no structure.
    /// </summary>
    public Match[]? ToStructure()
    {
        foreach (ref var unit in Units)
        {
            if (!space.CanMeet(new Match(unit.Hot, unit.Cold) { Tag = unit.Tag }))
                return null;
        }
        return space.IsFree ? ToPaths() : ToStages();
    }

    /// <summary>
    /// Gives every exchanger the earliest stage that keeps the orders. Null if they contradict each other or need too
    /// many stages.
    /// </summary>
    private Match[]? ToStages()
    {
        var parallel = new Groups(stackalloc int[Count]);
        Relate(parallel);
        Span<int> stage = stackalloc int[Count];
        stage.Fill(1);
        for (var changed = true; changed;)
        {
            changed = false;
            foreach (var (earlier, later) in sequence)
            {
                var (from, to) = (parallel.Of(earlier), parallel.Of(later));
                if (stage[to] > stage[from])
                    continue;
                if (from == to || (stage[to] = stage[from] + 1) > Math.Min(space.Stages, Count))
                    return null;
                changed = true;
            }
        }

        var matches = new Match[Count];
        for (var e = 0; e < Count; e++)
        {
            matches[e] = new Match(units[e].Hot, units[e].Cold, UsesUtility(units[e]) ? null : stage[parallel.Of(e)])
            {
                Shells = units[e].Shells,
            };
        }
        Structures.Sorted(matches);
        for (var e = 1; e < matches.Length; e++)
        {
            if (matches[e].SortKey == matches[e - 1].SortKey)
                return [.. matches.DistinctBy(match => match.SortKey)];
        }
        return matches;
    }

    /// <summary>Finds which exchangers are parallel, and which follow one another, on some stream.</summary>
    private void Relate(Groups parallel)
    {
        sequence.Clear();
        Array.Fill(first, -1);
        Span<int> next = stackalloc int[Count];
        var all = Units;
        for (var side = Side.Hot; side <= Side.Cold; side++)
        {
            for (var e = Count - 1; e >= 0; e--)
            {
                if (UsesUtility(all[e]))
                    continue;
                scoped ref var link = ref first[all[e].Stream(side)];
                while (link >= 0 && all[link].At(side) < all[e].At(side))
                    link = ref next[link];
                (next[e], link) = (link, e);
            }
            for (var e = 0; e < Count; e++)
            {
                if (UsesUtility(all[e]) || next[e] < 0)
                    continue;
                if (all[e].At(side) == all[next[e]].At(side))
                    parallel.Join(e, next[e]);
                else
                    sequence.Add((e, next[e]));
            }
        }
    }

    public struct Entry
    {
        public int Hot, Cold, Tag, Shells;
        public Spot HotSpot, ColdSpot;

        /// <summary>What it carried and needed before the edit, which guides the moves.</summary>
        public double Duty, Area;

        public readonly int Stream(Side side) => side == Side.Hot ? Hot : Cold;

        public readonly Spot Spot(Side side) => side == Side.Hot ? HotSpot : ColdSpot;

        public readonly double At(Side side) => side == Side.Hot ? HotSpot.At : ColdSpot.At;

        /// <summary>In a new place, its shells are open again.</summary>
        public void Attach(Side side, int stream, Spot spot)
        {
            Shells = Match.Open;
            if (side == Side.Hot)
                (Hot, HotSpot) = (stream, spot);
            else
                (Cold, ColdSpot) = (stream, spot);
        }
    }
}
