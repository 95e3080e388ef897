namespace Hen.Model.Results;

/// <summary>Turns a design into what its reader wants to know.</summary>
public static class DesignResults
{
    private const string NoBaseline = "There is no baseline, and so no saving or payback: no way was found to bring "
        + "every stream to its target with today's network.";

    /// <summary>Fills in a result's costs, gap, network, summaries and periods from a verified design.</summary>
    /// <param name="header">
    /// Status, bound, history and the like. Its critical points take their weights' share of the operating cost.
    /// </param>
    /// <param name="plant">The user's case, without critical points among its periods.</param>
    /// <param name="design">With duties for just those periods.</param>
    public static DesignResult Describe(DesignResult header, Case plant, Design design)
    {
        var network = design.Network;
        var layout = new NetworkLayout(plant, network);
        var exact = WeightedPoints(header, plant, design);
        var points = exact.ConvertAll(point => point with
        {
            Duties = layout.WithoutTraces(plant.StreamsIn(point.Period), point.Duties),
        });
        var utilities = plant.Utilities.Select((utility, u) => Summarise(utility, u, network, points)).ToList();
        var exchangers = network.Exchangers.Select((exchanger, e) => new ExchangerSummary(
            exchanger.Name,
            points.Sum(point => point.Weight * point.Duties[e]),
            points.Max(point => point.Duties[e]),
            layout.Hardware[e].Cost(exchanger.Area!.Value))).ToList();
        var costs = Costs.Of(
            plant, network, [.. plant.Utilities.Select((utility, u) => Summarise(utility, u, network, exact).Cost)]);

        // A bound that is further above the cost is left as it is, to be seen for the fault that it would be.
        var bound = header.LowerBound - costs.Total is > 0 and var excess && excess <= Tolerance.Bound * costs.Magnitude
            ? costs.Total
            : header.LowerBound;
        var economics = EconomicsOf(plant, costs, utilities, points);
        return header with
        {
            FormatVersion = layout.IsFree ? 2 : 1,
            Assumptions = plant.Assumptions,
            TotalAnnualCost = costs.Total,
            OperatingCost = costs.Operating,
            CapitalCost = costs.Capital,
            LowerBound = bound,
            Gap = bound is { } lower ? costs.GapTo(lower) : null,
            Economics = economics,
            Alternatives = [.. Alternative.Front(plant, header.Alternatives, Alternative.Of(plant, network, costs))
                .Select(alternative => alternative.Against(economics.BaselineOperatingCost))],
            Network = network with
            {
                Exchangers = [.. network.Exchangers.Zip(layout.Hardware, (unit, terms) => unit with { U = terms.U })],
            },
            Changes = plant.Existing is null ? [] : new WorkOrder(plant, network).Changes(),
            Exchangers = exchangers,
            Utilities = utilities,
            Targets = Pinch.MeanTargets(plant, points.Select(point => (point.Period, point.Weight))),
            Periods = [.. plant.Periods.Select((period, p) =>
                Describe(plant, network, layout, period, design.Duties[p], design.Fractions?[p]))],
        };
    }

    /// <summary>The design that a result with a network describes.</summary>
    public static Design DesignOf(Case plant, DesignResult result)
    {
        var network = result.Network ?? throw new ArgumentException("The result has no network.", nameof(result));
        double[] DutiesIn(PeriodResult period) => [.. network.Exchangers.Select(unit => period.Duties[unit.Name])];
        return new(network, [.. result.Periods.Select(DutiesIn)])
        {
            Fractions = network.Paths is null ? null
                : [.. result.Periods.Select(period => Paths.InOrder(plant, period.Splits) ?? [])],
        };
    }

    /// <summary>A retrofit's result with what it saves.</summary>
    /// <param name="today">The rating of today's network.</param>
    public static DesignResult WithBaseline(DesignResult result, DesignResult today) => result switch
    {
        { Economics: { } own, OperatingCost: { } cost } when today.OperatingCost is { } baseline => result with
        {
            Economics = own.Against(baseline, cost, today.Economics),
            Alternatives = [.. result.Alternatives.Select(alternative => alternative.Against(baseline))],
        },

        // A rating explains period after period, and ends with its remedy and its count.
        { Economics: not null } => result with
        {
            Messages = [.. result.Messages, NoBaseline, .. today.Messages.Take(1).Union(today.Messages.TakeLast(2))],
        },
        _ => result,
    };

    private static List<Point> WeightedPoints(DesignResult header, Case plant, Design design)
    {
        var share = 1 - header.CriticalPoints.Sum(point => point.Weight);
        return
        [
            .. plant.PeriodWeights()
                .Select((weight, p) => new Point(plant, plant.Periods[p], share * weight, design.Duties[p])),
            .. header.CriticalPoints.Select(point => new Point(
                plant,
                plant.Periods.First(period => period.Name == point.Period).With(point.Streams),
                point.Weight,
                [.. design.Network.Exchangers.Select(exchanger => point.Duties.GetValueOrDefault(exchanger.Name))])),
        ];
    }

    private static UtilitySummary Summarise(Utility utility, int u, Network network, List<Point> points)
    {
        int[] users = [.. Enumerable.Range(0, network.Exchangers.Count)
            .Where(e => network.Exchangers[e].Hot == utility.Name || network.Exchangers[e].Cold == utility.Name)];
        var mean = points.Sum(point => point.Weight * NetworkLayout.Load(users, point.Duties));
        var peak = points.Max(point => NetworkLayout.Load(users, point.Duties));
        var cost = points.Sum(point => point.Weight * NetworkLayout.Load(users, point.Duties) * point.Prices[u]);
        return new(utility.Name, utility.Kind, mean, peak, cost + 0.0);
    }

    /// <summary>A retrofit's baseline takes a rating, and is added by <see cref="WithBaseline"/>.</summary>
    private static EconomicsResult EconomicsOf(
        Case plant, Costs costs, List<UtilitySummary> utilities, List<Point> points)
    {
        var own = EconomicsResult.Of(plant, costs.Capital, utilities.ConvertAll(utility => utility.MeanDuty));
        if (plant.Existing is not null)
            return own;
        var (alone, means, cost) = (new UtilitiesAlone(plant), new double[utilities.Count], 0.0);
        foreach (var point in points.Where(point => point.Weight > 0))
        {
            if (alone.DutiesIn(point.Period, point.Prices) is not { } duties)
                return own;
            for (var u = 0; u < means.Length; u++)
                means[u] += point.Weight * duties[u];
            cost += point.Weight * duties.Zip(point.Prices, (duty, price) => duty * price).Sum();
        }
        return own.Against(cost, costs.Operating, EconomicsResult.Of(plant, 0, means));
    }

    /// <param name="fractions">Null where branches mix at one temperature.</param>
    internal static PeriodResult Describe(
        Case plant, Network network, NetworkLayout layout, Period period, double[] duties, double[]? fractions)
    {
        var streams = plant.StreamsIn(period);
        var (profiles, shown) = (layout.ProfilesAt(streams, duties, fractions), layout.WithoutTraces(streams, duties));
        var byName = new Dictionary<string, double>(duties.Length);
        var states = new Dictionary<string, ExchangerState>(duties.Length);
        foreach (var (e, exchanger) in network.Exchangers.Index())
        {
            byName[exchanger.Name] = duties[e];
            if (profiles[e] is not { } profile)
                continue;

            // An unlimited exchanger is shown with the area that it needs.
            var (mean, area) = (plant.MeanTemperatureDifference, exchanger.Area ?? 0);
            var usable = Math.Min(area, layout.Hardware[e].UsableArea(area));
            var used = shown[e] > 0 ? Math.Min(1, duties[e] * profile.AreaPerKilowatt(mean) / usable) : 0;
            states[exchanger.Name] = Regulation.StateOf(mean, profile, used, layout.Sides[e].Utility);
        }
        return new(period.Name, byName, states)
        {
            Splits = layout.IsFree ? Paths.ByStream(plant, network, fractions ?? layout.EvenFractions(duties)) : null,
        };
    }

    private sealed record Point(Case Plant, Period Period, double Weight, double[] Duties)
    {
        public double[] Prices { get; } = Plant.PricesIn(Period);
    }
}
