using Hen.Optimization.Bounds.Tree.Proof;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>Bounds the one-period stage-wise problems of the Lagrangean decomposition.</summary>
internal sealed record PeriodTask(PeriodBlock[] Blocks) : SolverTask<PeriodAnswer>
{
    protected override PeriodAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var (space, lp) = (DesignSpace.Of(context), new DenseLp());
        return new PeriodAnswer(Array.ConvertAll(Blocks, block =>
        {
            var piping = new Piping(space, block.Family.Installed);
            var (bounds, use) = (new PeriodBound[block.Count], new double[block.Family.Undecided.Length]);
            Array.Fill(bounds, PeriodBound.Infeasible);
            for (var i = 0; i < bounds.Length; i++)
            {
                var period = block.FirstPeriod + i;
                var shares = block.Shares?[i] ?? Shares.AllPlain(space, period, piping.Count);
                var problem = new PeriodProblem(context, piping, block.Family, period, shares);
                var importance = (Shares.Plain(space, period) + shares.DefaultIfEmpty().Average()) / 2;
                bounds[i] = new DutySearch(new(problem, lp), block.AllowedLoss * importance, block.Enough, use)
                    .Run(block.MostBoxes, cancellation);

                // One period without a solution settles the node, so the rest may as well say the same.
                if (double.IsPositiveInfinity(bounds[i].Bound))
                    break;
            }
            return new BlockBounds(bounds.Sum(one => one.Bound), block.Shares is null ? [] : bounds, use);
        }));
    }
}

internal sealed record PeriodAnswer(BlockBounds[] Blocks) : SolverAnswer;
