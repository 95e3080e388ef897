namespace Hen.Optimization.Exchangers;

/// <summary>
/// What <see cref="ExchangerZones"/> works out at one point, bounded on the safe side over a whole set of loads. Within
/// the set, kinks may enter and leave the exchanger and pass one another.
/// </summary>
internal sealed class WorstZones
{
    /// <summary>Where the duty can fall below this part of its most, a kink may be anywhere inside.</summary>
    private const double LeastSpan = 0.02;

    private readonly HeatTransfer transfer;
    private readonly LoadSet set;
    private readonly Way hot, cold;
    private readonly Cut hotEnd, coldEnd;

    /// <summary>From the hot end: where each piece starts that may be inside.</summary>
    private readonly List<(Cut From, Piece Piece)> hotPieces, coldPieces;

    public WorstZones(HeatTransfer transfer, LoadSet set)
    {
        (this.transfer, this.set) = (transfer, set);
        (hot, cold) = (PassageOf(Side.Hot), PassageOf(Side.Cold));
        hotEnd = new(Enclosure.Of(0), hot.Inlet, cold.Outlet);
        coldEnd = new(Enclosure.Of(1), hot.Outlet, cold.Inlet);
        (hotPieces, coldPieces) = (PiecesOf(hot, cold), PiecesOf(cold, hot));
    }

    /// <summary>A lower bound, as are the next two.</summary>
    public LoadForm HotEnd => hotEnd.Difference.Lower;

    public LoadForm ColdEnd => coldEnd.Difference.Lower;

    public IEnumerable<LoadForm> Kinks =>
        hotPieces.Skip(1).Concat(coldPieces.Skip(1)).Select(piece => piece.From.Difference.Lower);

    /// <summary>An upper bound on the area needed, once the bounds above are positive throughout the set.</summary>
    /// <param name="gift">K that are added to every difference.</param>
    /// <returns>The bound, or NaN, and about how many K of difference all of that area is worth.</returns>
    public (LoadForm Area, double Kelvin) AreaNeeded(double gift)
    {
        var (perKilowatt, kelvin) = (default(LoadForm), double.MaxValue);
        foreach (var hotRun in RunsOf(hotPieces))
        {
            foreach (var coldRun in RunsOf(coldPieces))
            {
                var part = default(LoadForm);
                foreach (var (i, j) in hotRun.SelectMany(_ => coldRun, (i, j) => (i, j)))
                    part += ZoneOf(i, j);
                if (transfer.IsCorrected && part != default && hotPieces[hotRun[0]].Piece.Slope != 0
                    && coldPieces[coldRun[0]].Piece.Slope != 0)
                {
                    var factor = AreaFactor(StartOf(hotRun[0], coldRun[0]), EndOf(hotRun[^1], coldRun[^1]), gift);
                    part = set.Product(new(part), new(factor)).Upper;
                }
                perKilowatt += part;
            }
        }
        return (set.Product(new(LoadForm.Duty), new(perKilowatt)).Upper, kelvin);

        LoadForm ZoneOf(int i, int j)
        {
            var (from, to) = (StartOf(i, j), EndOf(i, j));
            if (set.RangeOf(to.Place - from.Place).High < -Tolerance.Rounding)
                return default;
            var width = set.Max(to.Place - from.Place, Enclosure.Of(0)).Upper;
            var mean = MeanOf(transfer.Surface.Mean, from.Difference.Lower + gift, to.Difference.Lower + gift);
            var resistance = transfer.Surface.Resistance(hotPieces[i].Piece.Film, coldPieces[j].Piece.Film);
            kelvin = Math.Min(kelvin, set.RangeOf(new(mean)).Low);
            return resistance * set.Product(new(width), new(set.Reciprocal(new(mean)).Upper)).Upper;
        }
    }

    /// <summary>The numbers of each run of pieces that all change phase, or of which none does.</summary>
    private static List<List<int>> RunsOf(List<(Cut From, Piece Piece)> pieces)
    {
        List<List<int>> runs = [[0]];
        for (var i = 1; i < pieces.Count; i++)
        {
            if (pieces[i].Piece.Slope == 0 != (pieces[i - 1].Piece.Slope == 0))
                runs.Add([]);
            runs[^1].Add(i);
        }
        return runs;
    }

    /// <summary>Of the zone in which these pieces of the two sides meet, as is the next.</summary>
    private Cut StartOf(int i, int j) =>
        i == 0 ? coldPieces[j].From : j == 0 ? hotPieces[i].From : Order(hotPieces[i].From, coldPieces[j].From).Later;

    private Cut EndOf(int i, int j)
    {
        var hotTo = i + 1 < hotPieces.Count ? hotPieces[i + 1].From : null;
        var coldTo = j + 1 < coldPieces.Count ? coldPieces[j + 1].From : null;
        return hotTo is null || coldTo is null ? hotTo ?? coldTo ?? coldEnd : Order(hotTo, coldTo).Earlier;
    }

    /// <summary>Above 1 / F between two cuts: the log mean from above, over the shells' mean from below.</summary>
    private LoadForm AreaFactor(Cut from, Cut to, double gift)
    {
        var (first, last) = (from.Difference.Lower + gift, to.Difference.Lower + gift);
        var (shells, ends) = (transfer.Surface.Shells, LogRatios(first, last));
        var (byFirst, byLast) = ShellMean.SpanChord(shells, ends);
        var span = (byFirst * first) + (byLast * last);

        var hotChange = set.Max(from.Hot - to.Hot, Enclosure.Of(0)).Upper;
        var coldChange = set.Max(from.Cold - to.Cold, Enclosure.Of(0)).Upper;
        var (hotRange, coldRange) = (set.RangeOf(new(hotChange)), set.RangeOf(new(coldChange)));
        var (byHot, byCold) = ShellMean.ChangeChord(new(
            Math.Atan2(Math.Max(0, coldRange.Low), Math.Max(double.Epsilon, hotRange.High)),
            Math.Atan2(Math.Max(double.Epsilon, coldRange.High), Math.Max(0, hotRange.Low))));
        var change = (byHot * hotChange) + (byCold * coldChange);
        var mean = 1.0 / shells * MeanOf(MeanKind.Log, 0.5 * (span + change), 0.5 * (span - change));

        var (perFirst, perLast) = MeanShape.Tangent(MeanKind.Log, ends.Middle);
        var logMean = (perFirst * ((from.Hot - from.Cold).Upper + gift))
            + (perLast * ((to.Hot - to.Cold).Upper + gift));
        return set.Product(new(logMean), new(set.Reciprocal(new(mean)).Upper)).Upper;
    }

    /// <summary>A plane below the mean of two differences. NaN unless both are positive throughout.</summary>
    private LoadForm MeanOf(MeanKind kind, LoadForm first, LoadForm last)
    {
        var ratios = LogRatios(first, last);
        var (byFirst, byLast) = MeanShape.Chord(kind, ratios.Low, ratios.High);
        return (byFirst * first) + (byLast * last);
    }

    private Interval LogRatios(LoadForm first, LoadForm last)
    {
        var (one, other) = (set.RangeOf(new(first)), set.RangeOf(new(last)));
        return one.Low > 0 && other.Low > 0
            ? MeanShape.LogRatios(new(one.Low, one.High), new(other.Low, other.High))
            : new(double.NaN, double.NaN);
    }

    /// <summary>Where two cuts can pass each other, the smaller difference stands for both.</summary>
    private (Cut Earlier, Cut Later) Order(Cut one, Cut other)
    {
        var (low, high) = set.RangeOf(other.Place - one.Place);
        if (low >= 0 || high <= 0)
            return low >= 0 ? (one, other) : (other, one);
        var least = set.Min(one.Difference, other.Difference);
        var earlier = new Cut(
            set.Min(one.Place, other.Place), set.Max(one.Hot, other.Hot), set.Max(one.Cold, other.Cold));
        var later = new Cut(
            set.Max(one.Place, other.Place), set.Min(one.Hot, other.Hot), set.Min(one.Cold, other.Cold));
        return (earlier with { Difference = least }, later with { Difference = least });
    }

    private Way PassageOf(Side side)
    {
        var (curve, (inlet, outlet)) = (transfer.On(side), transfer.HeatsOf(side));
        return new(side, curve, [.. curve.Pieces.Skip(1).Select(piece => piece.Start)], new(inlet), new(outlet), set);
    }

    private List<(Cut From, Piece Piece)> PiecesOf(Way own, Way other)
    {
        var (earliest, latest) = (set.RangeOf(own.HeatIn).Low, set.RangeOf(own.HeatOut).High);
        var first = own.Kinks.Count(kink => kink <= earliest);
        Cut[] cuts = [.. own.Kinks.Skip(first).Where(kink => kink < latest).Select(kink => CutAt(own, other, kink))];
        var pieces = own.Stream.Pieces.Skip(first).Take(cuts.Length + 1);
        return own.Side == Side.Hot
            ? [.. cuts.Prepend(hotEnd).Zip(pieces)]
            : [.. cuts.Reverse().Prepend(hotEnd).Zip(pieces.Reverse())];
    }

    /// <summary>At a kink or, while that is outside, at the nearer end.</summary>
    private Cut CutAt(Way own, Way other, double kink)
    {
        var part = PartBefore(own, kink);
        var there = Enclosure.Of(own.Stream.TemperatureAt(kink));
        var (warmer, colder) = own.Side == Side.Hot ? (own.Inlet, own.Outlet) : (own.Outlet, own.Inlet);
        var temperature = set.Min(warmer, there) + set.Max(colder, there) - there;
        var opposite = other.TemperatureAt(other.HeatOut - set.Product(part, other.HeatOut - other.HeatIn));
        return own.Side == Side.Hot
            ? new(part, temperature, opposite)
            : new(Enclosure.Of(1) - part, opposite, temperature);
    }

    /// <summary>The part of the duty that a stream has behind it at a kink.</summary>
    private Enclosure PartBefore(Way passage, double kink)
    {
        var (before, span) = (Enclosure.Of(kink) - passage.HeatIn, passage.HeatOut - passage.HeatIn);
        var (range, spans, anywhere) = (set.RangeOf(before), set.RangeOf(span), new Enclosure(new(0.5), 0.5));
        if (!(spans.Low > LeastSpan * spans.High))
            return anywhere;
        var usual = (range.Low + range.High) / (spans.Low + spans.High);
        var part = Enclosure.Of(usual) + set.Product(before - (usual * span), set.Reciprocal(span));
        part = set.Through(part, x => Math.Clamp(x, 0, 1), [0, 1]);
        return part.Error < anywhere.Error ? part : anywhere;
    }

    /// <param name="Place">The part of the duty between there and the hot end.</param>
    private sealed record Cut(Enclosure Place, Enclosure Hot, Enclosure Cold)
    {
        public Enclosure Difference { get; init; } = Hot - Cold;
    }

    /// <summary>A stream's way through the exchanger. Heats count from its supply in the period.</summary>
    private sealed record Way(
        Side Side, SideCurve Stream, double[] Kinks, Enclosure HeatIn, Enclosure HeatOut, LoadSet Set)
    {
        public Enclosure Inlet { get; } = Set.Through(HeatIn, Stream.TemperatureAt, Kinks);

        public Enclosure Outlet { get; } = Set.Through(HeatOut, Stream.TemperatureAt, Kinks);

        public Enclosure TemperatureAt(Enclosure heat) => Set.Through(heat, Stream.TemperatureAt, Kinks);
    }
}
