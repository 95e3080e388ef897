using Hen.Optimization.Exchangers;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>The whole numbers of a sizing: each exchanger's shells, and which of today's to enlarge.</summary>
internal sealed partial class Sizer
{
    /// <summary>How often prices and shells are revised after one sizing.</summary>
    private const int MostRevisions = 4;

    /// <summary>Over all exchangers, in a thorough sizing that tries a shell more and one fewer.</summary>
    private const int MostShellPasses = 3;

    /// <summary>
    /// By <see cref="AreaPrices.GainOverCharge"/>: the enlargements that are dropped together, those that a search
    /// tries to do without, and those that a thorough sizing does.
    /// </summary>
    private const double Unlikely = 0.3, Doubtful = 1, WorthATrial = 20;

    /// <summary>Each takes a sizing: in a search, and in a thorough sizing for many periods.</summary>
    private const int QuickTrials = 1, CostlyTrials = 3;

    private OwnedArea[] owned = [];

    /// <summary>Whether every choice that might not pay is put to the test, at one more sizing each.</summary>
    public bool IsThorough { get; init; }

    /// <summary>
    /// The exchangers that need more than they may have, and an overspent budget. With any, it is no network. A cap
    /// that is passed is a penalty in the cost instead, so that a search can build on the structures nearest to it.
    /// </summary>
    public int Overgrown => (isOverBudget ? 1 : 0)
        + (prices.AnyOwned ? Enumerable.Range(0, count).Count(e => prices.IsBeyondMost(e, NeededArea(e))) : 0);

    /// <summary>What was chosen for an exchanger, as a <see cref="Match.Shells"/>.</summary>
    public int ShellsOf(int e) => Piping.Hardware[e] switch
    {
        { Today: null } unit => unit.HasChoiceOfShells ? unit.Shells ?? Match.Open : Match.Open,
        var unit when prices.Grows(e, NeededArea(e)) => unit.Shells!.Value,
        _ => prices.IsOwned(e) ? Match.AsItStands : Match.Open,
    };

    /// <summary>The structure that was sized, with all that was chosen for it.</summary>
    public Match[] Settled() => [.. Piping.Matches.Select((match, e) => match with { Shells = ShellsOf(e) })];

    /// <summary>By exchanger, the usable m² that are needed in the most demanding period.</summary>
    public double[] Needs() => [.. Enumerable.Range(0, count).Select(NeededArea)];

    /// <summary>
    /// The capacities that are needed, the tanks' first levels, and the price at which the cap is kept.
    /// </summary>
    public TieTerms Ties()
    {
        (double Capacity, double Start)[] all =
            [.. Piping.Space.InUse.Select((offer, o) =>
                offer.Terms.IsPump ? (NeededArea(count + o), 0) : ties?.Of(offer) ?? default)];
        return new(Array.ConvertAll(all, one => one.Start), Array.ConvertAll(all, one => one.Capacity))
        {
            Co2Price = (ties?.Co2Price ?? 0) / operatingWeight,
        };
    }

    /// <summary>
    /// Runs some periods where others have paid for the areas that they need. False if they cannot be run.
    /// </summary>
    /// <param name="accuracy">Relative to their own cost.</param>
    public bool RunWith(
        double[] needs, TieTerms terms, Piping piping, int[] own, Mixing mixing, double accuracy,
        CancellationToken cancellation)
    {
        var alone = new PeriodSample(own, Array.ConvertAll(own, period => piping.Space.Weights[period]));
        request = new(alone, mixing, accuracy, cancellation) { Ties = terms };
        (periods, count, operatingWeight) = (own.Length, piping.Count, 1);
        prices.Reset(piping, own[0]);
        prices.TakeAsOwned(needs, terms.Capacities);
        return Minimise(double.PositiveInfinity) == SizingOutcome.Sized && TurnDown() == SizingOutcome.Sized;
    }

    /// <summary>Starts from the structure's own choices, and afresh if it cannot run with them.</summary>
    private SizingOutcome Choose(Piping planned, double cutoff)
    {
        prices.Reset(planned, request.Sample.Periods[0]);
        var outcome = ChooseEnlargements(cutoff);
        if (outcome == SizingOutcome.CannotRun && Array.Exists(planned.Matches, match => match.Shells > 0))
        {
            for (var e = 0; e < count; e++)
                prices.Choose(e, Match.Open);
            outcome = ChooseEnlargements(cutoff);
        }
        if (outcome == SizingOutcome.Sized && IsThorough && space.HasShells && periods < ManyPeriods)
            outcome = TryOtherShells();
        return outcome == SizingOutcome.Sized ? TurnDown() : outcome;
    }

    /// <summary>Sizes with every enlargement free of its fixed charge, then drops those that do not earn it.</summary>
    private SizingOutcome ChooseEnlargements(double cutoff)
    {
        var planned = Piping;
        var outcome = AtTruePrices(cutoff);

        // An exchanger that is enlarged must keep the approach, and there may be no way to.
        if (outcome == SizingOutcome.CannotRun && prices.AnyOwned && Piping != planned)
        {
            for (var e = 0; e < count; e++)
            {
                if (Piping.Hardware[e].IsEnlarged && !planned.Hardware[e].IsEnlarged)
                    prices.Choose(e, Match.AsItStands);
            }
            outcome = AtTruePrices(cutoff);
        }
        if (outcome != SizingOutcome.Sized || !prices.AnyOwned)
            return outcome;

        var (best, needs) = (new Best(this), Needs());
        var trials = Trials(needs, cutoff).Where(dropped => Array.Exists(dropped, e => prices.Grows(e, needs[e])));
        foreach (var dropped in trials.Take(!IsThorough ? QuickTrials : periods < ManyPeriods ? count : CostlyTrials))
        {
            for (var e = 0; e < count; e++)
            {
                if (prices.IsOwned(e) && (dropped.Contains(e) || !prices.Grows(e, needs[e])))
                    prices.Choose(e, Match.AsItStands);
            }
            needs = best.Try() ? Needs() : needs;
        }
        return best.Return();
    }

    /// <summary>The sets of enlargements to do without, the likeliest to save first.</summary>
    private IEnumerable<int[]> Trials(double[] needs, double cutoff)
    {
        // One that had to be given the approach may gain more by losing that than by its area. Under a budget the
        // search decides those that a structure names.
        double Gain(int e) => !Piping.Hardware[e].IsEnlarged ? prices.GainOverCharge(e, needs[e])
            : Budget is not null && !IsThorough ? double.PositiveInfinity
            : Math.Min(prices.GainOverCharge(e, needs[e]), (Unlikely + Doubtful) / 2);
        var gains = Enumerable.Range(0, count).Select(e => (Unit: e, Gain: Gain(e)))
            .Where(entry => entry.Gain < (IsThorough ? WorthATrial : Doubtful)).OrderBy(entry => entry.Gain).ToList();
        if (Cost - gains.Sum(entry => Piping.Hardware[entry.Unit].Law.Fixed) > cutoff)
            return [];
        int[] together = [.. gains.Where(entry => entry.Gain < Unlikely).Select(entry => entry.Unit)];
        var singles = gains.Select(entry => new[] { entry.Unit });
        return together.Length > 1 ? singles.Prepend(together) : singles;
    }

    private SizingOutcome TryOtherShells()
    {
        var best = new Best(this);
        for (var (pass, gained) = (0, true); gained && pass < MostShellPasses; pass++)
        {
            gained = false;
            for (var e = 0; e < count; e++)
            {
                foreach (var step in (ReadOnlySpan<int>)[-1, 1])
                {
                    while (Piping.Hardware[e] is { HasChoiceOfShells: true, Shells: { } shells } unit
                        && Piping.Matches[e].Shells > 0 && shells + step >= unit.FewestShells
                        && shells + step <= Limits.Shells)
                    {
                        prices.Choose(e, shells + step);
                        if (!best.Try(keepsShells: true))
                            break;
                        gained = true;
                    }
                }
            }
        }
        return best.Return();
    }

    /// <param name="keepsShells">Whether shells that will do are kept even where others would be cheaper.</param>
    private SizingOutcome AtTruePrices(double cutoff, bool keepsShells = false)
    {
        for (var revisions = 0; ; revisions++)
        {
            // What open shells will cost is only a guess, which may be off by one of them.
            var doubt = space.HasShells ? Piping.Hardware.Sum(unit => unit.Shells is null ? unit.Law.Fixed : 0) : 0;
            var outcome = Minimise(cutoff + doubt);
            if (outcome != SizingOutcome.Sized)
                return outcome;
            var revised = (space.HasShells || prices.AnyOwned) && Refit(!keepsShells && revisions < MostRevisions);
            for (var e = 0; e < count && revisions < MostRevisions && prices.AnyOwned; e++)
                revised |= prices.Revise(e, NeededArea(e));
            if (revised)
                continue;
            TakeTrueCosts();
            return outcome;
        }
    }

    /// <summary>
    /// Gives each exchanger the shells that its duties need, and the rules for a design to each of today's that has
    /// grown. False if the sizing stands as it is.
    /// </summary>
    /// <param name="economises">Whether shells that will do are changed for cheaper ones.</param>
    private bool Refit(bool economises)
    {
        var (before, services) = (Piping, default(List<Service>[]));
        for (var e = 0; e < count; e++)
        {
            var (unit, grows) = (Piping.Hardware[e], prices.Grows(e, NeededArea(e)));
            if (unit.Today is not null && !grows)
            {
                if (unit.IsEnlarged && economises)
                    prices.Choose(e, Match.AsItStands);
                continue;
            }
            var isSettled = unit.Shells is not null && (unit.Today is null || unit.IsEnlarged);
            if (isSettled && !(economises && unit.HasChoiceOfShells))
                continue;
            if (!(unit.FreeArea < unit.MostArea) || (!unit.HasChoiceOfShells && KeepsApproach(e)))
                continue;

            var best = unit.HasChoiceOfShells ? Fitting.Cheapest(space.Case, unit, (services ??= Services())[e]) : null;
            if (isSettled)
            {
                if (best is var (terms, area) && terms.Shells != unit.Shells && terms.Cost(area) < unit.Cost(Area(e)))
                    prices.Choose(e, terms.Shells!.Value);
            }
            else if (unit.Today is null || best?.Terms.Shells != unit.Shells || !KeepsApproach(e))
                prices.Choose(e, best?.Terms.Shells ?? unit.Shells ?? Limits.Shells);
        }
        return Piping != before;
    }

    /// <summary>Whether one of today's exchangers keeps the approach that it would need if it were enlarged.</summary>
    private bool KeepsApproach(int e)
    {
        var least = space.Approach(Piping.Matches[e]) - (Tolerance.Kelvin / 2);
        for (var p = 0; p < periods; p++)
        {
            if (Duty(p, e) > 0 && blocks[p].Sheet.ApproachIn(e) < least)
                return false;
        }
        return true;
    }

    /// <summary>By exchanger, in the periods in which it has a duty.</summary>
    private List<Service>[] Services()
    {
        List<Service>[] services = [.. Enumerable.Range(0, count).Select(_ => new List<Service>(periods))];
        for (var p = 0; p < periods; p++)
        {
            var keepsCorrection = !space.Case.Periods[request.Sample.Periods[p]].IsWithinRanges;
            blocks[p].Sheet.Follow();
            for (var e = 0; e < count; e++)
            {
                if (Duty(p, e) > 0)
                    services[e].Add(blocks[p].Sheet.ServiceOf(e, keepsCorrection));
            }
        }
        return services;
    }

    private void TakeTrueCosts()
    {
        var change = prices.AnyOwned ? prices.PumpsBeyondPrices(NeededArea) : 0;
        for (var e = 0; e < count && prices.AnyOwned; e++)
            change += prices.IsOwned(e) ? prices.TrueCost(e, NeededArea(e)) - (largestNeed[e] - owned[e].Cost) : 0;
        (Capital, Cost, Magnitude) = (Capital + change, Cost + change, Magnitude + change);
    }

    private SizingOutcome SizeAgain(Choices choices)
    {
        prices.Restore(choices);
        var outcome = Minimise(double.PositiveInfinity);
        if (outcome == SizingOutcome.Sized)
            TakeTrueCosts();
        return outcome;
    }

    /// <summary>The cheapest choices so far, to which every trial goes back.</summary>
    private sealed class Best(Sizer sizer)
    {
        private Choices choices = sizer.prices.Save();
        private double cost = sizer.Cost;
        private bool isHere = true;

        /// <summary>Sizes with the choices as they are now, and keeps them if that is cheaper.</summary>
        public bool Try(bool keepsShells = false)
        {
            isHere = sizer.AtTruePrices(cost, keepsShells) == SizingOutcome.Sized && sizer.Cost < cost;
            if (isHere)
                (choices, cost) = (sizer.prices.Save(), sizer.Cost);
            sizer.prices.Restore(choices);
            return isHere;
        }

        public SizingOutcome Return() => isHere ? SizingOutcome.Sized : sizer.SizeAgain(choices);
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
