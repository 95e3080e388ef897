using Hen.Optimization.Flowsheet;

using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Sizing.Quick;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Search;

/// <summary>
/// The upper bound: annealing walks side by side, each longer than the last, from scratch or from a good structure.
/// They see a sample of the periods. What looks best is sized for all, and a period that it fails joins the sample.
/// </summary>
internal sealed class SearchSubsolver : Subsolver
{
    /// <summary>Periods that stand for the rest: for the first short walks, and for the later ones.</summary>
    private const int SmallSample = 4, LargeSample = 12;

    /// <summary>A tank lives on the differences between periods, which so few would blur.</summary>
    private const int MoreForTanks = 8;

    /// <summary>Quick walks see all of so many periods, which fill two vectors.</summary>
    private const int AllAtOnce = 16;

    /// <summary>With those that were added because they bind.</summary>
    private const int MostSampled = 32;

    /// <summary>The large sample is taken once walks are this many times as long as the first.</summary>
    private const double LongWalks = 5;

    /// <summary>Relative. How far a cost on a sample may be above the best network and still be worth sizing.</summary>
    private const double SampleError = 0.03;

    /// <summary>Relative. What the best temperatures of its pumps and loops may save a structure.</summary>
    private const double TuningGain = 0.015;

    /// <summary>Work of annealing in a task.</summary>
    private const double StretchWork = 0.2;

    /// <summary>
    /// On a plant, the gap can be proven before the search has got going, and a part of that gap is real money. So a
    /// run goes on until it has done so much work, or a walk of so many times the first one's moves has begun.
    /// </summary>
    private const double LeastWork = 10, LeastGrowth = 25;

    private readonly DesignSpace space;
    private readonly Ledger ledger;
    private readonly Random random;
    private readonly Queue<Walk> resting = [];
    private readonly SizingSample? sizingSample;
    private readonly SizingQueue toSize;
    private readonly Recombination? recombination;
    private readonly AlternativeSearch? alternatives;
    private readonly Elite elite = new();
    private readonly Queue<Match[]> seeds;
    private readonly WalkPlanner planner;
    private PeriodSample? sample;
    private bool seesAllPeriods;
    private int sampleSize;
    private int walking, walksEnded;

    /// <summary>The least cost that a walk has ended with on the latest sample.</summary>
    private (PeriodSample? Sample, double Cost) record;

    public SearchSubsolver(
        DesignSpace space, Ledger ledger, IEnumerable<Network> networks, int seed, bool withAlternatives)
    {
        (this.space, this.ledger, random) = (space, ledger, new Random(seed));
        var scratch = Structures.Start(space);
        planner = new(space, random, SmallSample);
        sizingSample = SizingSample.Suits(space) ? new(space) : null;
        recombination = Recombination.Suits(space) ? new(space) : null;
        toSize = NewQueue();
        alternatives = withAlternatives ? new(space, ledger, this, seed) : null;
        seeds = new(networks.Concat(ledger.Incumbent is { } known ? [known.Network] : [])
            .Select(network => Structures.Of(space, network)));
        foreach (var structure in space.Today is null ? seeds.DefaultIfEmpty(scratch) : seeds.Append(scratch))
            Nominate(structure);
    }

    public override double Standing => ledger.Cost;

    public override bool IsBound => false;

    /// <summary>Whether there is a sample of the periods yet.</summary>
    public bool CanWalk => sample is not null;

    /// <inheritdoc cref="WalkPlanner.IsPlain"/>
    public bool IsPlain => planner.IsPlain;

    public NearMiss? NearestMiss { get; private set; }

    /// <summary>Relative, of a walk's costs.</summary>
    private double CostError => !seesAllPeriods ? SampleError : IsPlain ? QuickSizer.Error : Precision.SearchCost;

    /// <summary>A few long walks find more than many short ones, so there are no more than the threads need.</summary>
    private int MostWalks => Math.Max(3, ledger.Width - 1 + (ledger.Width / 8));

    /// <summary>Whether the run may end at its gap.</summary>
    /// <param name="isExhaustive">Whether the tree has been through every structure.</param>
    public bool HasHadItsChance(bool isExhaustive)
    {
        var hasChoices = alternatives is not { HasHadItsChance: false };
        var hasMadeFirstPass = walksEnded >= 3 && (walksEnded > 3 || toSize.Count == 0);
        var hasGotGoing = isExhaustive || planner.Length >= LeastGrowth;
        return hasMadeFirstPass && (hasChoices || space.Today is null)
            && ((hasChoices && hasGotGoing) || ledger.Work >= LeastWork);
    }

    public override Order? Next()
    {
        if (alternatives?.Next() is { } simpler)
            return simpler;
        if (toSize.Next() is { } sizing)
            return sizing;
        if (Resample() is { } sampling)
            return sampling;
        if (sample is null)
            return null;
        if (recombination?.Next(Spent, ledger.Width, Recombined) is { } recombining)
            return recombining;
        if (!resting.TryDequeue(out var walk))
        {
            if (walking >= MostWalks)
                return null;
            walking++;
            walk = planner.Start(seeds.TryDequeue(out var seed) ? seed : null, elite, Spent, MostWalks);
        }
        return Continue(walk);
    }

    /// <summary>The next stretch of a walk, on the sample of the moment.</summary>
    /// <param name="then">Is told whether the stretch found the walk's best structure so far.</param>
    public Order Stretch(Walk walk, Action<bool> then)
    {
        var workOfMove = planner.WorkOfMove(walk);
        var moves = (int)Math.Clamp(Math.Min(StretchWork, 0.02 + (Spent / 10)) / workOfMove, 1, walk.MovesLeft);
        var task = walk.NextStretch(sample!, moves, random.Next()) with
        {
            Favoured = ledger.Favoured,
            StreamPrices = recombination?.StreamPrices,
            TunesBelow = moves == walk.MovesLeft && space.Offers.Length > 0 ? WorthTuning(walk) : null,
        };
        return Order.Of(task, answer =>
        {
            // Under tighter limits most edits are turned down unsized, which says nothing of other walks.
            if (walk.Limits is null)
                planner.Hear(task, answer);
            if (answer.Miss?.Total < (NearestMiss?.Total ?? double.PositiveInfinity))
                NearestMiss = answer.Miss;
            if (task.Sample == sample)
                recombination?.Add(sample, answer);
            then(walk.Advance(task, answer));
        }, expected: moves * workOfMove);
    }

    private double WorthTuning(Walk walk)
    {
        var toBeat =
            Math.Min(walk.BestCost, walk.Limits is null && record.Sample == sample ? record.Cost : double.MaxValue);
        return Math.Min(double.MaxValue, toBeat + (TuningGain * Math.Abs(toBeat)));
    }

    /// <summary>Whether a cost on the sample may be below another once all periods count.</summary>
    public bool IsPromising(double cost, double toBeat) => cost < toBeat + (CostError * Math.Abs(toBeat));

    /// <summary>A queue whose findings go to the ledger and guide the walks.</summary>
    public SizingQueue NewQueue() => new(space, ledger, sizingSample, Learn);

    /// <summary>Takes what sizing a structure for all periods has shown.</summary>
    private void Learn(Match[] structure, SizeAnswer answer)
    {
        ledger.Offer(answer);
        var (cost, hardest, _) = answer.Sizings[0];
        if (cost is { } known && Rules.Violations(new Piping(space, structure), space.Case.Limits) == 0)
            elite.Admit(structure, known);

        // Clusters stand only for periods that have a weight, so one without joins them as soon as it binds.
        if (sample is not null && (cost is null || space.Weights[hardest] == 0))
            sample = Widened(sample, hardest);
    }

    private Order? Resample()
    {
        var size = (planner.Length < LongWalks ? SmallSample : LargeSample)
            + (space.HasTank ? MoreForTanks : 0);
        if (seesAllPeriods || size == sampleSize)
            return null;

        // A sample that is nearly the whole case would save little, unless a tank ties the periods to their points.
        var isTied = space.HasTank && space.Case.Periods.Any(period => period is { IsWithinRanges: true, Weight: > 0 });
        (sampleSize, seesAllPeriods) = (size, !isTied && space.Periods <= (IsPlain ? AllAtOnce : size + 2));
        if (seesAllPeriods)
        {
            sample = PeriodSample.All(space);
            return null;
        }
        return Order.Of(new SampleTask(size), answer =>
        {
            var binding = sample?.Periods.Where((_, i) => sample.Weights[i] == 0).ToArray() ?? [];
            if (size == sampleSize)
                sample = binding.Aggregate(answer.Sample, Widened);
        });
    }

    private Order Continue(Walk walk) => Stretch(walk, improved =>
    {
        if (improved && IsWorthSizing(walk.BestCost))
            Nominate(walk.Best!);
        if (walk.MovesLeft > 0)
            resting.Enqueue(walk);
        else
            End(walk);
    });

    /// <summary>
    /// A sample's cost is exact only if it holds every period. Otherwise sizing gets a quarter of the work.
    /// </summary>
    private bool IsWorthSizing(double cost) => IsPromising(cost, ledger.Cost)
        && (seesAllPeriods || (toSize.Count == 0 && (ledger.Incumbent is null || toSize.Spent < Spent / 4)));

    private void End(Walk walk)
    {
        (walking, walksEnded) = (walking - 1, walksEnded + 1);
        planner.End(walk);
        if (walk.Best is not { } best)
            return;
        var isRecord = walk.Seen == sample && (record.Sample != sample || walk.BestCost < record.Cost);
        record = isRecord ? (sample, walk.BestCost) : record;
        if (isRecord || toSize.Spent < Spent / 2 || ledger.Incumbent is null)
            Nominate(best);
    }

    private void Recombined(Match[] structure, double cost)
    {
        if (IsPromising(cost, ledger.Cost))
            Nominate(structure);
    }

    private void Nominate(Match[] structure) => toSize.Add(structure, () => ledger.Cost);

    /// <summary>
    /// Adds a period that must run and costs nothing, in place of the oldest such one if there are many.
    /// </summary>
    private static PeriodSample Widened(PeriodSample old, int period)
    {
        if (old.Periods.Contains(period))
            return old;
        var dropped = old.Periods.Length < MostSampled ? -1 : old.Periods.Zip(old.Weights).ToList().FindIndex(
            one => one.Second == 0 && old.Cycle?.Any(step => step.Period == one.First) != true);
        return old with
        {
            Periods = [.. old.Periods.Where((_, i) => i != dropped), period],
            Weights = [.. old.Weights.Where((_, i) => i != dropped), 0],
        };
    }
}
