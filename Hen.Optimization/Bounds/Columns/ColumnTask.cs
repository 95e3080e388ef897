using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>Runs column generation in some periods. It proposes duals, and proves nothing.</summary>
internal sealed record ColumnTask(ColumnPeriod[] Periods, CountRow[] Branchings, ColumnEffort Effort, int Seed)
    : SolverTask<ColumnAnswer>
{
    protected override ColumnAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var lp = new DenseLp();
        return new([.. Periods.Select(Improve)]);

        PeriodState Improve(ColumnPeriod period)
        {
            // By period, so that its answer does not depend on the block that it is in.
            var random = new Random(unchecked((Seed * 1_000_003) + period.Period));
            var generation = new ColumnGeneration(context, period, Branchings, Effort);
            foreach (var query in generation.Queries(lp, cancellation))
                generation.Hear(query.Solve(generation.Problem, random, cancellation));
            return generation.State;
        }
    }
}

internal enum ColumnEffort
{
    /// <summary>A few master problems, which are enough to steer the shares.</summary>
    Steer,

    /// <summary>Until the duals are within the allowed loss.</summary>
    Settle,

    /// <summary>Likewise, after adding knots.</summary>
    Refine,

    /// <summary>Until a thorough search finds nothing more. What it misses costs a second proof.</summary>
    Confirm,
}

/// <param name="Shares">See <see cref="Relaxation"/>.</param>
/// <param name="Start">Null at first.</param>
/// <param name="AllowedLoss">Money.</param>
internal sealed record ColumnPeriod(int Period, double[] Shares, PeriodState? Start, double AllowedLoss);

internal sealed record ColumnAnswer(PeriodState[] Periods) : SolverAnswer;
