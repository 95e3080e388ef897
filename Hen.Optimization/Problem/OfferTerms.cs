namespace Hen.Optimization.Problem;

/// <summary>A heat pump or a loop on offer, in the form that the solvers read.</summary>
internal sealed class OfferTerms
{
    /// <summary>K. Temperatures are chosen in steps of this, which people can read and set.</summary>
    private const double FinestStep = 0.01;

    /// <summary>K. The level curve of a side begins so far before its best temperature. Any is valid.</summary>
    private const double Lead = 20;

    private readonly TemperatureUnit unit;
    private readonly double typicalDuty;

    /// <param name="hotSide">The number of its hot side. Its cold side has the next.</param>
    /// <param name="typicalDuty">See <see cref="SideCurve.Size"/>.</param>
    public OfferTerms(Case plant, Offer offer, int hotSide, double typicalDuty)
    {
        (unit, this.typicalDuty, Hot, Today) =
            (plant.TemperatureUnit, typicalDuty, hotSide, plant.InstalledToday(offer));
        Offer = Today is var (low, high, _) ? offer with { Low = low, High = high } : offer;
        (Owned, Most) = (plant.CapacityToday(offer), plant.MostCapacityOf(offer));
        Law = offer.Cost?.Times(plant.Economics.Annuity) ?? CostLaw.Free;
    }

    /// <summary>With today's temperatures, if it exists.</summary>
    public Offer Offer { get; }

    public Installation? Today { get; }

    public bool IsPump => Offer is HeatPump;

    public int Hot { get; }

    public int Cold => Hot + 1;

    /// <summary>The capacity that it has today, and below the most that it may have.</summary>
    public double Owned { get; }

    public double Most { get; }

    /// <summary>What a year bears of the capacity that is added.</summary>
    public CostLaw Law { get; }

    /// <summary>All temperatures that one of its sides may have, along heats of about some kW.</summary>
    public LevelCurve LevelCurveOf(Side side, Film film, double usualDuty)
    {
        var (supply, target) = Offer.CourseOf(side, Offer.Low, Offer.High);
        var (coldest, hottest) = (Math.Min(supply.Min, target.Min) - Lead, Math.Max(supply.Max, target.Max) + Lead);
        return new(side, film, side == Side.Hot ? hottest : coldest, hottest - coldest, usualDuty / (2 * Lead), IsPump);
    }

    public int On(Side side) => side == Side.Hot ? Hot : Cold;

    public double CostOf(double capacity) =>
        capacity > Owned * (1 + Tolerance.Overloaded) ? Law.Of(capacity - Owned) : 0;

    /// <inheritdoc cref="Offer.PowerShare"/>
    public double PowerShare(double low, double high) => Offer.PowerShare(low, high, unit);

    public double Kelvin(double temperature) => unit.Kelvin(temperature);

    /// <param name="utility">One of its sides.</param>
    /// <param name="capacity">It limits what a pump delivers.</param>
    public SideCurve CurveOf(Utility utility, double capacity) => new(
        IsPump && utility.Kind == Side.Hot ? utility with { MaxDuty = capacity } : utility, unit, typicalDuty);

    public Chosen At(Dial dial) =>
        new(this, TemperatureAt(Offer.Low, dial.Low), TemperatureAt(Offer.High, dial.High),
            dial.AsItStands ? Owned : Most);

    /// <param name="isBuilt">Whether its capacity is given too, and not just whether any is bought.</param>
    public Chosen At(Installation installed, bool isBuilt)
    {
        var (low, high, size) = installed;
        return new(this, low, high, isBuilt || DialOf(installed).AsItStands ? size : Most);
    }

    /// <summary>The nearest to two temperatures.</summary>
    public Dial DialOf(double low, double high, bool asItStands = false) =>
        new(StepsTo(Offer.Low, low), StepsTo(Offer.High, high), asItStands && (Offer.HasTank || Today is not null));

    public Dial DialOf(Installation installed) =>
        installed is var (low, high, size) ? DialOf(low, high, asItStands: size <= Owned) : default;

    private static double StepOf(TemperatureRange range) =>
        Math.Max(FinestStep, (range.Max - range.Min) / Dial.MostSteps);

    private static double TemperatureAt(TemperatureRange range, int steps) =>
        Math.Clamp(Math.Round(range.Min + (steps * StepOf(range)), 9), range.Min, range.Max);

    private static int StepsTo(TemperatureRange range, double temperature) => Math.Min(
        Dial.MostSteps, (int)Math.Round((Math.Clamp(temperature, range.Min, range.Max) - range.Min) / StepOf(range)));
}

/// <summary>An offer at the temperatures that a structure or a network has chosen.</summary>
/// <param name="Most">The capacity that it may have.</param>
internal sealed record Chosen(OfferTerms Terms, double Low, double High, double Most)
{
    /// <inheritdoc cref="Offer.PowerShare"/>
    public double PowerShare { get; } = Terms.PowerShare(Low, High);

    /// <summary>Whether it can give in one period what it has taken in another.</summary>
    public bool Stores => Terms.Offer.HasTank && Most > 0;

    public bool MayGrow => Most > Terms.Owned;

    public SideCurve CurveOf(Side side) => Terms.CurveOf(Terms.Offer.SideAt(side, Low, High), Most);

    /// <summary>The kW that it gains for each kW of an exchanger.</summary>
    public double GainBy(Match match) => match.Cold == Terms.Cold ? 1 : match.Hot == Terms.Hot ? PowerShare - 1 : 0;

    /// <summary>The kW that it must gain in a period; null if that is for the cycle to settle.</summary>
    public double? GainIn(Period period) => Stores ? period.GainOf(Terms.Offer.Name) : 0;
}
