namespace Hen.Model.Targets;

/// <summary>
/// The plant as ideal storage would make it: any period's heat can be kept for any other, at its own temperature.
/// </summary>
public static class TimeAverage
{
    /// <summary>Of a stream's duty: how far its curve may move where measurements give it a corner an hour.</summary>
    private const double Thinning = 1e-4;

    /// <summary>One period, in which each stream has the mean of its heat at every temperature.</summary>
    public static Case CaseOf(Case plant)
    {
        var modes = ModesOf(plant);
        return plant with
        {
            Streams = [.. plant.Streams.Select((stream, s) => MeanOf(stream, modes.SelectMany(mode =>
                mode.Streams[s].Pieces.Select(piece => (piece.Supply, piece.Target, mode.Share * piece.Duty)))))],
            Periods = [Period.Nominal],
        };
    }

    /// <summary>The different ways in which the streams run, each with its share of the time.</summary>
    internal static List<(StreamState[] Streams, double Share)> ModesOf(Case plant)
    {
        var hasHours = plant.Periods.All(period => period.Hours is not null);
        double LengthOf(Period period) => hasHours ? period.Hours!.Value : period.Weight;
        var whole = plant.Periods.Sum(LengthOf);
        var alike = EqualityComparer<StreamState[]>.Create(
            (one, other) => one.AsSpan().SequenceEqual(other),
            states => states.Aggregate(0, HashCode.Combine));
        return [.. plant.Periods.Where(period => LengthOf(period) > 0)
            .AggregateBy(plant.StreamsIn, 0.0, (sum, period) => sum + LengthOf(period), alike)
            .Select(mode => (mode.Key, mode.Value / whole))];
    }

    private static ProcessStream MeanOf(
        ProcessStream stream, IEnumerable<(double Supply, double Target, double Duty)> pieces)
    {
        // By temperature, the kW of a phase change there, and the kW/K that begin or end.
        var steps = new Dictionary<double, (double Latent, double Cp)>();
        void Add(double at, double latent, double cp) =>
            steps[at] = steps.TryGetValue(at, out var sum) ? (sum.Latent + latent, sum.Cp + cp) : (latent, cp);
        foreach (var (supply, target, duty) in pieces.Where(piece => piece.Duty > 0))
        {
            var cp = supply == target ? 0 : duty / Math.Abs(target - supply);
            Add(supply, supply == target ? duty : 0, cp);
            Add(target, 0, -cp);
        }
        if (steps.Count == 0)
            return stream with { Flow = 0 };

        var (curve, flow, heat) = (new List<CurvePoint>(), 0.0, 0.0);
        foreach (var (at, (latent, cp)) in steps.OrderBy(step => stream.Kind == Side.Hot ? -step.Key : step.Key))
        {
            heat += curve is [.., var last] ? Math.Max(0, flow) * Math.Abs(at - last.Temperature) : 0;
            curve.Add(new(at, heat));
            if (latent > 0)
                curve.Add(new(at, heat += latent));
            flow += cp;
        }
        curve = curve.Count > Limits.Segments ? Thinned(curve, Thinning * heat) : curve;
        return stream with
        {
            Supply = curve[0].Temperature,
            Target = curve[^1].Temperature,
            Segments = [.. curve.Zip(curve.Skip(1), (from, to) =>
                new Segment(to.Temperature, Duty: to.Heat - from.Heat))],
            Cp = null,
            Duty = null,
            Flow = 1,
            Limit = null,
        };
    }

    /// <summary>Douglas and Peucker's: a stretch is cut at its corner furthest from the chord.</summary>
    private static List<CurvePoint> Thinned(List<CurvePoint> curve, double kilowatts)
    {
        var (kept, ends) = (new List<CurvePoint> { curve[0] }, new Stack<int>([curve.Count - 1]));
        for (var start = 0; ends.TryPeek(out var end);)
        {
            var (from, to, cut, furthest) = (curve[start], curve[end], 0, kilowatts);
            var cp = (to.Heat - from.Heat) / (to.Temperature - from.Temperature);
            for (var i = start + 1; i < end; i++)
            {
                var off = Math.Abs(curve[i].Heat - from.Heat - (cp * (curve[i].Temperature - from.Temperature)));
                if (off > furthest)
                    (cut, furthest) = (i, off);
            }
            if (cut > 0)
                ends.Push(cut);
            else
                kept.Add(curve[start = ends.Pop()]);
        }
        return kept;
    }
}
