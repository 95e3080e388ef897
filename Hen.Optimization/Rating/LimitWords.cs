namespace Hen.Optimization.Rating;

/// <summary>Limits in an engineer's words.</summary>
internal static class LimitWords
{
    private const string OutOfArea = " runs out of area";

    /// <summary>Clauses of limits that bind together as one, such as "E1 and E3 run out of area".</summary>
    public static string Together(IReadOnlyList<string> clauses)
    {
        var full = clauses.Where(clause => clause.EndsWith(OutOfArea, StringComparison.Ordinal)).ToList();
        return string.Join("; ", full.Count < 2 ? clauses : clauses.Except(full)
            .Prepend($"{Words.List(full.Select(clause => clause[..^OutOfArea.Length]))} run out of area"));
    }

    /// <summary>One clause for each limit that binds, such as "E3 runs out of area".</summary>
    public static List<string> Of(RatedPeriod sheet, IEnumerable<BindingLimit> binding) =>
        [.. binding.Select(each => each.Limit).OrderBy(limit => limit.Kind).ThenBy(limit => limit.Unit)
            .Select(limit => Of(sheet, limit)).Distinct()];

    /// <summary>So many significant digits, without an exponent in the usual range.</summary>
    public static string Rounded(double value, int digits = 4) => value == 0
        ? "0"
        : Words.Number(Math.Round(value, Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 15)));

    private static string Of(RatedPeriod sheet, Limit limit)
    {
        var unit = sheet.Units[limit.Unit];
        if (limit.Kind >= LimitKind.Supply)
        {
            var (space, side) = (sheet.Network.Piping.Space, unit.Edge - sheet.Network.Piping.Count);
            return limit.Kind == LimitKind.Gain ? $"{space.Names[side]} cannot give as much as it takes"
                : $"{space.Names[side]} reaches its \"{(space.IsBought(side) ? "maxDuty" : "capacity")}\" of "
                    + $"{Words.Number(sheet.States[side].MaxDuty)} kW";
        }
        if (unit.Transfer is null)
        {
            if (sheet.Plant.Streams[Math.Max(unit.Hot, unit.Cold)] is { Soft: true } soft)
                return $"{soft.Name} is used up to its target";
            var group = sheet.Plant.Streams.Where((_, s) => unit.PerStreamDuty[s].Duty != 0).Select(each => each.Name);
            return limit.Kind == LimitKind.Surplus
                ? $"no cooler takes the surplus heat of {Words.List(group)}"
                : $"no heater makes up the heat that is lacking in {Words.List(group)}";
        }
        var name = sheet.Network.Network.Exchangers[unit.Edge].Name;
        var approach = sheet.Network.Hardware[unit.Edge].Approach;
        var place = limit.Kind switch
        {
            LimitKind.HotEnd => "at its hot end",
            LimitKind.ColdEnd => "at its cold end",
            _ => "inside, where a segment ends",
        };
        return limit.Kind switch
        {
            LimitKind.Area => name + OutOfArea,
            LimitKind.NoDuty => $"{name}'s duty falls to zero",
            LimitKind.Reach => $"{name}'s branch comes to its stream's target or \"limit\"",
            LimitKind.Correction => $"{name}'s shells reach the least F of "
                + Words.Number(sheet.Network.Hardware[unit.Edge].LeastCorrection),
            LimitKind.Turndown when unit.InnerLimits is var (hot, cold) => $"{name} is too large to be turned down "
                + $"further within the temperature limits of {Words.Temperature(hot, sheet.Plant.TemperatureUnit)} on "
                + $"its hot side and {Words.Temperature(cold, sheet.Plant.TemperatureUnit)} on its cold side",
            _ when approach == 0 => $"{name} runs out of temperature difference {place}",
            _ => $"{name} reaches the minimum approach of {Words.Number(approach)} K {place}",
        };
    }
}
