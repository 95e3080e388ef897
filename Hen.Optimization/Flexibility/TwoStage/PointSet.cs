using Hen.Optimization.Flexibility.Expectation;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.TwoStage;

/// <summary>
/// Points within the ranges, and the multiperiod case that has them as further periods: after the user's own come those
/// of the sample, which take over their weights, and then the critical points.
/// </summary>
internal sealed class PointSet
{
    private readonly Case plant;
    private readonly bool averaged;

    /// <param name="averaged">Whether each point counts in the operating cost as much as all periods together.</param>
    public PointSet(Case plant, CostSample sample, bool averaged, IEnumerable<OperatingPoint> points)
    {
        (this.plant, Sample, this.averaged, Points) = (plant, sample, averaged, [.. points.Distinct(Same)]);
        var weight = averaged ? plant.Periods.Sum(period => period.Weight) : 0;
        Case = plant with
        {
            Periods =
            [
                .. plant.Periods.Select(period => sample.Points.Length > 0 ? period with { Weight = 0 } : period),
                .. sample.Points.Zip(sample.Weights, (point, own) => AsPeriod(plant, point) with { Weight = own }),
                .. Points.Select(point => AsPeriod(plant, point) with { Weight = weight }),
            ],
            Uncertainty = [],
        };
    }

    public static IEqualityComparer<OperatingPoint> Same { get; } = EqualityComparer<OperatingPoint>.Create(
        (one, other) => one!.Period == other!.Period && one.Values().SequenceEqual(other.Values()),
        point => point.Period.GetHashCode(StringComparison.Ordinal));

    public CostSample Sample { get; }

    /// <summary>The critical ones.</summary>
    public OperatingPoint[] Points { get; }

    public Case Case { get; }

    /// <summary>The period of <see cref="Case"/> that is the first critical point.</summary>
    private int FirstCritical => plant.Periods.Count + Sample.Points.Length;

    /// <summary>This very set if none of the points is new, so that the solvers keep their caches.</summary>
    public PointSet With(IEnumerable<OperatingPoint> more) => more.Except(Points, Same).ToList() is [_, ..] fresh
        ? new(plant, Sample, averaged, [.. Points, .. fresh])
        : this;

    public PointSet With(CostSample sample) => new(plant, sample, averaged, Points);

    /// <summary>The critical point that a period of <see cref="Case"/> stands for, if it is one.</summary>
    public OperatingPoint? PointAt(int period) => period < FirstCritical ? null : Points[period - FirstCritical];

    /// <summary>Parts a design for <see cref="Case"/> into one for the user's periods and the points' own.</summary>
    /// <param name="kept">The critical points that it is to list.</param>
    public FlexibleDesign AsFlexible(Design design, OperatingPoint[] kept, FlexibilityResult proof)
    {
        var (costs, weight) = (Costs.Of(Case, design), averaged ? 1.0 / (Points.Length + 1) : 0);
        var critical = Points.Select((point, i) => At(point, weight, FirstCritical + i))
            .Where(point => kept.Contains(point.Point, Same));
        return new(design.In(..plant.Periods.Count), [.. critical], proof, costs.Total)
        {
            Samples = [.. Sample.Points.Select((point, i) => At(point, Sample.Weights[i], plant.Periods.Count + i))],
            Credits = costs.Credits,
        };

        PointResult At(OperatingPoint point, double share, int period) =>
            PointResult.Of(plant, design.Network, point, share, design.Duties[period], design.Fractions?[period]);
    }

    /// <summary>A design for the user's periods, with some points as further ones.</summary>
    public Design With(Design design, IReadOnlyList<PointResult> points) => design with
    {
        Duties = [.. design.Duties, .. points.Select(point => point.DutiesOf(design.Network))],
        Fractions = design.Fractions is { } own
            ? [.. own, .. points.Select(point => Paths.InOrder(plant, point.Splits) ?? [])]
            : null,
    };

    /// <summary>A design for this sample, run at the critical points too; null if it fails at one.</summary>
    public Design? Extend(FlexibleDesign flexible)
    {
        var (network, settled) = (flexible.Design.Network, flexible.Design.WithGains(plant));
        var rater = new Rater(new(plant, network), CancellationToken.None);
        var run = Points.Select(RunAt).TakeWhile(found => found is not null).OfType<PointResult>().ToList();
        var extended = With(flexible.Design, [.. flexible.Samples, .. run]);
        return run.Count == Points.Length && Verifier.Faults(Case, extended).Count == 0 ? extended : null;

        PointResult? RunAt(OperatingPoint point) => rater.Cheapest(AsPeriod(settled, point)) is { } setting
            ? PointResult.Of(plant, network, point, 0, setting.Duties, setting.Fractions)
            : null;
    }

    /// <summary>
    /// A design for <see cref="Case"/> with the user's periods and the sample run at least cost. A sizing leaves any
    /// duties in a period without weight, and cannot shut an exchanger off at some points only.
    /// </summary>
    public async Task<Design> RunCheaplyAsync(Design design, Run run, CancellationToken cancellation)
    {
        if (Sample.Points.Length == 0)
            return design;

        // The cheapest way to run a point knows nothing of a cap on the year's CO2.
        var runs = await new PointRating(plant, design, run).RunAsync(
            [.. plant.Periods.Select(PointRating.OwnValuesOf), .. plant.Limits.Co2 is null ? Sample.Points : []],
            cancellation);
        var cheaper = design with { Duties = [.. design.Duties], Fractions = design.Fractions?.ToArray() };
        foreach (var (p, found) in runs.Index())
        {
            if (found is null || found.Cost >= Costs.OperatingIn(Case, design, p))
                continue;
            cheaper.Duties[p] = found.Duties;
            cheaper.Fractions?[p] = found.Fractions;
        }
        return Verifier.Faults(Case, cheaper).Count == 0 ? cheaper : design;
    }

    /// <summary>Named so that any message about it reads "in period summer when H1 is 5 K colder".</summary>
    private static Period AsPeriod(Case plant, OperatingPoint point)
    {
        var period = plant.Periods.First(each => each.Name == point.Period);
        var moved = period.With(point);
        return moved with { Name = $"{period.Name} when {PointWords.Changes(plant, period, moved)}", Weight = 1 };
    }
}
