namespace Hen.Reports;

/// <summary>A result's heat pump or loop, alike in the terminal and in reports.</summary>
public sealed class CircuitFacts
{
    private readonly Case plant;

    private CircuitFacts(Case plant, DesignResult result, Circuit circuit)
    {
        (this.plant, Circuit) = (plant, circuit);
        Pump = result.HeatPumps?.FirstOrDefault(pump => pump.Name == Name);
        Loop = result.Loops?.FirstOrDefault(loop => loop.Name == Name);
    }

    public string Name => Circuit.Name;

    public bool IsPump => Circuit.Offer is HeatPump;

    public string Kind => HasTank ? "loop with a tank" : Circuit.Offer.Noun;

    /// <summary>A pump's evaporator and condenser, or a loop's two ends.</summary>
    public string Temperatures =>
        $"{Figures.Temperature(Circuit.Low)} to {Figures.Temperature(Circuit.High)} {plant.TemperatureUnit.Symbol()}";

    /// <summary>The capacity to order; null for a loop without a tank.</summary>
    public string? Size => IsPump || HasTank ? Words.Capacity(Circuit.Offer, Circuit.Capacity) : null;

    /// <inheritdoc cref="LoopSummary.Volume"/>
    public string? Volume => Circuit.Volume is { } water ? Words.Volume(water) : null;

    public string? Cop => IsPump ? $"{1 / Circuit.PowerShare:F2}" : null;

    /// <summary>The kW that it gives. Null, as is the peak, in a network that was not run.</summary>
    public double? MeanDuty => Pump?.MeanDuty ?? Loop?.MeanDuty;

    public double? PeakDuty => Pump?.PeakDuty ?? Loop?.PeakDuty;

    internal Circuit Circuit { get; }

    internal PumpSummary? Pump { get; }

    internal LoopSummary? Loop { get; }

    internal bool HasTank => !IsPump && Circuit.Capacity > 0;

    internal bool IsNew => plant.InstalledToday(Circuit.Offer) is null;

    /// <summary>The capacity that is bought; null if none is.</summary>
    internal double? Added =>
        Circuit.Capacity - plant.CapacityToday(Circuit.Offer) is var added
        && added > Tolerance.Rounding * Circuit.Capacity
            ? added
            : null;

    /// <summary>Such as "heat pump of 750 kW" or "tank of 5,000 kWh, 86.2 m³ of water".</summary>
    internal string Description => Size is null ? "loop without a tank"
        : $"{(IsPump ? "heat pump" : "tank")} of {Size}" + (Volume is null ? "" : $", {Volume} m³ of water");

    /// <summary>The pumps, then the loops.</summary>
    public static CircuitFacts[] Of(Case plant, DesignResult result) => result.Network is not { } network ? []
        : Array.ConvertAll(Circuit.Of(plant, network), circuit => new CircuitFacts(plant, result, circuit));

    /// <summary>A sentence on the offers that a network does without; null if there are none.</summary>
    public static string? NotBought(Case plant, DesignResult result) => result.Network is { } network
        && plant.Offers.ExceptBy(network.Installations().Select(one => one.Name), offer => offer.Name)
            .Select(offer => $"{offer.Noun} {offer.Name}").ToList() is [_, ..] left
            ? $"On offer and not bought: {Words.List(left)}."
            : null;
}
