namespace Hen.Optimization;

/// <summary>
/// The exact bound: best-first branch and bound over structures and then area costs, with every node bounded by
/// Lagrangean decomposition into periods. Whatever is proven to cost the target or more is dropped.
/// </summary>
internal sealed class TreeStrand : Strand
{
    /// <summary>Holds the tree to a few hundred megabytes.</summary>
    private const int MostOpenNodes = 500_000, MostOpenShares = 10_000_000;

    private const int DeepestSplit = 60, MostRounds = 30, MostEffort = 8;
    private const double TolPart = 0.5, PromisePart = 0.15, FirstShareFloor = 0.03;

    /// <summary>Seconds of work in a task: long against a message, short against the run.</summary>
    private const double TaskSeconds = 0.01;

    private readonly Superstructure plant;
    private readonly Ledger ledger;
    private readonly DualMethod dual;
    private readonly Branching branching;
    private readonly PriorityQueue<TreeNode, double> open = new();
    private readonly HashSet<TreeNode> busy = [];
    private readonly Queue<(Round Round, PeriodBlock Block)> ready = [];
    private readonly List<(double Spent, double Bound)> course = [];
    private readonly double smallness;
    private double stuckBound = double.PositiveInfinity, screeningSeconds = 1e-3, pricingSeconds = 1e-3;
    private long pricedNodes;

    public TreeStrand(Superstructure plant, Ledger ledger, DualMethod dual)
    {
        (this.plant, this.ledger, this.dual) = (plant, ledger, dual);
        Match[] places = [.. plant.Places()];
        (branching, smallness) = (new Branching(plant, places, dual), Math.Pow(2, (20 - places.Length) / 4.0));
        Keep(branching.Root());
    }

    /// <summary>The tree gets most of the time if it is small, or while its bound is on course to lead.</summary>
    public override double Claim => 3 * Math.Clamp(Math.Max(smallness, Math.Pow(Prospect(), 3)), 0.007, 1);

    private double Bound => Math.Min(
        Math.Min(ledger.Target, stuckBound),
        busy.Select(node => node.Bound).Append(open.TryPeek(out _, out var least) ? least : double.PositiveInfinity).Min());

    public static bool Fits(Superstructure plant) => plant.Places().Take(Branching.MostPlaces + 1).Count() <= Branching.MostPlaces;

    public override Work? Next()
    {
        // Small enough that the nodes at hand are spread over the threads.
        var budget = Math.Min(TaskSeconds, Math.Max(screeningSeconds, Spent / 50));
        var (batch, seconds) = (new List<(Round Round, PeriodBlock Block)>(), 0.0);
        while (seconds < budget)
        {
            if (ready.TryDequeue(out var part))
            {
                batch.Add(part);
                seconds += part.Block.Shares.Length * SecondsPerPeriod(part.Round.Node);
            }
            else if (!HasOpenNode(out var node) || (NeedsSizing(node) && batch.Count > 0))
                break;
            else if (NeedsSizing(node))
                return Size();
            else
                Begin(open.Dequeue());
        }
        PublishBound();
        return batch.Count == 0 ? null : Work.Of(new PeriodTask([.. batch.Select(part => part.Block)]), answer => Hear(batch, answer));
    }

    private static bool NeedsSizing(TreeNode node) => node is { Screened: true, Pricing: null } && node.Undecided == 0;

    private double SecondsPerPeriod(TreeNode node) => node.Pricing is null ? screeningSeconds : pricingSeconds;

    private bool HasOpenNode(out TreeNode node) =>
        open.TryPeek(out node!, out var bound) && bound < ledger.Target
        && open.Count < MostOpenNodes && pricedNodes * plant.Periods * 100 < MostOpenShares * 10L;

    private Work Size()
    {
        var nodes = new List<TreeNode>();
        while (nodes.Count * plant.Periods < 32 && HasOpenNode(out var node) && NeedsSizing(node))
        {
            nodes.Add(open.Dequeue());
            busy.Add(node);
        }
        var task = new SizeTask([.. nodes.Select(node => branching.MatchesOf(node.Installed))], ledger.Cost, WithShares: true);
        return Work.Of(task, answer =>
        {
            ledger.Offer(answer);
            foreach (var (node, sizing) in nodes.Zip(answer.Sizings))
            {
                var count = (int)UInt128.PopCount(node.Installed);
                var shares = Shares.Normalised(sizing.Shares ?? Shares.AllPlain(plant, count), floor: FirstShareFloor);
                double[] unlimited = [.. Enumerable.Repeat(double.PositiveInfinity, count)];
                node.Pricing = new Pricing(DualAscent.Start(dual, shares, Branching.Ambition), new double[count], unlimited, sizing.Cost ?? double.PositiveInfinity, 0);
                busy.Remove(node);
                Keep(node);
            }
        });
    }

    /// <summary>Starts a round of the node's period problems, unless what is known settles it or splits it.</summary>
    private void Begin(TreeNode node)
    {
        pricedNodes -= node.Pricing is null ? 0 : 1;
        if (node is { Screened: true, Pricing: null })
        {
            KeepAll(branching.OnStructure(node));
            return;
        }
        var installed = branching.MatchesOf(node.Installed);
        var floors = node.Pricing?.Floors ?? new double[installed.Length];
        var allowed = ledger.Target - plant.FixedCharges(installed);
        var spare = allowed - floors.Sum();
        if (spare <= 0)
            return;
        if (node.Pricing is not null && double.IsInfinity(allowed))
        {
            // It runs in the relaxation but could not be sized, and without a network to beat it cannot be priced.
            stuckBound = Math.Min(stuckBound, node.Bound);
            return;
        }
        double[]? ceilings = double.IsInfinity(allowed)
            ? null
            : [.. floors.Select((floor, e) => Math.Min(floor + spare, node.Pricing?.Ceilings[e] ?? double.PositiveInfinity))];
        var round = new Round(node, new NetworkFamily(installed, branching.MatchesOf(node.Undecided), floors, ceilings), plant.Periods);
        var shares = node.Pricing?.Ascent.Current ?? Shares.AllPlain(plant, installed.Length);
        var (tolerance, boxes) = Accuracy(node);
        round.Tolerance = tolerance;
        var size = (int)Math.Clamp(TaskSeconds / SecondsPerPeriod(node), 1, plant.Periods);
        for (var first = 0; first < plant.Periods; first += size)
        {
            var block = shares[first..Math.Min(plant.Periods, first + size)];
            ready.Enqueue((round, new PeriodBlock(round.Family, first, block, tolerance, allowed, boxes)));
        }
        busy.Add(node);
    }

    /// <summary>A structure that looks far too dear needs only a rough proof.</summary>
    private (double Tolerance, int Boxes) Accuracy(TreeNode node)
    {
        if (node.Pricing is not { } pricing)
            return (double.IsInfinity(ledger.Target) ? 0 : 0.002 * ledger.Target, plant.Periods == 1 ? 8 : 1);
        var excess = Math.Max(Math.Min(pricing.KnownCost, 1.1 * ledger.Cost), ledger.Cost) - ledger.Target;
        return (excess * (plant.Periods == 1 ? 0 : TolPart / (1 << pricing.Effort)), 200 << pricing.Effort);
    }

    private void Hear(List<(Round Round, PeriodBlock Block)> batch, PeriodAnswer answer)
    {
        var expected = batch.Sum(part => part.Block.Shares.Length * SecondsPerPeriod(part.Round.Node));
        var correction = Math.Pow(Math.Clamp(answer.Seconds / expected, 0.1, 10), 0.3);
        screeningSeconds *= batch.Exists(part => part.Round.Node.Pricing is null) ? correction : 1;
        pricingSeconds *= batch.Exists(part => part.Round.Node.Pricing is not null) ? correction : 1;
        foreach (var ((round, block), bounds) in batch.Zip(answer.Blocks))
        {
            if (round.Add(block.FirstPeriod, bounds))
                Conclude(round);
        }
        PublishBound();
    }

    private void Conclude(Round round)
    {
        var (node, charges) = (round.Node, plant.FixedCharges(round.Family.Installed));
        ledger.CountRound();
        busy.Remove(node);
        node.Bound = Math.Max(node.Bound, charges + round.Periods.Sum(period => period.Bound));
        if (node.Bound >= ledger.Target)
            return;
        if (node.Pricing is not { } pricing)
        {
            (node.Screened, node.Use) = (true, round.Use);
            Keep(node);
            return;
        }

        var ascent = pricing.Ascent;
        ascent.Hear(round.Periods, ledger.Cost + round.Tolerance - charges);
        var missing = ledger.Target - charges - ascent.Value;
        if (ascent.Promise > PromisePart * (ledger.Target - node.Bound) && ascent.Rounds < MostRounds)
            Keep(node);
        else if (missing < 0.3 * (ascent.Value - ascent.Bound) && pricing.Effort < MostEffort)
        {
            pricing.Effort++;
            Keep(node);
        }
        else if (pricing.Depth < DeepestSplit && pricing.Floors.Length > 0)
        {
            KeepAll(branching.OnArea(node, round.Family.Ceilings!));
        }
        else
            stuckBound = Math.Min(stuckBound, node.Bound);
    }

    private void KeepAll(IEnumerable<TreeNode> nodes)
    {
        foreach (var node in nodes)
            Keep(node);
    }

    private void Keep(TreeNode node)
    {
        pricedNodes += node.Pricing is null ? 0 : 1;
        open.Enqueue(node, node.Bound);
    }

    private void PublishBound()
    {
        var bound = Bound;
        ledger.Prove(bound);
        if (course.Count == 0 || Spent > 1.2 * course[^1].Spent)
        {
            course.Add((Spent, bound));
        }
    }

    /// <summary>
    /// The part of the way to the leading bound that the tree should cover in time. Best-first bounds gain about as
    /// much with each doubling of the time.
    /// </summary>
    private double Prospect()
    {
        if (Spent < 0.5 || double.IsInfinity(ledger.Target) || course[^1].Bound >= ledger.Bound)
            return 1;
        var (now, earlier) = (course[^1], course.FindLast(point => point.Spent <= course[^1].Spent / 4));
        var doublingsLeft = Math.Log2(1 + (ledger.ThreadSecondsLeft / Spent));
        return (now.Bound - earlier.Bound) / 2 * doublingsLeft / (ledger.Bound - now.Bound);
    }

    /// <summary>Collects one node's periods. They all have the same shares, so their bounds may be added.</summary>
    private sealed class Round(TreeNode node, NetworkFamily family, int periods)
    {
        private int answered;

        public double Tolerance { get; set; }

        public TreeNode Node => node;

        public NetworkFamily Family => family;

        public PeriodBound[] Periods { get; } = new PeriodBound[periods];

        public double[] Use { get; } = new double[family.Undecided.Length];

        /// <summary>True once every period is in.</summary>
        public bool Add(int firstPeriod, BlockBounds block)
        {
            block.Periods.CopyTo(Periods, firstPeriod);
            for (var e = 0; e < Use.Length; e++)
                Use[e] = Math.Max(Use[e], block.Use[e]);
            return (answered += block.Periods.Length) == Periods.Length;
        }
    }
}
