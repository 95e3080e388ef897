using System.Numerics;
using Hen.Optimization.Bounds.Transport.Proof;
using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;
using static Hen.Optimization.Bounds.Transport.TransportTuning;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>
/// The bound for many periods: Benders decomposition of the transport relaxation. The budgets are first found on a
/// sample of the blocks. Then all blocks are solved, on finer slices each time that the budgets have settled.
/// </summary>
internal sealed class TransportSubsolver : Subsolver
{
    private readonly DesignSpace space;
    private readonly Ledger ledger;
    private readonly BendersMaster master;
    private readonly Queue<Order> due = [];
    private readonly bool[] isRunning, hasCut;
    private readonly bool hasBudgets;
    private readonly int sample;

    /// <summary>The most that credits can earn. The cuts, and so all costs in here, are higher by this.</summary>
    private readonly double credits;

    private Budget budget;
    private BendersCut used;
    private int blocksInUse, answers, round, turn, refinements, passesAtLevel;
    private double bound, firstEstimate, boundAtLastLevel, leastEstimate = double.PositiveInfinity;
    private bool finished;

    public TransportSubsolver(DesignSpace space, Ledger ledger)
    {
        (this.space, this.ledger) = (space, ledger);
        var terms = new TransportPairs(space, new Candidates(space));
        var (blocks, pairs) = (Math.Min(space.Periods, MostBlocks), terms.All.Length);
        (master, budget, used) = (new BendersMaster(blocks, terms), Budget.Plain(pairs), BendersCut.None(pairs));
        (isRunning, hasCut) = (new bool[blocks], new bool[blocks]);
        credits = HeatTargets.MostCredit(space);
        hasBudgets = blocks > 1 && pairs <= MostPairsToBudget;
        sample = Math.Max(BlocksForAllThreads, (int)Math.Ceiling((double)SampledPeriods * blocks / space.Periods));
        blocksInUse = hasBudgets && 2 * sample <= blocks ? sample : blocks;
        BeginRound();
    }

    public override double Standing => HasAllCuts ? bound - credits : double.NegativeInfinity;

    public override double Estimate => HasAllCuts ? Standing : firstEstimate - credits;

    public override bool HasShortRounds => hasBudgets;

    private bool HasAllCuts => !hasCut.Contains(false);

    private int Blocks => isRunning.Length;

    private int MostParts => Math.Max(1, space.Periods / Blocks / LeastPart);

    /// <summary>
    /// More threads get smaller parts of the same blocks, as far as those go. Larger rounds would spend more work on
    /// each step of the budgets, and need as many steps.
    /// </summary>
    private int BlocksForAllThreads => ledger.Width / MostParts;

    /// <summary>
    /// Blocks between two steps of the budgets, which so learn while a pass over many periods goes on.
    /// </summary>
    private int RoundSize => hasBudgets && 2 * sample <= blocksInUse
        ? Math.Min(blocksInUse, Math.Max(BlocksForAllThreads, Math.Max(sample, Blocks / RoundsInPass)))
        : blocksInUse;

    public override Order? Next() => !finished && !ledger.GapIsReached && due.TryDequeue(out var work) ? work : null;

    /// <summary>A block's cut is the sum of its parts' cuts.</summary>
    private void Begin(int block)
    {
        isRunning[block] = true;

        // Neighbouring blocks hold neighbouring periods, so a sample takes them from all over.
        var first = (int)((long)block * Scatter() % Blocks);
        var accuracy = bound > 0 ? Math.Clamp(0.03 * (1 - (bound / (credits + ledger.Cost))), 2e-4, 1e-3) : 1e-3;
        var parts = Math.Clamp(ledger.Width / RoundSize, 1, MostParts);
        var (cuts, ownRound) = (new List<BendersCut>(), round);
        for (var part = 0; part < parts; part++)
        {
            var task = new TransportTask(first + (part * Blocks), parts * Blocks, budget, refinements);
            due.Enqueue(Order.Of(task with { Accuracy = accuracy }, answer =>
            {
                cuts.Add(answer.Cut);
                if (cuts.Count == parts)
                    Hear(block, ownRound, cuts.Aggregate((sum, cut) => sum.Plus(cut)));
            }));
        }
    }

    /// <summary>A number near the golden section of the blocks that shares no factor with their count.</summary>
    private int Scatter() => Enumerable.Range((int)(0.382 * Blocks), Blocks + 1)
        .First(step => BigInteger.GreatestCommonDivisor(step, Blocks) == 1);

    private void Hear(int block, int ownRound, BendersCut cut)
    {
        var wasComplete = HasAllCuts;
        (isRunning[block], hasCut[block]) = (false, true);
        master.Add(block, cut);
        used = budget.LeastShare > 0 ? used.Plus(cut) : used;

        // Were late answers counted, rounds would follow each other faster than the budgets can be tried.
        answers += ownRound == round ? 1 : 0;
        var isRoundOver = answers >= (hasBudgets ? Quorum : 1) * RoundSize && due.Count == 0 && !finished;
        if (HasAllCuts && (isRoundOver || finished || !wasComplete))
        {
            bound = Math.Max(bound, hasBudgets ? master.Least(extrapolates: false) : master.PlainSum());
            ledger.Prove(bound - credits);
        }
        if (!isRoundOver)
            return;
        ledger.CountRounds(1);
        if (!hasBudgets)
            NextLevel();
        else if (budget.LeastShare > 0)
        {
            firstEstimate = used.Constant * Blocks / answers;
            master.Start(Array.ConvertAll(used.AreaCosts, sum => sum * Blocks / answers / space.Periods));
            budget = new(master.Budgets, 0, FirstShareLimit);
        }
        else
        {
            if (turn % blocksInUse < RoundSize && HaveBudgetsSettled())
                NextLevel();
            master.Step();
            budget = new(master.Budgets, 0, Math.Min(LastShareLimit, 2 * budget.MostShare));
        }
        BeginRound();
    }

    private bool HaveBudgetsSettled()
    {
        var isSample = blocksInUse < Blocks;
        var (estimate, least) = (master.Estimate(), isSample ? master.Least(extrapolates: true) : bound);
        if (budget.MostShare >= Math.Min(LastShareLimit, space.Periods))
            leastEstimate = Math.Min(leastEstimate, estimate);

        // The first refinements gain more than well settled budgets would.
        var part = refinements < 2 ? 3 * Settled : Settled;
        return ++passesAtLevel == MostPassesAtLevel || leastEstimate - least <= part * OpenGap(least, isSample);
    }

    private void NextLevel()
    {
        (passesAtLevel, leastEstimate) = (0, double.PositiveInfinity);
        if (blocksInUse < Blocks)
        {
            (blocksInUse, turn) = (Blocks, 0);
            return;
        }
        var gain = bound - boundAtLastLevel;
        finished = refinements == MostRefinements || bound + (GainsToCome * gain) < credits + ledger.Bound
            || (refinements >= 3 && gain <= RefiningGain * OpenGap(bound, isSample: false));
        (refinements, boundAtLastLevel) = (refinements + 1, bound);
    }

    /// <summary>The blocks take turns. One that is still at work misses its turn.</summary>
    private void BeginRound()
    {
        (answers, round) = (0, round + 1);
        for (var i = 0; i < RoundSize; i++)
        {
            if (turn++ % blocksInUse is var block && !isRunning[block])
                Begin(block);
            else
                answers++;
        }
    }

    /// <summary>
    /// A sample's cost cannot be set against a network's, so there the gap is taken to be a usual one.
    /// </summary>
    private double OpenGap(double least, bool isSample) =>
        isSample ? 0.03 * least : Math.Min(credits + ledger.Cost - least, 0.1 * least);
}
