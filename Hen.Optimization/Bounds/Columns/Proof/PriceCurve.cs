using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>
/// The dual price of a stream's heat, in money per kW and year: linear between knots, constant past the last, and never
/// falling along the stream. Its integral is therefore convex.
/// </summary>
internal sealed class PriceCurve
{
    private readonly double[] knots, prices, slopes, integrals;

    /// <summary>The knots after the first, padded with NaN, which no heat reaches.</summary>
    private readonly double[] borders;

    /// <param name="knots">kW, rising from where the side can first be.</param>
    public PriceCurve(double[] knots, double[] prices)
    {
        (this.knots, this.prices) = (knots, prices);
        (slopes, integrals) = (new double[knots.Length], new double[knots.Length]);
        borders = new double[Vectors.Padded(Math.Max(0, knots.Length - 1))];
        Array.Fill(borders, double.NaN);
        for (var k = 1; k < knots.Length; k++)
        {
            borders[k - 1] = knots[k];
            var width = knots[k] - knots[k - 1];
            slopes[k - 1] = (prices[k] - prices[k - 1]) / width;
            integrals[k] = integrals[k - 1] + (width * (prices[k] + prices[k - 1]) / 2);
        }
    }

    /// <summary>
    /// A side on offer is paid the prices at its two ends, with this part at the outlet. Null for a stream, which is
    /// paid their mean over its range.
    /// </summary>
    public double? AtOutlet { get; init; }

    public double[] Knots => knots;

    /// <summary>In single precision, for the search alone. The last has no end.</summary>
    public (float Start, float End, float Price, float HalfSlope)[] Slices => field ??=
    [
        .. knots.Select((knot, k) => (
            (float)knot, k + 1 < knots.Length ? (float)knots[k + 1] : float.MaxValue, (float)prices[k],
            (float)slopes[k] / 2)),
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int End) SlicesOver(double from, double to) => (SliceAt(from), SliceAt(Math.Max(from, to)) + 1);

    public double At(double heat) => At(heat, SliceAt(heat));

    /// <summary>The mean over a range, whose ends may come in either order.</summary>
    public double Mean(double from, double to)
    {
        if (AtOutlet is { } part)
            return ((1 - part) * At(from)) + (part * At(to));
        (from, to) = from <= to ? (from, to) : (to, from);
        var (first, last) = (SliceAt(from), SliceAt(to));
        if (first == last)
            return At((from + to) / 2, first);
        var head = (knots[first + 1] - from) * (At(from, first) + prices[first + 1]) / 2;
        var tail = (to - knots[last]) * (prices[last] + At(to, last)) / 2;
        return (head + (integrals[last] - integrals[first + 1]) + tail) / (to - from);
    }

    /// <summary>A plane that is nowhere below the mean over one side of an exchanger in a box.</summary>
    public Plane AboveMean(Side side, in EndsBox box)
    {
        var (inlet, outlet, centre) = (box.Inlet(side), box.Outlet(side), box.Centre);
        if (AtOutlet is { } part)
        {
            var (atInlet, atOutlet) = (LineAbove(inlet.Low, inlet.High), LineAbove(outlet.Low, outlet.High));
            return ((1 - part) * Plane.On(side, atInlet.Constant, atInlet.Slope, 0))
                + (part * Plane.On(side, atOutlet.Constant, 0, atOutlet.Slope));
        }

        var plane = new Plane(Mean(inlet.High, outlet.High), default);
        if (knots.Length == 1 || outlet.High <= inlet.Low)
            return plane;
        plane = Lower(plane, AboveLine(side, inlet.Low, outlet.High));
        if (!RangeMean.AreApart(inlet, outlet))
            return plane;

        // The integral lies above its tangent at the inlet, and below its chord at the outlet.
        var between = (outlet.Low - inlet.Middle) * Mean(inlet.Middle, outlet.Low);
        var mean = new RangeMean(inlet, outlet, At(inlet.Middle), Mean(outlet.Low, outlet.High), between);
        return Lower(plane, mean.PlaneAbove(side));

        Plane Lower(Plane a, Plane b) => b.At(centre) < a.At(centre) ? b : a;
    }

    /// <summary>The mean of a line above the prices is its value halfway.</summary>
    private Plane AboveLine(Side side, double from, double to)
    {
        var (constant, slope) = LineAbove(from, to);
        return Plane.On(side, constant, slope / 2, slope / 2);
    }

    private (double Constant, double Slope) LineAbove(double from, double to)
    {
        var (first, last) = (SliceAt(from), SliceAt(to));
        var slope = first == last ? slopes[first] : (At(to, last) - At(from, first)) / (to - from);
        var constant = At(from, first) - (slope * from);
        for (var k = first + 1; k <= last; k++)
            constant = Math.Max(constant, prices[k] - (slope * knots[k]));
        return (constant, slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double At(double heat, int slice) => prices[slice] + (slopes[slice] * (heat - knots[slice]));

    /// <summary>It counts where it might search, since the branches of a search are mostly mispredicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SliceAt(double heat)
    {
        var (passed, heats) = (0, Vector256.Create(heat));
        foreach (var four in MemoryMarshal.Cast<double, Vector256<double>>(borders.AsSpan()))
            passed += (int)uint.PopCount(Vector256.GreaterThanOrEqual(heats, four).ExtractMostSignificantBits());
        return passed;
    }
}
