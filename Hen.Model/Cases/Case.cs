namespace Hen.Model;

public enum TemperatureUnit { K, C }

public static class TemperatureUnits
{
    internal static double AbsoluteZero(this TemperatureUnit unit) => unit == TemperatureUnit.K ? 0 : -273.15;

    public static string Symbol(this TemperatureUnit unit) => unit == TemperatureUnit.K ? "K" : "°C";
}

/// <summary>Which way heat moves: a hot stream or utility gives it, a cold one takes it.</summary>
public enum Side { Hot, Cold }

/// <summary>
/// A design problem: streams, utilities, costs, and the periods and ranges that the network must serve.
/// </summary>
public sealed record Case
{
    public string? Name { get; init; }

    public string? Source { get; init; }

    public required TemperatureUnit TemperatureUnit { get; init; }

    /// <summary>Least temperature difference at either end of any exchanger, in K.</summary>
    public required double MinApproach { get; init; }

    /// <summary>Stages of the superstructure, at least 1. Stage 1 is the hot end.</summary>
    public required int Stages { get; init; }

    public MeanKind MeanTemperatureDifference { get; init; }

    public required IReadOnlyList<ProcessStream> Streams { get; init; }

    public required IReadOnlyList<Utility> Utilities { get; init; }

    public required CostLaw ExchangerCost { get; init; }

    public CostLaw? HeaterCost { get; init; }

    public CostLaw? CoolerCost { get; init; }

    public IReadOnlyList<ForbiddenMatch> Forbidden { get; init; } = [];

    /// <summary>Never empty.</summary>
    public IReadOnlyList<Period> Periods { get; init; } = [Period.Nominal];

    public IReadOnlyList<UncertainParameter> Uncertainty { get; init; } = [];

    /// <summary>Every stream as it runs in a period, in the order of <see cref="Streams"/>.</summary>
    public StreamState[] StreamsIn(Period period) =>
        [.. Streams.Select(stream => stream.With(period.Streams.GetValueOrDefault(stream.Name)).State())];

    /// <summary>Each period's share of the operating cost; they sum to 1.</summary>
    public double[] PeriodWeights()
    {
        var total = Periods.Sum(period => period.Weight);
        return [.. Periods.Select(period => period.Weight / total)];
    }

    /// <summary>The larger of the numbers of hot and cold streams.</summary>
    internal static int DefaultStages(IEnumerable<ProcessStream> streams) =>
        streams.CountBy(stream => stream.Kind).Select(side => side.Value).DefaultIfEmpty(1).Max();

    /// <summary>The utility of a heater or cooler; null for an exchanger between two streams.</summary>
    internal Utility? UtilityOf(Exchanger exchanger) =>
        Utilities.FirstOrDefault(utility => utility.Name == exchanger.Hot || utility.Name == exchanger.Cold);

    /// <summary>The streams and utilities that may stand on one side of an exchanger.</summary>
    internal HashSet<string> NamesOn(Side side) =>
    [
        .. Streams.Where(stream => stream.Kind == side).Select(stream => stream.Name),
        .. Utilities.Where(utility => utility.Kind == side).Select(utility => utility.Name),
    ];
}

/// <summary>Two streams, or a stream and a utility, that must not meet in an exchanger.</summary>
public sealed record ForbiddenMatch(string Hot, string Cold);
