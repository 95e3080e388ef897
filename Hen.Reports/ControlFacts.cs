namespace Hen.Reports;

/// <summary>A <see cref="ControlResult"/> in words, alike in the terminal and in reports.</summary>
public static class ControlFacts
{
    public static string Target(ControlLoop loop) => loop.Kind switch
    {
        TargetKind.Temperature => loop.Name,
        TargetKind.Duty => $"{loop.Name}'s duty",
        _ => $"{loop.Name}'s balance",
    };

    public static string UnitOf(ControlLoop loop) => loop.Kind == TargetKind.Temperature ? "K" : "kW";

    public static string Travel(ValveTravel? valve) => valve is null ? Figures.Absent
        : Figures.FlowShare(valve.Least) == Figures.FlowShare(valve.Most) ? Figures.FlowShare(valve.Least)
        : $"{Figures.FlowShare(valve.Least).TrimEnd(' ', '%')} to {Figures.FlowShare(valve.Most)}";

    /// <summary>For one per cent of the valve's travel.</summary>
    public static string Gain(ControlLoop loop) =>
        loop.Gain is { } gain ? $"{PerCent(gain)} {UnitOf(loop)}" : Figures.Absent;

    /// <summary>A few words on what is amiss with a target; empty if nothing is.</summary>
    public static string InBrief(ControlLoop loop, ControlResult control) => loop.Valve is null ? WhyNone(loop)
        : string.Join("; ", loop.Saturations.Select(one =>
            Of(one.Stop)
            + (control.Points == 1 ? "" : one.Points == 1 ? $" in {one.Where[0]}" : $" at {Count(one, control)}")
            + (one.Takeover.Count > 0 ? $", then {one.Takeover[0]}" : "")
            + (one.Unheld.Count == 0 ? "" : one.Takeover.Count > 0 ? " where it can" : ", with no spare valve")));

    /// <summary>The same in full: a sentence or two for each stop.</summary>
    internal static IEnumerable<string> Remarks(ControlLoop loop, ControlResult control) => loop.Valve is null
        ? [$"No valve holds it: {WhyNone(loop)}."]
        : loop.Saturations.Select(one => $"{Capital(Of(one.Stop))} {Where(one, control)}. {Relief(one)}".TrimEnd());

    /// <summary>Null if it is the same at all points.</summary>
    internal static string? GainRange(ControlLoop loop) =>
        loop is { LeastGain: { } least, MostGain: { } most } && PerCent(least) != PerCent(most)
            ? $"{PerCent(least)} to {PerCent(most)}"
            : null;

    /// <summary>Of a valve that holds no target.</summary>
    internal static string Purpose(ValveTravel valve, ControlResult control) =>
        control.Targets.Where(loop => loop.Saturations.Any(stop => stop.Takeover.Contains(valve.Name))).ToList()
            is [_, ..] loops
            ? $"taking over {Words.List(loops.Select(Target))}"
            : "the least cost, or a limit";

    internal static string Meaning(ControlResult control) =>
        "This is steady-state advice, and says nothing of dynamics. A gain is the target's change for 1 % of travel "
        + "with all other valves still"
        + (control.Points == 1 ? ". "
            : control.GainPoints == control.Points ? $", as a mean over all {control.Points:N0} points. "
            : $", as a mean over {control.GainPoints:N0} of the {control.Points:N0} points. ")
        + "A relative gain near 1 means that the other loops hardly change it. Travel is taken over every period, "
        + "critical point and sample: of a bypass or a split, its share of the flow; of a utility's valve, "
        + "its share of the flow that would use all of the exchanger's area. Any area margin is not counted.";

    internal static string Of(ValveStop stop) => stop switch
    {
        ValveStop.Shut => "shut",
        ValveStop.FullyOpen => "fully open",
        ValveStop.TemperatureLimit => "at a temperature limit",
        ValveStop.SupplyLimit => "at the most that can be supplied",
        _ => "without effect",
    };

    private static string WhyNone(ControlLoop loop) => loop.TiedTo is [_, ..] others
        ? $"it cannot be moved apart from {Words.List(others)}"
        : "none moves it enough";

    private static string Count(Saturation stop, ControlResult control) =>
        $"{stop.Points:N0} of {control.Points:N0} points";

    private static string Where(Saturation stop, ControlResult control) => stop.Points == stop.Where.Count
        ? $"in {Words.List(stop.Where)}"
        : $"at {Count(stop, control)}"
            + (stop.Share > 0 ? $", or {Figures.Share(Math.Min(1, stop.Share))} of the year" : "")
            + $", such as {stop.Where[0]}";

    private static string Relief(Saturation stop)
    {
        var tried = stop.Checked < stop.Points ? $" (tried at {stop.Checked:N0} of them)" : "";
        var takers = $"The {Words.List(stop.Takeover, "or the")} takes over";
        return (stop.Takeover.Count, stop.Unheld.Count) switch
        {
            (0, 0) => "Other valves were not tried there.",
            (0, _) => $"No one spare valve can take over{tried}.",
            (_, 0) => $"{takers}{tried}.",
            (_, <= 3) => $"{takers}, but none can in {Words.List(stop.Unheld)}{tried}.",
            (_, var count) => $"{takers}, but none can in {stop.Unheld[0]} and {count - 1} more{tried}.",
        };
    }

    private static string Capital(string words) => char.ToUpperInvariant(words[0]) + words[1..];

    private static string PerCent(double gain) =>
        $"{double.Parse($"{gain / 100:G3}", provider: null):+#,0.######;-#,0.######;0}";
}
