namespace Hen.Model.Targets;

/// <summary>Cheap proofs that no network can meet a case. Finding none does not mean that there is a network.</summary>
public static class Impossibility
{
    /// <summary>Each reason names a limit, or a stream and the first period in which it fails, and why.</summary>
    public static IReadOnlyList<string> Find(Case plant)
    {
        plant = plant.WithLeastApproach().WithOffersAsUtilities();
        var states = plant.Periods.Select(plant.SidesIn).ToArray();
        var partners = new PartnerSearch(plant, states);
        var reasons = new List<string>();
        foreach (var side in new[] { Side.Hot, Side.Cold })
        {
            var before = reasons.Count;
            foreach (var (s, stream) in plant.Streams.Index().Where(entry => entry.Item.Kind == side))
                AddFirst(reasons, plant, p => partners.CanFinish(s, p) ? null : () => partners.Explain(s, p));

            // A stream with no partner at all would show up in the cascade again.
            if (reasons.Count == before)
                AddFirst(reasons, plant, p => Shortfall(plant, plant.Periods[p], side));
            if (reasons.Count == before)
                AddFirst(reasons, plant, p => Scarcity(plant, plant.Periods[p], side));
        }
        return [.. reasons, .. LimitProofs.Find(plant, states)];
    }

    /// <param name="failure">For a period, null or a way to put its failure into words.</param>
    private static void AddFirst(List<string> reasons, Case plant, Func<int, Func<string>?> failure)
    {
        var failures = Enumerable.Range(0, plant.Periods.Count)
            .Select(p => (plant.Periods[p].Name, Explain: failure(p)))
            .Where(period => period.Explain is not null)
            .ToList();
        if (failures.Count == 0)
            return;
        var others = failures.Count == 1
            ? ""
            : $" The same holds in {Words.List(failures.Skip(1).Select(p => p.Name))}.";
        reasons.Add($"In period {failures[0].Name}, {failures[0].Explain!()}{others}");
    }

    /// <summary>The utilities of the other side together must cover the pinch target.</summary>
    private static Func<string>? Scarcity(Case plant, Period period, Side side)
    {
        var utilities = plant.UtilitiesIn(period).Where(utility => utility.Kind != side).ToList();
        if (utilities.Count == 0 || utilities.Exists(utility => utility.MaxDuty is null))
            return null;
        var (heating, cooling) = Pinch.LeastUtilities(plant, plant.StreamsIn(period));
        var (needed, most) = (side == Side.Cold ? heating : cooling, utilities.Sum(utility => utility.MaxDuty!.Value));
        return needed <= (most * (1 + Tolerance.Overrun)) + Tolerance.Kilowatt ? null : () =>
            $"any network needs at least {needed:G5} kW of {(side == Side.Cold ? "heating" : "cooling")}, but the "
            + $"\"maxDuty\" of {Words.List(utilities.Select(utility => utility.Name))} allows {most:G5} kW. Raise it, "
            + "or add a utility.";
    }

    /// <summary>
    /// Beyond the reach of every utility, the streams of one side have only those of the other to turn to.
    /// </summary>
    private static Func<string>? Shortfall(Case plant, Period period, Side side)
    {
        var streams = plant.StreamsIn(period);

        // Temperatures times this sign grow in the direction in which the side's streams move.
        var sign = side == Side.Cold ? 1 : -1;
        double Shift(string name) => plant.ContributionOf(name) - (Tolerance.ShortfallAllowed / 2);
        double Reach(Utility utility) => HeatCascade.Level((sign * utility.Supply) - Shift(utility.Name));
        var utility = plant.UtilitiesIn(period).Where(utility => utility.Kind != side).MaxBy(Reach);
        var reach = utility is null ? double.NegativeInfinity : Reach(utility);

        // Mostly a utility reaches every target, and a year of cascades can be spared.
        if (plant.Streams.Index().All(stream => stream.Item.Kind != side || streams[stream.Index].IsOff
            || (sign * streams[stream.Index].Target) + plant.ContributionOf(stream.Item) <= reach))
        {
            return null;
        }
        var cascade = HeatCascade.Lenient(plant, streams, side);
        if (cascade.Count == 0)
            return null;

        // Heat that the side's streams must exchange beyond each level, less what the others offer there.
        List<CurvePoint> unmet = side == Side.Cold
            ? [.. cascade.Select(point => new CurvePoint(point.Temperature, -point.Heat))]
            : [.. cascade.Select(point => new CurvePoint(-point.Temperature, cascade[^1].Heat - point.Heat)).Reverse()];
        var worst = Beyond(unmet, reach).DefaultIfEmpty().MaxBy(point => point.Heat);
        if (worst.Heat <= 2 * Tolerance.Relative * streams.Sum(stream => stream.Duty))
            return null;

        return () =>
        {
            var names = plant.Streams
                .Where((stream, s) => stream.Kind == side && !streams[s].IsOff && !stream.Soft
                    && HeatCascade.Level((sign * streams[s].Target) + Shift(stream.Name)) >= worst.Temperature)
                .Select(stream => stream.Name).ToList();
            var limit = Words.Temperature(
                Math.Round(sign * (worst.Temperature - names.Select(Shift).DefaultIfEmpty().Min()), 4),
                plant.TemperatureUnit);
            var (other, extreme) = side == Side.Cold ? ("hot", "hottest") : ("cold", "coldest");
            return $"{Words.List(names)} cannot {(names.Count == 1 ? "reach its target" : "all reach their targets")}: "
                + $"{(side == Side.Cold ? "above" : "below")} {limit} the {other} streams fall "
                + $"{worst.Heat:G5} kW short, and "
                + (utility is null
                    ? $"there is no {other} utility. Add one."
                    : $"the {extreme} utility, {utility.Name} "
                        + $"at {Words.Temperature(utility.Supply, plant.TemperatureUnit)}, "
                        + $"does not reach that far. Add a {(side == Side.Cold ? "hotter" : "colder")} utility.");
        };
    }

    /// <summary>The part of a falling curve above a level, up to the point where it arrives at that level.</summary>
    private static IEnumerable<CurvePoint> Beyond(List<CurvePoint> curve, double level)
    {
        foreach (var (i, point) in curve.Index())
        {
            if (point.Temperature > level)
            {
                yield return point;
                continue;
            }
            if (i > 0)
            {
                var last = curve[i - 1];
                var part = (last.Temperature - level) / (last.Temperature - point.Temperature);
                yield return new(level, last.Heat + (part * (point.Heat - last.Heat)));
            }
            yield break;
        }
    }
}
