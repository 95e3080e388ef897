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
}

/// <summary>How an exchanger is held to its duty.</summary>
public enum ExchangerControl
{
    /// <summary>The duty needs all of the area.</summary>
    None,

    /// <summary>Part of one stream is led around it.</summary>
    Bypassed,

    /// <summary>A heater or cooler by its utility's valve, or a condenser and reboiler by level or pressure.</summary>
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
/// <param name="Bypass">
/// Fraction of the branch's flow, on <paramref name="BypassSide"/>, led around the exchanger. For a heater or cooler,
/// the bypass that would do in place of throttling.
/// </param>
public sealed record ExchangerState(
    double HotIn, double HotOut, double ColdIn, double ColdOut,
    double HotSplit, double ColdSplit, double AreaUsed, double Bypass, Side BypassSide)
{
    /// <summary>Null in the files of release 0.1.0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ExchangerControl? Control { get; init; }

    /// <summary>Where the hot side is bypassed: the temperature at which it leaves the exchanger itself.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? HotExit { get; init; }

    /// <summary>Where the cold side is bypassed: the temperature at which it leaves the exchanger itself.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? ColdExit { get; init; }

    /// <summary>K. The least difference in the exchanger itself, at an end or a kink; null if it is shut.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Approach { get; init; }
}
