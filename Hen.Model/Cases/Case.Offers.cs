namespace Hen.Model.Cases;

/// <summary>The terms on which heat pumps and loops are had.</summary>
public sealed partial record Case
{
    /// <summary>The heat pumps, then the loops.</summary>
    public IEnumerable<Offer> Offers => HeatPumps.Concat<Offer>(Loops);

    public bool HasOffers => HeatPumps.Count + Loops.Count > 0;

    /// <summary>Whether a period cannot be run without regard to the others: with a tank, or a cap on CO2.</summary>
    public bool TiesPeriods => Limits.Co2 is not null || Loops.Any(loop => loop.HasTank);

    public Offer? OfferNamed(string name) => HasOffers ? Offers.FirstOrDefault(offer => offer.Name == name) : null;

    /// <summary>Of a kW of electricity.</summary>
    public Tariff PowerIn(Period period)
    {
        var (price, co2) = Electricity.With(period.Electricity);
        return Tariff.Of(price, co2, Economics);
    }

    /// <summary>Whether anything that is bought in a period gives a figure for its CO2.</summary>
    public bool CountsCo2In(Period period) => UtilitiesIn(period).Any(utility => utility.Co2 is not null)
        || (HeatPumps.Count > 0 && Electricity.With(period.Electricity).Co2 is not null);

    /// <summary>The largest sum of the streams' duties in a period, in kW.</summary>
    public double LargestDuty()
    {
        var own = Periods.Where(period => !period.IsWithinRanges).DefaultIfEmpty(Periods[0]);
        return own.DistinctBy(period => period.Streams).Max(period => StreamsIn(period).Sum(stream => stream.Duty));
    }

    /// <summary>
    /// The most that a design may have. By default a pump has the kW of all streams, and a tank the kWh of all streams
    /// and pumps over a cycle.
    /// </summary>
    public double MostCapacityOf(Offer offer) => offer.Cost is null ? 0 : offer.MaxCapacity ?? Math.Max(
        CapacityToday(offer),
        offer is HeatPump
            ? LargestDuty()
            : (LargestDuty() + HeatPumps.Sum(MostCapacityOf)) * Periods.Sum(period => period.HoursInCycle));

    public Installation? InstalledToday(Offer offer) =>
        Existing?.Installations().FirstOrDefault(installed => installed.Name == offer.Name);

    public double CapacityToday(Offer offer) => InstalledToday(offer)?.Size() ?? 0;

    /// <summary>What a year bears of having an offer with this capacity. Only what is added is bought.</summary>
    public double AnnualCostOf(Offer offer, double capacity) =>
        offer.Cost is { } law && capacity > CapacityToday(offer) * (1 + Tolerance.Rounding)
            ? Economics.Annuity * law.Of(capacity - CapacityToday(offer))
            : 0;

    /// <summary>
    /// For proofs about all networks: each side on offer as a utility at its best temperatures, without any balance to
    /// keep. The two of an offer have one name.
    /// </summary>
    public Case WithOffersAsUtilities() => !HasOffers ? this : this with
    {
        Utilities = [.. Utilities, .. Offers.SelectMany(offer => Enum.GetValues<Side>().Select(offer.BestSide))],
        HeatPumps = [],
        Loops = [],
        Structure = NetworkStructure.Free,
    };
}
