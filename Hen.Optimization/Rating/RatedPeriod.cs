using System.Collections.Immutable;
using Hen.Optimization.Flowsheet;

namespace Hen.Optimization.Rating;

/// <summary>
/// A network in one period, with some exchangers shut off and the branch fractions fixed: its degrees of freedom, and
/// the limits within which it must be run. Running it so is a convex problem, once the limits that are not convex
/// are replaced by their tangents: those of exchangers with kinks, of the least F, and of turning down.
/// </summary>
internal sealed record RatedPeriod
{
    /// <summary>An area that could never carry this part of its smaller stream's duty counts as none.</summary>
    private const double LeastCapacity = Tolerance.Relative / 2;

    /// <summary>K. That capacity is taken across the supplies' difference and this, since ranges move them.</summary>
    private const double Leeway = 50;

    /// <summary>
    /// K. Shells of unlimited area are given the area for so small a mean difference, and that to spare.
    /// </summary>
    private const double UnlimitedShells = Allowance.SafeApproach;

    /// <summary>By exchanger.</summary>
    private readonly double[] prices;

    private readonly Swing[]? swings;

    /// <summary>By exchanger, in the period itself, as is the next.</summary>
    private readonly bool[] hasNoArea;

    /// <summary>The least multiple of the ranges at which its temperature limits might bind.</summary>
    private readonly double[] bindingSizes;

    private HeatTransfer?[] transfers;
    private int[] edges = [];
    private bool[] present = [];

    /// <param name="swings">By side, where it is run at points of the ranges.</param>
    public RatedPeriod(RatedNetwork network, Period period, Allowance allowance, Swing[]? swings = null)
    {
        (Network, Period, Allowance, this.swings) = (network, period, allowance, swings);
        var space = network.Piping.Space;
        States = [.. SideCurve.AllOf(Plant, period), .. space[0].AsSpan(space.FirstOffer)];
        Nominal = [.. States.Take(Plant.Streams.Count).Select(state => new StreamPoint(state.Duty, 1))];
        prices = network.PricesShortfalls ? new double[network.Piping.Count] : network.PricesIn(period);
        transfers = Transfers();
        hasNoArea = [.. transfers.Select((transfer, e) => transfer is not null
            && network.Areas[e] * transfer.Coefficient
                * (Math.Abs(transfer.On(Side.Hot).Supply - transfer.On(Side.Cold).Supply) + Leeway)
                < LeastCapacity * transfer.MostDuty)];
        bindingSizes = [.. Enumerable.Range(0, transfers.Length).Select(SizeAtWhichLimitsBind)];
        Connect();
    }

    public RatedNetwork Network { get; }

    public Case Plant => Network.Plant;

    public Period Period { get; }

    public Allowance Allowance { get; private set; }

    /// <summary>By side.</summary>
    public SideCurve[] States { get; private set; }

    public StreamPoint[] Nominal { get; }

    /// <summary>The exchangers that are chosen to be shut off.</summary>
    public ImmutableSortedSet<int> Shut { get; private set; } = [];

    public LoadMap Map { get; private set; } = null!;

    /// <summary>The splits whose fractions are a choice that matters.</summary>
    public Split[] FreeSplits { get; private set; } = [];

    /// <summary>By branch; see <see cref="LoadMap.Even"/>.</summary>
    public double[] Fractions { get; private set; } = [];

    public RatedUnit[] Units { get; private set; } = [];

    /// <summary>The degrees of freedom: duties that can be chosen once every stream is to meet its target.</summary>
    public int Controls => Map.Controls.Count;

    /// <summary>The limits that are linear.</summary>
    public Limit[] Limits { get; private set; } = [];

    /// <summary>Those of straight exchangers.</summary>
    public AreaLimit[] AreaLimits { get; private set; } = [];

    /// <summary>What stands in for the limits that are not convex; at first, nothing.</summary>
    public Limit[] Tangents { get; init; } = [];

    /// <summary>The units that have such limits.</summary>
    public int[] Curved { get; private set; } = [];

    /// <summary>Whether this is all there is to running the network with these exchangers shut off.</summary>
    public bool IsConvex => FreeSplits.Length == 0 && Curved.Length == 0;

    /// <summary>The multiple of the ranges from which temperature limits that are not watched might bind.</summary>
    public double Unwatched => bindingSizes.Where(size => size > Swing.Horizon).Append(double.PositiveInfinity).Min();

    /// <summary>The exchangers whose temperature limits may keep them from being turned down.</summary>
    public IEnumerable<int> Watched => Enumerable.Range(0, transfers.Length).Where(IsWatched);

    /// <summary>With other exchangers shut off, and the fractions of a new start.</summary>
    public RatedPeriod Shutting(ImmutableSortedSet<int> exchangers) =>
        exchangers.SetEquals(Shut) ? this : (this with { Shut = exchangers, Tangents = [] }).Connect();

    public RatedPeriod With(double[] fractions) => (this with { Fractions = fractions }).Follow();

    public RatedPeriod With(Allowance allowance) =>
        allowance == Allowance ? this : (this with { Allowance = allowance, Tangents = [] }).ListLimits();

    /// <summary>With sides that differ only in their <see cref="Condition"/>s. Its units keep their places.</summary>
    public RatedPeriod With(SideCurve[] sides)
    {
        if (sides == States)
            return this;
        var moved = this with { States = sides, Tangents = [] };
        moved.transfers = moved.Transfers();
        return moved.Fit(Array.ConvertAll(Units, unit => unit.Transfer is null ? unit : moved.WithTransfer(unit)))
            .ListLimits();
    }

    public RatedPeriod WithoutAreas() => this with { AreaLimits = [] };

    /// <summary>With the tangents at some states of the units.</summary>
    public RatedPeriod Touching(ExchangerLoad[] states, StreamPoint[] streams) =>
        this with { Tangents = [.. Curved.SelectMany(u => TangentsOf(u, states[u], streams))] };

    /// <summary>A unit's heat transfer where its streams have these <see cref="StreamPoint.Scale"/>s.</summary>
    public HeatTransfer TransferAt(RatedUnit unit, Func<int, double> scaleOf)
    {
        return unit.Transfer!.WithFilms(Factor(unit.Hot), Factor(unit.Cold));

        double Factor(int stream) =>
            SwingOf(stream).FilmExponent is > 0 and var exponent ? Math.Pow(scaleOf(stream), exponent) : 1;
    }

    /// <summary>The usable m² that limit a unit, and the K that it must have to spare with them.</summary>
    public (double Area, double Spare) AreaOf(RatedUnit unit) =>
        double.IsInfinity(Network.Areas[unit.Edge]) && unit.Transfer is { IsCorrected: true } shells
            ? (shells.MostDuty / shells.Coefficient / UnlimitedShells, UnlimitedShells)
            : (Network.Areas[unit.Edge], 0);

    /// <summary>Whether shutting a unit off can lift a limit.</summary>
    public bool GainsByShutting(RatedUnit unit) =>
        unit.InnerLimits is not null || Network.GainsByShutting(unit.Edge, States);

    /// <summary>Every unit's state as a function of the controls, for given stream data.</summary>
    public Response At(StreamPoint[] streams)
    {
        Work.Add(Step.RatedLoad, Units.Length * (Controls + 1));
        var (offsets, slopes) = (new ExchangerLoad[Units.Length], new ExchangerLoad[Units.Length][]);
        for (var u = 0; u < Units.Length; u++)
        {
            var unit = Units[u];
            (offsets[u], slopes[u]) = (unit.StateOf(unit.LoadsAt(streams, []), streams), new ExchangerLoad[Controls]);
            for (var j = 0; j < Controls; j++)
                slopes[u][j] = unit.StateOf(unit.PerControl[j], streams);
        }
        return new(offsets, slopes, ControlRange(streams));
    }

    /// <summary>By edge.</summary>
    public double[] DutiesOf(ExchangerLoad[] states)
    {
        var duties = new double[Network.Piping.Count + States.Length];
        for (var u = 0; u < Units.Length; u++)
            duties[edges[u]] = states[u].Duty;
        return duties;
    }

    /// <summary>By unit, then by varied branch: see <see cref="LoadMap.FlowSlopes"/>.</summary>
    public ExchangerLoad[][] FlowSlopes(ExchangerLoad[] states, (Split, int)[] varied) =>
        Map.FlowSlopes(edges, DutiesOf(states), Fractions, varied);

    /// <summary>Whether an exchanger may have a duty.</summary>
    public bool Carries(int exchanger) => present[exchanger] && !IsIdle(exchanger);

    /// <summary>
    /// Whether flow through a branch can be of use. Without a duty it is a bypass, which helps only by taking the other
    /// branches sooner to a segment with a better film.
    /// </summary>
    public bool TakesFlow(Split split, int branch) =>
        split.Exchangers[branch].Any(Carries) || !States[split.Stream].HasOneFilm;

    /// <summary>The K that an exchanger must keep.</summary>
    public double ApproachOf(RatedUnit unit) =>
        Math.Max(Network.Hardware[unit.Edge].Approach, unit.IsIdle ? 0 : Allowance.LeastApproach) - Allowance.Slack;

    /// <summary>A bound on the controls so wide that the limits always come first.</summary>
    public double ControlRange(StreamPoint[] streams) => 1000 * Growth(streams);

    /// <summary>The greatest ratio of a stream's duty to its nominal one, and at least 1.</summary>
    public double Growth(StreamPoint[] streams)
    {
        var growth = 1.0;
        for (var s = 0; s < streams.Length; s++)
            growth = States[s].IsOff ? growth : Math.Max(growth, streams[s].Duty / States[s].Duty);
        return growth;
    }

    private bool IsIdle(int exchanger) => Shut.Contains(exchanger)
        || (Network.Piping.Matches[exchanger].Hot is var hot && hot >= Network.Piping.Space.FirstOffer
            && States[hot].MaxDuty == 0)
        || hasNoArea[exchanger];

    private bool IsWatched(int exchanger) => bindingSizes[exchanger] <= Swing.Horizon && !IsIdle(exchanger);

    private HeatTransfer?[] Transfers() =>
        [.. Network.Piping.Matches.Select((match, e) => States[match.Hot].IsOff || States[match.Cold].IsOff
            ? null
            : new HeatTransfer(States[match.Hot], States[match.Cold], Network.SurfaceOf(e))
            {
                FilmsVary = Network.HasArea(e) && Network.SurfaceOf(e).Measured is null
                    && SwingOf(match.Hot).FilmExponent + SwingOf(match.Cold).FilmExponent > 0,
            })];

    private RatedUnit WithTransfer(RatedUnit unit) => unit with
    {
        Transfer = transfers[unit.Edge],
        InnerLimits = IsWatched(unit.Edge) && transfers[unit.Edge] is { } transfer
            ? InnerLimits.Of(transfer.On(Side.Hot), transfer.On(Side.Cold), Network.Hardware[unit.Edge].IsUntouched)
            : null,
    };

    private RatedPeriod Fit(RatedUnit[] units)
    {
        Units = units;
        Curved = [.. Enumerable.Range(0, Units.Length).Where(u =>
            Units[u] is { Transfer.IsStraight: false } or { InnerLimits: not null }
                || LeastCorrectionOf(Units[u]) > 0)];
        return this;
    }

    /// <summary>With paths an idle exchanger is left out. In a stage its approach must hold all the same.</summary>
    private RatedPeriod Connect()
    {
        var piping = Network.Piping;
        bool[] present = [.. transfers.Select((transfer, e) => transfer is not null && !(piping.IsFree && IsIdle(e)))];
        HeatBalance.ShutOneSided(piping, Period, present);
        (Map, this.present) = (new(piping, States, present, Period), present);
        int[] running = [.. Enumerable.Range(0, piping.Count).Where(e => present[e])];
        var scarce = running.SelectMany(e => new[] { piping.Matches[e].Hot, piping.Matches[e].Cold })
            .Where(n => double.IsFinite(States[n].MaxDuty));
        var loose = Map.Loose.Where(one => one.Gain != 0 || running.Any(e => one.Offer.GainBy(piping.Matches[e]) != 0));
        var limited = scarce.Union(loose.Select(one => one.Offer.Terms.Cold));
        edges = [.. running, .. Map.Remainders, .. limited.Select(Map.EdgeOf)];
        Fit(Array.ConvertAll(edges, UnitOf));
        (Fractions, FreeSplits) = (new double[piping.Branches], []);
        Array.Fill(Fractions, LoadMap.Even);
        foreach (var split in piping.IsFree ? Network.Splits : [])
        {
            if (split.MustMixEvenly(States[split.Stream]))
                continue;
            var sizes = Array.ConvertAll(split.Exchangers, branch => branch.Where(Carries).Sum(Map.PercentOf));
            var isFree = sizes.Sum() > 0 && split.Branches.Where((_, b) => TakesFlow(split, b)).Count() > 1;
            FreeSplits = isFree ? [.. FreeSplits, split] : FreeSplits;
            if (!isFree || !split.MayMixEvenly)
                split.Share(Fractions, b => TakesFlow(split, b) ? Math.Max(sizes[b], sizes.Sum() / 100) : 0);
        }
        return Follow().ListLimits();
    }

    private RatedUnit UnitOf(int edge)
    {
        var piping = Network.Piping;
        if (edge - piping.Count >= Nominal.Length)
        {
            var own = Enumerable.Range(0, piping.Count).Where(e => piping.Matches[e].Touches(edge - piping.Count));
            var most = own.Select(Map.PercentOf).Append(0).Max();
            return new(edge, RatedUnit.NoStream, RatedUnit.NoStream, most > 0 ? most : piping.Space.LargestDuty / 100);
        }
        var percent = Map.PercentOf(edge);
        if (edge - piping.Count is >= 0 and var stream)
        {
            var isHot = Plant.Streams[stream].Kind == Side.Hot;
            return new(edge, isHot ? stream : RatedUnit.NoStream, isHot ? RatedUnit.NoStream : stream, percent)
            {
                Price = Network.PricesShortfalls && !Plant.Streams[stream].Soft ? 1 / percent : 0,
            };
        }
        var match = piping.Matches[edge];
        return WithTransfer(new(edge, StreamOf(match.Hot), StreamOf(match.Cold), percent)
        {
            IsIdle = IsIdle(edge),
            Price = prices[edge],
        });

        int StreamOf(int number) => piping.Space.IsUtility(number) ? RatedUnit.NoStream : number;
    }

    private Swing SwingOf(int number) => number >= 0 && number < swings?.Length ? swings[number] : default;

    private double SizeAtWhichLimitsBind(int exchanger)
    {
        if (transfers[exchanger] is null || !Network.HasArea(exchanger))
            return double.PositiveInfinity;
        var (hot, cold, _) = Network.Piping.Matches[exchanger];
        var limits = InnerLimits.Of(
            SwingOf(hot).Farthest ?? States[hot], SwingOf(cold).Farthest ?? States[cold],
            Network.Hardware[exchanger].IsUntouched);
        return limits?.Clearance(States[hot], States[cold]) is var (warmer, colder)
            ? Math.Max(SwingOf(hot).SizeFor(warmer), SwingOf(cold).SizeFor(colder))
            : double.PositiveInfinity;
    }

    private double LeastCorrectionOf(RatedUnit unit) => unit is { IsIdle: false, Transfer.IsCorrected: true }
        && Network.KeepsCorrection && swings is null && !Period.IsWithinRanges
        ? Network.Hardware[unit.Edge].LeastCorrection
        : 0;

    private RatedPeriod Follow()
    {
        var slopes = Map.Slopes(edges, Fractions);
        Units = [.. Units.Select((unit, u) =>
            unit with
            {
                PerControl = slopes[u][..Controls],
                PerStreamDuty = slopes[u][Controls..^1],
                ByGains = slopes[u][^1],
            })];
        return this;
    }

    private RatedPeriod ListLimits()
    {
        Limits = [.. Units.SelectMany(LinearLimitsOf)];
        AreaLimits =
        [
            .. from u in Enumerable.Range(0, Units.Length)
               let unit = Units[u]
               where unit is { IsIdle: false, Transfer.IsStraight: true }
               let area = AreaOf(unit)
               where double.IsFinite(area.Area)
               select new AreaLimit(
                   u, new(unit.Transfer!, area.Area), Allowance.AreaSlack - area.Spare, AreaWeightOf(unit)),
        ];
        return this;
    }

    /// <summary>At an end that is fixed at next to no difference, the verifier grants an area less tolerance.</summary>
    private double AreaWeightOf(RatedUnit unit) => Network.Hardware[unit.Edge].Approach >= Allowance.SafeApproach
        ? 1
        : new[] { unit.Transfer!.HotEnd, unit.Transfer.ColdEnd }
            .Where(end => Array.TrueForAll(unit.PerControl, slope => end.Change(slope) == 0))
            .Select(end => end.At(unit.LoadsAt(Nominal, []))).Where(difference => difference > 0)
            .Select(difference => Allowance.SafeApproach / Math.Max(difference, Tolerance.LeastDifference))
            .Append(1).Max();

    private IEnumerable<Limit> LinearLimitsOf(RatedUnit unit, int u)
    {
        var (forwards, backwards) = (1 / unit.Percent * LoadForm.Duty, -1 / unit.Percent * LoadForm.Duty);
        if (Map.Loose.Find(one => Map.EdgeOf(one.Offer.Terms.Cold) == unit.Edge) is ({ }, var gain))
        {
            yield return new(LimitKind.Gain, u, forwards - (gain / unit.Percent) + Allowance.BalanceSlack);
            yield return new(LimitKind.Gain, u, backwards + (gain / unit.Percent) + Allowance.BalanceSlack);
            yield break;
        }
        if (unit is { Hot: RatedUnit.NoStream, Cold: RatedUnit.NoStream, Transfer: null })
        {
            var most = States[unit.Edge - Network.Piping.Count].MaxDuty;
            yield return new(LimitKind.Supply, u, backwards + (most / unit.Percent) + Allowance.BalanceSlack);
            yield break;
        }
        if (unit.Transfer is not { } transfer)
        {
            var (tooMuch, tooLittle) =
                unit.Hot < 0 ? (LimitKind.Surplus, LimitKind.Shortage) : (LimitKind.Shortage, LimitKind.Surplus);
            yield return new(tooMuch, u, forwards + Allowance.BalanceSlack);
            if (!Network.Piping.Space.IsSoft(Math.Max(unit.Hot, unit.Cold)))
                yield return new(tooLittle, u, backwards + Allowance.BalanceSlack);
            yield break;
        }
        yield return new(LimitKind.NoDuty, u, forwards);
        if (unit.IsIdle)
            yield return new(LimitKind.Area, u, backwards + Allowance.BalanceSlack);
        for (var side = Side.Hot; side <= Side.Cold; side++)
        {
            var curve = transfer.On(side);
            if (IsOnFreeBranch(unit.Edge, unit.On(side)))
            {
                var left = new LoadForm(curve.Reach) - transfer.HeatsOf(side).Outlet;
                yield return new(LimitKind.Reach, u, (100 / curve.Duty * left) + Allowance.BalanceSlack);
            }
        }
        if (transfer.HasKinks)
            yield break;
        yield return new(LimitKind.HotEnd, u, transfer.HotEnd - ApproachOf(unit));
        yield return new(LimitKind.ColdEnd, u, transfer.ColdEnd - ApproachOf(unit));
    }

    private bool IsOnFreeBranch(int exchanger, int stream) =>
        FreeSplits.Any(split => split.Stream == stream && split.Exchangers.Any(branch => branch.Contains(exchanger)));

    private IEnumerable<Limit> TangentsOf(int u, ExchangerLoad state, StreamPoint[] streams)
    {
        var (unit, transfer) = (Units[u], TransferAt(Units[u], stream => streams[stream].Scale));
        var (approach, (area, spare)) = (ApproachOf(unit), AreaOf(unit));
        if (transfer.HasKinks)
        {
            var (hotEnd, coldEnd) = transfer.EndsAt(state);
            yield return new(LimitKind.HotEnd, u, hotEnd - approach);
            yield return new(LimitKind.ColdEnd, u, coldEnd - approach);
            foreach (var pinch in transfer.PinchesAt(state))
                yield return new(LimitKind.Kink, u, pinch - approach);
        }
        if (unit is { IsIdle: false, Transfer.IsStraight: false } && double.IsFinite(area)
            && transfer.SpareKelvinAt(state, area) is { } margin)
            yield return new(LimitKind.Area, u, margin + (Allowance.AreaSlack - spare));
        if (LeastCorrectionOf(unit) is > 0 and var least)
            yield return new(
                LimitKind.Correction, u, transfer.SpareCorrectionAt(state, least - (Tolerance.Correction / 2)));
        if (unit.InnerLimits is { } limits)
        {
            var leastDuty = transfer.LeastDutyAt(state, area * (1 - (Tolerance.Turndown / 2)), limits);
            yield return new(LimitKind.Turndown, u, 1 / unit.Percent * (LoadForm.Duty - leastDuty));
        }
    }
}
