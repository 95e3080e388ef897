using Hen.Optimization.Bounds.Columns.Proof;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>Chooses where a proof cuts its boxes and when it stops, and keeps the columns that it meets.</summary>
internal sealed class BoxSearch() : PricingProof(new(MostTangents, LeastTangentDuty), MostBoxes)
{
    /// <summary>By candidate, the column of most excess, if that is positive.</summary>
    public Dictionary<int, (double Excess, Column Column)> Found { get; } = [];

    protected override double Enough(Pricing pricing, double allowance)
    {
        if (!(pricing.Try(Bounds.Peak, out var column) > Found.GetValueOrDefault(pricing.Number).Excess))
            return allowance;
        var most = ColumnSearch.Climb(pricing, ref column);
        Found[pricing.Number] = (most, column);
        return most + Math.Max(allowance / 2, most / 4);
    }

    /// <summary>Kinks and the target come first, because the bounds are exact between them.</summary>
    protected override double CutOf(LevelCurve curve, Interval limits)
    {
        var (cut, distance) = (limits.Middle, 0.499 * limits.Width);
        for (var i = 1; i <= curve.Pieces.Length; i++)
        {
            var kink = i < curve.Pieces.Length ? curve.Pieces[i].Start : curve.Duty;
            if (Math.Abs(kink - limits.Middle) < distance)
                (cut, distance) = (kink, Math.Abs(kink - limits.Middle));
        }
        return cut;
    }

    /// <summary>The end across which prices and cost change most, or <see cref="Ends.Count"/> for the duty.</summary>
    protected override int AxisOf(Pricing pricing, in EndsBox box)
    {
        var (axis, widest) = (Ends.Count, Bounds.DutySpread * Math.Sqrt(box.Duty.Width / box.Duty.High));
        for (var end = 0; end < Ends.Count; end++)
        {
            var (own, other) = (box.Along(end), box.Along(end ^ 1));
            var (curve, prices) = end < 2 ? (pricing.Hot, pricing.HotPrices) : (pricing.Cold, pricing.ColdPrices);
            if (own.Width <= Tolerance.Overrun * curve.Duty)
                continue;
            var spread = prices.Mean(own.High, other.Middle) - prices.Mean(own.Low, other.Middle)
                + (CostWeight * Bounds.CostSpread.At(end))
                + (curve.IsUtility
                    ? 0
                    : CostWeight * Bounds.CostPerKw * own.Width / (own.Width + Math.Abs(own.Middle - other.Middle)));

            // Beside a vanishing difference the spread hardly falls with the width, so narrow ends count for less.
            spread *= Math.Sqrt(Math.Min(1, own.Width / curve.Duty));
            if (spread > widest)
                (axis, widest) = (end, spread);
        }
        return axis;
    }
}
