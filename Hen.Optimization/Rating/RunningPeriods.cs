namespace Hen.Optimization.Rating;

/// <summary>Rates the periods that a network can run, when it cannot run them all.</summary>
internal sealed class RunningPeriods
{
    /// <summary>Of a proof that costs less than a search for a way. Most failures need no more.</summary>
    private const int FewNodes = 40;

    /// <summary>Counted work for all longer proofs. The failures that are left then stay doubtful.</summary>
    private const double MostWork = 2;

    private const string TanksRest =
        "Tanks keep their level through the periods that fail, and balance over the others.";

    private const string TanksStandStill = "No way was found to balance the tanks over the periods that run, so they "
        + "stand still throughout. A period that cannot do without them counts as doubtful.";

    private readonly Rater rater;
    private readonly Case plant;
    private readonly HashSet<string> proven = [];

    public RunningPeriods(Rater rater)
    {
        (this.rater, plant) = (rater, rater.Network.Plant);
        var hasFailed = false;
        foreach (var period in plant.Periods)
        {
            // With paths a search gives up only after many starts, so where failures are known the proof goes first.
            var provesFirst = hasFailed && rater.Network.Piping.IsFree;
            var setting = provesFirst && Prove(period, FewNodes) ? null : rater.Cheapest(period);
            if (setting is null && !provesFirst)
                Prove(period, FewNodes);
            hasFailed |= setting is null;
            Alone.Add(setting);
        }
    }

    /// <summary>By period, its cheapest way with any draw on tanks; null if none is found.</summary>
    public List<Setting?> Alone { get; } = [];

    /// <summary>Null if no period runs, or none fails.</summary>
    public PartialRating? Rate()
    {
        var tanks = rater.Network.Piping.Space.InUse.Where(offer => offer.Stores).ToList();
        var (someFail, tankNote) = (Alone.Contains(null), TanksRest);
        var running = someFail ? Rated(Alone, NetworkRating.Conclude) : null;

        // If every period runs by itself, a cap on CO2 may be all that is missed.
        if (running is null && tanks.Count > 0 && (someFail || plant.Limits.Co2 is null))
        {
            var none = tanks.ToDictionary(tank => tank.Terms.Offer.Name, _ => 0.0);
            List<Setting?> still = [.. plant.Periods.Select((period, p) =>
                Alone[p] is null ? null : rater.Cheapest(period with { Gains = none }))];
            if (still.Contains(null))
                running = Rated(still, (own, ways) => NetworkRating.Describe(own, ways!));
            tankNote = TanksStandStill;
        }
        if (running is null)
            return null;

        var unsized = rater.Network.Network.Exchangers.Where(unit => unit.Area is null).Select(unit => unit.Name);
        string?[] notes =
        [
            tanks.Count > 0 ? tankNote : null,
            plant.Limits.Co2 is null ? null : "The cap on CO2 is for a whole year, and is not applied.",
            unsized.Any()
                ? $"No area was given for {Words.List(unsized)}; the area that these periods need is shown."
                : null,
        ];
        ProveTheRest();
        return PartialRating.Of(plant, running, proven, [.. notes.OfType<string>()]);
    }

    /// <summary>The periods that have a setting, as a case of their own; null unless that runs.</summary>
    private DesignResult? Rated(List<Setting?> settings, Func<Rater, List<Setting?>, DesignResult> conclude)
    {
        List<Period> periods = [.. plant.Periods.Where((_, p) => settings[p] is not null)];
        if (periods.Count == 0)
            return null;
        var own = new Rater(new(PartialRating.CaseOf(plant, periods), rater.Network.Network), rater.Cancellation);
        return conclude(own, settings.FindAll(setting => setting is not null)) is { Network: not null } result
            ? result
            : null;
    }

    /// <summary>The periods that a result's messages explain get a whole proof in any case.</summary>
    private void ProveTheRest()
    {
        var spent = 0.0;
        foreach (var (number, period) in plant.Periods.Where((_, p) => Alone[p] is null).Index())
        {
            if (proven.Contains(period.Name) || (spent > MostWork && number >= NetworkRating.MostPeriodsExplained))
                continue;
            var (_, work) = Work.Of(() => Prove(period, Refutation.MostNodes));
            Work.Include(work);
            spent += work;
        }
    }

    private bool Prove(Period period, int mostNodes) =>
        rater.ProvenToFail(period, mostNodes) && proven.Add(period.Name);
}
