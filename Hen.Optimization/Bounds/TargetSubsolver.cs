using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Bounds;

/// <summary>
/// The first bound, which comes at once whatever the size of the case: the pinch targets at the lowest prices, and the
/// least number of exchangers at the lowest fixed charge.
/// </summary>
internal sealed class TargetSubsolver(Ledger ledger) : Subsolver
{
    private double bound = double.NegativeInfinity;
    private bool asked;

    public override double Standing => bound;

    public override Order? Next()
    {
        if (asked)
            return null;
        asked = true;
        return Order.Of(new TargetTask(), answer => ledger.Prove(bound = answer.Bound));
    }
}

internal sealed record TargetTask : SolverTask<TargetAnswer>
{
    protected override TargetAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var (space, targets) = (DesignSpace.Of(context), HeatTargets.Of(context));
        var lowestCharge = space.Pairs.Select(pair => space.LawOf(pair).Fixed).DefaultIfEmpty().Min();
        var units = UnitCount.Of(context).StillNeeded([]);
        if (units > space.Case.Limits.Units)
            return new TargetAnswer(double.PositiveInfinity);
        var removals = space.Today is null ? 0 : Candidates.Of(context).ForcedRemovals;
        var bound = (units * lowestCharge) + removals;
        if (space.Offers.Length > 0)
            return new TargetAnswer(bound - HeatTargets.MostEarnedWithOffers(space));
        for (var p = 0; p < space.Periods; p++)
        {
            cancellation.ThrowIfCancellationRequested();
            bound += targets.LeastOperatingCost(p);
        }
        return new TargetAnswer(bound);
    }
}

internal sealed record TargetAnswer(double Bound) : SolverAnswer;
