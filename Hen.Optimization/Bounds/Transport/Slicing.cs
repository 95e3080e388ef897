using Hen.Optimization.Bounds.Transport.Proof;
using static Hen.Optimization.Bounds.Transport.TransportTuning;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>
/// Where the prices of a period may bend. Any knots give a valid bound; well placed ones give a high one. Some are
/// anchors, at which a price can jump or kink. The others are spread between those.
/// </summary>
internal sealed class Slicing
{
    private readonly SideCurve[] streams;

    /// <summary>By stream, as positions; none if it is off.</summary>
    private readonly double[][] anchors;

    /// <summary>By stream: see <see cref="TransportPairs.ReachOf"/>.</summary>
    private readonly double[] reaches;

    /// <param name="pinch">With every stream shifted by its contribution.</param>
    public Slicing(TransportPairs pairs, int period, double? pinch)
    {
        var space = pairs.Space;
        streams = space[period];
        reaches = [.. space.Case.Streams.Select((_, s) => pairs.ReachOf(s, period))];
        anchors = [.. space.Case.Streams.Select((stream, s) =>
        {
            var jumps = pairs.PartnersOf(s, period).Where(other => other.IsUtility).Select(other => other.Reach + Thin);
            if (pinch is { } at)
                jumps = jumps.Prepend(DualCurve.PositionOf(stream.Kind, at) - space.Case.ContributionOf(stream));
            return streams[s].IsOff ? [] : AnchorsOf(s, stream.Kind, jumps);
        })];
    }

    /// <summary>By stream, about so many even slices; null if it is off.</summary>
    public DualCurve?[] Even(int slices, DualCurve?[]? guesses) => Cut(guesses, (s, from, to) =>
    {
        var parts = (int)(0.75 + (slices * (to - from) / (anchors[s][^1] - anchors[s][0])));
        return Enumerable.Range(1, Math.Max(0, parts - 1)).Select(part => double.Lerp(from, to, (double)part / parts));
    });

    /// <summary>
    /// More slices, narrow where much heat meets a steep price, with the prices found so far as a guess.
    /// </summary>
    /// <param name="growth">Of the number of slices.</param>
    public DualCurve?[] Finer(DualCurve?[] solved, double growth)
    {
        var open = (
            from s in Enumerable.Range(0, solved.Length)
            let curve = solved[s]
            from slice in Enumerable.Range(0, (curve?.Knots ?? 1) - 1)
            where IsOpen(s, curve.Positions[slice], curve.Positions[slice + 1])
            select (Stream: s, Slice: slice, Heat: curve.HeatIn(slice),
                Width: curve.Positions[slice + 1] - curve.Positions[slice],
                Rise: Math.Abs(curve.Prices[slice + 1] - curve.Prices[slice]))).ToArray();
        var leastSlope = LeastSlope * open.Sum(slice => slice.Rise) / open.Sum(slice => slice.Width);
        if (!(leastSlope > 0))
            return solved;

        // What a slice loses falls with the square of the parts that it is cut into.
        var weights = Array.ConvertAll(solved, curve => new double[curve?.Knots ?? 0]);
        foreach (var (s, slice, heat, width, rise) in open)
            weights[s][slice] = Math.Sqrt(heat * (rise + (leastSlope * width)));
        var perSlice = weights.Sum(own => own.Sum()) / (growth * open.Length);
        return Cut(solved, (s, from, to) => Spread(solved[s]!.Positions, weights[s], from, to, perSlice));
    }

    /// <summary>Knots between two of the old ones, with equal weights between them.</summary>
    private static IEnumerable<double> Spread(double[] old, double[] weights, double from, double to, double perSlice)
    {
        var (slice, end) = (Array.IndexOf(old, from), Array.IndexOf(old, to));
        var total = weights[slice..end].Sum();
        var parts = (int)Math.Round(total / perSlice);
        for (var (part, passed) = (1, 0.0); part < parts; part++)
        {
            var wanted = total * part / parts;
            while (passed + weights[slice] < wanted)
                passed += weights[slice++];
            yield return double.Lerp(old[slice], old[slice + 1], (wanted - passed) / weights[slice]);
        }
    }

    /// <param name="guesses">The same streams' prices, in another period or on other knots.</param>
    /// <param name="between">The knots of a stream between two of its anchors, in order.</param>
    private DualCurve?[] Cut(
        DualCurve?[]? guesses, Func<int, double, double, IEnumerable<double>> between) => [.. anchors.Select((own, s) =>
    {
        var knots = new List<double>(own.Take(1));
        for (var a = 1; a < own.Length; a++)
        {
            foreach (var knot in IsOpen(s, own[a - 1], own[a]) ? between(s, own[a - 1], own[a]) : [])
            {
                if (knot > knots[^1] + (Thin / 2) && knot < own[a] - (Thin / 2))
                    knots.Add(knot);
            }
            knots.Add(own[a]);
        }
        var curve = own.Length == 0 ? null : new DualCurve(streams[s], [.. knots]);
        if (curve is not null && guesses?[s] is { } guess)
            Guess(curve, guess);
        return curve;
    })];

    /// <summary>Whether knots between two positions could be of use.</summary>
    private bool IsOpen(int stream, double from, double to) => to - from > 2.5 * Thin && from < reaches[stream];

    /// <summary>The ends, thin slices across the jumps, the reach and the kinks.</summary>
    /// <param name="jumps">The pinch, and where each utility stops being of use.</param>
    private double[] AnchorsOf(int stream, Side side, IEnumerable<double> jumps)
    {
        var state = streams[stream];
        var (first, last) = (DualCurve.PositionOf(side, state.Supply), DualCurve.PositionOf(side, state.Target));
        if (first == last)
            return [first];
        var knots = new List<double> { first, last };
        var beside = jumps.Where(jump => last - first > 10 * Thin && jump < reaches[stream] - Thin)
            .SelectMany(jump => new[] { jump - Thin, jump + Thin });
        var kinks = state.Pieces.Select(piece => DualCurve.PositionOf(side, piece.Supply));
        foreach (var knot in beside.Append(reaches[stream]).Concat(kinks))
        {
            if (knot > first && knot < last && knots.TrueForAll(other => Math.Abs(other - knot) > Thin / 2))
                knots.Add(knot);
        }
        return [.. knots.Order()];
    }

    private static void Guess(DualCurve curve, DualCurve other)
    {
        var (own, known) = (curve.Positions, other.Positions);
        for (int knot = 0, near = 0; knot < own.Length; knot++)
        {
            while (near + 1 < known.Length && known[near + 1] < own[knot])
                near++;
            var far = Math.Min(near + 1, known.Length - 1);
            var along = far > near ? (own[knot] - known[near]) / (known[far] - known[near]) : 0;
            curve.Prices[knot] = double.Lerp(other.Prices[near], other.Prices[far], Math.Max(0, along));
        }
    }
}
