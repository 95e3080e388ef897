using Hen.Optimization.Problem;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Periods;

/// <summary>
/// The uncertain ranges around one period. A point in them is an array of shifts. There are two for each stream: that
/// of its supply temperature in K, and that of its flow as a fraction. Then comes one for each of the
/// <see cref="Conditions"/>: in K for a utility, and as a fraction for a film coefficient. A point's size is the least
/// multiple of the ranges that holds it.
/// </summary>
internal sealed class Ranges
{
    private readonly Case plant;
    private readonly Period period;
    private readonly ProcessStream[] own;
    private readonly IReadOnlyList<Utility> utilities;
    private readonly StreamState[] states;

    /// <summary>Each stream's first straight piece, which is all that a new supply temperature changes.</summary>
    private readonly StreamState[] firstPieces;

    /// <summary>By parameter, the shift that a deviation of 1 stands for; 0 where it has no effect.</summary>
    private readonly double[] units;

    /// <param name="network">If one is given, a condition that none of its exchangers feels has no range.</param>
    public Ranges(Case plant, Period period, RatedNetwork? network = null)
    {
        (this.plant, this.period, utilities) = (plant, period, plant.UtilitiesIn(period));
        own = [.. plant.Streams.Select(stream => stream.With(period.Streams.GetValueOrDefault(stream.Name)))];
        states = Array.ConvertAll(own, stream => stream.State());
        firstPieces = Array.ConvertAll(states, state => state.Pieces[0]);
        FlowErrors = new double[states.Length];
        var sides = own.Select(stream => stream.Name).Concat(utilities.Select(utility => utility.Name)).Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index);
        var conditions = new List<Condition>();
        (Parameters, units) = (new int[plant.Uncertainty.Count], new double[plant.Uncertainty.Count]);
        foreach (var (i, range) in plant.Uncertainty.Index())
        {
            var (side, isFilm) = (sides[range.Stream], range.Parameter == StreamParameter.Film);
            units[i] = UnitOf(range, side);
            if (side < Streams && !isFilm)
            {
                Parameters[i] = range.Parameter == StreamParameter.Supply ? SupplyOf(side) : FlowOf(side);
                continue;
            }
            var condition = new Condition(side, isFilm);
            Parameters[i] = FirstCondition + conditions.Count;
            conditions.Add(condition);
            if (network is not null && !condition.IsFeltBy(network))
                units[i] = 0;
        }
        Conditions = [.. conditions];
        Minus = ShiftsOf([.. plant.Uncertainty.Select(range => range.Minus)]);
        Plus = ShiftsOf([.. plant.Uncertainty.Select(range => range.Plus)]);
    }

    public int Streams => states.Length;

    /// <summary>How far each shift may fall.</summary>
    public double[] Minus { get; }

    /// <summary>How far each shift may rise.</summary>
    public double[] Plus { get; }

    /// <summary>The shift that each of the case's uncertain parameters stands for.</summary>
    public int[] Parameters { get; }

    /// <summary>Those that are uncertain, in the order of their shifts.</summary>
    public Condition[] Conditions { get; }

    /// <summary>The shift of the first of them.</summary>
    public int FirstCondition => 2 * Streams;

    /// <summary>By stream: an error of flow that the period needs to be run, which every point keeps.</summary>
    public double[] FlowErrors { get; init; }

    public bool MoveFlows => Enumerable.Range(0, Streams).Any(s => Varies(FlowOf(s)));

    public bool MoveUtilities =>
        Conditions.Index().Any(entry => !entry.Item.IsFilm && Varies(FirstCondition + entry.Index));

    public static int SupplyOf(int stream) => 2 * stream;

    public static int FlowOf(int stream) => (2 * stream) + 1;

    public static double[] Scaled(double[] shifts, double factor) => [.. shifts.Select(shift => shift * factor)];

    public bool Varies(int shift) => Minus[shift] > 0 || Plus[shift] > 0;

    /// <summary>The point at which each parameter deviates by so much, in the unit of its range.</summary>
    public double[] ShiftsOf(ReadOnlySpan<double> deviations)
    {
        var shifts = new double[FirstCondition + Conditions.Length];
        for (var i = 0; i < Parameters.Length; i++)
            shifts[Parameters[i]] = units[i] * deviations[i];
        return shifts;
    }

    /// <summary>A point as overrides of all that is uncertain.</summary>
    public OperatingPoint Locate(double[] shifts) =>
        OperatingPoint.Around(plant, period, [.. Parameters.Zip(units, (k, unit) => unit == 0 ? 0 : shifts[k] / unit)]);

    /// <summary>By side.</summary>
    public Swing[] Swings() =>
    [
        .. own.Select((stream, s) => new Swing(
            (stream.Kind == Side.Hot ? Plus : Minus)[SupplyOf(s)], Varies(FlowOf(s)) ? stream.FlowExponent : 0)),
        .. utilities.Select((_, u) => SwingOf(Streams + u)),
    ];

    /// <summary>The sides of the period with the conditions of a point.</summary>
    public SideCurve[] SidesAt(double[] shifts, SideCurve[] nominal)
    {
        SideCurve[] sides = [.. nominal];
        foreach (var (j, (side, isFilm)) in Conditions.Index().OrderBy(entry => entry.Item.IsFilm))
        {
            if (shifts[FirstCondition + j] is var shift and not 0)
                sides[side] = isFilm ? sides[side].WithFilms(1 / (1 + shift)) : Moved(side, shift);
        }
        return sides;
    }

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

    /// <summary>A corner of the ranges. The highest bit is the first parameter's, and a set bit means minus.</summary>
    public double[] Vertex(int number)
    {
        var shifts = new double[Plus.Length];
        foreach (var (i, k) in Parameters.Index())
            shifts[k] = (number >> (Parameters.Length - 1 - i) & 1) == 0 ? Plus[k] : -Minus[k];
        return shifts;
    }

    /// <summary>By condition: the end of its range at which exchangers transfer least.</summary>
    public double[] Poorest() => [.. Conditions.Select((_, j) => EndOf(j, poorest: true))];

    /// <summary>The other end.</summary>
    public double[] Richest() => [.. Conditions.Select((_, j) => EndOf(j, poorest: false))];

    /// <summary>
    /// The corner at which every stream has least to exchange, under the poorest conditions. There all vanish soonest.
    /// </summary>
    public double[] Lightest() =>
    [
        .. Enumerable.Range(0, FirstCondition)
            .Select(k => k == SupplyOf(k / 2) && states[k / 2].Slope > 0 ? Plus[k] : -Minus[k]),
        .. Poorest(),
    ];

    /// <summary>The corner at which every stream has most to exchange, under the poorest conditions.</summary>
    public double[] Heaviest() =>
    [
        .. Enumerable.Range(0, FirstCondition)
            .Select(k => k == SupplyOf(k / 2) && states[k / 2].Slope > 0 ? -Minus[k] : Plus[k]),
        .. Poorest(),
    ];

    /// <summary>
    /// The multiple of a direction at which a flow or a film coefficient falls to 0, a supply reaches the end of its
    /// piece, or a utility its limit; and which does.
    /// </summary>
    public (double Multiple, int? Shift) Reach(double[] direction)
    {
        (double Multiple, int? Shift) first = (Precision.LargestIndex, null);
        foreach (var k in Parameters)
        {
            var multiple = LastShift(k) / direction[k];
            if (multiple > 0 && multiple < first.Multiple)
                first = (multiple, k);
        }
        return first;
    }

    /// <summary>Whose shift it is, among the streams and then the utilities, and of what.</summary>
    public (int Side, StreamParameter Parameter) SubjectOf(int shift) => shift < FirstCondition
        ? (shift / 2, shift == FlowOf(shift / 2) ? StreamParameter.Cp : StreamParameter.Supply)
        : (Conditions[shift - FirstCondition].Side,
            Conditions[shift - FirstCondition].IsFilm ? StreamParameter.Film : StreamParameter.Supply);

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

    private double UnitOf(UncertainParameter range, int side) => (range.Parameter, range.Percent) switch
    {
        _ when side < Streams && states[side].IsOff => 0,
        (StreamParameter.Supply, true) =>
            Math.Abs(side < Streams ? states[side].Supply : utilities[side - Streams].Supply) / 100,
        (StreamParameter.Supply, false) => 1,
        (_, true) => 0.01,
        (_, false) => Math.Abs(states[side].Slope),
    };

    /// <summary>Beyond which the parameter has no meaning; NaN if there is none.</summary>
    private double LastShift(int shift) => SubjectOf(shift) switch
    {
        (_, not StreamParameter.Supply) => -1,
        var (side, _) when side < Streams => firstPieces[side].Target - firstPieces[side].Supply,
        var (side, _) => (utilities[side - Streams].Limit - utilities[side - Streams].Target) ?? double.NaN,
    };

    private double EndOf(int condition, bool poorest)
    {
        var (side, isFilm) = Conditions[condition];
        var moreIsRicher = isFilm || utilities[side - Streams].Kind == Side.Hot;
        return moreIsRicher == poorest ? -Minus[FirstCondition + condition] : Plus[FirstCondition + condition];
    }

    private Swing SwingOf(int utility) =>
        Array.IndexOf(Conditions, new(utility, IsFilm: false)) is >= 0 and var j && EndOf(j, poorest: false) is var end
            && end != 0
            ? new(Math.Abs(end), 0) { Farthest = Moved(utility, Precision.LargestIndex * end) }
            : default;

    private SideCurve Moved(int utility, double kelvin) =>
        new(utilities[utility - Streams].MovedBy(kelvin, plant.TemperatureUnit), plant.TemperatureUnit);
}
