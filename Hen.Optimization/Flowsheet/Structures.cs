using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>Converts between structures, which are sorted arrays of matches, and networks.</summary>
internal static class Structures
{
    public static IEqualityComparer<Match[]> Comparer { get; } = EqualityComparer<Match[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b),
        structure =>
        {
            var hash = 0L;
            foreach (var match in structure)
                hash = (hash + match.SortKey + ((long)match.ColdPlace << 20) + match.Tag + (match.Shells << 12))
                    * 0x2545F4914F6CDD1D;
            return hash.GetHashCode();
        });

    /// <summary>Sorts in place.</summary>
    public static Match[] Sorted(Match[] matches)
    {
        // Nearly sorted input is the rule.
        for (var i = 1; i < matches.Length; i++)
        {
            var (match, at) = (matches[i], i);
            for (; at > 0 && matches[at - 1].SortKey > match.SortKey; at--)
                matches[at] = matches[at - 1];
            matches[at] = match;
        }
        return matches;
    }

    /// <summary>
    /// The structure of a network, less the exchangers that cannot be installed in this case. A split within a branch
    /// is listed as a series, which <see cref="Piping"/> splits again only if it is today's.
    /// </summary>
    public static Match[] Of(DesignSpace space, Network network)
    {
        var matches = network.Exchangers
            .Where(exchanger => space.IsFree || network.Paths is null || space.MatchOf(exchanger).UsesUtility)
            .ToDictionary(exchanger => exchanger.Name, space.MatchOf);
        foreach (var (stream, path) in space.IsFree ? Paths.Of(space.Case, network).Index() : [])
        {
            var places =
                from step in path.Index()
                from branch in (step.Item.Exchanger is null ? step.Item.Branches : [[step.Item]]).Index()
                from name in branch.Item.SelectMany(inner => inner.Exchangers()).Index()
                select (name.Item, Place.Of(step.Index, branch.Index, name.Index));
            foreach (var (name, place) in places)
            {
                var match = matches[name].At(space.Sides[stream], place);
                matches[name] = match.WithoutStage();
            }
        }
        Match[] kept = [.. matches.Values.Where(space.CanMeet)];
        foreach (var (terms, installed) in space.Offers.Join(
            network.Installations(), terms => terms.Offer.Name, one => one.Name, (terms, one) => (terms, one)))
            kept = WithDial(kept, terms, terms.DialOf(installed));
        return Sorted(space.IsFree ? WithOutletPlaces(space, kept) : kept);
    }

    /// <summary>With another choice for one offer, and not sorted again.</summary>
    public static Match[] WithDial(Match[] structure, OfferTerms terms, Dial dial) =>
        Array.ConvertAll(structure, match =>
        match.Hot == terms.Hot ? match.At(Side.Hot, dial.Place)
        : match.Cold == terms.Cold ? match.At(Side.Cold, dial.Place)
        : match);

    /// <summary>Where a search starts from scratch: today's network or, without one, utilities alone.</summary>
    public static Match[] Start(DesignSpace space) =>
        space.Today is { } today ? Of(space, today.Network) : space.UtilitiesOnly();

    /// <summary>The structure without any heat recovery: each stream has the last of its utilities.</summary>
    public static Match[] UtilitiesOnly(this DesignSpace space) => Sorted(
        [.. space.Running.Where(s => space.UtilitiesOf[s].Length > 0 && !space.IsSoft(s))
            .Select(s => space.UtilityMatch(s, space.UtilitiesOf[s][^1]))]);

    /// <summary>
    /// Gives the heaters and coolers that end their streams in the usual order their usual places, so that one piping
    /// is one structure. Works in place.
    /// </summary>
    public static Match[] WithOutletPlaces(DesignSpace space, Match[] matches)
    {
        for (var e = 0; e < matches.Length; e++)
        {
            if (!space.IsBought(matches[e].Partner))
                continue;
            var (unit, stream) = (matches[e], matches[e].Stream);
            var side = space.Sides[stream];
            var step = Place.Step(unit.PlaceOn(side));
            if (step >= Place.OutletStep)
                continue;
            var (outlet, isLast, earlier) = (space.OutletPlace(unit), true, e);
            for (var i = 0; i < matches.Length && isLast; i++)
            {
                ref readonly var other = ref matches[i];
                if (i == e || (other.Hot != stream && other.Cold != stream))
                    continue;
                isLast = other.PlaceOn(side) > outlet || Place.Step(other.PlaceOn(side)) < step;
                earlier = other.UsesUtility ? Math.Min(earlier, i - 1) : earlier;
            }

            // The one before it may be the last now.
            if (isLast)
                (matches[e], e) = (unit.At(side, outlet), earlier);
        }
        return matches;
    }

    /// <summary>
    /// The sized network: today's exchangers, then new process exchangers by stage, then heaters, then coolers.
    /// </summary>
    /// <param name="periods">The case's numbers of those that the next three are asked about, by their places.</param>
    /// <param name="fractions">Read only in a free case.</param>
    public static Design ToDesign(
        Piping piping, int[] periods, Func<int, double> area, Func<int, int, double> duty,
        Func<int, double[]> fractions)
    {
        var (space, structure) = (piping.Space, piping.Matches);
        int[] order =
        [
            .. Enumerable.Range(0, structure.Length)
                .OrderBy(e => structure[e].Tag > 0 ? structure[e].Tag : int.MaxValue)
                .ThenBy(e => space.IsBought(structure[e].Hot) ? 1 : space.IsBought(structure[e].Cold) ? 2 : 0),
        ];
        var names = NamesOf(space, [.. order.Select(e => structure[e].Tag)]);
        var exchangers = order.Select(e => new Exchanger(
            NameOf(e),
            space.Names[structure[e].Hot],
            space.Names[structure[e].Cold],
            space.IsFree ? null : structure[e].Stage,
            AreaOf(piping, e, area(e)))
        {
            Shells = ShellsOf(piping, e),
        });
        double[][] duties = [.. periods.Select((_, p) => Array.ConvertAll(order, e => duty(p, e)))];
        if (!space.IsFree)
            return new Design(new Network(space.Stages, [.. exchangers]), duties);
        var paths = Enumerable.Range(0, space.Streams)
            .ToDictionary(s => space.Names[s], IReadOnlyList<PathStep> (s) => piping.PathOf(s, NameOf));
        var network = new Network(null, [.. exchangers]) { Paths = paths }.With(Installed(piping, periods, duty));
        var design = new Design(network, duties) { Fractions = [.. periods.Select((_, p) => fractions(p))] };
        return IdleExchangers.LeftInPlace(space.Case, design);

        string NameOf(int e) => names[Array.IndexOf(order, e)];
    }

    /// <summary>The network that a piping was made of, with new areas.</summary>
    public static Design ToDesign(
        Piping piping, Network network, Func<int, double> area, Func<int, int, double> duty,
        Func<int, double[]> fractions)
    {
        var exchangers = network.Exchangers.Select((exchanger, e) =>
            exchanger with { Area = AreaOf(piping, e, area(e)), Shells = ShellsOf(piping, e) });
        var periods = Enumerable.Range(0, piping.Space.Periods).ToArray();
        var duties = Array.ConvertAll(periods, p => piping.Matches.Select((_, e) => duty(p, e)).ToArray());
        return new(network.With(Installed(piping, periods, duty)) with { Exchangers = [.. exchangers] }, duties)
        {
            Fractions = piping.IsFree ? [.. periods.Select(fractions)] : null,
        };
    }

    /// <summary>The offers in use with the capacities that their duties need, and the rest of today's.</summary>
    private static Installation[] Installed(Piping piping, int[] periods, Func<int, int, double> duty)
    {
        var space = piping.Space;
        return [.. space.Offers.Select(terms => Array.Find(space.InUse, one => one.Terms == terms) is { } offer
            ? terms.Offer.Install(offer.Low, offer.High, CapacityOf(offer))
            : terms.Today).OfType<Installation>()];

        double CapacityOf(Chosen offer)
        {
            var (level, least, most) = (0.0, 0.0, 0.0);
            foreach (var (p, period) in periods.Index())
            {
                var (given, gain) = (0.0, 0.0);
                foreach (var (e, match) in piping.Matches.Index())
                {
                    given += match.Hot == offer.Terms.Hot ? duty(p, e) : 0;
                    gain += offer.GainBy(match) * duty(p, e);
                }
                level = offer.Terms.IsPump ? given : level + (space.Case.Periods[period].HoursInCycle * gain);
                (least, most) = (Math.Min(least, level), Math.Max(most, level));
            }
            return most - least > offer.Terms.Owned * (1 + Tolerance.Overloaded)
                ? Math.Min(offer.Most, (most - least) * (1 + Precision.SpareArea))
                : offer.Terms.Owned;
        }
    }

    private static double AreaOf(Piping piping, int e, double sized) =>
        piping.Hardware[e].WithSpare(sized, piping.IsFree ? Precision.SpareArea : 0);

    private static int? ShellsOf(Piping piping, int e) =>
        piping.Hardware[e].Shells is > 1 and var shells ? shells : null;

    /// <summary>New exchangers are E1, E2 and so on; in a retrofit, N1, N2 and so on, less the names in use.</summary>
    private static string[] NamesOf(DesignSpace space, int[] tags)
    {
        var number = 0;
        return Array.ConvertAll(tags, tag => space.Today is not { } today ? $"E{++number}"
            : tag > 0 ? today[tag].Name
            : Enumerable.Range(0, today.Count + 1).Select(_ => $"N{++number}").First(name => today.TagOf(name) == 0));
    }
}
