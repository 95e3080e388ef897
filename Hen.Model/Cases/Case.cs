namespace Hen.Model.Cases;

public enum TemperatureUnit { K, C }

public static class TemperatureUnits
{
    internal static double AbsoluteZero(this TemperatureUnit unit) => unit == TemperatureUnit.K ? 0 : -273.15;

    public static double Kelvin(this TemperatureUnit unit, double degrees) => degrees - unit.AbsoluteZero();

    internal static double FromCelsius(this TemperatureUnit unit, double degrees) =>
        unit == TemperatureUnit.K ? degrees + 273.15 : degrees;

    public static string Symbol(this TemperatureUnit unit) => unit == TemperatureUnit.K ? "K" : "°C";
}

/// <summary>Which way heat moves: a hot stream or utility gives it, a cold one takes it.</summary>
public enum Side { Hot, Cold }

/// <summary>The networks among which a design is sought, and for which its bound holds.</summary>
public enum NetworkStructure
{
    /// <summary>Stages whose branches mix at one temperature, with heaters and coolers at the streams' ends.</summary>
    Stagewise,

    /// <summary>Any paths.</summary>
    Free,
}

/// <summary>
/// A design problem: streams, utilities, costs, and the periods and ranges that the network must serve.
/// </summary>
public sealed partial record Case
{
    public string? Name { get; init; }

    public string? Source { get; init; }

    /// <summary>What was taken for granted in making the case, as by an import. Every result repeats it.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    public required TemperatureUnit TemperatureUnit { get; init; }

    /// <summary>Least temperature difference in an exchanger, in K, unless its sides have contributions.</summary>
    public required double MinApproach { get; init; }

    /// <summary>Stages of the superstructure, at least 1. Stage 1 is the hot end.</summary>
    public required int Stages { get; init; }

    /// <summary>What the case asks for. What holds is told by <see cref="IsFree"/>.</summary>
    public NetworkStructure Structure { get; init; }

    public MeanKind MeanTemperatureDifference { get; init; }

    public required IReadOnlyList<ProcessStream> Streams { get; init; }

    public required IReadOnlyList<Utility> Utilities { get; init; }

    /// <summary>On offer, as are the loops.</summary>
    public IReadOnlyList<HeatPump> HeatPumps { get; init; } = [];

    public IReadOnlyList<HeatLoop> Loops { get; init; } = [];

    public Electricity Electricity { get; init; } = new();

    public required CostLaw ExchangerCost { get; init; }

    public CostLaw? HeaterCost { get; init; }

    public CostLaw? CoolerCost { get; init; }

    /// <summary>The first that fits an exchanger replaces its usual law.</summary>
    public IReadOnlyList<MatchCost> MatchCosts { get; init; } = [];

    /// <summary>For each branch beyond the first of a split.</summary>
    public double SplitCost { get; init; }

    /// <summary>For each metre between the locations of an exchanger that is new or changes a stream.</summary>
    public double PipeCost { get; init; }

    /// <summary>Area that is bought counts as area / (1 + margin).</summary>
    public double AreaMargin { get; init; }

    public Economics Economics { get; init; } = new();

    public IReadOnlyList<ForbiddenMatch> Forbidden { get; init; } = [];

    public IReadOnlyList<RequiredMatch> Required { get; init; } = [];

    public DesignLimits Limits { get; init; } = DesignLimits.None;

    /// <summary>Today's network, which makes the design a retrofit.</summary>
    public Network? Existing { get; init; }

    public RetrofitTerms Retrofit { get; init; } = new();

    /// <summary>Never empty.</summary>
    public IReadOnlyList<Period> Periods { get; init; } = [Period.Nominal];

    public IReadOnlyList<UncertainParameter> Uncertainty { get; init; } = [];

    public bool IsFree => Structure == NetworkStructure.Free || NeedsFreeStructure;

    /// <summary>Whether the case holds something that stages cannot, whatever it asks for.</summary>
    public bool NeedsFreeStructure => Existing is not null || HasOffers
        || Streams.Any(stream => stream.Segments is not null)
        || Periods.Any(period => period.Streams.Values.Any(change => change.Segments is not null));

    public double AnnualSplitCost => Economics.Annuity * SplitCost;

    public double AnnualRemovalCost => Economics.Annuity * Retrofit.RemovalCost;

    /// <summary>What a result rests on: <see cref="Assumptions"/>, and where steam is taken to change phase.</summary>
    public IReadOnlyList<string> AllAssumptions =>
    [
        .. Assumptions,
        .. from utility in Utilities
           where utility.Saturation is null && Steam.SegmentsOf(utility, TemperatureUnit) is not null
           let saturation = Steam.SaturationOf(utility, TemperatureUnit)!.Value
           select $"{utility.Name} is water that {(utility.Kind == Side.Hot ? "condenses" : "boils")} at "
               + $"{Words.Temperature(saturation, TemperatureUnit)}, its "
               + $"{(saturation == utility.Target ? "target" : "supply")} temperature.",
    ];

    /// <summary>The case with an option's structure in place of its own, if one is given.</summary>
    /// <param name="option">Its name, for the fault of asking stages to hold what they cannot.</param>
    public Case WithStructure(NetworkStructure? wanted, string option) =>
        wanted == NetworkStructure.Stagewise && NeedsFreeStructure
            ? throw new InputException(option, "A case with segments, heat pumps, loops or an existing network is "
                + $"free, since stages cannot hold it. Leave {option} out, or give {option} free.")
            : this with { Structure = wanted ?? Structure };

    /// <summary>The case with an option's budget in place of its own, if one is given.</summary>
    /// <param name="option">Its name, for the fault of a budget without a lifetime.</param>
    public Case WithBudget(double? investment, string option) => investment switch
    {
        null => this,
        > Files.Limits.Largest => throw new InputException(option, $"Give at most {Files.Limits.Largest:N0}."),
        not >= 0 => throw new InputException(option, "Give an amount of 0 or more."),
        _ when Economics.Years is null => throw new InputException(option, MoneyRules.BudgetNeedsLifetime),
        _ => this with { Limits = Limits with { Investment = investment } },
    };

    /// <summary>The case with an option's cap on CO2 in place of its own, if one is given.</summary>
    /// <param name="option">Its name, for the fault of a cap on what the case does not count.</param>
    public Case WithCo2Cap(double? tonnes, string option) => tonnes switch
    {
        null => this,
        not (>= 0 and <= Files.Limits.Largest) =>
            throw new InputException(option, $"Give the tonnes a year, from 0 to {Files.Limits.Largest:N0}."),
        _ when MoneyRules.WhyCo2IsNotCounted(this) is { } fault => throw new InputException(option, fault),
        _ => this with { Limits = Limits with { Co2 = tonnes } },
    };

    /// <summary>The case without its rules on matches and counts, which today's network need not meet.</summary>
    public Case WithoutDesignRules() => this with { Forbidden = [], Required = [], Limits = DesignLimits.None };

    /// <summary>
    /// The case with the approach that every exchanger keeps, for proofs about all networks: in a retrofit none, since
    /// an untouched one is exempt.
    /// </summary>
    public Case WithLeastApproach() => Existing is null ? this : this with
    {
        MinApproach = 0,
        Streams = [.. Streams.Select(stream => stream with { Contribution = null })],
        Utilities = [.. Utilities.Select(utility => utility with { Contribution = null })],
        HeatPumps = [.. HeatPumps.Select(pump => pump with { Contribution = null })],
        Loops = [.. Loops.Select(loop => loop with { Contribution = null })],
    };

    /// <summary>The least temperature difference between two streams, or a stream and a utility, in K.</summary>
    public double ApproachOf(string hot, string cold) => ContributionOf(hot) + ContributionOf(cold);

    /// <summary>The part of the approach, in K, that the side of this name needs.</summary>
    public double ContributionOf(string name) =>
        Streams.FirstOrDefault(stream => stream.Name == name)?.Contribution
        ?? Utilities.FirstOrDefault(utility => utility.Name == name)?.Contribution
        ?? OfferNamed(name)?.Contribution ?? MinApproach / 2;

    public double ContributionOf(ProcessStream stream) => stream.Contribution ?? MinApproach / 2;

    /// <summary>What a year bears of one shell between these two, by its installed area.</summary>
    public CostLaw AnnualLawOf(string hot, string cold) => LawOf(hot, cold).Times(Economics.Annuity);

    /// <summary>The law that the case gives for an exchanger between these two.</summary>
    public CostLaw LawOf(string hot, string cold)
    {
        bool IsUtility(string name) => Utilities.Any(utility => utility.Name == name);
        return MatchCosts.FirstOrDefault(cost => cost.Fits(hot, cold))?.Law
            ?? (IsUtility(hot) ? HeaterCost : IsUtility(cold) ? CoolerCost : null) ?? ExchangerCost;
    }

    /// <summary>What a year bears of the pipes between these two.</summary>
    public double AnnualPipeCostOf(string hot, string cold)
    {
        Location? Of(string name) => Streams.FirstOrDefault(stream => stream.Name == name)?.Location
            ?? Utilities.FirstOrDefault(utility => utility.Name == name)?.Location;
        return PipeCost > 0 && Of(hot) is { } one && Of(cold) is { } other
            ? Economics.Annuity * PipeCost * double.Hypot(one.X - other.X, one.Y - other.Y)
            : 0;
    }

    public Period PeriodAt(OperatingPoint point) => Periods.First(period => period.Name == point.Period).With(point);

    /// <summary>Every utility as it is in a period.</summary>
    public IReadOnlyList<Utility> UtilitiesIn(Period period) => period.Utilities.Count == 0
        ? Utilities
        : [.. Utilities.Select(utility => utility.With(period.Utilities.GetValueOrDefault(utility.Name)))];

    /// <summary>Of a kW of duty, in the order of <see cref="Utilities"/>.</summary>
    public Tariff[] TariffsIn(Period period) =>
        [.. UtilitiesIn(period).Select(utility =>
            Tariff.Of(utility.Price, utility.Co2, Economics, utility.Efficiency))];

    /// <summary>Money per kW of duty and year, likewise.</summary>
    public double[] PricesIn(Period period) => Array.ConvertAll(TariffsIn(period), tariff => tariff.Price);

    /// <summary>Every stream as it runs in a period, in the order of <see cref="Streams"/>.</summary>
    public StreamState[] StreamsIn(Period period) => [.. Streams.Select(stream =>
        stream.With(period.Streams.GetValueOrDefault(stream.Name)).StateWithLimits(TemperatureUnit))];

    /// <summary>The streams of a period, then its utilities.</summary>
    public StreamState[] SidesIn(Period period) =>
        [.. StreamsIn(period), .. UtilitiesIn(period).Select(utility => utility.State(TemperatureUnit))];

    /// <summary>Likewise, a film coefficient as it is given, and so without the effect of its flow.</summary>
    public double[] FilmsIn(Period period) =>
    [
        .. Streams.Select(stream => stream.With(period.Streams.GetValueOrDefault(stream.Name)))
            .Select(stream => stream.H ?? stream.Segments?[0].H ?? double.NaN),
        .. UtilitiesIn(period).Select(utility => utility.H),
    ];

    /// <summary>Each period's share of the operating cost; they sum to 1.</summary>
    public double[] PeriodWeights()
    {
        var total = Periods.Sum(period => period.Weight);
        return [.. Periods.Select(period => period.Weight / total)];
    }

    /// <summary>The larger of the numbers of hot and cold streams.</summary>
    internal static int DefaultStages(IEnumerable<ProcessStream> streams) =>
        streams.CountBy(stream => stream.Kind).Select(side => side.Value).DefaultIfEmpty(1).Max();

    /// <summary>The utility of a heater or cooler; null for any other exchanger.</summary>
    internal Utility? UtilityOf(Exchanger exchanger) =>
        Utilities.FirstOrDefault(utility => utility.Name == exchanger.Hot || utility.Name == exchanger.Cold);

    /// <summary>Today's exchangers that a network does without.</summary>
    internal IEnumerable<Exchanger> RemovedIn(Network network) =>
        Existing?.Exchangers.ExceptBy(network.Exchangers.Select(kept => kept.Name), today => today.Name) ?? [];

    /// <summary>The streams, utilities, heat pumps and loops that may stand on one side of an exchanger.</summary>
    internal HashSet<string> NamesOn(Side side) =>
    [
        .. Streams.Where(stream => stream.Kind == side).Select(stream => stream.Name),
        .. Utilities.Where(utility => utility.Kind == side).Select(utility => utility.Name),
        .. Offers.Select(offer => offer.Name),
    ];
}

/// <summary>Two streams, or a stream and a utility, that must not meet in an exchanger.</summary>
public sealed record ForbiddenMatch(string Hot, string Cold);

/// <summary>Two streams, or a stream and a utility, that must have an exchanger.</summary>
public sealed record RequiredMatch(string Hot, string Cold);

/// <summary>Where a stream or utility is on the site, in m.</summary>
public sealed record Location(double X, double Y);
