namespace Hen.Optimization.Rating;

/// <summary>Says why a network cannot run a period.</summary>
internal static class Diagnosis
{
    public const string NotProven =
        "No way was found to run the network, but with free splits, segments or temperature limits, or "
        + "after a miss as narrow as the tolerances, that is not proof that there is none.";

    /// <summary>A stream that is short of less than this per cent of its duty has met its target.</summary>
    private const double LeastShortfall = 1e-7;

    /// <summary>A sentence that names the period, what is missed, and what stands in the way.</summary>
    public static string Of(RatedNetwork network, Period period)
    {
        var (sheet, search) = (new RatedPeriod(network, period, Allowance.None), new OperationSearch());
        var safest = search.Safest(sheet, sheet.Nominal, 0);
        return $"In period {period.Name}, " + (CrossedSupplies(sheet) ?? MissedTargets(search, safest)
            ?? $"the targets cannot be met: {Words.List(LimitWords.Of(safest.Sheet, safest.Binding))}") + ".";
    }

    /// <summary>Exchangers in stages that miss the approach even if no heat moves at all.</summary>
    private static string? CrossedSupplies(RatedPeriod sheet)
    {
        var crossed = sheet.Units.Where(unit => unit.Transfer is not null && !sheet.Network.Piping.IsFree)
            .Where(unit => OperationSearch.WidestApproach(unit, sheet.Nominal)
                < sheet.Network.Hardware[unit.Edge].Approach - Tolerance.ShortfallUsed)
            .Select(unit => $"{sheet.Network.Network.Exchangers[unit.Edge].Name} misses the minimum approach of "
                + $"{Words.Number(sheet.Network.Hardware[unit.Edge].Approach)} K even with no duty: "
                + Supplies(sheet, unit))
            .ToList();
        return crossed.Count == 0 ? null : string.Join("; ", crossed);
    }

    private static string Supplies(RatedPeriod sheet, RatedUnit unit)
    {
        var exchanger = sheet.Network.Network.Exchangers[unit.Edge];
        var approach = OperationSearch.WidestApproach(unit, sheet.Nominal);
        var (hot, cold) = (Name(exchanger.Hot, Side.Hot), Name(exchanger.Cold, Side.Cold));
        return approach == 0
            ? $"{hot} is no warmer than {cold}"
            : $"{hot} is {LimitWords.Rounded(Math.Abs(approach))} K {(approach < 0 ? "colder" : "warmer")} than {cold}";

        string Name(string name, Side side) =>
            unit.On(side) < 0 && unit.Transfer!.On(side) is var utility && utility.Supply != utility.Target
                ? $"the outlet of {name}"
                : name;
    }

    /// <summary>Runs the network within all its limits, as near to the targets as it can get.</summary>
    private static string? MissedTargets(OperationSearch search, Operation safest)
    {
        var (network, period) = (safest.Sheet.Network, safest.Sheet.Period);
        var sheet = new RatedPeriod(network.WithShortfalls(), period, Allowance.None with { Slack = Allowance.Trace });
        var nearest = search.Cheapest(sheet, _ => true);
        var missed = nearest.Sheet.Units.Zip(nearest.States())
            .Where(pair => pair.First.Price * pair.Second.Duty > LeastShortfall)
            .Select(pair => (Stream: Math.Max(pair.First.Hot, pair.First.Cold), pair.Second.Duty))
            .OrderBy(entry => entry.Stream).ToList();
        if (!OperationSearch.Runs(nearest) || missed.Count == 0)
            return null;

        // That duties cannot be negative explains nothing about a target that is missed.
        var shut = sheet.Units.Where(unit => nearest.Sheet.Shut.Contains(unit.Edge)
            && missed.Exists(entry => entry.Stream == unit.Hot || entry.Stream == unit.Cold));
        List<string> causes =
        [
            .. LimitWords.Of(nearest.Sheet, nearest.Binding.Where(binding =>
                binding.Limit.Kind is < LimitKind.NoDuty or >= LimitKind.Supply
                && !nearest.Sheet.Shut.Contains(nearest.Sheet.Units[binding.Limit.Unit].Edge))),
            .. shut.Select(unit =>
                $"{network.Network.Exchangers[unit.Edge].Name} has no temperature difference to work with"),
            .. LimitWords.Of(safest.Sheet, safest.Binding.Where(binding => binding.Limit.Kind > LimitKind.NoDuty)),
        ];
        return Words.List(missed.Select(entry => Shortfall(sheet, entry.Stream, entry.Duty)))
            + (causes.Count == 0 ? "" : $": {Words.List(causes.Distinct())}");
    }

    private static string Shortfall(RatedPeriod sheet, int stream, double duty)
    {
        var state = sheet.States[stream];
        var kelvin = Math.Abs(state.Target - state.TemperatureAt(state.Duty - duty));
        return $"{sheet.Plant.Streams[stream].Name} falls {LimitWords.Rounded(duty)} kW "
            + (kelvin > 0 ? $"({LimitWords.Rounded(kelvin)} K) " : "") + "short of its target";
    }
}
