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

    /// <summary>The chords' index is a lower bound, and the true limit along its direction an upper one.</summary>
    private BoundaryFound Solve(PeriodStudy study, double farthest, CancellationToken cancellation)
    {
        var limits = new LinearLimits(study);

        // Any first boundary keeps the big-M values small.
        var nearest = study.Follow(study.Ranges.Heaviest(), farthest);
        while (nearest is not { IsAtNominal: true })
        {
            farthest = nearest?.Size ?? farthest;
            var least = AsMilp
                ? ActiveSetMilp.Least(limits.Rows(), study, farthest, MostWork, cancellation)
                : ActiveSetEnumeration.Least(limits.Rows(), study.Ranges, study.Sheet.Controls, cancellation);
            if (least is null)
                return new(nearest, Settled: false);
            nearest = study.Follow(least.Direction, farthest) ?? nearest;
            farthest = nearest?.Size ?? farthest;
            if (least.Size >= Precision.JustInside(farthest))
                break;
            if (!limits.Admit(Ranges.Scaled(least.Direction, farthest - (Precision.Around(farthest) / 2))))
                return new(nearest, Settled: false);
        }
        return new(nearest, Settled: true);
    }
}
