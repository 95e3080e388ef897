using System.Text.Json.Serialization;

namespace Hen.Model.Results;

/// <summary>How a network runs in one period.</summary>
/// <param name="Duties">kW by exchanger name.</param>
/// <param name="Exchangers">By name; an exchanger with a stream that is off has no entry.</param>
public sealed record PeriodResult(
    string Name, IReadOnlyDictionary<string, double> Duties, IReadOnlyDictionary<string, ExchangerState> Exchangers)
{
    /// <summary>
    /// With paths: by stream, the fractions of the flow in each split's branches, in the order in which splits open.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double[][]>? Splits { get; init; }

    /// <summary>By name, the utilities that are steam or water, or whose segments differ in this period.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, UtilityUse>? Utilities { get; init; }

    /// <summary>By name, as are the loops.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, PumpState>? HeatPumps { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, LoopState>? Loops { get; init; }
}

/// <summary>A heat pump in one period.</summary>
/// <param name="Duty">kW delivered.</param>
/// <param name="Power">kW of electricity.</param>
public sealed record PumpState(double Duty, double Power);

/// <summary>A loop in one period.</summary>
/// <param name="Taken">kW.</param>
/// <param name="Given">kW.</param>
/// <param name="Level">The kWh in its tank at the period's end; null without a tank.</param>
public sealed record LoopState(
    double Taken, double Given,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Level);

/// <summary>A utility in one period.</summary>
/// <param name="TonnesPerHour">Of steam or water, at the temperatures at which it really leaves.</param>
/// <param name="Segments">Where they differ from those of its summary.</param>
public sealed record UtilityUse(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? TonnesPerHour,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<Segment>? Segments);

/// <summary>How an exchanger is held to its duty.</summary>
public enum ExchangerControl
{
    /// <summary>The duty needs all of the area.</summary>
    None,

    /// <summary>Part of a stream is led around it. Its utility may be throttled as well.</summary>
    Bypassed,

    /// <summary>By its utility's valve alone, or by flooding or starving a side that changes phase.</summary>
    Throttled,

    /// <summary>It has no duty.</summary>
    Shut,
}

/// <summary>
/// One exchanger at one operating point. Outlets are those of its branch, after the bypass has rejoined.
/// </summary>
/// <param name="HotSplit">Fraction of the hot stream that takes this exchanger's branch.</param>
/// <param name="ColdSplit">Fraction of the cold stream that takes this exchanger's branch.</param>
/// <param name="AreaUsed">Fraction of the installed area that the duty needs.</param>
public sealed record ExchangerState(
    double HotIn, double HotOut, double ColdIn, double ColdOut, double HotSplit, double ColdSplit, double AreaUsed)
{
    /// <summary>Fraction of the branch's flow that is led around it; null if it is only throttled.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Bypass { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Side? BypassSide { get; init; }

    /// <summary>The same of the other stream, where one bypass would take its stream past a limit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? OtherBypass { get; init; }

    /// <summary>F, of shells that are not shut.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Correction { get; init; }

    /// <summary>Null in the files of release 0.1.0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ExchangerControl? Control { get; init; }

    /// <summary>The temperature at which the hot side leaves the exchanger itself; null if it is shut.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? HotExit { get; init; }

    /// <summary>The temperature at which the cold side leaves the exchanger itself; null if it is shut.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? ColdExit { get; init; }

    /// <summary>K. The least difference in the exchanger itself, at an end or a kink; null if it is shut.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Approach { get; init; }
}
