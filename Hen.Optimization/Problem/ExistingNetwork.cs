using System.Collections.Concurrent;

namespace Hen.Optimization.Problem;

/// <summary>
/// Today's network in the form that the solvers read. A structure names its exchangers by their
/// <see cref="Match.Tag"/>, and one that it leaves out stands idle.
/// </summary>
internal sealed class ExistingNetwork
{
    private readonly DesignSpace space;
    private readonly Dictionary<string, int> tags;
    private readonly ConcurrentDictionary<(int Tag, int Hot, int Cold, bool Moved), Hardware> hardware = [];
    private readonly Piping piping;
    private readonly bool[] upstream;
    private readonly int[] branches;

    public ExistingNetwork(DesignSpace space, Network network)
    {
        (this.space, Network) = (space, Paths.Written(space.Case, network));
        tags = network.Exchangers.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index + 1);
        piping = Piping.Of(space, Network);
        upstream = new bool[2 * Count * Count];
        piping.MarkUpstream(upstream);
        branches = [.. Enumerable.Range(0, space.Streams).Select(piping.ExtraBranchesOn)];
        IsNested = Paths.Splits(space.Case, Network).Any(entry => entry.Split.Splits().Count() > 1);
    }

    /// <summary>With paths.</summary>
    public Network Network { get; }

    /// <summary>Whether it has a split within a branch.</summary>
    public bool IsNested { get; }

    public int Count => Network.Exchangers.Count;

    public Exchanger this[int tag] => Network.Exchangers[tag - 1];

    /// <summary>0 for a name that no exchanger has today.</summary>
    public int TagOf(string name) => tags.GetValueOrDefault(name);

    /// <summary>The two sides that an exchanger joins today, without its place.</summary>
    public Match MatchOf(int tag) => piping.Matches[tag - 1] with { Tag = tag, Shells = Match.Open };

    public bool MayMove(int tag) => Moves.IsAllowed(space.Case, this[tag]);

    /// <summary>Whether one comes before another today, on the stream that they share on that side.</summary>
    public bool IsUpstream(int tag, int other, Side side) => upstream[piping.PairIndex(tag - 1, other - 1, side)];

    /// <summary>Of two on one stream, whether they are parallel on it today. Null if either is new to it.</summary>
    public bool? AreParallel(Match one, Match other, Side side) => JoinsSameSides(one) && JoinsSameSides(other)
        ? !IsUpstream(one.Tag, other.Tag, side) && !IsUpstream(other.Tag, one.Tag, side)
        : null;

    /// <summary>The branches that streams have more than today.</summary>
    public int NewBranches(Piping planned)
    {
        var gained = 0;
        for (var stream = 0; stream < space.Streams && planned.Branches > 0; stream++)
            gained += Math.Max(0, planned.ExtraBranchesOn(stream) - branches[stream]);
        return gained;
    }

    /// <summary>
    /// By exchanger, before anything is bought: with the fewest moves, as in <see cref="Hardware.Of"/>.
    /// </summary>
    public Hardware[] HardwareOf(Piping planned)
    {
        var moved = Clashes(planned) is { Count: > 0 } clashes ? Moves.Fewest(space.Case, clashes) : [];
        return Array.ConvertAll(planned.Matches, match => HardwareOf(match, moved.Contains(match.Tag - 1)));
    }

    /// <param name="isOutOfOrder">Whether it counts as moved even on today's streams.</param>
    public Hardware HardwareOf(Match match, bool isOutOfOrder = false) => match.Tag == 0
        ? space.NewHardware(match)
        : hardware.GetOrAdd(
            (match.Tag, match.Hot, match.Cold, isOutOfOrder || !JoinsSameSides(match)),
            static (key, self) => self.Create(key.Tag, key.Hot, key.Cold, key.Moved), this);

    private Hardware Create(int tag, int hot, int cold, bool moved) =>
        new(space.Case, space.Names[hot], space.Names[cold], this[tag], moved);

    private bool JoinsSameSides(Match match) => match.Tag > 0 && match.JoinsSameSidesAs(piping.Matches[match.Tag - 1]);

    /// <summary>The pairs that have changed their order on a stream, by their numbers in today's network.</summary>
    private HashSet<(int, int)>? Clashes(Piping planned)
    {
        var (matches, now) = (planned.Matches, new bool[2 * planned.Count * planned.Count]);
        var clashes = default(HashSet<(int, int)>);
        planned.MarkUpstream(now);
        for (var stream = 0; stream < space.Streams; stream++)
        {
            var side = space.Sides[stream];
            foreach (var a in planned.Along(stream))
            {
                foreach (var b in JoinsSameSides(matches[a]) ? planned.Along(stream) : [])
                {
                    var (one, other) = (matches[a].Tag, matches[b].Tag);
                    var isUpstream = now[planned.PairIndex(a, b, side)];
                    if (JoinsSameSides(matches[b]) && isUpstream != IsUpstream(one, other, side))
                        (clashes ??= []).Add((Math.Min(one, other) - 1, Math.Max(one, other) - 1));
                }
            }
        }
        return clashes;
    }
}
