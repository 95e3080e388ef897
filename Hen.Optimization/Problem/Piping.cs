namespace Hen.Optimization.Problem;

internal enum PipeKind { Exchanger, Split, Branch }

/// <summary>
/// A node of a stream's path. A branch holds exchangers and splits, and a split holds branches. What a node holds
/// follows it directly, up to <see cref="End"/>, where its next sibling starts.
/// </summary>
internal struct Pipe
{
    public PipeKind Kind;

    /// <summary>
    /// Of the exchanger, of the branch in the order of <see cref="Design.Fractions"/>, or of a split's first branch.
    /// </summary>
    public int Number;

    public int End;

    /// <summary>Its range among the exchangers of all paths.</summary>
    public int From, To;
}

/// <summary>An exchanger whose usable area is fixed, and which carries its least duty for that or is shut.</summary>
/// <param name="ShutIn">Periods.</param>
internal sealed record SettledArea(int Exchanger, double Area, int[] ShutIn);

/// <summary>
/// The paths of a structure or a network, which with the duties and branch fractions fix every temperature. Stages are
/// one way to write them.
/// </summary>
internal sealed partial class Piping
{
    private readonly Pipe[] pipes;
    private readonly int[] order, trunks;
    private int pipesLaid, placed;
    private Hardware[]? hardware;
    private Surface[]? surfaces;

    /// <param name="structure">Sorted.</param>
    public Piping(DesignSpace space, Match[] structure)
        : this(
            space.At(structure), structure, space.IsFree,
            ((space.Today is null ? 5 : 8) * structure.Length) + space.Streams)
    {
        Span<int> next = stackalloc int[space.Streams + 1], places = stackalloc int[order.Length];
        SortAlongStreams(next, places);
        for (var stream = 0; stream < space.Streams; stream++)
        {
            trunks[stream] = Open(PipeKind.Branch, -1);
            while (placed < next[stream])
                LayStep(places[..next[stream]], space.Sides[stream]);
            Close(trunks[stream]);
        }
    }

    private Piping(DesignSpace space, Match[] matches, bool isFree, int mostPipes)
    {
        Work.Add(Step.LaidExchanger, matches.Length);
        (Space, Matches, IsFree) = (space, matches, isFree);
        (pipes, order, trunks) = (new Pipe[mostPipes], new int[2 * matches.Length], new int[space.Streams]);
    }

    public DesignSpace Space { get; }

    public Match[] Matches { get; private set; }

    /// <summary>Whether branch fractions may be chosen, and an exchanger without a duty is shut off.</summary>
    public bool IsFree { get; }

    /// <summary>The exchangers of a free network that stay shut off in every period.</summary>
    public int[] Shut { get; private init; } = [];

    /// <summary>What is settled for exchangers that could not otherwise be turned down within their limits.</summary>
    public SettledArea[] SettledAreas { get; private set; } = [];

    /// <summary>Whether it is only a part of a network, and the streams that it leaves out are another's.</summary>
    public bool IsSubnetwork { get; init; }

    public int Count => Matches.Length;

    /// <summary>Of all splits together.</summary>
    public int Branches { get; private set; }

    /// <summary>The branches beyond the first of every split.</summary>
    public int ExtraBranches { get; private set; }

    /// <summary>The branches that a split cost is charged for: in a retrofit, those that streams gain.</summary>
    public int NewBranches => Space.Today?.NewBranches(this) ?? ExtraBranches;

    /// <summary>By exchanger: its approach, the area that it has already, and what more costs.</summary>
    public Hardware[] Hardware => hardware ??= LookUpHardware();

    public ref readonly Surface SurfaceOf(int exchanger) =>
        ref (surfaces ??= Array.ConvertAll(Hardware, SurfaceOf))[exchanger];

    public ref readonly Pipe this[int pipe] => ref pipes[pipe];

    /// <summary>A network that fits the case, with its exchangers in their order. Its splits may be nested.</summary>
    /// <param name="shut">See <see cref="Shut"/>.</param>
    /// <param name="isBuilt">
    /// Whether its pumps and tanks have their capacities, and not just their temperatures.
    /// </param>
    public static Piping Of(DesignSpace space, Network network, int[]? shut = null, bool isBuilt = false)
    {
        space = space.At(network, isBuilt);
        var paths = Paths.Of(space.Case, network);
        var branches = Paths.Splits(space.Case, network).Sum(entry => 1 + entry.Split.Branches.Count);
        var piping = new Piping(
            space, [.. network.Exchangers.Select(space.MatchOf)], network.Paths is not null,
            space.Streams + branches + (2 * network.Exchangers.Count))
        {
            Shut = shut ?? [],
        };
        var numbers = network.Exchangers.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        for (var stream = 0; stream < space.Streams; stream++)
            piping.trunks[stream] = piping.Lay(paths[stream], -1, numbers);
        return piping;
    }

    /// <summary>With another <see cref="Match.Shells"/> for one exchanger.</summary>
    public Piping WithShells(int exchanger, int shells)
    {
        if (Matches[exchanger].Shells == shells)
            return this;
        var copy = (Piping)MemberwiseClone();
        (copy.Matches, copy.hardware, copy.surfaces) = ([.. Matches], [.. Hardware], null);
        copy.Matches[exchanger] = Matches[exchanger] with { Shells = shells };
        copy.hardware[exchanger] = Fitted(Hardware[exchanger], shells);
        return copy;
    }

    public Piping With(SettledArea[] settled)
    {
        var copy = (Piping)MemberwiseClone();
        copy.SettledAreas = settled;
        return copy;
    }

    /// <summary>The streams and utilities of a period. To a subnetwork, those of the others are off.</summary>
    public SideCurve[] StatesIn(int period)
    {
        if (!IsSubnetwork)
            return Space[period];
        SideCurve[] states = [.. Space[period]];
        for (var stream = 0; stream < Space.Streams; stream++)
        {
            if (Along(stream).IsEmpty)
                states[stream] = default;
        }
        return states;
    }

    /// <summary>The branch that is a stream's whole path.</summary>
    public int TrunkOf(int stream) => trunks[stream];

    /// <summary>The exchangers on a stream, from its supply to its target and branch after branch.</summary>
    public ReadOnlySpan<int> Along(int stream) => Within(trunks[stream]);

    public ReadOnlySpan<int> Within(int pipe) => order.AsSpan(pipes[pipe].From..pipes[pipe].To);

    public int ExtraBranchesOn(int stream)
    {
        var extra = 0;
        for (var pipe = trunks[stream] + 1; pipe < pipes[trunks[stream]].End; pipe++)
            extra += pipes[pipe].Kind switch { PipeKind.Branch => 1, PipeKind.Split => -1, _ => 0 };
        return extra;
    }

    /// <summary>Where <see cref="MarkUpstream"/> tells of two exchangers on the stream of one side.</summary>
    public int PairIndex(int earlier, int later, Side side) => (2 * ((earlier * Count) + later)) + (int)side;

    /// <summary>Marks every two exchangers of which the first is upstream of the second.</summary>
    public void MarkUpstream(Span<bool> pairs)
    {
        for (var stream = 0; stream < Space.Streams; stream++)
        {
            for (var branch = trunks[stream]; branch < pipes[trunks[stream]].End; branch++)
            {
                if (pipes[branch].Kind != PipeKind.Branch)
                    continue;
                for (var step = branch + 1; step < pipes[branch].End; step = pipes[step].End)
                {
                    foreach (var earlier in Within(step))
                    {
                        foreach (var later in order.AsSpan(pipes[step].To..pipes[branch].To))
                            pairs[PairIndex(earlier, later, Space.Sides[stream])] = true;
                    }
                }
            }
        }
    }

    /// <summary>A stream's path as a network has it.</summary>
    public PathStep[] PathOf(int stream, Func<int, string> nameOf)
    {
        return Steps(trunks[stream]);

        PathStep[] Steps(int branch) => [.. Children(branch).Select(step => pipes[step].Kind == PipeKind.Split
            ? PathStep.Split(Children(step).Select(Steps))
            : PathStep.Through(nameOf(pipes[step].Number)))];
    }

    /// <summary>The steps of a branch, or the branches of a split.</summary>
    public IEnumerable<int> Children(int pipe)
    {
        for (var child = pipe + 1; child < pipes[pipe].End; child = pipes[child].End)
            yield return child;
    }

    /// <summary>
    /// A structure may ask for shells that an exchanger cannot have, since an edit has given it a new job.
    /// </summary>
    private static Hardware Fitted(Hardware terms, int shells)
    {
        var plain = terms.Today is not null ? terms.AsItStands()
            : terms is { HasChoiceOfShells: true, Shells: not null } ? terms.With(null) : terms;
        var most = plain.HasChoiceOfShells ? Limits.Shells : plain.FewestShells;
        if (shells <= 0 || !(plain.FreeArea < plain.MostArea))
            return plain;
        var fitted = plain.With(Math.Clamp(shells, plain.FewestShells, most));
        return fitted.LeastArea <= fitted.MostArea ? fitted : plain.With(plain.FewestShells);
    }

    private Hardware[] LookUpHardware()
    {
        var all = Space.Today?.HardwareOf(this) ?? Array.ConvertAll(Matches, Space.NewHardware);
        for (var e = 0; e < Count; e++)
            all[e] = Matches[e].Shells > 0 ? Fitted(all[e], Matches[e].Shells) : all[e];
        return all;
    }

    private Surface SurfaceOf(Hardware terms) => Surface.Of(Space.Case, terms) with
    {
        GuessesShells = terms is { Type: ExchangerType.ShellAndTube, Shells: null },
    };

    /// <summary>Fills the order and its places, and leaves where each stream's exchangers end.</summary>
    private void SortAlongStreams(Span<int> next, Span<int> places)
    {
        next.Clear();
        foreach (var match in Matches)
        {
            if (!Space.IsUtility(match.Stream))
                next[match.Stream + 1]++;
            if (!match.UsesUtility)
                next[match.Partner + 1]++;
        }
        for (var stream = 0; stream < Space.Streams; stream++)
            next[stream + 1] += next[stream];
        Span<int> first = stackalloc int[Space.Streams];
        next[..^1].CopyTo(first);
        for (var e = 0; e < Count; e++)
        {
            for (var side = Side.Hot; side <= Side.Cold; side++)
            {
                if (Matches[e].On(side) is var stream && Space.IsUtility(stream))
                    continue;
                var (place, at) = (Space.PlaceOf(Matches[e], side), next[stream]++);
                for (; at > first[stream] && places[at - 1] > place; at--)
                    (order[at], places[at]) = (order[at - 1], places[at - 1]);
                (order[at], places[at]) = (e, place);
            }
        }
    }

    private void LayStep(ReadOnlySpan<int> places, Side side)
    {
        var (end, branches) = (placed + 1, 1);
        for (; end < places.Length && Place.Step(places[end]) == Place.Step(places[placed]); end++)
            branches += Place.Branch(places[end]) == Place.Branch(places[end - 1]) ? 0 : 1;
        if (branches == 1)
        {
            Pass(order[placed]);
            return;
        }
        var split = OpenSplit(branches);
        for (var number = pipes[split].Number; placed < end; number++)
        {
            var (branch, last) = (Open(PipeKind.Branch, number), placed + 1);
            while (last < end && Place.Branch(places[last]) == Place.Branch(places[placed]))
                last++;
            LaySeries(last, side, 1);
            Close(branch);
        }
        Close(split);
    }

    private int Lay(IReadOnlyList<PathStep> path, int number, Dictionary<string, int> exchangers)
    {
        var branch = Open(PipeKind.Branch, number);
        foreach (var step in path)
        {
            if (step.Exchanger is { } name)
            {
                Pass(exchangers[name]);
                continue;
            }
            var split = OpenSplit(step.Branches.Count);
            foreach (var (b, steps) in step.Branches.Index())
                Lay(steps, pipes[split].Number + b, exchangers);
            Close(split);
        }
        Close(branch);
        return branch;
    }

    private void Pass(int exchanger)
    {
        var pipe = Open(PipeKind.Exchanger, exchanger);
        order[placed++] = exchanger;
        Close(pipe);
    }

    private int OpenSplit(int branches)
    {
        (Branches, ExtraBranches) = (Branches + branches, ExtraBranches + branches - 1);
        return Open(PipeKind.Split, Branches - branches);
    }

    private int Open(PipeKind kind, int number)
    {
        pipes[pipesLaid] = new Pipe { Kind = kind, Number = number, From = placed };
        return pipesLaid++;
    }

    private void Close(int pipe) => (pipes[pipe].End, pipes[pipe].To) = (pipesLaid, placed);
}
