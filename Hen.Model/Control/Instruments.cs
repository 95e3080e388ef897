namespace Hen.Model.Control;

/// <summary>What must be held. It is a sum of duties.</summary>
/// <param name="Stream">Its place in the case; -1 for the balance of a heat pump or a loop.</param>
/// <param name="Weights">By exchanger, what a kW of its duty adds.</param>
internal sealed record Target(string Name, int Stream, double[] Weights)
{
    /// <summary>The kW that pass; 0 where it is off.</summary>
    public double Load(double[] duties)
    {
        var (taken, given) = (0.0, 0.0);
        for (var e = 0; e < duties.Length; e++)
            (taken, given) = (taken + Math.Max(0, Weights[e] * duties[e]), given - Math.Min(0, Weights[e] * duties[e]));
        return Math.Max(taken, given);
    }
}

/// <summary>A place where a valve can stand.</summary>
/// <param name="On">The stream, utility, heat pump or loop in whose line it stands.</param>
/// <param name="Exchanger">-1 for a split.</param>
internal sealed record Valve(string Name, ValveKind Kind, string On, int Exchanger, Side Side)
{
    /// <summary>Whether its exchanger is turned down with it as far as that goes. Any other comes second.</summary>
    public bool IsFirst { get; init; } = true;

    public RouteStep? Split { get; init; }

    /// <summary>Of a split, its branch's place in <see cref="Design.Fractions"/>.</summary>
    public int Fraction { get; init; }
}

/// <summary>A network's targets, and all the valves that could hold them.</summary>
internal sealed class Instruments
{
    /// <param name="points">How the network is run, which shows how each exchanger is turned down.</param>
    public Instruments(Case plant, Network network, NetworkLayout layout, IReadOnlyList<RunPoint> points)
    {
        (Plant, Network, Layout) = (plant, network, layout);
        var units = Enumerable.Range(0, layout.Sides.Length).ToArray();
        double[] Only(int e) => Array.ConvertAll(units, other => other == e ? 1.0 : 0);
        var streams = plant.Streams.Index().Where(stream => !stream.Item.Soft).Select(stream => new Target(
            stream.Item.Name, stream.Index,
            Array.ConvertAll(layout.Sides, own => own.Hot == stream.Index || own.Cold == stream.Index ? 1.0 : 0)));

        // A tank takes up any difference for a while. Without one, a circuit's two sides must be kept in step.
        var balances = layout.Circuits.Where(circuit => !(circuit.Offer.HasTank && circuit.Capacity > 0))
            .Select(circuit => new Target(circuit.Name, -1, Array.ConvertAll(units, e => circuit.Gain(Only(e)))));
        Targets = [.. streams.Where(stream => points.Any(point => stream.Load(point.Duties) > 0)), .. balances];
        Valves = [.. units.SelectMany(e => ValvesOf(e, points)), .. layout.Splits.SelectMany(ValvesOf)];
        First = Array.ConvertAll(units, e => Array.Find(Valves, valve => valve.Exchanger == e && valve.IsFirst)!);
    }

    public Case Plant { get; }

    public Network Network { get; }

    public NetworkLayout Layout { get; }

    public Target[] Targets { get; }

    public Valve[] Valves { get; }

    /// <summary>By exchanger.</summary>
    public Valve[] First { get; }

    /// <summary>From 0 to 1: how soon a target feels a valve, to judge by the piping between them.</summary>
    public double Directness(Target target, Valve valve)
    {
        const double onItsSplit = 0.3, onItsExchanger = 0.5, inItsLine = 0.15, atItsOutlet = 0.35;
        if (valve.Split is not null)
            return valve.On == target.Name ? onItsSplit : 0;
        if (target.Weights[valve.Exchanger] == 0)
            return 0;
        var isLast = target.Stream < 0 || Layout.Routes[target.Stream][^1].Exchangers.Contains(valve.Exchanger);
        return onItsExchanger + (valve.On == target.Name || valve.Kind == ValveKind.Utility ? inItsLine : 0)
            + (isLast ? atItsOutlet : 0);
    }

    private IEnumerable<Valve> ValvesOf(int e, IReadOnlyList<RunPoint> points)
    {
        var (unit, sides) = (Network.Exchangers[e], Layout.Sides[e]);
        var states = points.Select(point => point.Result.Exchangers.GetValueOrDefault(unit.Name)).ToList();
        string NameOn(Side side) => side == Side.Hot ? unit.Hot : unit.Cold;
        bool ChangesPhase(int stream) => stream >= 0 && Plant.Streams[stream].State().EndsInPhaseChange;
        List<Valve> valves = [.. Enum.GetValues<Side>().Select(side => side == sides.Throttled
            ? new Valve(
                $"{Words.SideOf(Plant, NameOn(side), side)} valve of {unit.Name}", ValveKind.Utility, NameOn(side), e,
                side)
            : new Valve($"bypass of {unit.Name} on {NameOn(side)}", ValveKind.Bypass, NameOn(side), e, side))];

        // Flooding always works, so where one point needs it, it serves them all.
        var isFlooded = sides.Throttled is null && states.Exists(state => state?.Control == ExchangerControl.Throttled);
        if (isFlooded || ChangesPhase(sides.Hot) || ChangesPhase(sides.Cold))
        {
            var side = ChangesPhase(sides.Hot) || (sides.Hot >= 0 && !ChangesPhase(sides.Cold)) ? Side.Hot : Side.Cold;
            var name = $"{(side == Side.Hot ? "flooding" : "starving")} of {unit.Name} on {NameOn(side)}";
            valves.Add(new(name, ValveKind.Flooding, NameOn(side), e, side));
        }
        int Uses(Valve valve) => valve.Kind switch
        {
            ValveKind.Utility => int.MaxValue,
            ValveKind.Flooding => isFlooded ? int.MaxValue : 0,
            _ when ChangesPhase(valve.Side == Side.Hot ? sides.Hot : sides.Cold)
                && !states.Exists(state => IsBypassed(state, valve.Side)) => -1,
            _ => states.Count(state => IsBypassed(state, valve.Side)),
        };
        var first = valves.MaxBy(Uses);
        return valves.Select(valve => valve with { IsFirst = ReferenceEquals(valve, first) });

        static bool IsBypassed(ExchangerState? state, Side side) =>
            state is { Control: ExchangerControl.Bypassed } && state.BypassSide == side;
    }

    /// <summary>Two branches have one valve between them.</summary>
    private IEnumerable<Valve> ValvesOf(RouteStep split)
    {
        var s = Array.FindIndex(Layout.Routes, route => route.Any(step => Holds(step, split)));
        string Names(IEnumerable<int> units) => Words.List(units.Select(e => Network.Exchangers[e].Name));
        return split.Branches.SkipLast(split.Branches.Length == 2 ? 1 : 0).Select((branch, b) => new Valve(
            $"split of {Plant.Streams[s].Name} "
                + (branch.Length > 0 ? $"to {Names(branch.SelectMany(step => step.Exchangers))}"
                    : $"around {Names(split.Exchangers)}"),
            ValveKind.Split, Plant.Streams[s].Name, -1, Plant.Streams[s].Kind)
        {
            Split = split,
            Fraction = split.FirstFraction + b,
        });

        static bool Holds(RouteStep step, RouteStep wanted) => ReferenceEquals(step, wanted)
            || step.Branches.Any(branch => branch.Any(inner => Holds(inner, wanted)));
    }
}
