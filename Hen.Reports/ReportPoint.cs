namespace Hen.Reports;

/// <summary>A period or a point within the ranges, with all that a view shows of it.</summary>
internal sealed class ReportPoint
{
    private readonly NetworkLayout layout;
    private readonly IReadOnlyDictionary<string, LoopState>? loops;
    private readonly Lazy<PeriodTargets> targets;
    private readonly Lazy<Passages> passages;
    private readonly Lazy<PinchCrossing?> crossing;

    public ReportPoint(ReportData data, int index, Period period, double weight, PeriodResult? run)
    {
        var plant = data.Plant;
        (layout, Index, Period, Weight, Streams) = (data.Layout, index, period, weight, plant.StreamsIn(period));
        (Utilities, loops) = (run?.Utilities, run?.Loops);
        Share = weight;
        Duties = layout.WithoutTraces(Streams, data.InOrder(run?.Duties));
        Fractions = Paths.InOrder(plant, run?.Splits) ?? layout.EvenFractions(Duties);
        Exchangers = [.. data.Network.Exchangers.Select(unit => run?.Exchangers.GetValueOrDefault(unit.Name))];
        targets = new(() => Pinch.Targets(plant, period));
        passages = new(() => layout.PassagesAt(plant.SidesIn(period), Duties, Fractions));
        crossing = new(() => Targets.Pinch is { } pinch && run is not null ? new(data, this, pinch) : null);
    }

    /// <summary>Its place among all points.</summary>
    public int Index { get; }

    public Period Period { get; }

    public string Name => Period.Name;

    /// <summary>Its share of the operating cost.</summary>
    public double Weight { get; }

    /// <summary>The part of the year that it stands for, also where a sample is costed in its place.</summary>
    public double Share { get; init; }

    public StreamState[] Streams { get; }

    /// <summary>By exchanger.</summary>
    public double[] Duties { get; }

    /// <inheritdoc cref="Design.Fractions"/>
    public double[] Fractions { get; }

    /// <summary>By exchanger; null where one of its streams is off.</summary>
    public ExchangerState?[] Exchangers { get; }

    /// <inheritdoc cref="PeriodResult.Utilities"/>
    public IReadOnlyDictionary<string, UtilityUse>? Utilities { get; }

    /// <summary>The kW that cold streams get other than from utilities. Heat through a loop so counts once.</summary>
    public double Recovery => Duties.Where((_, e) => layout.Sides[e] is { Utility: null, Cold: >= 0 }).Sum();

    public PeriodTargets Targets => targets.Value;

    public Passages Passages => passages.Value;

    /// <summary>Null without a pinch.</summary>
    public PinchCrossing? Crossing => crossing.Value;

    /// <summary>The kWh in a tank at the period's end; null at a critical point, which is outside the cycle.</summary>
    public double? LevelOf(CircuitFacts tank) => loops?.GetValueOrDefault(tank.Name)?.Level;

    /// <summary>Null if the exchanger is shut, or one of its streams is off.</summary>
    public ExchangerState? Running(int e) =>
        Exchangers[e] is { Control: not ExchangerControl.Shut } state && Duties[e] > 0 ? state : null;

    /// <summary>The temperatures in an exchanger itself, before any bypass rejoins; null unless it runs.</summary>
    public ExchangerProfile? Inside(int e) => Running(e) is { } state
        ? Regulation.Inside(new(Passages.Hot[e], Passages.Cold[e]), state, layout.Sides[e].Throttled)
        : null;
}
