using Hen.Optimization.Bounds.Multipliers;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// The rounds that bound a node: column generation under shares that improve, the proof, and finer knots. Each round
/// is a batch of tasks, and the next is made only when all of them have answered.
/// </summary>
internal sealed class NodeRounds(DesignSpace space, Candidates candidates, Ledger ledger, DualMethod dual)
{
    private readonly SolverContext context = new(space.Case);
    private readonly int[] allPeriods = [.. Enumerable.Range(0, space.Periods)];
    private double improvingWork = TaskWork, provingWork = TaskWork, fineness = 1, workSinceProof;
    private int seed;

    /// <summary>About what a round over all periods takes.</summary>
    public double RoundWork => space.Periods * improvingWork;

    /// <summary>Whether as much work again as the run has done would only just do for a proof.</summary>
    private bool AreRoundsDear => 2 * MostProofs * (RoundWork + ProofWork) > Math.Max(UsualRun, ledger.Work);

    private double ProofWork => space.Periods * provingWork;

    private int QueryParts => Math.Min(ledger.Width / ThreadsForAPart, candidates.All.Count / LeastCandidates);

    /// <summary>Whether its searches for columns are spread. One period's root has nothing else to spread.</summary>
    public bool Spreads(ColumnNode node) => space.Periods == 1 && node.Branchings.Length == 0 && QueryParts > 1
        && (node.States[0]?.Duals.Knots.Sum(knots => knots.Length) ?? 0) <= MostKnotsToSpread;

    /// <summary>The shares are improved most while the knots are few and a round is cheap.</summary>
    public IEnumerable<Order[]> OfRoot(ColumnNode node)
    {
        var ascent = default(DualAscent);
        for (var (level, isLast) = (0, false); !isLast; level++)
        {
            var before = node.Estimate;
            ascent?.Tighten();
            ascent ??= level == 0 ? null : DualAscent.Start(dual, node.Shares);
            var rounds = ascent is null
                ? Improve(node, allPeriods, ColumnEffort.Settle)
                : Ascend(node, ascent, ColumnEffort.Refine, level == 1 ? FirstRounds : LaterRounds);
            foreach (var round in rounds)
                yield return round;
            isLast = level == MostRefinements
                || (level > 3 && node.Estimate - before < RefiningGain * OpenGap(node))
                || node.States.Max(state => state!.Duals.Knots.Sum(knots => knots.Length)) > MostKnots;
            var mustProve = isLast || AreRoundsDear;
            if (mustProve || (level > 0 && space.Periods > 1))
                fineness = LateFineness;
            if (!mustProve && UnprovenPart(node) < ProvingGain && !IsProofOverdue(node))
                continue;
            foreach (var round in mustProve ? Prove(node) : ProveRoughly(node))
                yield return round;
        }
    }

    public IEnumerable<Order[]> OfChild(ColumnNode node) =>
        Ascend(node, DualAscent.Start(dual, node.Shares), ColumnEffort.Settle, ChildRounds).Concat(ProveRoughly(node));

    /// <summary>Whether a cheaper network, or its own proof, now asks for a much finer accuracy than it had.</summary>
    public bool IsCoarse(ColumnNode node) => AllowedLoss(node) < node.AllowedLoss / 2;

    /// <summary>Leaves the node with the best shares found, and the duals that go with them.</summary>
    private IEnumerable<Order[]> Ascend(ColumnNode node, DualAscent ascent, ColumnEffort first, int mostRounds)
    {
        var (values, best, classes) = (new List<double>(), node.States.ToArray(), node.Candidates());
        while (true)
        {
            var shares = node.Shares = ascent.Current;
            foreach (var round in Improve(node, allPeriods, values.Count == 0 ? first : ColumnEffort.Steer))
                yield return round;
            ledger.CountRound();
            ascent.Hear([.. node.States.Select((state, p) => CutOf(state!, shares[p], classes))], ledger.Cost);
            if (ascent.Best == shares)
            {
                foreach (var round in IsProofOverdue(node) ? ProveRoughly(node) : [])
                    yield return round;
                best = [.. node.States];
            }
            values.Add(ascent.Value);
            if (values.Count >= mostRounds || ascent.Promise == 0 || AreRoundsDear
                || ascent.Value > ledger.Target + (3 * AllowedLoss(node))
                || (values.Count > Window && values[^1] - values[^(Window + 1)] < SharesGain * OpenGap(node)))
                break;
        }
        node.Shares = ascent.Best;
        best.CopyTo(node.States, 0);
    }

    /// <summary>
    /// For a bound that later proofs will pass before it matters, or that need only stay above the target.
    /// </summary>
    private IEnumerable<Order[]> ProveRoughly(ColumnNode node)
    {
        node.Spare = node.Estimate > ledger.Target
            ? (node.Estimate - ledger.Target) / 3
            : Math.Min(SpareLead * (node.Estimate - ledger.Bound), CoarsestAccuracy * ledger.Magnitude);
        foreach (var round in Prove(node))
            yield return round;
        node.Spare = 0;
    }

    /// <summary>
    /// A period whose proof finds columns that the local search had missed is solved and proven again.
    /// </summary>
    private IEnumerable<Order[]> Prove(ColumnNode node)
    {
        node.AllowedLoss = AllowedLoss(node);
        var bounds = Enumerable.Repeat(double.NegativeInfinity, space.Periods).ToArray();
        var periods = allPeriods;

        // Rounds of the shares leave the prices unsettled.
        if (space.Periods > 1)
            yield return ImproveInBlocks(node, periods, ColumnEffort.Confirm);
        for (var attempt = 1; ; attempt++)
        {
            var proofs = new ProvenPeriod?[space.Periods];
            yield return Prove(node, periods, proofs);
            foreach (var p in periods)
            {
                bounds[p] = Math.Max(bounds[p], proofs[p]!.Proof.Bound(space, p));
                node.States[p] = node.States[p]! with { Columns = [.. node.States[p]!.Columns, .. proofs[p]!.Columns] };
            }

            // The periods' bounds add up because all are under the node's shares, which do not change meanwhile.
            if (Shares.AreValid(node.Shares))
                node.Bound = Math.Max(node.Bound, bounds.Sum());
            workSinceProof = 0;
            periods = Array.FindAll(periods, p =>
                proofs[p]!.Columns.Length > 0 && bounds[p] < node.States[p]!.Estimate - (2 * proofs[p]!.AllowedLoss));
            if (periods.Length == 0 || attempt == MostProofs || node.Bound >= ledger.Target)
                yield break;
            foreach (var round in Improve(node, periods, ColumnEffort.Confirm))
                yield return round;
        }
    }

    private IEnumerable<Order[]> Improve(ColumnNode node, int[] periods, ColumnEffort effort) =>
        Spreads(node) ? ImproveSpread(node, effort) : [ImproveInBlocks(node, periods, effort)];

    /// <summary>The master problems are solved here, and each search for columns is a round.</summary>
    private IEnumerable<Order[]> ImproveSpread(ColumnNode node, ColumnEffort effort)
    {
        var period = new ColumnPeriod(0, node.Shares[0], node.States[0], AllowedLoss(node, 0));
        var generation = new ColumnGeneration(context, period, node.Branchings, effort);
        foreach (var query in generation.Queries(new DenseLp(), CancellationToken.None))
        {
            yield return [.. query.Split(Math.Max(1, QueryParts)).Select(part => Order.Of(
                new ColumnQueryTask(0, period.Shares, node.Branchings, generation.Problem.ChargeHeldBack, part, seed++),
                generation.Hear))];
        }
        node.States[0] = generation.State;
    }

    private Order[] ImproveInBlocks(ColumnNode node, int[] periods, ColumnEffort effort)
    {
        seed++;
        return [.. Blocks(periods, improvingWork).Select(block => Order.Of(
            new ColumnTask(
                [.. block.Select(p => new ColumnPeriod(p, node.Shares[p], node.States[p], AllowedLoss(node, p)))],
                node.Branchings, effort, seed),
            answer =>
            {
                workSinceProof += answer.Work;
                improvingWork = double.Lerp(improvingWork, answer.Work / block.Length, 0.3);
                foreach (var (p, state) in block.Zip(answer.Periods))
                    node.States[p] = state;
            },
            expected: improvingWork * block.Length))];
    }

    /// <summary>Candidates are independent, so even one period's proof is spread over the threads.</summary>
    private Order[] Prove(ColumnNode node, int[] periods, ProvenPeriod?[] proofs)
    {
        var tasks = provingWork / TaskWork;
        var parts = (int)Math.Clamp(ledger.Width / periods.Length, tasks, 10 * tasks);
        parts = Math.Max(1, Math.Min(parts, candidates.All.Count));
        var blocks = Blocks(periods, provingWork);
        return [.. blocks.SelectMany(block => Enumerable.Range(0, parts).Select(part => Order.Of(
            new ProofTask(
                [.. block.Select(p => new ProofPeriod(p, node.Shares[p], node.States[p]!.Duals, AllowedLoss(node, p)))],
                node.Branchings, part, parts),
            answer =>
            {
                provingWork = double.Lerp(provingWork, parts * answer.Work / block.Length, 0.3 / parts);
                foreach (var (p, proof) in block.Zip(answer.Periods))
                    proofs[p] = proofs[p]?.And(proof) ?? proof;
            },
            expected: provingWork * block.Length / parts)))];
    }

    /// <summary>A round waits for its slowest block, so every thread gets several.</summary>
    private IEnumerable<int[]> Blocks(int[] periods, double workEach) =>
        periods.Chunk((int)Math.Max(1, Math.Min(TaskWork / workEach, periods.Length / (4.0 * ledger.Width))));

    /// <summary>The period's solution as the multipliers see it.</summary>
    private static PeriodBound CutOf(PeriodState state, double[] shares, Candidates candidates)
    {
        var needs = new double[shares.Length];
        foreach (var (column, amount) in state.Solution)
        {
            var candidate = candidates.All[column.Candidate];
            needs[candidate.Pair] += amount * (candidate.LeastAreaCost + candidate.AreaCost(column.Area));
            needs[candidates.Pairs.Count + candidate.Pair] += amount * candidate.Law.Fixed;
        }
        return new(state.Estimate, state.Ceiling - Shares.Price(shares, needs), needs);
    }

    private double UnprovenPart(ColumnNode node) =>
        (node.Estimate - Math.Max(node.Bound, ledger.Bound)) / OpenGap(node);

    private bool IsProofOverdue(ColumnNode node) => node.Branchings.Length == 0 && UnprovenPart(node) >= OverdueGain
        && workSinceProof >= Math.Max(ProofsBetween * ProofWork, PartOfRunBetween * ledger.Work);

    private double OpenGap(ColumnNode node) => Math.Min(ledger.Cost - node.Estimate, 0.3 * ledger.Magnitude);

    private double AllowedLoss(ColumnNode node, int period) => AllowedLoss(node) * Shares.Plain(space, period);

    /// <summary>Money; infinite while there is no network to measure by.</summary>
    private double AllowedLoss(ColumnNode node) => Math.Max(
        Math.Max(FinestAccuracy * ledger.Magnitude, node.Spare),
        fineness * Math.Min(Accuracy * (ledger.Cost - node.Bound), CoarsestAccuracy * ledger.Magnitude));
}
