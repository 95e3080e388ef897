using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>
/// Where the prices of a period may bend. Any knots give a valid bound; well placed ones give a high one. Some are
/// anchors, at which a price can jump or kink. The others are spread between those.
/// </summary>
internal sealed class Slicing
{
    /// <summary>K. The width of a slice across which the price may jump.</summary>
    public const double Thin = 0.02;

    /// <summary>Of the mean slope of all prices: what a flat price counts for.</summary>
    private const double LeastSlope = 0.03;

    private readonly SideCurve[] streams;

    /// <summary>By stream, as positions; none if it is off.</summary>
    private readonly double[][] anchors;

    /// <summary>By stream: see <see cref="DualCurve.Reach"/>.</summary>
    private readonly double[] reaches;

    /// <param name="pinch">With every stream shifted by its contribution.</param>
    public Slicing(Superstructure plant, PairTerms[] pairs, int period, double? pinch)
    {
        streams = plant[period];
        var partners = (
            from pair in pairs
            where !pair.EndsAtTarget && plant.Runs(pair.Match, period)
            from side in (Side[])[Side.Hot, Side.Cold]
            let other = pair.Match.On(side == Side.Hot ? Side.Cold : Side.Hot)
            select (Stream: pair.Match.On(side), IsUtility: plant.IsUtility(other),
                Reach: DualCurve.PositionOf(side, streams[other].Supply) - pair.Approach + Tolerance.ShortfallAllowed))
            .ToLookup(partner => partner.Stream);
        reaches = [.. plant.Case.Streams.Select((_, s) =>
            partners[s].Max(partner => (double?)partner.Reach) ?? double.NegativeInfinity)];
        anchors = [.. plant.Case.Streams.Select((stream, s) =>
        {
            var jumps = partners[s].Where(partner => partner.IsUtility).Select(utility => utility.Reach + Thin);
            if (pinch is { } at)
                jumps = jumps.Prepend(DualCurve.PositionOf(stream.Kind, at) - plant.Case.ContributionOf(stream));
            return streams[s].IsOff ? [] : AnchorsOf(s, stream.Kind, jumps);
        })];
    }

    /// <summary>By stream, about so many even slices; null if it is off.</summary>
    public DualCurve?[] Even(int slices) => Cut((s, from, to) =>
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
            select (Stream: s, Slice: slice, Heat: curve.HeatIn(slice), Width: curve.WidthOf(slice),
                Rise: curve.RiseIn(slice))).ToArray();
        var leastSlope = LeastSlope * open.Sum(slice => slice.Rise) / open.Sum(slice => slice.Width);
        if (!(leastSlope > 0))
            return solved;

        // What a slice loses falls with the square of the parts that it is cut into.
        var weights = Array.ConvertAll(solved, curve => new double[curve?.Knots ?? 0]);
        foreach (var (s, slice, heat, width, rise) in open)
            weights[s][slice] = Math.Sqrt(heat * (rise + (leastSlope * width)));
        var perSlice = weights.Sum(own => own.Sum()) / (growth * open.Length);
        var curves = Cut((s, from, to) => Spread(solved[s]!.Positions, weights[s], from, to, perSlice));
        foreach (var (curve, guess) in curves.Zip(solved))
            curve?.GuessFrom(guess!);
        return curves;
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

    /// <param name="between">The knots of a stream between two of its anchors, in order.</param>
    private DualCurve?[] Cut(Func<int, double, double, IEnumerable<double>> between) => [.. anchors.Select((own, s) =>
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
        return own.Length == 0 ? null : new DualCurve(streams[s], [.. knots]) { Reach = reaches[s] };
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
}
