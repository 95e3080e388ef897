using Google.OrTools.LinearSolver;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>A subnetwork, as far as choosing among them needs to know it.</summary>
internal sealed record StreamSet(int[] Streams, double Cost);

/// <summary>
/// Set partitioning: the cheapest choice of subnetworks that serves every stream once, or a soft one at most once. An
/// LP ranks them by reduced cost, and a MILP chooses among the best. It only proposes, and proves nothing.
/// </summary>
/// <param name="Known">So many of the first sets hold a partition, and are always among the best.</param>
internal sealed record PartitionTask(StreamSet[] Sets, int Known) : SolverTask<PartitionAnswer>
{
    /// <summary>Those that the MILP chooses from, and those that are worth keeping for the next.</summary>
    private const int Shortlisted = 1500, Kept = 6000;

    private const int MostNodes = 500;

    protected override PartitionAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var space = DesignSpace.Of(context);
        var scale = Sets.Max(set => Math.Abs(set.Cost)) is > 0 and var largest ? largest : 1;
        var lp = new DenseLp();
        for (var s = 0; s < space.Streams; s++)
            lp.AddVariable(-space.Streams, space.IsSoft(s) ? 0 : space.Streams, space.Running.Contains(s) ? -1 : 0);
        double[] ones = [.. Enumerable.Repeat(1.0, space.Streams)];
        foreach (var set in Sets)
            lp.AddRow(set.Streams, ones, double.NegativeInfinity, set.Cost / scale);
        lp.Solve(cancellation);
        double[] prices = [.. Enumerable.Range(0, space.Streams).Select(s => scale * lp.Value(s))];
        int[] ranked = [.. Enumerable.Range(0, Sets.Length)
            .OrderBy(i => i < Known ? double.MinValue : Sets[i].Cost - Sets[i].Streams.Sum(s => prices[s]))];
        return new(Choose(space, [.. ranked.Take(Shortlisted)], scale, cancellation), [.. ranked.Skip(Kept)], prices);
    }

    private int[] Choose(DesignSpace space, int[] shortlist, double scale, CancellationToken cancellation)
    {
        using var solver = OrTools.Scip(
            $"limits/totalnodes = {MostNodes}\npresolving/maxrounds = 0\nseparating/maxroundsroot = 0\n"
            + "separating/maxrounds = 0\nbranching/pscost/priority = 100000");
        var served = space.Running.ToDictionary(s => s, s => solver.MakeConstraint(space.IsSoft(s) ? 0 : 1, 1));
        var taken = Array.ConvertAll(shortlist, _ => solver.MakeBoolVar(""));
        foreach (var (i, variable) in shortlist.Zip(taken))
        {
            solver.Objective().SetCoefficient(variable, Sets[i].Cost / scale);
            foreach (var stream in Sets[i].Streams)
                served.GetValueOrDefault(stream)?.SetCoefficient(variable, 1);
        }
        using var parameters = new MPSolverParameters();
        var status = solver.Solve(parameters, cancellation);
        Work.Add(Step.Milp + (Step.LibraryIteration * solver.Iterations() * shortlist.Length));
        return status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? [.. shortlist.Where((_, k) => taken[k].SolutionValue() > 0.5)]
            : [];
    }
}

/// <param name="Chosen">Empty if no partition was found.</param>
/// <param name="Hopeless">The sets of the highest reduced costs.</param>
/// <param name="StreamPrices">The LP's duals: by stream, what it costs to serve.</param>
internal sealed record PartitionAnswer(int[] Chosen, int[] Hopeless, double[] StreamPrices) : SolverAnswer;
