using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>
/// The last heater or cooler of a stream. It takes the heat next to the target, so its whole cost is a known function
/// of its duty, and needs neither slices of the utility nor a relaxed fixed charge.
/// </summary>
internal sealed class EndUnit
{
    private const int LeastPieces = 24;

    private readonly List<Piece> pieces = [];
    private readonly double price;

    public EndUnit(Superstructure plant, int pair, int period, double plainShare, DualCurve curve)
    {
        var match = plant.Pairs[pair];
        var (law, number) = (plant.LawOf(match), Math.Max(match.Hot, match.Cold));
        (Pair, Period, Curve) = (pair, period, curve);
        (price, FixedCharge) = (plant.Weights[period] * plant.PriceOf(match, period), law.Fixed);
        PlainShare = plainShare;

        // The difference at the stream's outlet is fixed; that at its inlet widens with the duty.
        var (utility, approach) = (plant[period][number], plant.Approach(match));
        var last = curve.Positions[^1] - Tolerance.ShortfallAllowed;
        var outlet = -DualCurve.PositionOf(plant.Sides[number], utility.Supply) - last;
        var inlet = -DualCurve.PositionOf(plant.Sides[number], utility.Target) - last;
        var widening = curve.Cp > 0 ? 1 / curve.Cp : 0;
        var least = inlet >= approach ? 0 : (approach - inlet) / widening;
        var unreached = curve.Cp * (curve.Positions[^1] - Math.Max(curve.Reach, curve.Positions[0]));
        if (unreached - (Tolerance.Overrun * curve.Duty) is > 0 and var forced)
            (least, IsNeeded) = (Math.Max(least, forced), outlet >= approach && least <= curve.Duty);
        if (outlet < approach || least > curve.Duty)
            return;
        var surface = Surface.Of(plant.Case, plant.NewHardware(match));
        var cost = LeastAreaCost.Of(surface, law, plant[period][match.Hot], plant[period][match.Cold]);
        for (var slice = Math.Max(0, curve.Knots - 2); slice >= 0; slice--)
        {
            var near = curve.Knots == 1 ? 0 : curve.Cp * (curve.Positions[^1] - curve.Positions[slice + 1]);
            var far = slice == 0 ? curve.Duty : curve.Cp * (curve.Positions[^1] - curve.Positions[slice]);
            for (var from = Math.Max(near, least); from <= far;)
            {
                // Pieces grow with the duty, because the envelope is loosest where a piece spans a large ratio.
                var to = Math.Min(far, from + Math.Clamp(0.3 * from, curve.Duty / 200, curve.Duty / LeastPieces * 2));
                var inlets = new Interval(inlet + (widening * from), inlet + (widening * to));
                var envelope = new AreaEnvelope(cost, new(from, to), new(outlet, outlet), inlets);
                var cut = envelope.CutAt((from + to) / 2, outlet, inlets.Middle);
                pieces.Add(new Piece(
                    slice, near, from, to, cut.At(0, outlet, inlet), cut.PerDuty + (cut.PerColdEnd * widening)));
                from = to < far ? to : double.MaxValue;
            }
        }
    }

    public int Pair { get; }

    public int Period { get; }

    /// <summary>Whether every network has it, since nothing else reaches the stream's target.</summary>
    public bool IsNeeded { get; }

    public double PlainShare { get; }

    public double FixedCharge { get; }

    public DualCurve Curve { get; }

    /// <summary>
    /// The duty at which the value of the heat most exceeds the unit's cost; null if it cannot be built.
    /// </summary>
    public (double Duty, double AreaCost, double OtherCost, double Excess)? BestDuty(double share, double unitPrice)
    {
        (double Duty, double AreaCost, double OtherCost, double Excess)? best = null;
        var (valueSoFar, counted) = (0.0, Curve.Knots - 2);
        foreach (var piece in pieces)
        {
            for (; counted > piece.Slice; counted--)
                valueSoFar += Curve.HeatIn(counted) * (Curve.Prices[counted] + Curve.Prices[counted + 1]) / 2;
            var nearPrice = Curve.Prices[Math.Min(piece.Slice + 1, Curve.Knots - 1)];
            var bend = Curve.Knots == 1 ? 0 : (Curve.Prices[piece.Slice] - nearPrice) / Curve.HeatIn(piece.Slice);
            var peak = bend < 0 ? piece.Near + ((price + (share * piece.PerDuty) - nearPrice) / bend) : piece.From;
            foreach (var duty in (ReadOnlySpan<double>)[piece.From, piece.To, Math.Clamp(peak, piece.From, piece.To)])
            {
                var value = valueSoFar + ((duty - piece.Near) * (nearPrice + (bend * (duty - piece.Near) / 2)));
                var areaCost = piece.Constant + (piece.PerDuty * duty);
                var cost = (PlainShare * FixedCharge) + (price * duty);
                var excess = value + (PlainShare * unitPrice) - cost - (share * areaCost);
                if (best is null || excess > best.Value.Excess || double.IsNaN(excess))
                    best = (duty, areaCost, cost, excess);
            }
        }
        return best;
    }

    /// <summary>How much of a duty each knot of the curve stands for.</summary>
    public double[] HeatByKnot(double duty)
    {
        var heat = new double[Curve.Knots];
        heat[0] = Curve.Knots == 1 ? duty : 0;
        for (var slice = Curve.Knots - 2; slice >= 0 && duty > 0; slice--)
        {
            var whole = Curve.HeatIn(slice);
            var taken = Math.Min(duty, whole);
            var towardsFarEnd = taken * taken / whole / 2;
            heat[slice] = towardsFarEnd;
            heat[slice + 1] += taken - towardsFarEnd;
            duty -= taken;
        }
        return heat;
    }

    /// <summary>
    /// A line below the area cost for duties from From to To, which lie in the slice that begins at Near.
    /// </summary>
    private readonly record struct Piece(
        int Slice, double Near, double From, double To, double Constant, double PerDuty);
}

internal sealed record EndUnitSearched(EndUnit Unit, double Share, double UnitPrice, double? Excess) : ProofStep;
