using Hen.Optimization.Flowsheet;

namespace Hen.Optimization.Rating;

/// <summary>A stream at a point near its period.</summary>
/// <param name="Scale">The period's flow over this one.</param>
/// <param name="Error">A tolerated error of flow, kept apart so that a large duty's rounding cannot swallow it.</param>
internal readonly record struct StreamPoint(double Duty, double Scale, double Error = 0);

/// <summary>
/// An exchanger whose streams both flow, a vent, an imbalance, all that a scarce utility gives, or what
/// an offer gains.
/// </summary>
/// <param name="Edge">Of the <see cref="HeatBalance"/>: for an exchanger, its place in the network's list.</param>
/// <param name="Percent">One per cent of the most that it could carry, in kW.</param>
internal sealed record RatedUnit(int Edge, int Hot, int Cold, double Percent)
{
    /// <summary>Stands for the stream on a utility's side.</summary>
    public const int NoStream = -1;

    /// <summary>Null for all but an exchanger.</summary>
    public HeatTransfer? Transfer { get; init; }

    /// <summary>Where they are watched, since they may keep it from being turned down.</summary>
    public InnerLimits? InnerLimits { get; init; }

    /// <summary>Whether it may have no duty, as an exchanger that is shut off or has no area.</summary>
    public bool IsIdle { get; init; }

    /// <summary>Money per kW and year.</summary>
    public double Price { get; init; }

    /// <summary>Its loads per unit of each control.</summary>
    public ExchangerLoad[] PerControl { get; init; } = [];

    /// <summary>Its loads per kW of each stream's whole duty.</summary>
    public ExchangerLoad[] PerStreamDuty { get; init; } = [];

    /// <summary>The loads that the tanks' gains cause.</summary>
    public ExchangerLoad ByGains { get; init; }

    public int On(Side side) => side == Side.Hot ? Hot : Cold;

    /// <summary>What the controls add to its loads. Entries past the last control are ignored.</summary>
    public ExchangerLoad LoadsOf(ReadOnlySpan<double> controls)
    {
        var loads = default(ExchangerLoad);
        for (var j = 0; j < Math.Min(controls.Length, PerControl.Length); j++)
            loads += controls[j] * PerControl[j];
        return loads;
    }

    public ExchangerLoad LoadsAt(StreamPoint[] streams, ReadOnlySpan<double> controls)
    {
        var (loads, errors) = (LoadsOf(controls) + ByGains, default(ExchangerLoad));
        for (var s = 0; s < streams.Length; s++)
        {
            loads += streams[s].Duty * PerStreamDuty[s];
            if (streams[s].Error != 0)
                errors += streams[s].Duty * streams[s].Error * PerStreamDuty[s];
        }
        return loads + errors;
    }

    /// <summary>Its state, which its limits read: some loads, per unit of the flows in its period.</summary>
    public ExchangerLoad StateOf(ExchangerLoad loads, StreamPoint[] streams) =>
        loads.Scaled(ScaleOf(Hot, streams), ScaleOf(Cold, streams));

    private static double ScaleOf(int stream, StreamPoint[] streams) =>
        stream < 0 ? 0 : streams[stream].Scale / (1 + streams[stream].Error);
}
