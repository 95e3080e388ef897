using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>
/// Bounds the excess of every exchanger in a box from above. The prices lie below a plane, and the cost per kW is
/// convex in the duty and the ends, so a small LP with its tangents errs only by the square of the box's size.
/// </summary>
/// <param name="leastTangentDuty">The least part of a box's greatest duty at which tangents touch.</param>
internal sealed class BoxBound(int mostTangents, double leastTangentDuty)
{
    /// <summary>
    /// The LP's variables are the four ends, this and the cost per kW, each from 0 to 1 across its limits.
    /// </summary>
    private const int DutyVariable = Ends.Count;

    private readonly CubeLp lp = new();
    private Pricing pricing = null!;
    private EndsBox box;
    private Interval cost;

    /// <summary>Where the last LP found the most excess.</summary>
    public Ends Peak { get; private set; }

    /// <summary>By end, about how much the cost per kW changes across the last box.</summary>
    public Ends CostSpread { get; private set; }

    /// <summary>About the cost per kW in the last box, or what it would change by with all of its flux.</summary>
    public double CostPerKw { get; private set; }

    /// <summary>How much the last bound may have lost by the width of the duty's limits.</summary>
    public double DutySpread { get; private set; }

    /// <summary>
    /// No exchanger in the box has more excess than the larger of the result and the threshold. Parts of the box that
    /// are within the threshold are cut off.
    /// </summary>
    public double Above(Pricing problem, ref EndsBox limits, double threshold)
    {
        Work.Add(Step.Box);
        pricing = problem;
        if (!Tighten(limits, threshold, out var mostPrice, out var mostFlux))
            return threshold;
        var prices = pricing.HotPrices.AboveMean(Side.Hot, box) + pricing.ColdPrices.AboveMean(Side.Cold, box);
        Formulate(prices);
        Peak = box.Centre;
        var bound = mostPrice - cost.Low;
        var duty = pricing.DutyLimit(Peak);
        for (var round = 0; round < mostTangents; round++)
        {
            var atPeak = AddTangents(duty, mostFlux, isFirst: round == 0);

            // More tangents cannot prune a box whose peak is above the threshold at its true cost.
            if (round > 0 && prices.At(Peak) - atPeak > threshold)
                break;
            Work.Add(Step.Tangent);
            var proven = prices.At(box.Low) - cost.Low - lp.Solve();
            bound = Math.Min(bound, proven);
            if (bound <= threshold)
                return threshold;
            Peak = box.Low + Across(new(lp.Value(0), lp.Value(1), lp.Value(2), lp.Value(3)));
            duty = box.Duty.Low + (lp.Value(DutyVariable) * box.Duty.Width);
            limits = Reduced(proven - threshold);
        }
        return bound;
    }

    /// <summary>
    /// The first-order bound: the highest prices against the widest differences and the largest duty. False if that
    /// leaves nothing; every test is written so that NaN keeps the box.
    /// </summary>
    private bool Tighten(EndsBox limits, double threshold, out double mostPrice, out double mostFlux)
    {
        var (low, high, candidate) = (limits.Low, limits.High, pricing.Candidate);
        (mostPrice, mostFlux) = (0, 0);
        if (!pricing.Narrow(ref low, ref high, limits.Duty.Low))
            return false;
        mostPrice = pricing.MeanPrice(high);
        var mostDuty = Math.Min(
            limits.Duty.High, pricing.DutyLimit(low with { HotOut = high.HotOut, ColdOut = high.ColdOut }));
        if (mostDuty <= 0 || (mostPrice - threshold) * mostDuty <= pricing.Charge)
            return false;
        pricing.Zones.Cover(new(low, high, limits.Duty));
        mostFlux = pricing.Zones.MostFlux(pricing.Approach);
        if (mostFlux == 0 || candidate.MostArea == 0)
            return false;
        mostDuty = Math.Min(mostDuty, candidate.MostArea * mostFlux);
        var leastAreaCost = pricing.AreaShare / mostDuty
            * candidate.AreaCost((candidate.PaidArea > 0 ? limits.Duty.Low : mostDuty) / mostFlux);
        cost = new(leastAreaCost + (pricing.Charge / mostDuty), mostPrice - threshold);
        if (cost.Width <= 0)
            return false;
        var leastDuty = Math.Max(limits.Duty.Low, pricing.Charge / (cost.High - leastAreaCost));
        if (leastDuty > mostDuty || !pricing.Narrow(ref low, ref high, leastDuty))
            return false;
        box = new(low, high, new(leastDuty, mostDuty));
        return true;
    }

    private void Formulate(in Plane prices)
    {
        lp.Minimise(OverBox(-1 * prices.Slopes, 0, 1, 0));
        LimitDuty(pricing.Hot);
        LimitDuty(pricing.Cold);
        var (hot, cold) = (pricing.Hot, pricing.Cold);
        KeepApproach(hot.AboveDifference(box, atInlet: true) + cold.AboveDifference(box, atInlet: false));
        KeepApproach(hot.AboveDifference(box, atInlet: false) + cold.AboveDifference(box, atInlet: true));
        KeepApproachAtKinks(hot, cold);
        KeepApproachAtKinks(cold, hot);
    }

    /// <summary>
    /// Where one stream passes a kink, the other has come no further than the approach lets it:
    /// (its outlet − that limit) × (heat after the kink) ≤ (that limit − its inlet) × (heat before the kink).
    /// Each product is within a quarter of its factors' widths of its tangent plane at the centre.
    /// </summary>
    private void KeepApproachAtKinks(LevelCurve own, LevelCurve other)
    {
        var (inlet, outlet) = (box.Inlet(own.Side), box.Outlet(own.Side));
        var (otherInlet, otherOutlet) = (box.Inlet(other.Side), box.Outlet(other.Side));
        foreach (var (kink, level, _, _) in own.Pieces.AsSpan(1))
        {
            if (kink < inlet.High || kink > outlet.Low)
                continue;
            var limit = other.HeatUpTo(-level - pricing.Approach);
            if (limit >= otherOutlet.High)
                continue;
            var (before, after) = (kink - inlet.Middle, outlet.Middle - kink);
            var (room, past) = (limit - otherInlet.Middle, otherOutlet.Middle - limit);
            var slopes = (Plane.On(own.Side, 0, -room, -past) + Plane.On(other.Side, 0, -before, -after)).Slopes;
            var slack = ((inlet.Width * otherInlet.Width) + (outlet.Width * otherOutlet.Width)) / 4;
            Require(new((room * before) - (past * after) + slack - slopes.Dot(box.Centre), slopes), 0, 0, 0);
        }
    }

    private void KeepApproach(in Plane difference)
    {
        if (difference.At(box.High) < pricing.Approach)
            Require(difference, 0, 0, pricing.Approach);
    }

    /// <summary>See <see cref="LevelCurve.MostDuty"/>.</summary>
    private void LimitDuty(LevelCurve curve)
    {
        if (curve.IsPinned)
            return;
        var (inlet, outlet) = (box.Inlet(curve.Side), box.Outlet(curve.Side));
        const double Stretch = 1 + Tolerance.Overrun;
        Require(Plane.On(curve.Side, 0, -Stretch, Stretch), curve.IsUtility ? 0 : -1, 0, 0);
        if (curve.IsUtility || outlet.High <= curve.Duty * Stretch)
            return;

        // inlet / outlet ≥ least inlet / outlet + (inlet − least inlet) / most outlet, and 1 / outlet is convex.
        var whole = Stretch * curve.Duty;
        var touch = Math.Max(outlet.Middle, curve.Duty);
        var constant = 1 - (2 * inlet.Low / touch) + (inlet.Low / outlet.High);
        Require(whole * Plane.On(curve.Side, constant, -1 / outlet.High, inlet.Low / (touch * touch)), -1, 0, 0);
    }

    /// <summary>Adds what holds by convexity around the peak, and returns about the cost per kW there.</summary>
    private double AddTangents(double duty, double mostFlux, bool isFirst)
    {
        var candidate = pricing.Candidate;
        var (plane, flux) = pricing.Zones.TangentNear(Peak, pricing.Approach);
        if (pricing.Zones.Shells is { } shells)
            Require(shells.SpareCorrection, 0, 0, 0);
        if (double.IsFinite(candidate.MostArea))
        {
            Require(candidate.MostArea * plane, -1, 0, 0);
            duty = Math.Min(duty, candidate.MostArea * flux);
        }
        duty = Math.Clamp(duty, Math.Max(box.Duty.Low, leastTangentDuty * box.Duty.High), box.Duty.High);
        DutySpread = 0;

        // Within the paid area only the charge counts, and beyond it a law that may start below 0.
        var law = new CostLaw(pricing.Charge, pricing.AreaShare * candidate.Law.Coefficient, candidate.Law.Exponent);
        var (perKw, perFlux) = AddTangent(candidate.PaidArea == 0 ? law : law with { Coefficient = 0 });
        if (candidate.PaidArea > 0 && law.Coefficient > 0)
        {
            var beyond = candidate.FreeArea > 0
                ? AddedAreaChord(mostFlux)
                : law with { Fixed = law.Fixed - (pricing.AreaShare * candidate.LeastAreaCost) };
            if (beyond.Fixed < 0 && box.Duty.Low <= 0)
                DutySpread = cost.Width;
            else
            {
                (var perKwBeyond, perFlux) = AddTangent(beyond);
                perKw = Math.Max(perKw, perKwBeyond);
            }
        }
        if (duty >= candidate.MostArea * flux)
            perFlux = Math.Max(perFlux, perKw / flux);
        if (isFirst)
        {
            CostPerKw = Math.Max(Math.Clamp(perKw, cost.Low, cost.High), perFlux * flux);
            CostSpread = Across(-perFlux * plane.Slopes);
        }
        return perKw;

        // The cost per kW is convex in the duty and the flux, but for a negative charge, which gets its chord.
        (double PerKw, double PerFlux) AddTangent(CostLaw law)
        {
            var area = law.Coefficient == 0 ? 0 : law.AreaCost(duty / flux) / duty;
            var (left, right) = law.Fixed >= 0 ? (duty, duty) : (box.Duty.Low, box.Duty.High);
            var fixedSlope = law.Fixed / (left * right);
            var areaSlope = (1 - law.Exponent) * area / duty;
            var fluxSlope = law.Exponent * area / flux;
            Require(fluxSlope * plane, fixedSlope + areaSlope, 1, (fixedSlope * (left + right)) + (2 * area));
            DutySpread += law.Fixed >= 0 ? 0 : -fixedSlope * box.Duty.Width;
            return ((law.Fixed / duty) + area, fluxSlope);
        }
    }

    /// <summary>A line below the charge and the cost of added area, over the areas that the prices could pay.</summary>
    private CostLaw AddedAreaChord(double mostFlux)
    {
        var (candidate, share) = (pricing.Candidate, pricing.AreaShare);
        var least = Math.Max(candidate.PaidArea, box.Duty.Low / mostFlux);
        var slope = share * candidate.Law.Coefficient;
        if (candidate.Law.Exponent < 1)
        {
            var money = ((cost.High * box.Duty.High) - pricing.Charge) / share;
            var affordable = candidate.Law.AreaAt(money + candidate.LeastAreaCost);
            var most = Math.Min(candidate.MostArea, candidate.FreeArea + affordable);
            most = Math.Max(most, (1 + Tolerance.Overrun) * least);
            slope = double.IsFinite(most)
                ? share * (candidate.AreaCost(most) - candidate.AreaCost(least)) / (most - least)
                : 0;
            DutySpread += slope * box.Duty.Width / (mostFlux * box.Duty.High);
        }
        return new(pricing.Charge + (share * candidate.AreaCost(least)) - (slope * least), slope, 1);
    }

    /// <summary>By end, how much something with these slopes changes across the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Ends Across(Ends slopes)
    {
        var size = box.High - box.Low;
        return new(
            slopes.HotIn * size.HotIn, slopes.HotOut * size.HotOut,
            slopes.ColdIn * size.ColdIn, slopes.ColdOut * size.ColdOut);
    }

    /// <summary>plane + perDuty × duty + perCost × cost ≥ least.</summary>
    private void Require(in Plane plane, double perDuty, double perCost, double least)
    {
        var atLow = plane.At(box.Low) + (perDuty * box.Duty.Low) + (perCost * cost.Low);
        lp.Require(OverBox(plane.Slopes, perDuty, perCost, atLow - least));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Affine OverBox(Ends slopes, double perDuty, double perCost, double atLow)
    {
        var (hotIn, hotOut, coldIn, coldOut) = Across(slopes);
        return new(
            Vector256.Create(hotIn, hotOut, coldIn, coldOut),
            Vector256.Create(perDuty * box.Duty.Width, perCost * cost.Width, atLow, 0));
    }

    /// <summary>The box without what the reduced costs put within the threshold.</summary>
    private EndsBox Reduced(double room)
    {
        var (hotIn, hotOut) = (Left(0, box.Inlet(Side.Hot)), Left(1, box.Outlet(Side.Hot)));
        var (coldIn, coldOut) = (Left(2, box.Inlet(Side.Cold)), Left(3, box.Outlet(Side.Cold)));
        return new(
            new(hotIn.Low, hotOut.Low, coldIn.Low, coldOut.Low),
            new(hotIn.High, hotOut.High, coldIn.High, coldOut.High),
            Left(DutyVariable, box.Duty));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Interval Left(int variable, Interval limits)
        {
            var rate = lp.ReducedCost(variable);
            return new(
                rate < -room ? limits.High + (limits.Width * room / rate) : limits.Low,
                rate > room ? limits.Low + (limits.Width * room / rate) : limits.High);
        }
    }
}
