using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hen.Optimization.Bounds.Columns.Proof;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// <see cref="ColumnSearch.Try"/> for many ends at once, on vector instructions, where both sides are straight. It only
/// picks among them; the one that is kept is worked out again in full.
/// </summary>
internal readonly ref struct StraightTrials
{
    public const int Count = 24;

    /// <summary>K. Single precision cannot tell a smaller difference from none.</summary>
    private const float LeastDifference = 1e-4f;

    private readonly Pricing pricing;
    private readonly MeanOfEnds mean;
    private readonly Line hot, cold;

    /// <summary>K: between the two supplies, and that less the approach.</summary>
    private readonly float widest, room;
    private readonly float charge, areaPrice, exponent, leastAreaCost;
    private readonly float coefficient, freeArea, paidArea, mostArea, leastDuty;

    public StraightTrials(Pricing pricing, (MeanOfEnds Mean, double Coefficient) transfer)
    {
        var (candidate, low, high) = (pricing.Candidate, pricing.Low, pricing.High);
        (this.pricing, mean, coefficient) = (pricing, transfer.Mean, (float)transfer.Coefficient);
        hot = new(pricing.Hot, new(low.HotIn, high.HotIn), new(low.HotOut, high.HotOut));
        cold = new(pricing.Cold, new(low.ColdIn, high.ColdIn), new(low.ColdOut, high.ColdOut));
        widest = (float)(-pricing.Hot.LevelAt(0) - pricing.Cold.LevelAt(0));
        room = widest - (float)pricing.Approach;
        (charge, areaPrice) = ((float)pricing.Charge, (float)(pricing.AreaShare * candidate.Law.Coefficient));
        (exponent, leastAreaCost) =
            ((float)candidate.Law.Exponent, (float)(pricing.AreaShare * candidate.LeastAreaCost));
        (freeArea, paidArea) = ((float)candidate.FreeArea, candidate.LeastArea > 0 ? (float)candidate.PaidArea : 0);
        (mostArea, leastDuty) = ((float)candidate.MostArea, (float)(LeastDuty * pricing.MostDuty));
    }

    /// <summary>
    /// The best of the ends that lie so far along some directions from a centre, with its excess and its duty.
    /// </summary>
    /// <param name="directions"><see cref="Count"/> of each end in turn.</param>
    /// <param name="reach">No trial's end is further from the centre's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (float Excess, float Duty, Ends Ends) Best(
        Ends centre, ReadOnlySpan<float> directions, float step, double reach)
    {
        Work.Add(Step.StraightTrials);
        var hotSlices = pricing.HotPrices.SlicesOver(centre.HotIn - reach, centre.HotOut + reach);
        var coldSlices = pricing.ColdPrices.SlicesOver(centre.ColdIn - reach, centre.ColdOut + reach);
        var (most, duties) = (Vector256.Create(float.NegativeInfinity), Floats.Zero);
        Floats hotIns = default, hotOuts = default, coldIns = default, coldOuts = default;
        for (var first = 0; first < Count; first += Floats.Count)
        {
            var hotIn = hot.Inlet(Along(centre.HotIn, directions[first..], step));
            var coldIn = cold.Inlet(Along(centre.ColdIn, directions[((2 * Count) + first)..], step));
            var hotOut = hot.Outlet(
                Along(centre.HotOut, directions[(Count + first)..], step), room, cold.Slope * coldIn);
            var coldOut = cold.Outlet(
                Along(centre.ColdOut, directions[((3 * Count) + first)..], step), room, hot.Slope * hotIn);
            var hotEnd = Vector256.Create(widest) - (hot.Slope * hotIn) - (cold.Slope * coldOut);
            var coldEnd = Vector256.Create(widest) - (hot.Slope * hotOut) - (cold.Slope * coldIn);
            var least = Vector256.Create(LeastDifference);
            var perArea = coefficient * mean.At(
                Vector256.MaxNative(hotEnd, least), Vector256.MaxNative(coldEnd, least));
            var duty = Vector256.MinNative(
                Vector256.MinNative(hot.MostDuty(hotIn, hotOut), cold.MostDuty(coldIn, coldOut)), mostArea * perArea);
            var excess = MeanPrice(pricing.HotPrices, hotSlices, hotIn, hotOut)
                + MeanPrice(pricing.ColdPrices, coldSlices, coldIn, coldOut) - CostPerKw(duty, perArea);
            var isBetter = Vector256.GreaterThan(excess, most)
                & Vector256.GreaterThan(duty, Vector256.Create(leastDuty))
                & Vector256.GreaterThan(Vector256.MinNative(hotEnd, coldEnd), Vector256.Create(widest - room) - least);
            most = Vector256.ConditionalSelect(isBetter, excess, most);
            duties = Vector256.ConditionalSelect(isBetter, duty, duties);
            hotIns = Vector256.ConditionalSelect(isBetter, hotIn, hotIns);
            hotOuts = Vector256.ConditionalSelect(isBetter, hotOut, hotOuts);
            coldIns = Vector256.ConditionalSelect(isBetter, coldIn, coldIns);
            coldOuts = Vector256.ConditionalSelect(isBetter, coldOut, coldOuts);
        }
        var top = Lanes.Largest(most);
        var lane = (int)uint.TrailingZeroCount(
            Vector256.Equals(most, Vector256.Create(top)).ExtractMostSignificantBits());
        return (top, duties[lane], new(hotIns[lane], hotOuts[lane], coldIns[lane], coldOuts[lane]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Along(double centre, ReadOnlySpan<float> directions, float step) =>
        Vector256.Create((float)centre) + (step * Vector256.Create(directions));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats MeanPrice(PriceCurve curve, (int First, int End) slices, Floats from, Floats to)
    {
        var sum = Floats.Zero;
        foreach (ref readonly var slice in curve.Slices.AsSpan(slices.First..slices.End))
        {
            var start = Vector256.Create(slice.Start);
            var low = Vector256.MaxNative(from, start) - start;
            var high = Vector256.MinNative(to, Vector256.Create(slice.End)) - start;
            var price = Vector256.MultiplyAddEstimate(
                low + high, Vector256.Create(slice.HalfSlope), Vector256.Create(slice.Price));
            sum = Vector256.MultiplyAddEstimate(Vector256.MaxNative(high - low, Floats.Zero), price, sum);
        }
        return sum / (to - from);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats CostPerKw(Floats duty, Floats perArea)
    {
        var bought = Vector256.MaxNative((duty / perArea) - Vector256.Create(freeArea), Vector256.Create(1e-20f));
        var areaCost = (areaPrice * (exponent == 1 ? bought : Lanes.Power(bought, exponent)))
            - Vector256.Create(leastAreaCost);
        var perKw = (Vector256.Create(charge) + Vector256.MaxNative(areaCost, Floats.Zero)) / duty;
        return paidArea > 0
            ? Vector256.MinNative(perKw, Vector256.Create(charge) / Vector256.MinNative(duty, paidArea * perArea))
            : perKw;
    }

    /// <summary>A straight side, with the limits of an exchanger's ends on it.</summary>
    private readonly struct Line(LevelCurve curve, Interval inlet, Interval outlet)
    {
        private readonly float lowIn = (float)inlet.Low, highIn = (float)inlet.High;
        private readonly float lowOut = (float)outlet.Low, highOut = (float)outlet.High;
        private readonly float duty = (float)curve.Duty;
        private readonly float perKelvin = curve.IsPinned ? 0 : (float)(1 / curve.Pieces[0].Slope);
        private readonly float mostOfUtility = curve.IsUtility ? (float)curve.MostDuty(0, 1) : 0;

        public float Slope { get; } = (float)curve.Pieces[0].Slope;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats Inlet(Floats wanted) =>
            Vector256.MinNative(Vector256.MaxNative(wanted, Vector256.Create(lowIn)), Vector256.Create(highIn));

        /// <summary>Pulled back to within the K that the other side's inlet has left of some room.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats Outlet(Floats wanted, float room, Floats taken) => Vector256.MaxNative(
            Vector256.Create(lowOut),
            Vector256.MinNative(
                Vector256.MinNative(wanted, Vector256.Create(highOut)), perKelvin * (Vector256.Create(room) - taken)));

        /// <inheritdoc cref="LevelCurve.MostDuty"/>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats MostDuty(Floats from, Floats to) => mostOfUtility > 0 ? Vector256.Create(mostOfUtility)
            : highOut > duty * 1.001f ? (to - from) * duty / Vector256.MaxNative(to, Vector256.Create(duty))
            : to - from;
    }
}
