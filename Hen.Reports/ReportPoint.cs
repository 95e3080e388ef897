namespace Hen.Reports;

/// <summary>A period or a critical point, with all that a view shows of it.</summary>
internal sealed class ReportPoint
{
    private readonly Lazy<PeriodTargets> targets;
    private readonly Lazy<Passages> passages;
    private readonly Lazy<PinchCrossing?> crossing;

    public ReportPoint(ReportData data, int index, Period period, double weight, PeriodResult? run)
    {
        var (plant, layout) = (data.Plant, data.Layout);
        (Index, Name, Weight, Streams) = (index, period.Name, weight, plant.StreamsIn(period));
        Hours = weight * plant.Economics.HoursPerYear;
        Duties = layout.WithoutTraces(Streams, data.InOrder(run?.Duties));
        Fractions = Paths.InOrder(plant, run?.Splits) ?? layout.EvenFractions(Duties);
        Exchangers = [.. data.Network.Exchangers.Select(unit => run?.Exchangers.GetValueOrDefault(unit.Name))];
        targets = new(() => Pinch.Targets(plant, period));
        passages = new(() => layout.PassagesAt(Streams, Duties, Fractions));
        crossing = new(() => Targets.Pinch is { } pinch && run is not null ? new(data, this, pinch) : null);
    }

    /// <summary>Its place among all points.</summary>
    public int Index { get; }

    public string Name { get; }

    /// <summary>Its share of the operating cost.</summary>
    public double Weight { get; }

    /// <summary>In a year, where the case gives its running hours.</summary>
    public double? Hours { get; }

    public StreamState[] Streams { get; }

    /// <summary>By exchanger.</summary>
    public double[] Duties { get; }

    /// <inheritdoc cref="Design.Fractions"/>
    public double[] Fractions { get; }

    /// <summary>By exchanger; null where one of its streams is off.</summary>
    public ExchangerState?[] Exchangers { get; }

    public PeriodTargets Targets => targets.Value;

    public Passages Passages => passages.Value;

    /// <summary>Null without a pinch.</summary>
    public PinchCrossing? Crossing => crossing.Value;

    /// <summary>The temperatures in an exchanger itself, before any bypass rejoins; null if it has no duty.</summary>
    public ExchangerProfile? Inside(int e)
    {
        if (Exchangers[e] is not { } state || Duties[e] == 0)
            return null;
        var profile = new ExchangerProfile(Passages.Hot[e], Passages.Cold[e]);
        return state.Control == ExchangerControl.Bypassed
            ? new Bypass(state.BypassSide, state.Bypass, true).Inside(profile)
            : profile;
    }
}
