namespace Hen.Model.Networks;

/// <summary>An exchanger's streams by their position in the case; -1 on a side that is no stream.</summary>
/// <param name="UtilityNumber">The position of its utility among the case's; -1 without one.</param>
internal readonly record struct ExchangerSides(int Hot, int Cold, Utility? Utility, int UtilityNumber)
{
    /// <summary>The heat pump or loop on its hot side.</summary>
    public Circuit? HotCircuit { get; init; }

    public Circuit? ColdCircuit { get; init; }

    /// <summary>
    /// The side whose valve holds its duty: a utility's, or else a pump's. A loop's water is led around it instead, as a
    /// stream is, and so returns at the loop's own temperature.
    /// </summary>
    public Side? Throttled => Utility?.Kind
        ?? (HotCircuit?.Offer is HeatPump ? Side.Hot : ColdCircuit?.Offer is HeatPump ? Side.Cold : null);
}

/// <summary>A step of a path, by number.</summary>
/// <param name="Exchangers">All that it holds: one, unless it is a split.</param>
/// <param name="Branches">Empty, unless it is a split.</param>
/// <param name="FirstFraction">Where a split's branches start in <see cref="Design.Fractions"/>.</param>
internal sealed record RouteStep(int[] Exchangers, RouteStep[][] Branches, int FirstFraction)
{
    public bool IsSplit => Branches.Length > 0;
}

/// <summary>The streams' ways through each exchanger, and through each split as a whole.</summary>
/// <param name="Splits">By <see cref="RouteStep.FirstFraction"/>.</param>
internal readonly record struct Passages(Passage[] Hot, Passage[] Cold, Passage[] Splits);

/// <summary>
/// Follows the streams of a given design, for the verifier and the reports. No solver uses it. The network must fit
/// the case.
/// </summary>
internal sealed class NetworkLayout
{
    private readonly Case plant;
    private readonly List<RouteStep> splits = [];
    private readonly (Passage? Hot, Passage? Cold)[] circuitSides;

    public NetworkLayout(Case plant, Network network)
    {
        (this.plant, IsFree) = (plant, network.Paths is not null);
        var streams = plant.Streams.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        var utilities = plant.Utilities.ToList();
        Circuits = Circuit.Of(plant, network);
        Sides = [.. network.Exchangers.Select(exchanger => new ExchangerSides(
            streams.GetValueOrDefault(exchanger.Hot, -1), streams.GetValueOrDefault(exchanger.Cold, -1),
            plant.UtilityOf(exchanger), utilities.IndexOf(plant.UtilityOf(exchanger)!))
        {
            HotCircuit = Array.Find(Circuits, circuit => circuit.Name == exchanger.Hot),
            ColdCircuit = Array.Find(Circuits, circuit => circuit.Name == exchanger.Cold),
        })];
        circuitSides = Array.ConvertAll(Sides, own => (WayOf(own.HotCircuit, Side.Hot), WayOf(own.ColdCircuit, Side.Cold)));
        var numbers = network.Exchangers.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        Hardware = Networks.Hardware.Of(plant, network);
        Routes = [.. Paths.Of(plant, network).Select(path => Number(path, numbers))];

        Passage? WayOf(Circuit? circuit, Side side) =>
            circuit is null ? null : Passage.Of(circuit.On(side).State(plant.TemperatureUnit));
    }

    /// <summary>The heat pumps, then the loops.</summary>
    public Circuit[] Circuits { get; }

    /// <summary>Whether the network has paths, so that an exchanger without a duty is shut off.</summary>
    public bool IsFree { get; }

    /// <summary>By exchanger.</summary>
    public ExchangerSides[] Sides { get; }

    /// <summary>By exchanger.</summary>
    public Hardware[] Hardware { get; }

    /// <summary>By stream, its steps from supply to target.</summary>
    public RouteStep[][] Routes { get; }

    public IReadOnlyList<RouteStep> Splits => splits;

    /// <summary>How many branches the splits have together.</summary>
    public int Fractions { get; private set; }

    public static double Load(int[] exchangers, double[] duties)
    {
        var load = 0.0;
        foreach (var e in exchangers)
            load += duties[e];
        return load;
    }

    public static double Load(ReadOnlySpan<RouteStep> steps, double[] duties)
    {
        var load = 0.0;
        foreach (var step in steps)
            load += Load(step.Exchangers, duties);
        return load;
    }

    /// <summary>The fractions at which branches mix at one temperature: the flow is shared like the duty.</summary>
    public double[] EvenFractions(double[] duties)
    {
        var fractions = new double[Fractions];
        foreach (var split in splits)
        {
            var load = Load(split.Exchangers, duties);
            foreach (var (b, branch) in split.Branches.Index())
                fractions[split.FirstFraction + b] =
                    load > 0 ? Math.Clamp(Load(branch, duties) / load, 0, 1) : 1.0 / split.Branches.Length;
        }
        return fractions;
    }

    /// <summary>What goes on in every exchanger; null in one with a stream that is off.</summary>
    /// <param name="fractions">Null for <see cref="EvenFractions"/>.</param>
    /// <param name="sides">See <see cref="Case.SidesIn"/>.</param>
    public ExchangerProfile?[] ProfilesAt(StreamState[] sides, double[] duties, double[]? fractions)
    {
        var (hot, cold, _) = PassagesAt(sides, duties, fractions);
        var profiles = new ExchangerProfile?[Sides.Length];
        for (var e = 0; e < profiles.Length; e++)
        {
            if (!hot[e].Stream.IsOff && !cold[e].Stream.IsOff)
                profiles[e] = new ExchangerProfile(hot[e], cold[e]).In(Hardware[e]);
        }
        return profiles;
    }

    /// <param name="fractions">Null for <see cref="EvenFractions"/>.</param>
    /// <param name="sides">See <see cref="Case.SidesIn"/>.</param>
    public Passages PassagesAt(StreamState[] sides, double[] duties, double[]? fractions)
    {
        var (hot, cold, mixing) = (new Passage[Sides.Length], new Passage[Sides.Length], new Passage[Fractions]);
        var shares = fractions ?? EvenFractions(duties);
        for (var s = 0; s < Routes.Length; s++)
        {
            var (stream, side) = (sides[s], plant.Streams[s].Kind == Side.Hot ? hot : cold);

            // A balance that is off within its tolerance counts as a flow that is off by as much.
            var load = Load(Routes[s], duties);
            var stretch = load > 0 && Math.Abs(load - stream.Duty) <= 2 * Tolerance.Relative * stream.Duty
                ? stream.Duty / load
                : 1;
            Follow(Routes[s], 0, 1, null);

            // In a stage, an idle exchanger's outlet is at the mixed temperature like every other's.
            void Follow(RouteStep[] steps, double heat, double flow, double? mixed)
            {
                foreach (var step in steps)
                {
                    var duty = Load(step.Exchangers, duties);
                    var after = mixed
                        ?? (duty > Tolerance.Kilowatt || flow > 0 ? heat + (stretch * duty / flow) : heat);
                    if (step.IsSplit)
                        mixing[step.FirstFraction] = new(stream, heat, after, flow);
                    else
                        side[step.Exchangers[0]] = new(stream, heat, after, flow);
                    foreach (var (b, branch) in step.Branches.Index())
                        Follow(branch, heat, flow * shares[step.FirstFraction + b], IsFree ? null : after);
                    heat = after;
                }
            }
        }

        for (var e = 0; e < Sides.Length; e++)
        {
            (hot[e], cold[e]) = (circuitSides[e].Hot ?? hot[e], circuitSides[e].Cold ?? cold[e]);
            if (Sides[e].Utility is { } utility)
                (utility.Kind == Side.Hot ? hot : cold)[e] = Passage.Of(sides[Routes.Length + Sides[e].UtilityNumber]);
        }
        return new(hot, cold, mixing);
    }

    /// <summary>The duties for people to read: those that are only a solver's remainder are 0.</summary>
    public double[] WithoutTraces(StreamState[] streams, double[] duties) =>
        [.. duties.Select((duty, e) => duty > Tolerance.Idle * MostDuty(e, streams) ? duty : 0)];

    /// <summary>The duty of an exchanger's smaller stream or, if it has none, of the largest.</summary>
    public double MostDuty(int exchanger, StreamState[] streams)
    {
        var (hot, cold, _, _) = Sides[exchanger];
        return hot < 0 && cold < 0
            ? streams.Max(stream => stream.Duty)
            : Math.Min(streams[hot < 0 ? cold : hot].Duty, streams[cold < 0 ? hot : cold].Duty);
    }

    /// <summary>The kW of all heaters or coolers on a utility.</summary>
    public double LoadOn(int utility, double[] duties) =>
        duties.Where((_, e) => Sides[e].UtilityNumber == utility).Sum();

    private RouteStep[] Number(IReadOnlyList<PathStep> path, Dictionary<string, int> numbers) => [.. path.Select(step =>
    {
        var numbered = new RouteStep(
            [.. step.Exchangers().Select(name => numbers[name])], new RouteStep[step.Branches.Count][], Fractions);
        Fractions += step.Branches.Count;
        if (numbered.IsSplit)
            splits.Add(numbered);
        foreach (var (b, branch) in step.Branches.Index())
            numbered.Branches[b] = Number(branch, numbers);
        return numbered;
    })];
}
