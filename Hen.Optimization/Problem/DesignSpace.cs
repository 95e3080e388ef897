namespace Hen.Optimization.Problem;

/// <summary>
/// A case in the form that the solvers read: its sides by number, and who may meet whom. The streams come first, then
/// the utilities, and then the hot and the cold side of each offer.
/// </summary>
internal sealed partial class DesignSpace
{
    private readonly SideCurve[][] states;
    private readonly Tariff[][] tariffs;
    private readonly Tariff[] power;
    private readonly double[] contributions;
    private readonly bool[,] canMeet, mayMeet;
    private readonly Hardware?[,] newHardware;

    /// <summary>A hot side's lowest <see cref="SideCurve.IdleOutlet"/>, and a cold side's highest.</summary>
    private readonly double[] worstSupply;
    private readonly bool[] isSoft;

    public DesignSpace(Case plant)
    {
        (Case, IsFree) = (plant, plant.IsFree);
        Streams = plant.Streams.Count;
        FirstOffer = Streams + plant.Utilities.Count;
        LargestDuty = plant.HasOffers || plant.TiesPeriods ? plant.LargestDuty() : 0;
        Offers =
            [.. plant.Offers.Select((offer, o) => new OfferTerms(plant, offer, FirstOffer + (2 * o), LargestDuty))];
        CycleHours = plant.Periods.Sum(period => period.HoursInCycle);
        weightsWithPoints = new(() =>
            Enumerable.Range(0, Periods).AggregateBy(PeriodOf, 0.0, (sum, p) => sum + Weights![p]).ToDictionary());
        numbers = new(() => plant.Periods.Index().Where(entry => !entry.Item.IsWithinRanges)
            .ToDictionary(entry => entry.Item.Name, entry => entry.Index));
        Utility[] offered = [.. Offers.SelectMany(terms => Enum.GetValues<Side>().Select(terms.Offer.BestSide))];
        Names = [.. plant.Streams.Select(s => s.Name), .. plant.Utilities.Concat(offered).Select(u => u.Name)];
        Sides = [.. plant.Streams.Select(s => s.Kind), .. plant.Utilities.Concat(offered).Select(u => u.Kind)];
        isSoft = [.. plant.Streams.Select(s => s.Soft), .. new bool[Names.Length - Streams]];
        Weights = plant.PeriodWeights();
        worstSupply = new double[Names.Length];
        contributions = Array.ConvertAll(Names, plant.ContributionOf);
        newHardware = new Hardware[Names.Length, Names.Length];
        SideCurve[] best = [.. offered.Select((side, n) => Offers[n / 2].CurveOf(side, Offers[n / 2].Most))];
        states = [.. plant.Periods.Select(SideCurve[] (period) => [.. SideCurve.AllOf(plant, period), .. best])];
        var usual = plant.TariffsIn(Period.Nominal);
        tariffs = [.. plant.Periods.Select(period => period.Utilities.Count == 0 ? usual : plant.TariffsIn(period))];
        power = [.. plant.Periods.Select(period => plant.HeatPumps.Count == 0 ? default : plant.PowerIn(period))];
        Running = [.. Enumerable.Range(0, Streams).Where(s => states.Any(period => !period[s].IsOff))];

        foreach (var stream in Running.Concat(Enumerable.Range(Streams, plant.Utilities.Count)))
        {
            var supplies = states.Where(period => !period[stream].IsOff)
                .Select(period => period[stream].IdleOutlet);
            worstSupply[stream] = Sides[stream] == Side.Hot ? supplies.Min() : supplies.Max();
        }

        var forbidden = plant.Forbidden.ToHashSet();
        var all = Enumerable.Range(0, Names.Length).ToArray();
        Match[] allowed =
        [
            .. from hot in all
               from cold in all
               where Sides[hot] == Side.Hot && Sides[cold] == Side.Cold && MayJoin(hot, cold)
               where !forbidden.Contains(new(Names[hot], Names[cold]))
               select Join(hot, cold),
        ];
        Pairs = Array.FindAll(allowed, IsWorthInstalling);
        Required = Array.FindAll(allowed, pair => plant.Required.Contains(new(Names[pair.Hot], Names[pair.Cold])));
        (canMeet, mayMeet) = (new bool[all.Length, all.Length], new bool[all.Length, all.Length]);
        foreach (var pair in allowed)
            mayMeet[pair.Hot, pair.Cold] = true;
        foreach (var pair in Pairs)
            canMeet[pair.Hot, pair.Cold] = true;
        Partners = [.. all.Select(a => all.Where(b => canMeet[a, b] || canMeet[b, a]).ToArray())];
        UtilitiesOf = [.. Partners.Select(partners => InOrderOfUse(partners.Where(IsBought)))];
        HasShells = Pairs.Any(pair => NewHardware(pair).HasChoiceOfShells)
            || plant.Existing?.Exchangers.Any(unit => unit.Type == ExchangerType.ShellAndTube) == true;
        Today = plant.Existing is { } existing ? new ExistingNetwork(this, existing) : null;
        HasScarceUtility = Offers.Length > 0
            || states.Any(period => period[Streams..].Any(utility => double.IsFinite(utility.MaxDuty)));
        HasKinkedUtility = states.Any(period => period[Streams..].Any(utility => utility.HasKinks));
    }

    public Case Case { get; }

    public bool IsFree { get; }

    /// <summary>Whether any exchanger has a choice of shells.</summary>
    public bool HasShells { get; }

    /// <summary>Whether any utility has a maximum duty, or there are offers, which have balances to keep.</summary>
    public bool HasScarceUtility { get; }

    public bool HasKinkedUtility { get; }

    /// <summary>Whether structures say what is bought. Under a budget they also say what is enlarged.</summary>
    public bool ChoosesHardware => HasShells || (Today is not null && Case.Limits.Investment is not null);

    /// <summary>Null in a new design.</summary>
    public ExistingNetwork? Today { get; }

    /// <summary>The number of process streams, which is also the number of the first utility.</summary>
    public int Streams { get; }

    /// <summary>In a case with offers or a cap on CO2, <see cref="Case.LargestDuty"/>.</summary>
    public double LargestDuty { get; }

    public int Stages => Case.Stages;

    public int Periods => states.Length;

    public string[] Names { get; }

    public Side[] Sides { get; }

    public double[] Weights { get; }

    /// <summary>The streams that run in at least one period.</summary>
    public int[] Running { get; }

    /// <summary>
    /// Every pair that may meet and could exchange heat; a pair of process streams is given at stage 1.
    /// </summary>
    public Match[] Pairs { get; }

    /// <summary>The pairs that must have an exchanger, even if it can exchange no heat.</summary>
    public Match[] Required { get; }

    public int[][] Partners { get; }

    /// <summary>The utilities that a stream may use, in the order in which it passes them.</summary>
    public int[][] UtilitiesOf { get; }

    public static DesignSpace Of(SolverContext context) => context.Shared(plant => new DesignSpace(plant));

    /// <summary>By side.</summary>
    public SideCurve[] this[int period] => chosenSides is null ? states[period] : ChosenSidesIn(period);

    public bool IsSoft(int number) => isSoft[number];

    /// <summary>The least temperature difference that a new exchanger must keep, in K.</summary>
    public double Approach(Match match) => contributions[match.Hot] + contributions[match.Cold];

    /// <summary>Whether a side has no path, and comes fresh to each exchanger. The sides on offer do too.</summary>
    public bool IsUtility(int number) => number >= Streams;

    /// <summary>Whether it is one of the case's own utilities.</summary>
    public bool IsBought(int number) => number >= Streams && number < FirstOffer;

    /// <summary>Whether a hot and a cold side are not both bought, nor both of one offer.</summary>
    public bool MayJoin(int hot, int cold) =>
        !(IsBought(hot) && IsBought(cold)) && (OfferOf(hot) is not { } offer || offer.Cold != cold);

    /// <summary>A new exchanger between two sides, in the first stage unless it is a heater or cooler.</summary>
    public Match Join(int hot, int cold) => new(hot, cold, IsUtility(Math.Max(hot, cold)) ? null : 1);

    public bool CanMeet(int hot, int cold) => canMeet[hot, cold];

    /// <summary>Whether a structure may hold the match. One that exists or is required need not be of use.</summary>
    public bool CanMeet(Match match) => canMeet[match.Hot, match.Cold]
        || (mayMeet[match.Hot, match.Cold] && (match.Tag > 0 || Array.Exists(Required, match.JoinsSameSidesAs)));

    /// <summary>The heater or cooler that joins a stream to a utility, at the stream's end.</summary>
    public Match UtilityMatch(int stream, int utility)
    {
        Match match = Sides[stream] == Side.Hot ? Join(stream, utility) : Join(utility, stream);
        return IsFree ? match.At(Sides[stream], OutletPlace(match)) : match;
    }

    /// <summary>An exchanger of a network that fits the case, without its place on any path.</summary>
    public Match MatchOf(Exchanger exchanger)
    {
        var match = Join(Array.IndexOf(Names, exchanger.Hot), Array.LastIndexOf(Names, exchanger.Cold));
        var tag = Today?.TagOf(exchanger.Name) ?? 0;
        var isBought = tag == 0 ? NewHardware(match).HasChoiceOfShells : exchanger.Area > Today![tag].Area;
        return match with
        {
            Stage = exchanger.Stage ?? match.Stage,
            Tag = tag,
            Shells = ChoosesHardware && isBought && exchanger.Area is not null ? exchanger.Shells ?? 1 : Match.Open,
        };
    }

    /// <summary>Where a match of a structure stands on the process stream on that side.</summary>
    public int PlaceOf(Match match, Side side) =>
        IsFree ? match.PlaceOn(side)
        : match.Stage is not { } stage ? OutletPlace(match)
        : side == Side.Hot ? Place.Of(stage, match.Cold, 0)
        : Place.Of(Stages + 1 - stage, match.Hot, 0);

    /// <summary>Where a heater or cooler stands at the end of its stream.</summary>
    public int OutletPlace(Match match) =>
        Place.Of(Place.OutletStep + 1 + Array.IndexOf(UtilitiesOf[match.Stream], match.Partner), 0, 0);

    /// <summary>The approach at next to no duty, first on both streams.</summary>
    public static double WidestApproach(Match match, SideCurve[] sides) =>
        sides[match.Hot].WidestApproachTo(sides[match.Cold]);

    /// <summary>The terms of a new exchanger between those two sides, with any choice of shells left open.</summary>
    public Hardware NewHardware(Match match) =>
        newHardware[match.Hot, match.Cold] ??= new(Case, Names[match.Hot], Names[match.Cold]);

    /// <summary>What a year bears of a new exchanger in one shell, by its usable area.</summary>
    public CostLaw LawOf(Match match) => NewHardware(match).UsableLaw;

    /// <summary>Of a kW of a side's duty. That of a pump is of its power, once its temperatures are chosen.</summary>
    public Tariff TariffOf(int number, int period) => number < Streams ? default
        : number < FirstOffer ? tariffs[period][number - Streams]
        : PowerShareOf(number) * power[period];

    public Tariff TariffOf(Match match, int period) => TariffOf(match.Hot, period) + TariffOf(match.Cold, period);

    /// <summary>Of a kW of electricity; nothing without a heat pump.</summary>
    public Tariff PowerIn(int period) => power[period];

    /// <summary>Money per kW and year, negative for a credit.</summary>
    public double PriceOf(int utility, int period) => TariffOf(utility, period).Price;

    /// <summary>The price of what a match uses; 0 between process streams.</summary>
    public double PriceOf(Match match, int period) => match.UsesUtility ? TariffOf(match, period).Price : 0;

    public double FixedCharges(IEnumerable<Match> matches) => matches.Sum(match => LawOf(match).Fixed);

    public bool Runs(Match match, int period) => !states[period][match.Hot].IsOff && !states[period][match.Cold].IsOff;

    /// <summary>Whether temperature limits could keep an exchanger from being turned down in some period.</summary>
    public bool MayBeTooLarge(Match match) => Array.Exists(
        states, period =>
            InnerLimits.ThatCanBind(period[match.Hot], period[match.Cold], isUntouched: false) is not null);

    /// <summary>
    /// The most heat that a pair can exchange in a period, over any number of exchangers.
    /// Where neither is a stream, it is only what is large.
    /// </summary>
    public double MaxDuty(Match match, int period) => MaxDuty(match, period, match.Tag > 0 ? 0 : Approach(match));

    public double MaxDuty(Match match, int period, double approach)
    {
        var (hot, cold) = (states[period][match.Hot], states[period][match.Cold]);
        var reach = hot.Supply - cold.Supply - approach + Tolerance.ShortfallAllowed;
        var most = Math.Min(hot.HeatWithin(reach), cold.HeatWithin(reach));
        return IsUtility(match.Stream) ? Math.Min(most, LargestDuty) : most;
    }

    /// <summary>Every place of the superstructure, sorted.</summary>
    public IEnumerable<Match> Places() =>
        Pairs.Where(pair => pair.UsesUtility).Concat(
            from stage in Enumerable.Range(1, Stages)
            from pair in Pairs
            where !pair.UsesUtility
            select pair with { Stage = stage });

    /// <summary>
    /// Whether some period can use the exchanger. In a stage it is never shut off, so there its approach must also hold
    /// at zero duty in every period.
    /// </summary>
    private bool IsWorthInstalling(Match match)
    {
        var (useful, approach) = (false, Approach(match) - Tolerance.ShortfallAllowed);
        var alwaysHolds = IsFree || worstSupply[match.Hot] - worstSupply[match.Cold] >= approach;
        for (var period = 0; period < Periods && !(useful && alwaysHolds); period++)
        {
            if (!Runs(match, period))
                continue;
            var closest = WidestApproach(match, states[period]);
            if (closest < approach && !IsFree)
                return false;
            useful |= closest >= Math.Max(approach, Tolerance.LeastDifference - Tolerance.Rounding);
        }
        return useful;
    }

    private int[] InOrderOfUse(IEnumerable<int> utilities) =>
    [
        .. utilities
            .OrderBy(u => (Sides[u] == Side.Hot ? 1 : -1) * Case.Utilities[u - Streams].Supply)
            .ThenBy(u => Names[u], StringComparer.Ordinal),
    ];
}
