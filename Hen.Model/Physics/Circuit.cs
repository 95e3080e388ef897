namespace Hen.Model.Physics;

/// <summary>
/// A heat pump or a loop of a given network with its exchangers, for the verifier and the reports. No solver uses it.
/// </summary>
internal sealed class Circuit
{
    private readonly Case plant;
    private readonly int[] giving, taking;

    private Circuit(Case plant, Network network, Installation installed)
    {
        (this.plant, Installed, Offer) = (plant, installed, plant.OfferNamed(installed.Name)!);
        (Low, High, Capacity) = installed;
        var all = Enumerable.Range(0, network.Exchangers.Count).ToArray();
        giving = Array.FindAll(all, e => network.Exchangers[e].Hot == Name);
        taking = Array.FindAll(all, e => network.Exchangers[e].Cold == Name);
    }

    public Offer Offer { get; }

    public Installation Installed { get; }

    public string Name => Installed.Name;

    public double Low { get; }

    public double High { get; }

    /// <summary>kW of a pump, kWh of a tank.</summary>
    public double Capacity { get; }

    /// <inheritdoc cref="Offer.PowerShare"/>
    public double PowerShare => Offer.PowerShare(Low, High, plant.TemperatureUnit);

    /// <inheritdoc cref="LoopSummary.Volume"/>
    public double? Volume => Offer.HasTank && Capacity > 0 && plant.TemperatureUnit.FromCelsius(0) is var zero
        ? Capacity * Water.VolumePerKilowattHour(Low - zero, High - zero)
        : null;

    /// <summary>What a year bears of the capacity that is bought.</summary>
    public double Cost => plant.AnnualCostOf(Offer, Capacity);

    /// <summary>The pumps, then the loops. The network must fit the case.</summary>
    public static Circuit[] Of(Case plant, Network network) =>
        [.. network.Installations().Select(installed => new Circuit(plant, network, installed))];

    public Utility On(Side side) => Offer.SideAt(side, Low, High);

    /// <summary>The kW of its hot side.</summary>
    /// <param name="duties">By exchanger.</param>
    public double Given(double[] duties) => NetworkLayout.Load(giving, duties);

    public double Taken(double[] duties) => NetworkLayout.Load(taking, duties);

    /// <summary>kW of electricity.</summary>
    public double Power(double[] duties) => PowerShare * Given(duties);

    /// <summary>The kW that it takes in more than it gives, which only a tank can keep.</summary>
    public double Gain(double[] duties) => Taken(duties) + Power(duties) - Given(duties);

    /// <summary>The kWh in its tank at the start and after each period, above the least.</summary>
    /// <param name="duties">By period and exchanger.</param>
    public double[] Levels(double[][] duties)
    {
        var levels = new double[duties.Length + 1];
        for (var p = 0; p < duties.Length; p++)
            levels[p + 1] = levels[p] + (plant.Periods[p].HoursInCycle * Gain(duties[p]));
        var least = levels.Min();
        return Array.ConvertAll(levels, level => level - least);
    }
}
