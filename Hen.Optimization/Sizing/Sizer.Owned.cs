using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>Sizing where exchangers have area already: which of them to enlarge, at the true costs.</summary>
internal sealed partial class Sizer
{
    /// <summary>How often prices are revised after one sizing.</summary>
    private const int MostRevisions = 4;

    /// <summary>
    /// By <see cref="AreaPrices.GainOverCharge"/>: the enlargements that are dropped together, those that a search
    /// tries to do without, and those that a thorough sizing does.
    /// </summary>
    private const double Unlikely = 0.3, Doubtful = 1, WorthATrial = 20;

    /// <summary>Each takes a sizing: in a search, and in a thorough sizing for many periods.</summary>
    private const int QuickTrials = 1, CostlyTrials = 3;

    private OwnedArea[] owned = [];

    /// <summary>Whether every enlargement that might not pay is put to the test, at one more sizing each.</summary>
    public bool IsThorough { get; init; }

    /// <summary>How many exchangers need more than the most that they may have. With any, it is no network.</summary>
    public int Overgrown =>
        prices.AnyOwned ? Enumerable.Range(0, count).Count(e => prices.IsBeyondMost(e, NeededArea(e))) : 0;

    /// <summary>By exchanger, the usable m² that are needed in the most demanding period.</summary>
    public double[] Needs() => [.. Enumerable.Range(0, count).Select(NeededArea)];

    /// <summary>
    /// Runs one period where other periods have paid for the areas that they need. False if it cannot be run.
    /// </summary>
    /// <param name="accuracy">Relative to the period's own cost.</param>
    public bool RunWith(
        double[] needs, Piping piping, int period, Mixing mixing, double accuracy, CancellationToken cancellation)
    {
        (periods, count) = (1, piping.Count);
        prices.Reset(piping, period);
        prices.TakeAsOwned(needs);
        var alone = new PeriodSample([period], [piping.Space.Weights[period]]);
        return Minimise(piping, alone, mixing, accuracy, double.PositiveInfinity, cancellation) == SizingOutcome.Sized;
    }

    /// <summary>Sizes with every enlargement free of its fixed charge, then drops those that do not earn it.</summary>
    private SizingOutcome ChooseEnlargements(Func<double, SizingOutcome> minimise, double cutoff)
    {
        var outcome = AtTruePrices(minimise, cutoff);
        if (outcome != SizingOutcome.Sized)
            return outcome;
        var (best, bestCost, isAtBest) = (prices.All.ToArray(), Cost, true);
        var needs = Needs();
        var trials = Trials(needs, cutoff).Where(dropped => Array.Exists(dropped, e => prices.Grows(e, needs[e])));
        foreach (var dropped in trials.Take(!IsThorough ? QuickTrials : periods < ManyPeriods ? count : CostlyTrials))
        {
            for (var e = 0; e < count; e++)
            {
                if (prices.IsOwned(e) && (dropped.Contains(e) || !prices.Grows(e, needs[e])))
                    prices.Hold(e);
            }
            isAtBest = AtTruePrices(minimise, bestCost) == SizingOutcome.Sized && Cost < bestCost;
            if (isAtBest)
                (best, bestCost, needs) = (prices.All.ToArray(), Cost, Needs());
            best.CopyTo(prices.All);
        }
        if (!isAtBest && (outcome = minimise(double.PositiveInfinity)) == SizingOutcome.Sized)
            TakeTrueCosts();
        return outcome;
    }

    /// <summary>The sets of enlargements to do without, the likeliest to save first.</summary>
    private IEnumerable<int[]> Trials(double[] needs, double cutoff)
    {
        var gains = Enumerable.Range(0, count).Select(e => (Unit: e, Gain: prices.GainOverCharge(e, needs[e])))
            .Where(entry => entry.Gain < (IsThorough ? WorthATrial : Doubtful)).OrderBy(entry => entry.Gain).ToList();
        if (Cost - gains.Sum(entry => blocks[0].Sheet.Piping.Hardware[entry.Unit].Law.Fixed) > cutoff)
            return [];
        int[] together = [.. gains.Where(entry => entry.Gain < Unlikely).Select(entry => entry.Unit)];
        var singles = gains.Select(entry => new[] { entry.Unit });
        return together.Length > 1 ? singles.Prepend(together) : singles;
    }

    private SizingOutcome AtTruePrices(Func<double, SizingOutcome> minimise, double cutoff)
    {
        for (var revisions = 0; ; revisions++)
        {
            var outcome = minimise(cutoff);
            if (outcome != SizingOutcome.Sized)
                return outcome;
            var revised = false;
            for (var e = 0; e < count && revisions < MostRevisions; e++)
                revised |= prices.Revise(e, NeededArea(e));
            if (revised)
                continue;
            TakeTrueCosts();
            return outcome;
        }
    }

    private void TakeTrueCosts()
    {
        var change = 0.0;
        for (var e = 0; e < count; e++)
            change += prices.IsOwned(e) ? prices.TrueCost(e, NeededArea(e)) - (largestNeed[e] - owned[e].Cost) : 0;
        (Capital, Cost, Magnitude) = (Capital + change, Cost + change, Magnitude + change);
    }

    /// <summary>The installed cost covers what is owned, as it covers the need of one more period.</summary>
    private struct OwnedArea
    {
        /// <summary>At the exchanger's price; 0 if nothing is owned.</summary>
        public double Cost;

        /// <inheritdoc cref="SizedUnit.Spare"/>
        public double Spare;

        /// <inheritdoc cref="SizedUnit.Share"/>
        public double Share;
    }
}
