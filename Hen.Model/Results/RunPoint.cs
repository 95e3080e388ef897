namespace Hen.Model.Results;

/// <summary>A network as it is run in a period or at a critical point.</summary>
internal sealed class RunPoint
{
    /// <param name="fractions">Null where branches mix at one temperature.</param>
    public RunPoint(
        Case plant, Network network, NetworkLayout layout, Period period, double weight, double[] duties,
        double[]? fractions)
    {
        var sides = plant.SidesIn(period);
        (Period, Weight, Duties, Prices) =
            (period, weight, layout.WithoutTraces(sides, duties), plant.PricesIn(period));
        Fractions = fractions;
        Loads = [.. Prices.Select((_, u) => layout.LoadOn(u, Duties))];
        ExactLoads = [.. Prices.Select((_, u) => layout.LoadOn(u, duties))];
        Power = layout.Circuits.Sum(circuit => circuit.Power(duties));
        var profiles = layout.ProfilesAt(sides, duties, fractions);
        var byName = new Dictionary<string, double>(duties.Length);
        var states = new Dictionary<string, ExchangerState>(duties.Length);
        foreach (var (e, exchanger) in network.Exchangers.Index())
        {
            byName[exchanger.Name] = duties[e];
            if (profiles[e] is not { } profile)
                continue;

            // An unlimited exchanger is shown with the area that it needs.
            var (mean, area, hardware) = (plant.MeanTemperatureDifference, exchanger.Area ?? 0, layout.Hardware[e]);
            var usable = Math.Min(area, hardware.UsableArea(area));
            var used = Duties[e] > 0 ? Math.Min(1, duties[e] * profile.AreaPerKilowatt(mean) / usable) : 0;
            var isShut = used < Tolerance.NextToNone && duties[e] < Tolerance.NextToNone * layout.MostDuty(e, sides);
            states[exchanger.Name] = Regulation.StateOf(
                mean, profile, isShut ? 0 : used, layout.Sides[e].Throttled, hardware.IsUntouched);
        }

        var uses = plant.UtilitiesIn(period).Select((utility, u) => (utility.Name, Use: UseOf(utility, u)))
            .Where(entry => entry.Use is not { TonnesPerHour: null, Segments: null }).ToList();
        Result = new(period.Name, byName, states)
        {
            Splits = layout.IsFree ? Paths.ByStream(plant, network, fractions ?? layout.EvenFractions(duties)) : null,
            Utilities = uses.Count > 0 ? uses.ToDictionary() : null,
        };
        Profiles = () => layout.ProfilesAt(plant.SidesIn(period), duties, fractions);

        UtilityUse UseOf(Utility utility, int u)
        {
            var (state, unit) = (sides[plant.Streams.Count + u], plant.TemperatureUnit);
            double? Tonnes(double duty, double? exit) =>
                3.6 * duty / Steam.HeatPerKilogram(utility, state, exit ?? state.Target, unit);
            var tonnes = Tonnes(0, null) is 0 ? 0 : default(double?);
            foreach (var (e, exchanger) in network.Exchangers.Index())
            {
                if (tonnes is not null && layout.Sides[e].UtilityNumber == u && Duties[e] > 0
                    && states.TryGetValue(exchanger.Name, out var run))
                    tonnes += Tonnes(Duties[e], utility.Kind == Side.Hot ? run.HotExit : run.ColdExit);
            }
            var differs = period.Utilities.GetValueOrDefault(utility.Name) is { MovesTemperatures: true }
                && (utility.SegmentsUsed(unit) ?? plant.Utilities[u].SegmentsUsed(unit)) is not null;
            return new(
                tonnes is { } flow ? Regulation.Tidy(flow) : null,
                differs ? utility.SegmentsUsed(unit) ?? [new(utility.Target, Duty: 1)] : null);
        }
    }

    public Period Period { get; }

    /// <summary>Its share of the operating cost.</summary>
    public double Weight { get; }

    /// <summary>By exchanger, without what a solver leaves of 0.</summary>
    public double[] Duties { get; }

    /// <summary>Null where branches mix at one temperature.</summary>
    public double[]? Fractions { get; }

    /// <summary>By utility, as are the next two: money per kW and year.</summary>
    public double[] Prices { get; }

    /// <summary>kW, from <see cref="Duties"/>.</summary>
    public double[] Loads { get; }

    /// <summary>kW, as the cost counts them.</summary>
    public double[] ExactLoads { get; }

    /// <summary>The kW of electricity that all heat pumps draw.</summary>
    public double Power { get; }

    public PeriodResult Result { get; }

    /// <summary>By exchanger. They are worked out anew, since a year of them would take much memory.</summary>
    public Func<ExchangerProfile?[]> Profiles { get; }
}
