using Hen.Model.Control;

namespace Hen.Model.Results;

/// <summary>Turns a design into what its reader wants to know.</summary>
public static class DesignResults
{
    private const string NoBaseline = "There is no baseline, and so no saving or payback: no way was found to bring "
        + "every stream to its target with today's network.";

    /// <summary>Fills in a result's costs, gap, network, summaries and periods from a verified design.</summary>
    /// <param name="header">
    /// Status, bound, history and the like. Its samples and critical points take their share of the operating cost.
    /// </param>
    /// <param name="plant">The user's case, without critical points among its periods.</param>
    /// <param name="design">With duties for just those periods.</param>
    public static DesignResult Describe(DesignResult header, Case plant, Design design)
    {
        var (layout, network) = (new NetworkLayout(plant, design.Network), InFull(plant, design.Network));
        var points = WeightedPoints(header, plant, design, layout);
        var circuits = new CircuitResults(plant, layout.Circuits, design, points);
        var costs = Costs.Of(plant, network,
        [
            .. plant.Utilities.Select((_, u) => points.Sum(at => at.Weight * at.ExactLoads[u] * at.Prices[u])),
            points.Sum(at => at.Power == 0 ? 0 : at.Weight * at.Power * plant.PowerIn(at.Period).Price),
        ]);

        // A bound that is further above the cost is left as it is, to be seen for the fault that it would be.
        var bound = header.LowerBound - costs.Total is > 0 and var excess && excess <= Tolerance.Bound * costs.Magnitude
            ? costs.Total
            : header.LowerBound;
        var economics = EconomicsOf(plant, costs, points);
        return header with
        {
            FormatVersion = layout.IsFree ? 2 : 1,
            Assumptions = plant.AllAssumptions,
            TotalAnnualCost = costs.Total,
            OperatingCost = costs.Operating,
            CapitalCost = costs.Capital,
            LowerBound = bound,
            Gap = bound is { } lower ? costs.GapTo(lower) : null,
            Economics = economics,
            Alternatives = [.. Alternative.Front(plant, header.Alternatives, Alternative.Of(plant, network, costs))
                .Select(other => other.Against(economics) with { Network = InFull(plant, other.Network) })],
            Network = network,
            Changes = plant.Existing is null ? [] : new WorkOrder(plant, network).Changes(),
            Exchangers = [.. network.Exchangers.Select((unit, e) =>
                Summarise(plant, unit, e, layout.Hardware[e], points, header.Samples?.Count ?? 0))],
            Utilities = [.. plant.Utilities.Select((utility, u) => Summarise(plant, utility, u, points))],
            HeatPumps = circuits.Pumps(),
            Loops = circuits.Loops(),
            HeaterInlets = [.. HeaterInlets(plant, network, points)],
            Targets = Pinch.MeanTargets(plant, points.Select(point => (point.Period, point.Weight))),
            Periods = [.. points.Take(plant.Periods.Count).Select((point, p) => circuits.In(p, point.Result))],
            Control = ControlTable.Of(header, plant, network, layout, points),
        };
    }

    /// <summary>With each exchanger's type and shells written out, so that the file says what is built.</summary>
    private static Network InFull(Case plant, Network network) => network with
    {
        Exchangers =
            [.. network.Exchangers.Zip(new NetworkLayout(plant, network).Hardware, (unit, its) => its.Describe(unit))],
    };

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
    /// <param name="remarks">What the reader must know of that rating.</param>
    public static DesignResult WithBaseline(DesignResult result, DesignResult today, IEnumerable<string> remarks)
    {
        if (result is not { Economics: { } own, OperatingCost: { } cost })
            return result;

        // A rating explains period after period, and ends with its remedy and its count.
        if (today.OperatingCost is not { } baseline)
            remarks = today.Messages.Take(1).Union(today.Messages.TakeLast(2)).Select(OfToday).Prepend(NoBaseline);
        else
        {
            var economics = own.Against(baseline, cost, today.Economics);
            var (before, after) = (today.HeaterInlets, result.HeaterInlets);
            result = result with
            {
                Economics = economics,
                Alternatives = [.. result.Alternatives.Select(alternative => alternative.Against(economics))],
                HeaterInlets = [.. before.Concat(after).Select(heater => (heater.Exchanger, heater.Stream)).Distinct()
                    .Select(heater => new HeaterInlet(
                        heater.Exchanger, heater.Stream, InletOf(before, heater), InletOf(after, heater)))],
            };
        }
        return result with { Messages = [.. result.Messages, .. remarks] };

        static string OfToday(string remark) => $"Of today's network, not of this design: {remark}";

        static double? InletOf(IEnumerable<HeaterInlet> heaters, (string, string) wanted) =>
            heaters.FirstOrDefault(heater => (heater.Exchanger, heater.Stream) == wanted)?.After;
    }

    private static List<RunPoint> WeightedPoints(DesignResult header, Case plant, Design design, NetworkLayout layout)
    {
        var network = design.Network;
        var share = header.Samples is null ? 1 - header.CriticalPoints.Sum(point => point.Weight) : 0;
        return
        [
            .. plant.PeriodWeights().Select((weight, p) => new RunPoint(
                plant, network, layout, plant.Periods[p], share * weight, design.Duties[p], design.Fractions?[p])),
            .. header.CriticalPoints.Concat(header.Samples ?? []).Select(point => new RunPoint(
                plant, network, layout, plant.PeriodAt(point.Point), point.Weight, point.DutiesOf(network),
                Paths.InOrder(plant, point.Splits))),
        ];
    }

    private static ExchangerSummary Summarise(
        Case plant, Exchanger unit, int e, Hardware terms, List<RunPoint> points, int samples)
    {
        var governing = points.MaxBy(point => point.Result.Exchangers.GetValueOrDefault(unit.Name)?.AreaUsed)!;
        var sheet = (terms.Today is null || terms.IsEnlarged) && governing.Duties[e] > 0
            ? Datasheet.Of(plant, unit, governing.Period, governing.Duties[e], governing.Profiles()[e]!.Value)
            : null;
        return new(
            unit.Name, points.Sum(point => point.Weight * point.Duties[e]), points.Max(point => point.Duties[e]),
            terms.Cost(unit.Area!.Value))
        {
            Datasheet = sheet is not null && points.IndexOf(governing) >= points.Count - samples
                ? sheet with { IsSample = true }
                : sheet,
        };
    }

    private static UtilitySummary Summarise(Case plant, Utility utility, int u, List<RunPoint> points)
    {
        var tonnes = points.ConvertAll(point => point.Result.Utilities?.GetValueOrDefault(utility.Name)?.TonnesPerHour);
        var isWater = !tonnes.Contains(null);
        return new(
            utility.Name, utility.Kind, points.Sum(point => point.Weight * point.Loads[u]),
            points.Max(point => point.Loads[u]),
            points.Sum(point => point.Weight * point.Loads[u] * point.Prices[u]) + 0.0)
        {
            Segments = utility.SegmentsUsed(plant.TemperatureUnit),
            MeanTonnesPerHour = isWater ? points.Zip(tonnes, (point, flow) => point.Weight * flow).Sum() : null,
            PeakTonnesPerHour = isWater ? tonnes.Max() : null,
        };
    }

    private static IEnumerable<HeaterInlet> HeaterInlets(Case plant, Network network, List<RunPoint> points) =>
        from heater in network.Exchangers
        where plant.UtilityOf(heater)?.Kind == Side.Hot
        let flowing = points.FindAll(point => point.Weight > 0 && point.Result.Exchangers.ContainsKey(heater.Name))
        where flowing.Count > 0
        let sum = flowing.Sum(point => point.Weight * point.Result.Exchangers[heater.Name].ColdIn)
        select new HeaterInlet(heater.Name, heater.Cold, null, sum / flowing.Sum(point => point.Weight));

    /// <summary>A retrofit's baseline takes a rating, and is added by <see cref="WithBaseline"/>.</summary>
    private static EconomicsResult EconomicsOf(Case plant, Costs costs, List<RunPoint> points)
    {
        var own = EconomicsResult.Of(
            plant, costs.Capital, points.ConvertAll(point => (point.Period, point.Weight, point.Loads, point.Power)));
        if (plant.Existing is not null)
            return own;

        var (alone, uses, cost) = (new UtilitiesAlone(plant), new List<(Period, double, double[], double)>(), 0.0);
        foreach (var point in points)
        {
            if (alone.Serve(point.Period) is { } duties)
            {
                uses.Add((point.Period, point.Weight, duties, 0));
                cost += point.Weight * duties.Zip(point.Prices, (duty, price) => duty * price).Sum();
            }
            else if (point.Weight > 0)
                return own;
        }
        var baseline = EconomicsResult.Of(plant, alone.Capital, uses);
        return (own with { BaselineInvestment = baseline.Investment }).Against(cost, costs.Operating, baseline);
    }
}
