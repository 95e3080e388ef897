namespace Hen.Model.Control;

/// <summary>
/// Works out a <see cref="ControlResult"/>. Travel and stops are read at every point, and gains at a few, since each
/// takes a linear system.
/// </summary>
internal sealed class ControlTable
{
    private const int MostExchangers = 500, MostGainPoints = 24, MostNamed = 3;

    /// <summary>Of the points at which a valve stands at one stop, at how many other valves are tried.</summary>
    private const int FewestChecked = 6;

    /// <summary>What the linear systems may take together, as their number times the cube of their size.</summary>
    private const double MostProducts = 1e8;

    private readonly DesignResult header;
    private readonly Instruments instruments;
    private readonly IReadOnlyList<RunPoint> points;
    private readonly Dictionary<int, Response?> responses = [];
    private readonly Dictionary<int, Takeover> takeovers = [];
    private readonly int mostResponses;

    private ControlTable(DesignResult header, Instruments instruments, IReadOnlyList<RunPoint> points)
    {
        (this.header, this.instruments, this.points) = (header, instruments, points);
        mostResponses = (int)Math.Ceiling(MostProducts / Math.Pow(instruments.First.Length, 3));
    }

    /// <summary>Null for a network that has no target, or is too large.</summary>
    /// <param name="points">The case's periods, then the header's critical points, then its samples.</param>
    public static ControlResult? Of(
        DesignResult header, Case plant, Network network, NetworkLayout layout, IReadOnlyList<RunPoint> points) =>
        network.Exchangers.Count is > 0 and <= MostExchangers
        && new Instruments(plant, network, layout, points) is { Targets.Length: > 0 } instruments
            ? new ControlTable(header, instruments, points).Describe()
            : null;

    /// <summary>Steps of the golden ratio spread evenly, and keep step with no daily or weekly round.</summary>
    private static IEnumerable<int> Spread(IReadOnlyList<int> all, int count) => all.Count <= count ? all
        : Enumerable.Range(0, 3 * count).Select(k => all[(int)(k * (Math.Sqrt(5) - 1) / 2 % 1 * all.Count)]).Distinct()
            .Take(count);

    private static double Tidy(double gain) => double.Parse($"{gain:G6}", provider: null);

    private ControlResult? Describe()
    {
        var (targets, valves, units) = (instruments.Targets, instruments.Valves, instruments.Network.Exchangers);
        int[] all = [.. Enumerable.Range(0, points.Count)];
        List<int> chosen = [.. Spread(all, Math.Min(MostGainPoints, mostResponses))];
        foreach (var target in targets)
        {
            bool IsOn(int p) => target.Load(points[p].Duties) > 0;
            chosen.AddRange(chosen.Exists(IsOn) ? [] : all.Where(IsOn).Take(1));
        }
        var sample = chosen.Select(ResponseAt).OfType<Response>().ToList();
        if (sample.Count == 0)
            return null;
        var pairing = new Pairing(instruments, sample);
        var (travel, stops) = Follow(pairing);
        ValveTravel TravelOf(int v) => new(
            valves[v].Name, valves[v].Kind, units.ElementAtOrDefault(valves[v].Exchanger)?.Name, valves[v].On,
            Regulation.Tidy(travel[v]?.Least ?? 0), Regulation.Tidy(travel[v]?.Most ?? 0));

        var loops = targets.Select((_, t) => pairing.Valves[t] is >= 0 and var v
            ? Loop(t, v, sample) with
            {
                Valve = TravelOf(v),
                RelativeGain = Tidy(pairing.RelativeGains[t]),
                Saturations = [.. stops[t].Keys.Order().Select(stop => Saturated(pairing, t, stop, stops[t][stop]))],
            }
            : new(targets[t].Name, KindOf(t, sample))
            {
                TiedTo = [.. pairing.Moving(t).Select(other => targets[other].Name)],
            }).ToList();
        var spare = loops.SelectMany(loop => loop.Saturations).SelectMany(stop => stop.Takeover).ToHashSet();
        var others = Enumerable.Range(0, valves.Length).Except(pairing.Valves).Select(TravelOf).Where(valve =>
            spare.Contains(valve.Name) || valve.Kind switch
            {
                ValveKind.Split => true,
                ValveKind.Flooding => valve is { Most: > 0, Least: < 1 - Tolerance.NextToNone },
                _ => valve.Most > Tolerance.NextToNone,
            });
        return new(loops, [.. others], points.Count, sample.Count);
    }

    /// <summary>By valve, its travel. By target, the points at which its valve is at each stop.</summary>
    private ((double Least, double Most)?[] Travel, Dictionary<ValveStop, List<int>>[] Stops) Follow(Pairing pairing)
    {
        var travel = new (double Least, double Most)?[instruments.Valves.Length];
        var stops = Array.ConvertAll(instruments.Targets, _ => new Dictionary<ValveStop, List<int>>());
        foreach (var (p, point) in points.Index())
        {
            var states = (responses.GetValueOrDefault(p)?.Positions ?? new(instruments, point)).States;
            foreach (var (v, state) in states.Index())
            {
                if (state.Position is { } at && (!state.IsOptional || pairing.Valves.Contains(v)))
                    travel[v] = (Math.Min(at, travel[v]?.Least ?? at), Math.Max(at, travel[v]?.Most ?? at));
            }
            foreach (var (t, v) in pairing.Valves.Index())
            {
                if (v < 0 || states[v].Room == 1 || instruments.Targets[t].Load(point.Duties) == 0)
                    continue;
                foreach (var stop in new[] { states[v].Below, states[v].Above }.OfType<ValveStop>().Distinct())
                    (stops[t].GetValueOrDefault(stop) ?? (stops[t][stop] = [])).Add(p);
            }
        }
        return (travel, stops);
    }

    private ControlLoop Loop(int t, int v, List<Response> sample)
    {
        var (target, kind) = (instruments.Targets[t], KindOf(t, sample));
        var gains = sample.Where(one => one.Loads[t] > 0).DefaultIfEmpty(sample[0]).Select(one => one.Gains[t][v]
            * (kind == TargetKind.Temperature ? one.Positions.Sides[target.Stream].Pieces[^1].Slope : 1)).ToList();
        return new(target.Name, kind)
        {
            Gain = Tidy(gains.Average()) + 0.0,
            LeastGain = Tidy(gains.Min()) + 0.0,
            MostGain = Tidy(gains.Max()) + 0.0,
        };
    }

    private TargetKind KindOf(int t, List<Response> sample) => instruments.Targets[t].Stream is not (>= 0 and var s)
        ? TargetKind.Balance
        : sample.Exists(one => one.Loads[t] > 0 && one.Positions.Sides[s].EndsInPhaseChange)
            ? TargetKind.Duty
            : TargetKind.Temperature;

    /// <summary>Names few valves that take over at the points tried, first those that already move there.</summary>
    private Saturation Saturated(Pairing pairing, int t, ValveStop stop, List<int> at)
    {
        List<int> tried = [.. at.Where(responses.ContainsKey)];
        if (tried.Count < FewestChecked && responses.Count < mostResponses)
            tried = [.. tried.Union(Spread(at, FewestChecked)).Take(FewestChecked)];
        var needs = tried.Order().Where(p => ResponseAt(p) is not null).SelectMany(Needs).ToList();
        var (open, takers) = (needs.FindAll(need => need.Merits.Count > 0), new List<string>());
        while (open.Count > 0)
        {
            var best = open.SelectMany(need => need.Merits).GroupBy(one => one.Key, one => one.Value)
                .MaxBy(valve => (valve.Count(), valve.Sum()))!.Key;
            takers.Add(instruments.Valves[best].Name);
            open.RemoveAll(need => need.Merits.ContainsKey(best));
        }
        return new(
            stop, at.Count, Regulation.Tidy(at.Sum(p => points[p].Weight)), [.. at.Take(MostNamed).Select(NameOf)],
            needs.DistinctBy(need => need.Point).Count(), takers,
            [.. needs.Where(need => need.Merits.Count == 0).Select(need => NameOf(need.Point)).Distinct()]);

        IEnumerable<(int Point, Dictionary<int, double> Merits)> Needs(int p)
        {
            var states = responses[p]!.Positions.States;
            var takeover = takeovers.GetValueOrDefault(p)
                ?? (takeovers[p] = new(responses[p]!, instruments.Valves, pairing.Valves));
            var own = states[pairing.Valves[t]];
            return new[] { (Stop: own.Below, Direction: -1), (Stop: own.Above, Direction: 1) }
                .Where(end => end.Stop == stop)
                .Select(end => (p, takeover.Of(t, end.Direction * pairing.SignOf(t)).ToDictionary(
                    one => one.Valve,
                    one => states[one.Valve].Room + (states[one.Valve].IsOptional ? -1 : Math.Min(1, one.Authority))
                        + instruments.Directness(instruments.Targets[t], instruments.Valves[one.Valve]))));
        }
    }

    private Response? ResponseAt(int p)
    {
        if (responses.TryGetValue(p, out var known))
            return known;
        var positions = new ValvePositions(instruments, points[p]);
        return responses[p] = SteadyGains.Of(instruments, positions) is { } gains
            ? new(positions, gains, Array.ConvertAll(instruments.Targets, target => target.Load(points[p].Duties)))
            : null;
    }

    private string NameOf(int p)
    {
        var (plant, critical) = (instruments.Plant, header.CriticalPoints);
        var beyond = p - plant.Periods.Count;
        return beyond < 0 ? plant.Periods[p].Name
            : beyond < critical.Count ? critical[beyond].NameAs(PointResult.Critical, beyond, plant)
            : header.Samples![beyond - critical.Count].NameAs(PointResult.Sample, beyond - critical.Count, plant);
    }
}
