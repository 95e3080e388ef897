using Hen.Optimization.Bounds.Multipliers;
using Hen.Optimization.Linear;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>The networks of one node of the tree.</summary>
/// <param name="Installed">Exchangers that all of them have. Sorted.</param>
/// <param name="Undecided">Exchangers that they may have.</param>
/// <param name="Floors">The least area cost of each installed exchanger.</param>
/// <param name="Ceilings">The greatest; null while no network is known, when area costs are left out.</param>
internal sealed record NetworkFamily(Match[] Installed, Match[] Undecided, double[] Floors, double[]? Ceilings);

/// <summary>The subproblems of a block of consecutive periods for one node.</summary>
/// <param name="Tolerance">Money: how far all periods' bounds together may stay below their optima.</param>
/// <param name="Enough">No period needs a higher bound than this.</param>
/// <param name="MostBoxes">Limits the effort on each period.</param>
internal sealed record PeriodBlock(
    NetworkFamily Family, int FirstPeriod, int Count, double Tolerance, double Enough, int MostBoxes)
{
    /// <summary>By period of the block, then by installed exchanger. Null for plain shares.</summary>
    public double[][]? Shares { get; init; }

    /// <param name="from">Counted from the block's first period.</param>
    public PeriodBlock Part(int from, int count) =>
        this with { FirstPeriod = FirstPeriod + from, Count = count, Shares = Shares?[from..(from + count)] };
}

/// <summary>Bounds the one-period stage-wise problems of the Lagrangean decomposition.</summary>
internal sealed record PeriodTask(PeriodBlock[] Blocks) : SolverTask<PeriodAnswer>
{
    protected override PeriodAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var (plant, lp) = (Superstructure.Of(context), new DenseLp());
        return new PeriodAnswer(Array.ConvertAll(Blocks, block =>
        {
            var piping = new Piping(plant, block.Family.Installed);
            var unitsNeeded = UnitCount.Of(context).StillNeeded(block.Family.Installed);
            var (bounds, use) = (new PeriodBound[block.Count], new double[block.Family.Undecided.Length]);
            Array.Fill(bounds, PeriodBound.Infeasible);
            for (var i = 0; i < bounds.Length; i++)
            {
                var period = block.FirstPeriod + i;
                var shares = block.Shares?[i] ?? Shares.AllPlain(plant, period, piping.Count);
                var problem = new PeriodProblem(
                    piping, block.Family, period, shares, HeatTargets.Of(context)[period].Heating, unitsNeeded);
                var search = new DutySearch(new PeriodRelaxation(problem, lp), cancellation);
                var importance = (Shares.Plain(plant, period) + shares.DefaultIfEmpty().Average()) / 2;
                bounds[i] = search.Run(block.Tolerance * importance, block.Enough, block.MostBoxes, use);

                // One period without a solution settles the node, so the rest may as well say the same.
                if (double.IsPositiveInfinity(bounds[i].Bound))
                    break;
            }
            return new BlockBounds(bounds.Sum(one => one.Bound), block.Shares is null ? [] : bounds, use);
        }));
    }
}

/// <param name="Bound">The sum of the periods' bounds.</param>
/// <param name="Periods">Empty under plain shares, which no answer moves.</param>
/// <param name="Use">
/// For each undecided exchanger, the largest fraction of its greatest duty that a period gave it.
/// </param>
internal sealed record BlockBounds(double Bound, PeriodBound[] Periods, double[] Use);

internal sealed record PeriodAnswer(BlockBounds[] Blocks) : SolverAnswer;
