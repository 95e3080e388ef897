using Hen.Optimization.Linear;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>Runs column generation in some periods. It proposes duals, and proves nothing.</summary>
internal sealed record ColumnTask(ColumnPeriod[] Periods, CountRow[] Branchings, ColumnEffort Effort, int Seed)
    : TimedTask<ColumnAnswer>
{
    private const int FewSteps = 2, MostSteps = 40;

    /// <summary>The part of the tolerance that goes to <see cref="Relaxation.ChargeHeldBack"/>.</summary>
    private const double HeldBack = 0.1;

    private protected override ColumnAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var (lp, random) = (new DenseLp(), new Random(Seed));
        return new([.. Periods.Select(Improve)]);

        PeriodState Improve(ColumnPeriod period)
        {
            var problem = new Relaxation(context, period.Period, period.Shares, Branchings);
            var start = period.Start
                ?? new PeriodState(Knots.First(problem, HeatTargets.Of(context)[period.Period].ShiftedPinch));
            if (Effort == ColumnEffort.Refine)
                start = start with { Duals = Knots.Refined(problem, start.Duals, start.Solution) };
            var tolerance = problem.Resolvable(period.Tolerance);
            problem.ChargeHeldBack = HeldBack * tolerance / Math.Max(1, problem.Streams.Length);
            var steps = Effort == ColumnEffort.Steer ? FewSteps : MostSteps;
            return new ColumnGeneration(problem, lp, random, cancellation).Improve(start, tolerance, steps);
        }
    }
}

internal enum ColumnEffort
{
    /// <summary>A few master problems, which are enough to steer the shares.</summary>
    Steer,

    /// <summary>Until the duals are within the tolerance.</summary>
    Settle,

    /// <summary>Likewise, after adding knots.</summary>
    Refine,
}

/// <param name="Shares">See <see cref="Relaxation"/>.</param>
/// <param name="Start">Null at first.</param>
/// <param name="Tolerance">Money.</param>
internal sealed record ColumnPeriod(int Period, double[] Shares, PeriodState? Start, double Tolerance);

internal sealed record ColumnAnswer(PeriodState[] Periods) : TimedAnswer;
