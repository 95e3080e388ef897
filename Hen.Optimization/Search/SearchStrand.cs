namespace Hen.Optimization;

/// <summary>
/// The upper bound: annealing walks side by side, each longer than the last, from scratch or from a good structure.
/// They see a sample of the periods. What looks best is sized for all, and a period that it fails joins the sample.
/// </summary>
internal sealed class SearchStrand : Strand
{
    private const int SampleSize = 4, MostSampled = 24;
    private const double Hot = 0.15, Warm = 0.05, Cold = 0.005, Growth = 1.3, Fresh = 0.4, Longest = 0.2;

    /// <summary>Seconds of annealing in a task.</summary>
    private const double StretchSeconds = 0.2;

    private readonly Superstructure plant;
    private readonly Ledger ledger;
    private readonly Random random;
    private readonly Queue<Walk> resting = [];
    private readonly Queue<Match[]> toSize = [];
    private readonly HashSet<Match[]> sized = new(Structures.Comparer);
    private readonly List<(Match[] Structure, double Cost)> elite = [];
    private readonly Queue<Match[]> seeds;
    private PeriodSample? sample;
    private bool sampling;
    private int walking, sizing, walksEnded;
    private double walkMoves, secondsPerMove, spentAtLastGain, lastCost = double.PositiveInfinity, sizingSeconds;

    public SearchStrand(Superstructure plant, Ledger ledger, IEnumerable<Network> networks, int seed)
    {
        (this.plant, this.ledger, random) = (plant, ledger, new Random(seed));
        sample = plant.Periods <= SampleSize + 2 ? PeriodSample.All(plant) : null;
        seeds = new(networks.Concat(ledger.Incumbent is { } known ? [known.Network] : []).Select(network => Structures.Of(plant, network)));
        foreach (var structure in seeds)
            Nominate(structure);
        walkMoves = 12.0 * plant.Running.Length * plant.Running.Length;
        secondsPerMove = 2e-5 * Math.Max(1, plant.Running.Length) * Math.Min(plant.Periods, SampleSize);
    }

    /// <summary>The search leads until it has gone three times as long without a gain as it took to make the last.</summary>
    public override double Claim => !HasMadeFirstPass || Spent < 4 * spentAtLastGain ? 1.5 : 0.3;

    public bool HasMadeFirstPass => walksEnded >= 3 && (walksEnded > 3 || toSize.Count + sizing == 0);

    public NearMiss? NearestMiss { get; private set; }

    public override Work? Next()
    {
        if (toSize.TryDequeue(out var structure))
            return Size(structure);
        if (sample is null)
        {
            var first = !sampling;
            sampling = true;
            return first ? Work.Of(new SampleTask(SampleSize), answer => sample = answer.Sample) : null;
        }
        if (!resting.TryDequeue(out var walk))
        {
            if (walking > ledger.Threads + (ledger.Threads / 4))
                return null;
            walk = StartWalk();
        }
        return Continue(walk, sample);
    }

    private Walk StartWalk()
    {
        walking++;
        var affordable = ledger.SecondsLeft * Math.Min(1, Longest * ledger.Seconds / ledger.SecondsLeft + Longest + 0.02) / secondsPerMove / 2;
        var moves = (int)Math.Clamp(Math.Min(walkMoves, affordable), 50, 1e9);
        walkMoves = Math.Min(1e9, walkMoves * Math.Pow(Growth, 2.0 / (ledger.Threads + 1)));
        if (seeds.TryDequeue(out var seed))
            return new Walk(seed, moves, Warm);
        if (elite.Count < 2 || random.NextDouble() < Fresh)
            return new Walk(UtilitiesOnly(), moves, Hot);
        return new Walk(elite[(int)(elite.Count * Math.Pow(random.NextDouble(), 2))].Structure, moves, Warm);
    }

    private Match[] UtilitiesOnly() => Structures.Sorted(
        [.. plant.Running.Where(s => plant.UtilitiesOf[s].Length > 0).Select(s => plant.UtilityMatch(s, plant.UtilitiesOf[s][^1]))]);

    private Work Continue(Walk walk, PeriodSample periods)
    {
        var seconds = Math.Min(StretchSeconds, 0.02 + (Spent / 10));
        var moves = (int)Math.Clamp(seconds / secondsPerMove, 1, walk.Moves - walk.Done);
        var task = new AnnealTask(
            walk.At, periods, moves, walk.TemperatureAfter(walk.Done), walk.TemperatureAfter(walk.Done + moves), random.Next());
        return Work.Of(task, answer =>
        {
            secondsPerMove = (0.7 * secondsPerMove) + (0.3 * Math.Max(1e-7, answer.Seconds / (moves + 1)));
            (walk.At, walk.Done) = (answer.Last, walk.Done + moves);
            if (answer.Miss?.Total < (NearestMiss?.Total ?? double.PositiveInfinity))
                NearestMiss = answer.Miss;
            if (!ReferenceEquals(periods, walk.Sample))
                (walk.Sample, walk.BestCost) = (periods, double.PositiveInfinity);
            if (answer.BestCost < walk.BestCost)
            {
                (walk.Best, walk.BestCost) = (answer.Best, answer.BestCost.Value);
                if (IsWorthSizing(walk))
                    Nominate(answer.Best);
            }
            if (walk.Done < walk.Moves)
                resting.Enqueue(walk);
            else
                End(walk);
        });
    }

    /// <summary>A sample's cost is exact only if it holds every period. Otherwise sizing gets up to a third of the time.</summary>
    private bool IsWorthSizing(Walk walk) => walk.Sample!.Periods.Length == plant.Periods && plant.Periods <= SampleSize + 2
        ? walk.BestCost < ledger.Cost * (1 + Tolerances.SearchCost)
        : toSize.Count + sizing == 0 && (ledger.Incumbent is null || (sizingSeconds < Spent / 4 && walk.BestCost < 1.03 * ledger.Cost));

    private void End(Walk walk)
    {
        (walking, walksEnded) = (walking - 1, walksEnded + 1);
        if (walk.Best is { } best && (sizingSeconds < Spent / 2 || ledger.Incumbent is null))
            Nominate(best);
    }

    private void Nominate(Match[] structure)
    {
        if (sized.Add(structure))
            toSize.Enqueue(structure);
    }

    private Work Size(Match[] structure)
    {
        sizing++;
        return Work.Of(new SizeTask([structure], ledger.Cost), answer =>
        {
            (sizing, sizingSeconds) = (sizing - 1, sizingSeconds + answer.Seconds);
            ledger.Offer(answer);
            if (ledger.Cost < lastCost * (1 - 1e-4))
                (lastCost, spentAtLastGain) = (ledger.Cost, Spent);
            var (cost, hardest, _) = answer.Sizings[0];
            if (cost is { } known)
                Admit(structure, known);
            if (sample is not null && !sample.Periods.Contains(hardest) && cost is null)
                Widen(sample, hardest);
        });
    }

    private void Admit(Match[] structure, double cost)
    {
        if (elite.Exists(member => Math.Abs(member.Cost - cost) < 1e-4 * cost))
            return;
        elite.Add((structure, cost));
        elite.Sort((a, b) => a.Cost.CompareTo(b.Cost));
        if (elite.Count > 10)
            elite.RemoveAt(elite.Count - 1);
    }

    /// <summary>Adds a period that must run and costs nothing, in place of the oldest such one if there are many.</summary>
    private void Widen(PeriodSample old, int period)
    {
        var dropped = old.Periods.Length >= MostSampled ? Array.IndexOf(old.Weights, 0.0) : -1;
        sample = new PeriodSample(
            [.. old.Periods.Where((_, i) => i != dropped), period], [.. old.Weights.Where((_, i) => i != dropped), 0]);
    }

    private sealed class Walk(Match[] start, int moves, double firstTemperature)
    {
        public Match[] At { get; set; } = start;

        public int Moves => moves;

        public double FirstTemperature => firstTemperature;

        public int Done { get; set; }

        public Match[]? Best { get; set; }

        /// <summary>On <see cref="Sample"/>.</summary>
        public double BestCost { get; set; } = double.PositiveInfinity;

        public PeriodSample? Sample { get; set; }

        public double TemperatureAfter(int done) => firstTemperature * Math.Pow(Cold / firstTemperature, (double)done / moves);
    }
}
