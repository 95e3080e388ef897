namespace Hen.Optimization.Exchangers;

/// <summary>
/// What <see cref="ExchangerZones"/> works out at one point, bounded on the safe side over a whole set of loads. Within
/// the set, kinks may enter and leave the exchanger and pass one another.
/// </summary>
internal sealed class WorstZones
{
    /// <summary>Where the duty can fall below this part of its most, a kink may be anywhere inside.</summary>
    private const double LeastSpan = 0.02;

    /// <summary>A chord over a narrower range of the ends' log ratio loses its digits.</summary>
    private const double ShortestChord = 1e-4;

    private readonly HeatTransfer transfer;
    private readonly LoadSet set;
    private readonly Way hot, cold;
    private readonly Cut hotEnd, coldEnd;

    /// <summary>From the hot end: where each piece starts that may be inside.</summary>
    private readonly List<(Cut From, double Film)> hotPieces, coldPieces;

    public WorstZones(HeatTransfer transfer, LoadSet set)
    {
        (this.transfer, this.set) = (transfer, set);
        (hot, cold) = (PassageOf(Side.Hot), PassageOf(Side.Cold));
        hotEnd = new(Enclosure.Of(0), hot.Inlet - cold.Outlet);
        coldEnd = new(Enclosure.Of(1), hot.Outlet - cold.Inlet);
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
        foreach (var (i, (hotFrom, hotFilm)) in hotPieces.Index())
        {
            foreach (var (j, (coldFrom, coldFilm)) in coldPieces.Index())
            {
                var from = i == 0 ? coldFrom : j == 0 ? hotFrom : Order(hotFrom, coldFrom).Later;
                var (hotTo, coldTo) = (EndOf(hotPieces, i), EndOf(coldPieces, j));
                var to = hotTo is null || coldTo is null ? hotTo ?? coldTo ?? coldEnd : Order(hotTo, coldTo).Earlier;
                if (set.RangeOf(to.Place - from.Place).High < -Tolerance.Rounding)
                    continue;
                var width = set.Max(to.Place - from.Place, Enclosure.Of(0)).Upper;
                var mean = MeanOf(from.Difference.Lower + gift, to.Difference.Lower + gift);
                var resistance = transfer.Surface.Resistance(hotFilm, coldFilm);
                perKilowatt += resistance * set.Product(new(width), new(set.Reciprocal(new(mean)).Upper)).Upper;
                kelvin = Math.Min(kelvin, set.RangeOf(new(mean)).Low);
            }
        }
        return (set.Product(new(LoadForm.Duty), new(perKilowatt)).Upper, kelvin);

        static Cut? EndOf(List<(Cut From, double)> pieces, int i) => i + 1 < pieces.Count ? pieces[i + 1].From : null;
    }

    /// <summary>A plane below the mean of two differences. NaN unless both are positive throughout.</summary>
    private LoadForm MeanOf(LoadForm first, LoadForm last)
    {
        var (one, other) = (set.RangeOf(new(first)), set.RangeOf(new(last)));
        if (!(one.Low > 0 && other.Low > 0))
            return new(double.NaN);
        var (from, to) = (Math.Log(one.Low / other.High), Math.Log(one.High / other.Low));
        var (byFirst, byLast) = MeanShape.Chord(transfer.Surface.Mean, from - ShortestChord, to + ShortestChord);
        return (byFirst * first) + (byLast * last);
    }

    /// <summary>Where two cuts can pass each other, the smaller difference stands for both.</summary>
    private (Cut Earlier, Cut Later) Order(Cut one, Cut other)
    {
        var (low, high) = set.RangeOf(other.Place - one.Place);
        if (low >= 0 || high <= 0)
            return low >= 0 ? (one, other) : (other, one);
        var difference = set.Min(one.Difference, other.Difference);
        return (new(set.Min(one.Place, other.Place), difference), new(set.Max(one.Place, other.Place), difference));
    }

    private Way PassageOf(Side side)
    {
        var (curve, (inlet, outlet)) = (transfer.On(side), transfer.HeatsOf(side));
        return new(side, curve, [.. curve.Pieces.Skip(1).Select(piece => piece.Start)], new(inlet), new(outlet), set);
    }

    private List<(Cut From, double Film)> PiecesOf(Way own, Way other)
    {
        var (earliest, latest) = (set.RangeOf(own.HeatIn).Low, set.RangeOf(own.HeatOut).High);
        var first = own.Kinks.Count(kink => kink <= earliest);
        Cut[] cuts = [.. own.Kinks.Skip(first).Where(kink => kink < latest).Select(kink => CutAt(own, other, kink))];
        var films = own.Stream.Pieces.Skip(first).Take(cuts.Length + 1).Select(piece => piece.Resistance);
        return own.Side == Side.Hot
            ? [.. cuts.Prepend(hotEnd).Zip(films)]
            : [.. cuts.Reverse().Prepend(hotEnd).Zip(films.Reverse())];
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
            ? new(part, temperature - opposite)
            : new(Enclosure.Of(1) - part, opposite - temperature);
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
    private sealed record Cut(Enclosure Place, Enclosure Difference);

    /// <summary>A stream's way through the exchanger. Heats count from its supply in the period.</summary>
    private sealed record Way(
        Side Side, SideCurve Stream, double[] Kinks, Enclosure HeatIn, Enclosure HeatOut, LoadSet Set)
    {
        public Enclosure Inlet { get; } = Set.Through(HeatIn, Stream.TemperatureAt, Kinks);

        public Enclosure Outlet { get; } = Set.Through(HeatOut, Stream.TemperatureAt, Kinks);

        public Enclosure TemperatureAt(Enclosure heat) => Set.Through(heat, Stream.TemperatureAt, Kinks);
    }
}
