using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.TwoStage;

/// <summary>Critical points, and the multiperiod case that has them as further periods after the user's own.</summary>
internal sealed class PointSet
{
    private readonly Case plant;
    private readonly bool averaged;

    /// <param name="averaged">Whether each point counts in the operating cost as much as all periods together.</param>
    public PointSet(Case plant, bool averaged, IEnumerable<OperatingPoint> points)
    {
        (this.plant, this.averaged, Points) = (plant, averaged, [.. points.Distinct(Same)]);
        var weight = averaged ? plant.Periods.Sum(period => period.Weight) : 0;
        Case = plant with
        {
            Periods = [.. plant.Periods, .. Points.Select(point => AsPeriod(plant, point) with { Weight = weight })],
            Uncertainty = [],
        };
    }

    public static IEqualityComparer<OperatingPoint> Same { get; } = EqualityComparer<OperatingPoint>.Create(
        (one, other) => one!.Period == other!.Period && ValuesOf(one).SequenceEqual(ValuesOf(other)),
        point => point.Period.GetHashCode(StringComparison.Ordinal));

    public OperatingPoint[] Points { get; }

    public Case Case { get; }

    /// <summary>This very set if none of the points is new, so that the solvers keep their caches.</summary>
    public PointSet With(IEnumerable<OperatingPoint> more) =>
        more.Except(Points, Same).ToList() is { Count: > 0 } fresh ? new(plant, averaged, [.. Points, .. fresh]) : this;

    /// <summary>The point that a period of <see cref="Case"/> stands for; null for one of the user's.</summary>
    public OperatingPoint? PointAt(int period) =>
        period < plant.Periods.Count ? null : Points[period - plant.Periods.Count];

    /// <summary>
    /// Parts a design for <see cref="Case"/> into one for the user's periods and the points' own duties.
    /// </summary>
    public (Design Design, PointResult[] Points) Split(Design design)
    {
        var (network, own) = (design.Network, design.In(plant.Periods.Count..));
        return (design.In(..plant.Periods.Count), [.. Points.Select((point, p) => PointResult.At(
            point, averaged ? 1.0 / (Points.Length + 1) : 0,
            network.Exchangers.Zip(own.Duties[p]).ToDictionary(pair => pair.First.Name, pair => pair.Second)) with
        {
            Splits = own.Fractions is null ? null : Paths.ByStream(plant, network, own.Fractions[p]),
        })]);
    }

    /// <summary>A design for the user's periods, run at the points as well; null if it fails at one.</summary>
    public Design? Extend(Design design)
    {
        var (rater, settled) = (new Rater(new(plant, design.Network), CancellationToken.None), design.WithGains(plant));
        List<Setting> settings =
            [.. Points.Select(point => rater.Cheapest(AsPeriod(settled, point))).TakeWhile(found => found is not null)
                .OfType<Setting>()];
        var extended = design with
        {
            Duties = [.. design.Duties, .. settings.Select(setting => setting.Duties)],
            Fractions = design.Fractions is { } own ? [.. own, .. settings.Select(setting => setting.Fractions)] : null,
        };
        return settings.Count == Points.Length && Verifier.Faults(Case, extended).Count == 0 ? extended : null;
    }

    private static IEnumerable<double?> ValuesOf(OperatingPoint point) =>
    [
        .. point.Streams.Values.SelectMany(its => (double?[])[its.Supply, its.Cp, its.Flow, its.H, its.Segments?[0].H]),
        .. point.Utilities?.Values.SelectMany(its => (double?[])[its.Supply, its.H]) ?? [],
    ];

    /// <summary>Named so that any message about it reads "in period summer when H1 is 5 K colder".</summary>
    private static Period AsPeriod(Case plant, OperatingPoint point)
    {
        var period = plant.Periods.First(each => each.Name == point.Period);
        var moved = period.With(point);
        return moved with { Name = $"{period.Name} when {PointWords.Changes(plant, period, moved)}", Weight = 1 };
    }
}
