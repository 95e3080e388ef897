using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>What the sizer pays for an exchanger's usable area: the law's area cost, beyond what is owned.</summary>
/// <param name="Owned">m² that are paid for already.</param>
internal readonly record struct AreaPrice(CostLaw Law, double Owned = 0)
{
    /// <summary>Whether the coefficient is a penalty that keeps the area within what is owned.</summary>
    public bool IsHeld { get; init; }

    public double OfOwned => Owned == 0 ? 0 : Law.AreaCost(Owned);

    public static AreaPrice Straight(double slope, double owned) => new(new(0, slope, 1), owned);
}

/// <summary>
/// Prices the area of a piping's exchangers. Enlarging one that exists has a fixed charge, a curved law and a most,
/// none of which a Newton step can see. So it gets a straight price that is revised between sizings: the law's tangent,
/// or an exact penalty that holds it at today's area or at its most.
/// </summary>
internal sealed class AreaPrices(DesignSpace space)
{
    /// <summary>
    /// One per cent of area beyond a hold costs this many per cent of what the exchanger and all its heat are worth.
    /// </summary>
    private const double Penalty = 5;

    /// <summary>The factor on a penalty that did not hold.</summary>
    private const double Stiffening = 30;

    /// <summary>The first tangent is taken where an exchanger has grown by this part.</summary>
    private const double TypicalGrowth = 0.5;

    /// <summary>Relative. A tangent that would change by less is kept.</summary>
    private const double SameSlope = 0.05;

    private AreaPrice[] prices = [];
    private double[] penalties = [], slopes = [];
    private double[] built = [];
    private Piping piping = null!;
    private int typicalPeriod;

    /// <summary>By exchanger, and then of the capacity of each heat pump.</summary>
    public Span<AreaPrice> All => prices.AsSpan(0, piping.Count + PumpLoads.Length);

    /// <summary>By heat pump and exchanger: 1 if it is on the condenser.</summary>
    public double[][] PumpLoads { get; private set; } = [];

    /// <summary>With what is bought as it is now.</summary>
    public Piping Piping => piping;

    /// <summary>Whether areas are given, and only what goes beyond them is paid for.</summary>
    public bool IsBuilt => built.Length > 0;

    /// <summary>Whether some exchanger has an area of its own, so that the prices are not the true costs.</summary>
    public bool AnyOwned { get; private set; }

    /// <summary>What is spent whatever the sizer chooses, less the fixed charges of enlargements that it may.</summary>
    public double FixedCharges
    {
        get
        {
            if (IsBuilt)
                return 0;
            var charges = Rules.ChargesOf(piping);
            for (var e = 0; e < piping.Count && AnyOwned; e++)
                charges += Committed(e);
            return charges;
        }
    }

    public void Reset(Piping planned, int period)
    {
        (piping, typicalPeriod, AnyOwned, built) = (planned, period, false, []);
        Vectors.Reserve(ref prices, planned.Count + planned.Space.InUse.Length);
        Vectors.Reserve(ref penalties, planned.Count);
        Vectors.Reserve(ref slopes, planned.Count);
        for (var e = 0; e < planned.Count; e++)
            Reset(e);
        if (space.Offers.Length > 0)
            ResetPumps();
    }

    /// <summary>What the pumps' capacities really cost, beyond what their straight prices make of it.</summary>
    /// <param name="needed">By unit.</param>
    public double PumpsBeyondPrices(Func<int, double> needed) => Enumerable.Range(0, PumpLoads.Length).Sum(pump =>
    {
        var (offer, price, load) = (piping.Space.InUse[pump], prices[piping.Count + pump], needed(piping.Count + pump));
        var added = Math.Max(0, load - offer.Terms.Owned);
        return offer is { MayGrow: true, Terms.Owned: > 0 }
            ? offer.Terms.Law.AreaCost(added) - price.Law.AreaCost(added)
            : 0;
    });

    /// <summary>Changes what is bought of one exchanger: see <see cref="Match.Shells"/>.</summary>
    public void Choose(int e, int shells)
    {
        piping = piping.WithShells(e, shells);
        Reset(e);
    }

    public void Settle(SettledArea[] areas) => piping = piping.With(areas);

    public Choices Save() => new(piping, All.ToArray(), slopes[..piping.Count]);

    public void Restore(Choices saved)
    {
        piping = saved.Piping;
        saved.Prices.CopyTo(All);
        saved.Slopes.CopyTo(slopes, 0);
    }

    /// <summary>Takes the network as built with these areas, so that only what goes beyond them is paid for.</summary>
    /// <param name="capacities">By offer in use.</param>
    public void TakeAsOwned(double[] needs, double[] capacities)
    {
        (AnyOwned, built) = (true, [.. needs]);
        for (var pump = 0; pump < PumpLoads.Length; pump++)
            All[piping.Count + pump] = All[piping.Count + pump] with { Owned = capacities[pump] };
        for (var e = 0; e < piping.Count; e++)
        {
            if (IsOwned(e) && !piping.Hardware[e].IsEnlarged)
                Hold(e);
            prices[e] = prices[e] with { Owned = Math.Max(prices[e].Owned, needs[e]) };
        }
    }

    /// <summary>Whether it exists, and has an area that limits it.</summary>
    public bool IsOwned(int e) => piping.Hardware[e].Today?.Area is not null;

    /// <summary>How many times its law's price an exchanger's area has now.</summary>
    public double Markup(int e) => prices[e].IsHeld ? prices[e].Law.Coefficient / slopes[e] : 1;

    /// <summary>The m² to install so that this much is usable.</summary>
    public double Installed(int e, double needed)
    {
        var unit = piping.Hardware[e];
        return !IsOwned(e) || IsBeyondMost(e, needed) ? unit.AreaFor(needed)
            : Grows(e, needed) ? Math.Min(unit.MostArea, unit.AreaFor(needed))
            : unit.FreeArea;
    }

    /// <summary>The usable m² that it then has, or that other periods have given it.</summary>
    public double Usable(int e, double needed) =>
        piping.Hardware[e].UsableArea(Installed(e, IsBuilt ? Math.Max(needed, built[e]) : needed));

    /// <summary>
    /// What an owned exchanger's area really costs, beyond <see cref="FixedCharges"/>. One that passes its most makes
    /// no network, and is given a cost that leads a search away from it.
    /// </summary>
    public double TrueCost(int e, double needed)
    {
        var (unit, area) = (piping.Hardware[e], Installed(e, needed));
        var excess = IsBeyondMost(e, needed) ? unit.Law.Of(area) + (penalties[e] * (area - unit.MostArea)) : 0;
        return unit.AreaCost(area) + excess - Committed(e);
    }

    /// <summary>
    /// A rough guess at what an enlargement gains, over its fixed charge; infinite where there is no charge to save.
    /// Returns diminish about as the area grows, so the gain is what the area costs times the part of it that is new.
    /// </summary>
    public double GainOverCharge(int e, double needed)
    {
        var unit = piping.Hardware[e];
        return IsOwned(e) && Added(e, needed) is > 0 and var added && unit.Law.Fixed > 0
            ? slopes[e] * added * added / (unit.FreeArea + added) / unit.Law.Fixed
            : double.PositiveInfinity;
    }

    public bool Grows(int e, double needed) => IsOwned(e) && Added(e, needed) > 0;

    public bool IsBeyondMost(int e, double needed) => Beyond(piping.Hardware[e].MostUsableArea, needed) > 0;

    /// <summary>Fits an exchanger's price to the area that a sizing needs. False if it fits already.</summary>
    public bool Revise(int e, double needed)
    {
        if (!Grows(e, needed))
            return false;
        var before = prices[e];
        if (IsBeyondMost(e, needed))
        {
            HoldAt(e, piping.Hardware[e].MostUsableArea, before.IsHeld ? Stiffening : 1);
        }
        else if (!before.IsHeld && SlopeAt(e, Added(e, needed)) is var slope
            && Math.Abs(slope - before.Law.Coefficient) > SameSlope * slope)
        {
            // On a convex law the new tangent would overshoot.
            slope = piping.Hardware[e].Law.Exponent > 1 ? Math.Sqrt(slope * before.Law.Coefficient) : slope;
            prices[e] = AreaPrice.Straight(slopes[e] = slope, before.Owned);
        }
        return prices[e] != before;
    }

    /// <summary>
    /// The pumps are the first of the offers in use. A limit of the flowsheet keeps each within its most.
    /// </summary>
    private void ResetPumps()
    {
        var pumps = Array.FindAll(piping.Space.InUse, offer => offer.Terms.IsPump);
        PumpLoads = Array.ConvertAll(
            pumps, pump => Array.ConvertAll(piping.Matches, match => match.Hot == pump.Terms.Hot ? 1.0 : 0));
        foreach (var (i, pump) in pumps.Index())
        {
            var (law, owned) = (pump.Terms.Law, pump.Terms.Owned);
            AnyOwned |= pump.MayGrow && owned > 0;
            prices[piping.Count + i] = !pump.MayGrow ? new(CostLaw.Free)
                : owned > 0 ? AreaPrice.Straight(law.SlopeAt(TypicalGrowth * owned), owned)
                : new(law);
        }
    }

    private void Reset(int e)
    {
        var unit = piping.Hardware[e];
        prices[e] = unit.Today is null ? new(unit.UsableLaw) : new(CostLaw.Free);
        if (!IsOwned(e))
            return;
        var (size, least) = (unit.FreeArea > 0 ? unit.FreeArea : 1, unit.UsableArea(unit.LeastArea));
        var worth = ValueOfHeat(piping.Matches[e], typicalPeriod) + unit.Law.Of(size);
        AnyOwned = true;
        penalties[e] = Penalty * (worth > 0 ? worth : 1) / size;
        var typical = Math.Max(least, Math.Min(unit.FreeArea + (TypicalGrowth * size), unit.MostUsableArea));
        slopes[e] = SlopeAt(e, typical - unit.FreeArea);
        prices[e] = AreaPrice.Straight(slopes[e], least);
        if (unit.MostArea == unit.FreeArea || piping.Matches[e].Shells == Match.AsItStands)
            Hold(e);
    }

    /// <summary>What an enlargement costs whatever the sizer does: added shells, or all that it may have.</summary>
    private double Committed(int e) => IsOwned(e) && piping.Hardware[e] is var unit
        ? unit.AreaCost(IsAtMost(e) ? unit.MostArea : unit.LeastArea)
        : 0;

    /// <summary>Keeps an owned exchanger at today's area.</summary>
    private void Hold(int e) => HoldAt(e, piping.Hardware[e].FreeArea);

    private void HoldAt(int e, double usable, double factor = 1) =>
        prices[e] = AreaPrice.Straight(factor * penalties[e], usable) with { IsHeld = true };

    private bool IsAtMost(int e) => prices[e].IsHeld && prices[e].Owned > piping.Hardware[e].FreeArea;

    private double Added(int e, double needed)
    {
        var unit = piping.Hardware[e];
        return Beyond(unit.FreeArea, Math.Max(needed, unit.UsableArea(unit.LeastArea)));
    }

    private static double Beyond(double area, double needed) =>
        needed > area * (1 + Tolerance.Overloaded) ? needed - area : 0;

    private double SlopeAt(int e, double added)
    {
        var law = piping.Hardware[e].UsableLaw;
        var slope = added > 0 ? law.SlopeAt(added) : law.Coefficient;
        return Math.Clamp(slope, 1e-7 * penalties[e], penalties[e]);
    }

    /// <summary>What a year's utilities would cost in place of the most heat that the exchanger could pass.</summary>
    private double ValueOfHeat(Match match, int period)
    {
        var price = 0.0;
        for (var utility = space.Streams; utility < space.Names.Length; utility++)
            price = Math.Max(price, Math.Abs(space.PriceOf(utility, period)));
        return price * Math.Min(space[period][match.Hot].Size, space[period][match.Cold].Size);
    }
}

/// <summary>What is bought and at which prices, to go back to.</summary>
internal sealed record Choices(Piping Piping, AreaPrice[] Prices, double[] Slopes);
