using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Expectation;

/// <summary>Runs a network at the least cost of utilities at some points.</summary>
/// <param name="Points">One that overrides nothing is its period.</param>
/// <param name="MayWiden">Whether heaters and coolers are taken as large enough where it cannot run otherwise.</param>
internal sealed record RunPoints(Network Network, OperatingPoint[] Points, bool MayWiden) : SolverTask<PointsRun>
{
    protected override PointsRun Solve(SolverContext context, CancellationToken cancellation)
    {
        var plant = context.Case;
        var rater = new Rater(new(plant, Network), cancellation);
        var widened = new Lazy<Rater>(() => rater.Of(Network with
        {
            Exchangers = [.. Network.Exchangers.Select(unit =>
                plant.Utilities.Any(utility => utility.Name == unit.Hot || utility.Name == unit.Cold)
                    ? unit with { Area = null }
                    : unit)],
        }));
        return new(Array.ConvertAll(Points, point =>
        {
            var period = point is { Streams.Count: 0, Utilities: null }
                ? plant.Periods.First(own => own.Name == point.Period)
                : plant.PeriodAt(point);
            if (rater.Cheapest(period) is { } setting && rater.IsValid(period, setting))
                return Of(period, setting);
            return MayWiden && widened.Value.Cheapest(period) is { } wider
                ? Of(period, wider) with { IsWidened = true }
                : null;
        }));

        PointRun Of(Period period, Setting setting) => new(
            setting.Duties, setting.Fractions,
            rater.Network.TariffsIn(period).Zip(setting.Duties, (tariff, duty) => tariff.Price * duty).Sum());
    }
}

/// <param name="Runs">By point; null where no way was found.</param>
internal sealed record PointsRun(PointRun?[] Runs) : SolverAnswer;

/// <param name="Cost">Of the utilities, for a year at this point.</param>
internal sealed record PointRun(double[] Duties, double[] Fractions, double Cost)
{
    public bool IsWidened { get; init; }
}
