using System.Globalization;
using Hen.Optimization.Problem;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Periods;

/// <summary>
/// The flows of one stream between two shifts, at one shift of its supply temperature; often a single point.
/// </summary>
internal sealed record Arc(double Supply, double FlowFrom, double FlowTo);

/// <summary>
/// The uncertain ranges around one period. A point in them is an array of shifts, two for each stream: that of its
/// supply temperature in K, and that of its flow as a fraction. Its size is the least multiple of the ranges that
/// holds it. A stream or segment given by its duty keeps its heat capacity flow as its supply moves.
/// </summary>
internal sealed class Ranges
{
    private readonly ProcessStream[] own;
    private readonly StreamState[] states;

    /// <summary>Each stream's first straight piece, which is all that a new supply temperature changes.</summary>
    private readonly StreamState[] firstPieces;

    public Ranges(Case plant, Period period)
    {
        own = [.. plant.Streams.Select(stream => stream.With(period.Streams.GetValueOrDefault(stream.Name)))];
        states = Array.ConvertAll(own, stream => stream.State());
        firstPieces = Array.ConvertAll(states, state => state.Pieces[0]);
        FlowErrors = new double[states.Length];
        (Minus, Plus) = (new double[2 * states.Length], new double[2 * states.Length]);
        var streams = plant.Streams.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        Parameters = new int[plant.Uncertainty.Count];
        foreach (var (i, range) in plant.Uncertainty.Index())
        {
            var stream = streams[range.Stream];
            var shift = Parameters[i] = range.Parameter == StreamParameter.Supply ? SupplyOf(stream) : FlowOf(stream);
            var unit = (range.Parameter, range.Percent) switch
            {
                _ when states[stream].IsOff => 0,
                (StreamParameter.Supply, true) => Math.Abs(states[stream].Supply) / 100,
                (StreamParameter.Supply, false) => 1,
                (_, true) => 0.01,
                (_, false) => Math.Abs(states[stream].Slope),
            };
            (Minus[shift], Plus[shift]) = (unit * range.Minus, unit * range.Plus);
        }
    }

    public int Streams => states.Length;

    /// <summary>How far each shift may fall.</summary>
    public double[] Minus { get; }

    /// <summary>How far each shift may rise.</summary>
    public double[] Plus { get; }

    /// <summary>The shift that each of the case's uncertain parameters stands for.</summary>
    public int[] Parameters { get; }

    /// <summary>By stream: an error of flow that the period needs to be run, which every point keeps.</summary>
    public double[] FlowErrors { get; init; }

    public bool MoveFlows => Enumerable.Range(0, Streams).Any(s => Varies(FlowOf(s)));

    public static int SupplyOf(int stream) => 2 * stream;

    public static int FlowOf(int stream) => (2 * stream) + 1;

    public static double[] Scaled(double[] shifts, double factor) => [.. shifts.Select(shift => shift * factor)];

    public bool Varies(int shift) => Minus[shift] > 0 || Plus[shift] > 0;

    /// <summary>By stream.</summary>
    public Swing[] Swings() => [.. own.Select((stream, s) => new Swing(
        (stream.Kind == Side.Hot ? Plus : Minus)[SupplyOf(s)], Varies(FlowOf(s)) ? stream.FlowExponent : 0))];

    public StreamPoint StreamAt(int stream, double supplyShift, double flowShift)
    {
        var duty = states[stream].Duty - (supplyShift == 0 ? 0 : supplyShift / firstPieces[stream].Slope);
        var flow = (1 + flowShift) * (1 + FlowErrors[stream]);
        return new(duty * flow, 1 / flow);
    }

    public StreamPoint[] At(double[] shifts)
    {
        var points = new StreamPoint[Streams];
        for (var s = 0; s < points.Length; s++)
            points[s] = StreamAt(s, shifts[SupplyOf(s)], shifts[FlowOf(s)]);
        return points;
    }

    public double SizeOf(double[] shifts) =>
        shifts.Select((shift, k) => shift > 0 ? shift / Plus[k] : shift < 0 ? -shift / Minus[k] : 0).Max();

    /// <summary>A point as overrides of every stream that is uncertain.</summary>
    public Dictionary<string, StreamOverride> Overrides(double[] shifts) => Enumerable.Range(0, Streams)
        .Where(s => Varies(SupplyOf(s)) || Varies(FlowOf(s)))
        .ToDictionary(s => own[s].Name, s => OverrideOf(s, shifts[SupplyOf(s)], 1 + shifts[FlowOf(s)]));

    /// <summary>A corner of the ranges. The highest bit is the first parameter's, and a set bit means minus.</summary>
    public double[] Vertex(int number)
    {
        var shifts = new double[Plus.Length];
        foreach (var (i, k) in Parameters.Index())
            shifts[k] = (number >> (Parameters.Length - 1 - i) & 1) == 0 ? Plus[k] : -Minus[k];
        return shifts;
    }

    /// <summary>The corner at which every stream has least to exchange, and in which streams vanish soonest.</summary>
    public double[] Lightest() => [.. Enumerable.Range(0, Plus.Length).Select(k =>
        k == SupplyOf(k / 2) && states[k / 2].Slope > 0 ? Plus[k] : -Minus[k])];

    /// <summary>The corner at which every stream has most to exchange.</summary>
    public double[] Heaviest() => [.. Enumerable.Range(0, Plus.Length).Select(k =>
        k == SupplyOf(k / 2) && states[k / 2].Slope > 0 ? -Minus[k] : Plus[k])];

    /// <summary>
    /// The multiple of a direction at which a flow stops or a supply reaches the end of its piece, and which
    /// does.
    /// </summary>
    public (double Multiple, int? Shift) Reach(double[] direction)
    {
        (double Multiple, int? Shift) first = (Precision.LargestIndex, null);
        foreach (var k in Parameters)
        {
            var state = firstPieces[k / 2];
            var multiple = (k == FlowOf(k / 2) ? -1 : state.Target - state.Supply) / direction[k];
            if (multiple > 0 && multiple < first.Multiple)
                first = (multiple, k);
        }
        return first;
    }

    /// <summary>
    /// For each stream, the part of its range that decides for all of it. At a given flow the problem is convex in
    /// the supply temperature, which leaves the flows at its two extremes.
    /// </summary>
    /// <param name="dutiesHold">
    /// Whether no duty may be negative. A given duty then leaves more driving force everywhere if it comes from less
    /// flow over a wider span, so that at the widest span only the greatest flow matters.
    /// </param>
    public Arc[][] Frontier(double size, bool dutiesHold)
    {
        var (light, heavy) = (Scaled(Lightest(), size), Scaled(Heaviest(), size));
        return [.. Enumerable.Range(0, Streams).Select(ArcsOf)];

        Arc[] ArcsOf(int stream)
        {
            var (narrow, wide) = (light[SupplyOf(stream)], heavy[SupplyOf(stream)]);
            var (least, most) = (light[FlowOf(stream)], heavy[FlowOf(stream)]);
            return narrow == wide ? [new(narrow, least, most)]
                : [new(narrow, least, most), new(wide, dutiesHold ? most : least, most)];
        }
    }

    private StreamOverride OverrideOf(int s, double supplyShift, double flow)
    {
        var (stream, supply) = (own[s], Tidy(states[s].Supply + supplyShift));
        if (stream.Segments is not [var first, ..])
            return new(supply, Cp: Tidy(flow / Math.Abs(states[s].Slope))) { Flow = stream.Flow == 1 ? null : 1 };
        var cp = first.Duty / Math.Abs(first.To - stream.Supply);
        return new(supply)
        {
            Flow = Tidy(flow * stream.Flow),
            Segments = cp is null || !Varies(SupplyOf(s))
                ? null
                : [first with { Cp = cp, Duty = null }, .. stream.Segments.Skip(1)],
        };
    }

    /// <summary>Drops the last digits, which only rounding has set.</summary>
    private static double Tidy(double value) =>
        double.Parse(value.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
