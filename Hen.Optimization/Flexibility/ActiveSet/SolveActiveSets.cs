using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Problem;
using Hen.Optimization.Rating;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.ActiveSet;

/// <summary>Finds the index of some periods by the active-set strategy, with the effect of flows linearised.</summary>
/// <param name="Farthest">No larger size is of interest.</param>
/// <param name="AsMilp">One MILP instead of a series of LPs.</param>
internal sealed record SolveActiveSets(Network Network, AreaMode Areas, int[] Periods, double Farthest, bool AsMilp)
    : SolverTask<BoundaryFound>
{
    /// <summary>A MILP that would take more is left unsettled.</summary>
    public double MostWork { get; init; } = double.PositiveInfinity;

    protected override BoundaryFound Solve(SolverContext context, CancellationToken cancellation)
    {
        var (network, found) = (new RatedNetwork(context.Case, Network, Areas), new BoundaryFound(null, Settled: true));
        foreach (var period in Periods)
        {
            var study = new PeriodStudy(network, period, cancellation);
            var (nearer, settled) = Solve(study, found.Nearest?.Size ?? Farthest, cancellation);
            found = new(nearer ?? found.Nearest, settled && found.Settled);
        }
        return found;
    }

    private BoundaryFound Solve(PeriodStudy study, double farthest, CancellationToken cancellation)
    {
        var limits = new LinearLimits(study);
        var poor = Solve(study, limits, study.Ranges.Poorest(), farthest, cancellation);
        if (!study.CutsBothWays.Contains(true))
            return poor;
        double[] richest = [.. study.BoxOf(1, dutiesHold: true).Bands.Select(band => band.Richest)];
        var rich = Solve(study, limits, richest, poor.Nearest?.Size ?? farthest, cancellation);
        return new(rich.Nearest ?? poor.Nearest, poor.Settled && rich.Settled);
    }

    /// <summary>
    /// The chords' index is a lower bound, and the true limit along its direction an upper one. Conditions are held
    /// where that upper bound puts them, and eased as it falls.
    /// </summary>
    /// <param name="conditions">Their shifts at a size of 1.</param>
    private BoundaryFound Solve(
        PeriodStudy study, LinearLimits limits, double[] conditions, double farthest, CancellationToken cancellation)
    {
        var (ranges, hasConditions) = (study.Ranges, Array.Exists(conditions, shift => shift != 0));
        var unmoved = Along(new double[ranges.FirstCondition]);

        // Any first boundary keeps the big-M values small. The sets are sought around a point that must run.
        var nearest = study.Follow(Along(ranges.Heaviest()), farthest);
        nearest = (hasConditions ? study.Follow(unmoved, nearest?.Size ?? farthest) : null) ?? nearest;
        while (nearest is not { IsAtNominal: true })
        {
            var held = farthest = nearest?.Size ?? farthest;
            if (hasConditions)
                limits.Admit(JustShortOf(unmoved));
            var least = AsMilp
                ? ActiveSetMilp.Least(limits.Rows(), study, farthest, MostWork, cancellation)
                : ActiveSetEnumeration.Least(limits.Rows(), ranges, study.Sheet.Controls, cancellation);
            if (least is null)
                return new(nearest, Settled: false);
            nearest = study.Follow(Along(least.Direction), farthest) ?? nearest;
            farthest = nearest?.Size ?? farthest;
            if (least.Size >= Precision.JustInside(farthest))
                break;
            var isEased = hasConditions && farthest < held - (Precision.Around(held) / 4);
            if (!limits.Admit(JustShortOf(Along(least.Direction))) && !isEased)
                return new(nearest, Settled: false);
        }
        return new(nearest, Settled: true);

        double[] Along(double[] direction) => [.. direction[..ranges.FirstCondition], .. conditions];

        double[] JustShortOf(double[] direction) =>
            Ranges.Scaled(direction, farthest - (Precision.Around(farthest) / 2));
    }
}
