namespace Hen.Optimization.Bounds.Transport.Proof;

/// <summary>
/// The last heater or cooler of a stream. It takes the heat next to the target, so its whole cost is a known function
/// of its duty, and needs neither slices of the utility nor a relaxed fixed charge.
/// </summary>
internal sealed class EndUnit
{
    private readonly List<Piece> pieces = [];
    private readonly double price;

    /// <param name="pieceAfter">See <see cref="Fineness.PieceAfter"/>.</param>
    public EndUnit(TransportPairs pairs, int pair, int period, DualCurve curve, Func<double, double, double> pieceAfter)
    {
        var space = pairs.Space;
        var (match, _, approach, surfaces, _, _) = pairs.All[pair];
        var (stream, utility) = (Math.Min(match.Hot, match.Cold), Math.Max(match.Hot, match.Cold));
        var (hot, cold) = (space[period][match.Hot], space[period][match.Cold]);
        var cost = LeastAreaCost.Of(surfaces[0], space.LawOf(match), hot, cold);
        (Pair, Period, Curve) = (pair, period, curve);
        price = space.Weights[period] * space.PriceOf(match, period);
        FixedCharge = cost.Law.Fixed;
        PlainShare = Shares.Plain(space, period);
        Reach = pairs.ReachOf(stream, period);

        // The difference at the stream's outlet is fixed; that at its inlet widens with the duty.
        var target = curve.Positions[^1];
        var last = target - Tolerance.ShortfallAllowed;
        var outlet = -DualCurve.PositionOf(space.Sides[utility], space[period][utility].Supply) - last;
        var inlet = -DualCurve.PositionOf(space.Sides[utility], space[period][utility].Target) - last;
        var widening = curve.Cp > 0 ? 1 / curve.Cp : 0;
        var least = inlet >= approach ? 0 : (approach - inlet) / widening;
        if (outlet < approach || least > curve.Duty)
            return;
        var forced = (curve.Cp * (target - Math.Max(Reach, curve.Positions[0]))) - (Tolerance.Overrun * curve.Duty);
        IsNeeded = forced > 0;
        least = Math.Max(least, forced);

        // Each slice and each piece starts with the very number at which the one before it ends.
        for (var slice = Math.Max(0, curve.Knots - 2); slice >= 0; slice--)
        {
            var near = curve.Knots == 1 ? 0 : curve.Cp * (target - curve.Positions[slice + 1]);
            var far = slice == 0 ? curve.Duty : curve.Cp * (target - curve.Positions[slice]);
            for (var from = Math.Max(near, least); from <= far;)
            {
                var to = Math.Min(far, from + pieceAfter(from, curve.Duty));
                var inlets = new Interval(inlet + (widening * from), inlet + (widening * to));
                var envelope = new AreaEnvelope(cost, new(from, to), new(outlet, outlet), inlets);
                var cut = envelope.CutAt((from + to) / 2, outlet, inlets.Middle);
                var perDuty = cut.PerDuty + (cut.PerColdEnd * widening);
                pieces.Add(new(slice, near, from, to, cut.At(0, outlet, inlet), perDuty));
                from = to < far ? to : double.MaxValue;
            }
        }
    }

    /// <summary>The position past which nothing else can serve the stream.</summary>
    public double Reach { get; }

    public int Pair { get; }

    public int Period { get; }

    /// <summary>Whether every network has it, since nothing else reaches the stream's target.</summary>
    public bool IsNeeded { get; }

    public double PlainShare { get; }

    public double FixedCharge { get; }

    public DualCurve Curve { get; }

    /// <summary>Where the value of the heat most exceeds the unit's cost; null if it cannot be built.</summary>
    public EndDuty? BestDuty(double share, double unitPrice)
    {
        EndDuty? best = null;
        var valueSoFar = 0.0;
        var counted = Curve.Knots - 2;
        foreach (var piece in pieces)
        {
            for (; counted > piece.Slice; counted--)
                valueSoFar += Curve.HeatIn(counted) * (Curve.Prices[counted] + Curve.Prices[counted + 1]) / 2;

            // The excess is a parabola along a piece, so it is largest at an end or at its peak.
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
                    best = new(duty, areaCost, cost, excess);
            }
        }
        return best;
    }

    /// <summary>
    /// A line below the area cost for duties from From to To, which lie in the slice that begins at Near.
    /// </summary>
    private readonly record struct Piece(
        int Slice, double Near, double From, double To, double Constant, double PerDuty);
}

internal readonly record struct EndDuty(double Duty, double AreaCost, double OtherCost, double Excess);

internal sealed record EndUnitSearched(EndUnit Unit, double Share, double UnitPrice, double? Excess) : ProofStep;
