using Hen.Optimization.Synthesis;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>All rounds of a node below the root in one task, so that many nodes are solved side by side.</summary>
/// <param name="Least">The bound of the whole tree.</param>
internal sealed record NodeTask(ColumnNode Node, Aim Aim, double Least, int Seed) : SolverTask<NodeAnswer>
{
    /// <summary>A node well above the least gets a rougher proof, since its children come before it matters.</summary>
    public static IEnumerable<Order[]> Rounds(NodeRounds rounds, ColumnNode node, Aim aim, double least)
    {
        var depth = node.Limits.Counts.Length + node.Limits.Offers.Length;
        var knots = depth % RefiningLevels == 0 ? Math.Ceiling(ChildGrowth * node.State!.Knots) : 0;
        double Spare() =>
            node.Estimate > aim.Target ? (node.Estimate - aim.Target) / 3 : SpareLead * (node.Estimate - least);
        return rounds.Settle(node, () => aim, new(Knots: (int)knots)).Concat(rounds.Prove(node, () => aim, Spare));
    }

    protected override NodeAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var (node, rounds) = (Node.Within(Node.Limits), new NodeRounds(context, () => 1, Seed));
        foreach (var order in Rounds(rounds, node, Aim, Least).SelectMany(round => round))
        {
            var answer = order.Task.Run(context, cancellation);
            Work.Include(answer.Work);
            order.Accept(answer);
        }
        return new(node, rounds.Count);
    }
}

/// <param name="Rounds">Of the multipliers.</param>
internal sealed record NodeAnswer(ColumnNode Node, int Rounds) : SolverAnswer;
