using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Global;

/// <summary>One try at a box: it finds a control rule, or a point that fails, or where to split.</summary>
/// <param name="level">The margin that is to be kept.</param>
internal sealed class BoxAttempt(PeriodStudy study, Box box, double level, CancellationToken cancellation)
{
    private const int ObstaclesTried = 8, ObstaclesTriedLocally = 3;

    /// <summary>K. In choosing what to halve, a utility's band this wide counts as much as all of a duty.</summary>
    private const double WideBand = 50;

    private readonly Arc[][] arcs = box.Arcs;
    private readonly Patch[] patches = [.. box.Arcs.Select((own, stream) => new Patch(study.Ranges, stream, own))];
    private List<Obstacle> obstacles = [];

    /// <summary>After a failure: a point that misses the margin, if one turned up.</summary>
    public RatedPoint? Failing { get; private set; }

    private bool HasBands => Array.Exists(box.Bands, band => band.Poorest != band.Richest);

    /// <summary>
    /// Where fractions are free or exchangers can be shut off, a rule holds one such choice over the box: that which is
    /// safest in its middle, or at its worst corner, or even mixing.
    /// </summary>
    public bool Prove()
    {
        var middle = Middle(band => band.Poorest);
        var isPoint = Array.TrueForAll(patches, patch => patch.Knots.Length == 1) && !HasBands;
        var central = study.IsConvex && !isPoint ? study.Nominal : Run(middle, study.Nominal);
        if (Failing is not null || isPoint || HasRule(central))
            return Failing is null;
        var worst = obstacles.OrderByDescending(obstacle => obstacle.Weight)
            .DefaultIfEmpty(new(new int[patches.Length], 0, null)).Select(ShiftsOf)
            .DistinctBy(shifts => string.Join(' ', shifts))
            .Take(study.IsConvex ? ObstaclesTried : ObstaclesTriedLocally)
            .Select(shifts => Run(shifts, central)).MinBy(operation => operation.Margin)!;
        if (Failing is not null || study.IsConvex)
            return false;
        return HasRule(worst) || (central.Sheet.FreeSplits.Any(split => split.MayMixEvenly)
            && study.MixingEvenly(central, middle) is var even && even.Margin >= level && HasRule(even));
    }

    /// <summary>
    /// Halves the stream over whose corners the obstacles are spread most evenly, since no half then holds them all. An
    /// apex is no real point, so blame on it counts in full. Wide patches come first. A band that an exchanger
    /// feels which is too large is halved instead, if it is wider. Empty if all are too narrow.
    /// </summary>
    public Box[] Halves()
    {
        var total = obstacles.Sum(obstacle => obstacle.Weight) + BindingLimit.LeastMultiplier;
        var widest = Suspects().Where(CanSplit).Select(stream => (int?)stream)
            .MaxBy(stream => (Spread(stream!.Value) + (study.IsConvex ? 0.01 : 0.2)) * Math.Sqrt(Width(stream.Value)));
        var least = widest is null ? Precision.NarrowestArc : Width(widest.Value);
        var band = Enumerable.Range(0, box.Bands.Length)
            .Where(j => BandWidth(j) > least && (obstacles.Count == 0 || IsPressedOn(j)))
            .Select(j => (int?)j).MaxBy(j => BandWidth(j!.Value));
        return band is { } b ? [.. Halves(box.Bands[b]).Select(half => box with { Bands = With(box.Bands, b, half) })]
            : widest is { } s ? [.. Halves(s).Select(half => box with { Arcs = With(arcs, s, half) })]
            : [];

        static T[] With<T>(T[] all, int place, T one) => [.. all[..place], one, .. all[(place + 1)..]];

        double Spread(int stream) =>
            1 - (Enumerable.Range(0, patches[stream].Knots.Length).Max(knot => Blame(stream, knot)) / total);

        double Blame(int stream, int knot) =>
            obstacles.Where(obstacle => obstacle.Corners[stream] == knot).Sum(obstacle => obstacle.Weight);
    }

    /// <summary>
    /// The streams that exchangers or a scarce utility link to an obstacle. Halving another would only double the work.
    /// </summary>
    private List<int> Suspects()
    {
        var groups = new Groups(stackalloc int[patches.Length]);
        foreach (var match in study.Sheet.Network.Piping.Matches.Where(match => !match.UsesUtility))
            groups.Join(match.Hot, match.Cold);
        var (blamed, suspects) = (new bool[patches.Length], new List<int>());
        var isShared = obstacles.Count == 0 || study.Sheet.Limits.Any(limit => limit.Kind == LimitKind.Supply);
        foreach (var obstacle in isShared ? [] : obstacles)
            blamed[groups.Of(obstacle.Stream)] = true;
        for (var stream = 0; stream < patches.Length; stream++)
        {
            if (isShared || blamed[groups.Of(stream)])
                suspects.Add(stream);
        }
        return suspects;
    }

    private Operation Run(double[] shifts, Operation near)
    {
        var operation = study.Safest(shifts, near);
        if (operation.Margin < (Failing?.Margin ?? level))
            Failing = RatedPoint.Of(study, shifts, operation);
        return operation;
    }

    private bool HasRule(Operation inside)
    {
        var poorest = study.SheetAt(Middle(band => band.Poorest), inside.Sheet);
        var richest = HasBands ? study.SheetAt(Middle(band => band.Richest), poorest) : poorest;
        using var search = new RuleSearch(inside with { Sheet = poorest }, richest, patches, level);
        if (search.Run(cancellation) is not { } found)
            return true;
        obstacles = [.. obstacles, .. found];
        return false;
    }

    /// <summary>The middle of the streams' arcs, at one end of every band.</summary>
    private double[] Middle(Func<Band, double> end) =>
    [
        .. arcs.SelectMany(own =>
            new[] { own.Average(arc => arc.Supply), own.Average(arc => (arc.FlowFrom + arc.FlowTo) / 2) }),
        .. box.Bands.Select(end),
    ];

    private double[] ShiftsOf(Obstacle obstacle) =>
    [
        .. patches.Zip(obstacle.Corners, (patch, corner) => patch.Corners[corner])
            .SelectMany(corner => new[] { corner.Supply, corner.Flow }),
        .. box.Bands.Select((band, j) => obstacle.TooLarge is not null && IsPressedOn(j) ? band.Richest : band.Poorest),
    ];

    /// <summary>Whether the richest end of a band stands in the way.</summary>
    private bool IsPressedOn(int condition) => obstacles.Exists(obstacle => obstacle.TooLarge is { } exchanger
        && study.Ranges.Conditions[condition].IsFeltBy(study.Sheet.Network, exchanger));

    private double BandWidth(int condition)
    {
        var (poorest, richest) = box.Bands[condition];
        return Math.Abs(richest - poorest) / (study.Ranges.Conditions[condition].IsFilm ? 1 + richest : WideBand);
    }

    private static Band[] Halves(Band band)
    {
        var middle = (band.Poorest + band.Richest) / 2;
        return [band with { Richest = middle }, band with { Poorest = middle }];
    }

    private bool CanSplit(int stream) => Width(stream) > Precision.NarrowestArc;

    private double Width(int stream)
    {
        var duties = Array.ConvertAll(patches[stream].Knots, knot => knot.Point.Duty);
        var width = duties.Max() > 0 ? 1 - (duties.Min() / duties.Max()) : 0;
        return study.IsConvex && arcs[stream].Length > 1 ? Math.Max(width, 0.01) : width;
    }

    /// <summary>
    /// In a convex problem, two arcs that can each be run prove all supply temperatures between them. Otherwise only a
    /// common rule does, so each half keeps two arcs.
    /// </summary>
    private Arc[][] Halves(int stream)
    {
        var own = arcs[stream];
        if (study.IsConvex && own is [var one, var other])
            return [[one], [other]];
        var (first, last) = (own[0], own[^1]);
        var bySupply = study.Ranges.StreamAt(stream, last.Supply, 0).Duty
            / study.Ranges.StreamAt(stream, first.Supply, 0).Duty;
        if (bySupply > (1 + first.FlowTo) / (1 + first.FlowFrom))
        {
            var between = first with { Supply = (first.Supply + last.Supply) / 2 };
            return [[first, between], [between, last]];
        }
        var flow = Math.Sqrt((1 + first.FlowFrom) * (1 + first.FlowTo)) - 1;
        return
            [[.. own.Select(arc => arc with { FlowTo = flow })], [.. own.Select(arc => arc with { FlowFrom = flow })]];
    }
}
