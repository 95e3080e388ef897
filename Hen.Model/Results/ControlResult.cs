using System.Text.Json.Serialization;

namespace Hen.Model.Results;

/// <summary>Which valve should hold each target. It is steady-state advice, and knows no dynamics.</summary>
/// <param name="OtherValves">Those that hold no target, yet move or take over.</param>
/// <param name="Points">The periods, critical points and samples over which travel is taken.</param>
/// <param name="GainPoints">How many of them the gains are taken at.</param>
public sealed record ControlResult(
    IReadOnlyList<ControlLoop> Targets, IReadOnlyList<ValveTravel> OtherValves, int Points, int GainPoints);

public enum TargetKind
{
    /// <summary>A stream's outlet, in K.</summary>
    Temperature,

    /// <summary>The kW of a stream that ends in a phase change.</summary>
    Duty,

    /// <summary>The kW that a heat pump, or a loop without a tank, takes in more than it gives.</summary>
    Balance,
}

/// <summary>A target with its valve. All that describes a valve is null if none holds it.</summary>
/// <param name="Name">Of the stream, heat pump or loop.</param>
public sealed record ControlLoop(string Name, TargetKind Kind)
{
    public ValveTravel? Valve { get; init; }

    /// <summary>
    /// The target's change for each unit of the valve's position, with all other valves still. A mean over points.
    /// </summary>
    public double? Gain { get; init; }

    public double? LeastGain { get; init; }

    public double? MostGain { get; init; }

    /// <summary>Bristol's: that gain over the one with all other targets held. 1 without interaction.</summary>
    public double? RelativeGain { get; init; }

    public IReadOnlyList<Saturation> Saturations { get; init; } = [];

    /// <summary>Without a valve: the targets whose valves move it. Empty if nothing does.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? TiedTo { get; init; }
}

public enum ValveKind
{
    /// <summary>
    /// On the flow of a utility or of a heat pump's side. Its position is the share of the flow at which the exchanger
    /// would need all of its area.
    /// </summary>
    Utility,

    /// <summary>Its position is the share of the branch's flow that is led around the exchanger.</summary>
    Bypass,

    /// <summary>Floods or starves a stream that changes phase. Its position is the share of the area left.</summary>
    Flooding,

    /// <summary>Its position is the share of a split's flow that one branch takes.</summary>
    Split,
}

/// <param name="Exchanger">Null for a split.</param>
/// <param name="On">The stream, utility, heat pump or loop in whose line it stands.</param>
/// <param name="Least">Of its position, from 0 to 1, as is <paramref name="Most"/>.</param>
public sealed record ValveTravel(string Name, ValveKind Kind, string? Exchanger, string On, double Least, double Most);

/// <summary>What keeps a valve from going further.</summary>
public enum ValveStop
{
    Shut,
    FullyOpen,

    /// <summary>Its side would pass a temperature limit inside the exchanger.</summary>
    TemperatureLimit,

    /// <summary>Its utility is at its maximum duty, or its heat pump at its capacity.</summary>
    SupplyLimit,

    /// <summary>Its exchanger has no flow on one side, or no temperature difference.</summary>
    NoEffect,
}

/// <summary>The points at which a target's valve stands at one stop, and what holds the target there.</summary>
/// <param name="Share">Of the year, by the points' weights.</param>
/// <param name="Where">The names of the first few.</param>
/// <param name="Checked">At how many of them other valves were tried.</param>
/// <param name="Takeover">The names of the valves that take over, each at some of those.</param>
/// <param name="Unheld">The names of those at which no one spare valve can.</param>
public sealed record Saturation(
    ValveStop Stop, int Points, double Share, IReadOnlyList<string> Where, int Checked, IReadOnlyList<string> Takeover,
    IReadOnlyList<string> Unheld);
