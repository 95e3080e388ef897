using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>
/// Periods that share one proof, which is made for the envelopes of their sides. Each has a part of the group's prices.
/// One period is a group too. The argument is "One proof for many periods" in docs/method.md.
/// </summary>
internal class PeriodGroup
{
    /// <summary>Any number is valid.</summary>
    private const int MostPowerPrices = 4;

    private readonly DesignSpace space;
    private readonly SideEnvelope[] envelopes;

    /// <summary>
    /// By side, of a kW: no member pays or emits less than its part of this. Nothing but for a utility.
    /// </summary>
    private readonly Tariff[] tariffs;

    /// <summary>Likewise of a kW of power: the tonnes, and the prices that stand for the members' own.</summary>
    private readonly (double Co2, PowerPrice[] Prices) power;

    /// <param name="periods">Of one <see cref="KindOf">kind</see>.</param>
    public PeriodGroup(DesignSpace space, int[] periods)
    {
        (this.space, Periods) = (space, periods);
        var total = periods.Sum(period => StakeOf(space, period));
        Parts = Array.ConvertAll(periods, period => total > 0 ? StakeOf(space, period) / total : 1.0 / periods.Length);
        envelopes = [.. space.Sides.Select((side, n) =>
            new SideEnvelope(Array.ConvertAll(periods, period => space[period][n]), side))];
        Curves = [.. envelopes.Select((envelope, n) => envelope.Curve.IsOff ? null
            : space.OfferOf(n) is { } terms
                ? terms.LevelCurveOf(space.Sides[n], envelope.Curve.BestFilm, space.LargestDuty / space.Running.Length)
            : new LevelCurve(envelope.Curve, space.Sides[n], space.IsFree)
            {
                FirstTarget = envelope.Placements.Min(place => place.To),
            })];
        tariffs = [.. envelopes.Select((_, n) =>
            space.IsBought(n) ? Least(ByPart(period => space.TariffOf(n, period))) : default)];
        var powers = ByPart(space.PowerIn);
        power = (Least(powers).Co2, Spread(Array.ConvertAll(powers, one => one.Price)));
        MostOfStreams = periods.Max(period => space.Running.Sum(stream => space[period][stream].Duty));
        LeastHours = periods.Min(period => space.Case.Periods[period].Hours ?? 1);
        Heats = [.. envelopes.Select((_, n) => Demands(n).Sum(demand => demand.Heat))];
        Priced = [.. Enumerable.Range(0, Heats.Length).Where(n => Heats[n] > 0)];
        KeepsCorrection = Array.TrueForAll(envelopes, envelope => envelope.KeepsTemperatures)
            && !Array.Exists(periods, period => space.Case.Periods[period].IsWithinRanges);
    }

    public int[] Periods { get; }

    /// <summary>By member. They sum to 1.</summary>
    public double[] Parts { get; }

    /// <summary>Of any member: the most kW of all streams together, and the least hours.</summary>
    public double MostOfStreams { get; }

    public double LeastHours { get; }

    /// <summary>By side; null where it is off.</summary>
    public LevelCurve?[] Curves { get; }

    /// <summary>By side, the mean kW of a stream, or of a utility's limit; 0 if it has none.</summary>
    public double[] Heats { get; }

    /// <summary>The sides that have heat, and so prices.</summary>
    public int[] Priced { get; }

    /// <summary>Whether a least F binds on the envelopes.</summary>
    public bool KeepsCorrection { get; }

    /// <summary>Equal for periods that may form a group.</summary>
    public static string KindOf(DesignSpace space, int period) => (StakeOf(space, period) > 0)
        + (space.HasTank ? WeightByHour(space.Case.Periods[period]) : "") + string.Join(
        '|', space[period].Select(side => SideEnvelope.ShapeOf(side) + double.IsFinite(side.MaxDuty)));

    public bool IsJust(int period) => Periods.Length == 1 && Periods[0] == period;

    public SideCurve Envelope(int side) => envelopes[side].Curve;

    /// <summary>Whether a side's heat need not all be exchanged, so that its prices may not be positive.</summary>
    public bool IsOptional(int side) => space.IsSoft(side) || space.IsBought(side);

    public double CostOf(int side) => tariffs[side].Price;

    public double Co2Of(int side) => tariffs[side].Co2;

    public PowerPrice[] PowerAt(double co2Price, bool isCostFree = false) =>
        Array.ConvertAll(power.Prices, one =>
            one with { Price = (isCostFree ? 0 : one.Price) + (co2Price * power.Co2) });

    public OfferPrices PricesOnOffer(GroupDuals duals, int side) =>
        new(Curves[side]!, duals.Knots[side], duals.Prices[side]);

    /// <summary>By member, the range of the envelope over which it has heat, and its part of those kW.</summary>
    public IEnumerable<(Placement Range, double Heat)> Demands(int side) => Periods.Select((period, i) =>
    {
        var own = space[period][side];
        var heat = !own.IsUtility ? own.Duty
            : double.IsFinite(own.MaxDuty) && space.IsBought(side) ? own.HeatWithin(0) : 0;
        return (envelopes[side].Placements[i], Parts[i] * heat);
    });

    /// <summary>What every network is paid at least, less what the verifier lets a heat balance be off by.</summary>
    public double Worth(GroupDuals duals)
    {
        var worth = 0.0;
        foreach (var side in Priced)
        {
            var (prices, curve) = (duals.Prices[side], new PriceCurve(duals.Knots[side], duals.Prices[side]));
            worth += Demands(side).Sum(demand => demand.Heat * curve.Mean(demand.Range.From, demand.Range.To));
            worth -= Tolerance.Overrun * Heats[side] * Math.Max(Math.Abs(prices[0]), Math.Abs(prices[^1]));
        }
        Work.Add(Step.ColumnExcess, Priced.Length * Periods.Length);
        return worth;
    }

    /// <inheritdoc cref="PriceCurve.AtOutlet"/>
    public double? OutletPart(int side) =>
        Curves[side] is { IsOnOffer: true } curve ? curve.IsIsothermal ? 0 : 1.0 / 2 : null;

    /// <summary>By side, what an exchanger is paid there, less what its utility costs.</summary>
    public PriceCurve[] PriceCurves(GroupDuals duals, bool isCostFree = false) =>
    [
        .. tariffs.Select((tariff, side) => space.IsBought(side)
            ? new PriceCurve([0], [duals.Prices[side].FirstOrDefault()
                - (isCostFree ? 0 : tariff.Price) - (duals.Co2Price * tariff.Co2)])
            : new PriceCurve(duals.Knots[side], duals.Prices[side]) { AtOutlet = OutletPart(side) }),
    ];

    /// <summary>
    /// A member's exchanger is one of the envelopes' at a smaller scale: the larger of its two flows. Area that is
    /// there already does not scale, so an existing exchanger is taken as it is, as is one without a stream.
    /// </summary>
    public virtual Downscaling DownscalingOf(Candidate candidate)
    {
        if (Periods.Length == 1 || candidate.FreeArea > 0 || space.IsUtility(candidate.Match.Stream))
            return new(1, 1, 1);
        var (hot, cold) = (envelopes[candidate.Match.Hot].Placements, envelopes[candidate.Match.Cold].Placements);
        var (least, mean, ofArea) = (1.0, 0.0, 0.0);
        foreach (var (i, part) in Parts.Index())
        {
            var scale = Math.Max(hot[i].Flow, cold[i].Flow);
            least = Math.Min(least, scale);
            mean += part * scale;
            ofArea += part * Math.Pow(scale, 1 - candidate.Law.Exponent);
        }
        return new(least, mean, ofArea);
    }

    /// <summary>
    /// Any positive parts are valid. These make the members' utilities cost about their parts or, with a tank, give a
    /// kWh one price in them all.
    /// </summary>
    private static double StakeOf(DesignSpace space, int period) => space.HasTank
        ? space.Case.Periods[period].Hours!.Value
        : space.Weights[period] * (Enumerable.Range(space.Streams, space.Case.Utilities.Count)
            .Sum(u => Math.Abs(space.PriceOf(u, period))) + (space.Offers.Length > 0 ? 1 : 0));

    private static string WeightByHour(Period period) =>
        FormattableString.Invariant($"{period.Weight / period.Hours:G13} {period.IsWithinRanges}");

    private static Tariff Least(Tariff[] all) => new(all.Min(one => one.Price), all.Min(one => one.Co2));

    private Tariff[] ByPart(Func<int, Tariff> tariffOf) =>
        [.. Periods.Zip(Parts, (period, part) => space.Weights[period] / part * tariffOf(period))];

    /// <summary>A few prices, evenly apart, with each member's part spread over the two around its own.</summary>
    private PowerPrice[] Spread(double[] prices)
    {
        var (least, most) = (prices.Min(), prices.Max());
        var spread = new double[most > least ? Math.Min(MostPowerPrices, prices.Length) : 1];
        foreach (var (price, part) in prices.Zip(Parts))
        {
            var place = most > least ? (price - least) / (most - least) * (spread.Length - 1) : 0;
            var (below, above) = ((int)place, Math.Min(spread.Length - 1, (int)place + 1));
            spread[below] += part * (1 - (place - below));
            spread[above] += part * (place - below);
        }
        return [.. spread.Select((part, n) =>
            new PowerPrice(double.Lerp(least, most, n / Math.Max(1.0, spread.Length - 1)), part))];
    }
}

/// <summary>How a group's members are smaller than their envelopes, for one pair and cost law.</summary>
/// <param name="Least">The smallest scale.</param>
/// <param name="OfCharge">The mean scale.</param>
/// <param name="OfArea">The mean of the scale to the power of 1 less the law's exponent.</param>
internal readonly record struct Downscaling(double Least, double OfCharge, double OfArea)
{
    /// <summary>
    /// What an area share on the envelopes takes of a candidate's charge, since its least area stays.
    /// </summary>
    public double OfLeastArea(Candidate candidate) => (OfArea - OfCharge) * candidate.LeastAreaCost;

    /// <summary>
    /// What a charge and an area share on the envelopes come to for each exchanger that is installed.
    /// </summary>
    public double Claim(Candidate candidate, double charge, double areaShare) =>
        (OfCharge * charge) + (OfLeastArea(candidate) * areaShare);
}
