namespace Hen.Optimization.Bounds.Transport.Proof;

/// <summary>
/// The price of a kW of one stream at each of its temperatures: the dual variables of the transport problem, linear
/// between knots. Positions are temperatures, negated on the hot side, so that every stream runs towards higher
/// positions and two positions have a temperature difference of minus their sum.
/// </summary>
internal sealed class DualCurve
{
    private readonly SideCurve stream;
    private readonly double[] knotHeats, sliceHeats;

    public DualCurve(SideCurve stream, double[] positions)
    {
        (this.stream, Positions, Prices) = (stream, positions, new double[positions.Length]);
        (knotHeats, sliceHeats) = (new double[Knots], new double[Knots - 1]);
        Cp = Knots > 1 ? Duty / (positions[^1] - positions[0]) : 0;
        if (Knots == 1)
            knotHeats[0] = Duty;
        else if (!stream.IsUtility)
            SpreadHeat();
        else
            Centre = stream.Pieces.Sum(piece => piece.Duty * ((piece.Supply + piece.Target) / 2 - stream.Supply))
                / (stream.Target - stream.Supply);
    }

    public double Duty => stream.Duty;

    /// <summary>With segments, the mean.</summary>
    public double Cp { get; }

    /// <summary>From supply to target; a single one for a stream that condenses or boils.</summary>
    public double[] Positions { get; }

    /// <summary>Money per kW and year.</summary>
    public double[] Prices { get; }

    public int Knots => Positions.Length;

    /// <summary>The LP variable of the first knot; −1 for a utility, whose dual price is minus its own.</summary>
    public int FirstVariable { get; set; } = -1;

    /// <summary>The LP variable of a utility's <see cref="Tilt"/>; −1 if it has one temperature.</summary>
    public int TiltVariable { get; set; } = -1;

    /// <summary>Money per kW and year, over all of a utility's temperatures.</summary>
    public double MeanPrice { get; private init; }

    /// <summary>The part of a utility's range at which its heat lies on average.</summary>
    public double Centre { get; }

    public static double PositionOf(Side side, double temperature) => side == Side.Hot ? -temperature : temperature;

    public static DualCurve OfUtility(Side side, SideCurve utility, double price, double leastRange)
    {
        double[] ends = [PositionOf(side, utility.Supply), PositionOf(side, utility.Target)];
        var curve = new DualCurve(utility, ends[1] - ends[0] > leastRange ? ends : ends[..1]) { MeanPrice = -price };
        Array.Fill(curve.Prices, -price);
        return curve;
    }

    /// <summary>
    /// Raises a utility's price at its target, and lowers it at its supply, about its centre. Each exchanger takes the
    /// utility through its whole range, so none pays more or less for that.
    /// </summary>
    public void Tilt(double rise) =>
        (Prices[0], Prices[1]) = (MeanPrice - (2 * rise * Centre), MeanPrice + (2 * rise * (1 - Centre)));

    /// <summary>The heat that a knot stands for: of the slices beside it, more the nearer it is.</summary>
    public double HeatAt(int knot) => knotHeats[knot];

    public double HeatIn(int slice) => sliceHeats[slice];

    public double TotalValue() => Prices.Select((price, knot) => price * HeatAt(knot)).Sum();

    /// <summary>Prices are linear in a slice, so a piece's heat counts at the middle of their overlap.</summary>
    private void SpreadHeat()
    {
        var side = stream.Target < stream.Supply ? Side.Hot : Side.Cold;
        foreach (var piece in stream.Pieces)
        {
            var (start, end) = (PositionOf(side, piece.Supply), PositionOf(side, piece.Target));
            for (var slice = 0; slice < Knots - 1; slice++)
            {
                var (from, to) = (Math.Max(start, Positions[slice]), Math.Min(end, Positions[slice + 1]));
                if (from > to)
                    continue;
                var heat = start == end ? piece.Duty : piece.Duty * (to - from) / (end - start);
                var along = (((from + to) / 2) - Positions[slice]) / (Positions[slice + 1] - Positions[slice]);
                sliceHeats[slice] += heat;
                knotHeats[slice] += (1 - along) * heat;
                knotHeats[slice + 1] += along * heat;
                if (start == end)
                    break;
            }
        }
    }
}
