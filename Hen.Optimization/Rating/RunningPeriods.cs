namespace Hen.Optimization.Rating;

/// <summary>Rates the periods that a network can run, when it cannot run them all.</summary>
internal static class RunningPeriods
{
    /// <summary>Counted work for proofs that come to nothing. The failures that are left then stay doubtful.</summary>
    private const double MostWorkInVain = 2;

    private const string TanksRest =
        "Tanks keep their level through the periods that fail, and balance over the others.";

    private const string TanksStandStill = "No way was found to balance the tanks over the periods that run, so they "
        + "stand still throughout. A period that cannot do without them counts as doubtful.";

    /// <summary>Null if no period runs, or none fails.</summary>
    /// <param name="alone">By period, its cheapest way with any draw on tanks; null if it has none.</param>
    public static PartialRating? Rate(Rater rater, List<Setting?> alone)
    {
        var plant = rater.Network.Plant;
        var tanks = rater.Network.Piping.Space.InUse.Where(offer => offer.Stores).ToList();
        var (someFail, tankNote) = (alone.Contains(null), TanksRest);
        var running = someFail ? Rated(rater, alone, NetworkRating.Conclude) : null;

        // If every period runs by itself, a cap on CO2 may be all that is missed.
        if (running is null && tanks.Count > 0 && (someFail || plant.Limits.Co2 is null))
        {
            var none = tanks.ToDictionary(tank => tank.Terms.Offer.Name, _ => 0.0);
            List<Setting?> still = [.. plant.Periods.Select((period, p) =>
                alone[p] is null ? null : rater.Cheapest(period with { Gains = none }))];
            if (still.Contains(null))
                running = Rated(rater, still, (own, ways) => NetworkRating.Describe(own, ways!));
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
        var proven = Proven(rater, plant.Periods.Where((_, p) => alone[p] is null));
        return PartialRating.Of(plant, running, proven, [.. notes.OfType<string>()]);
    }

    /// <summary>The periods that have a setting, as a case of their own; null unless that runs.</summary>
    private static DesignResult? Rated(
        Rater rater, List<Setting?> settings, Func<Rater, List<Setting?>, DesignResult> conclude)
    {
        var (plant, network) = (rater.Network.Plant, rater.Network.Network);
        List<Period> periods = [.. plant.Periods.Where((_, p) => settings[p] is not null)];
        if (periods.Count == 0)
            return null;
        var own = new Rater(new(PartialRating.CaseOf(plant, periods), network), rater.Cancellation);
        return conclude(own, settings.FindAll(setting => setting is not null)) is { Network: not null } result
            ? result
            : null;
    }

    private static HashSet<string> Proven(Rater rater, IEnumerable<Period> failing)
    {
        var (proven, inVain) = (new HashSet<string>(), 0.0);
        foreach (var period in failing.TakeWhile((_, p) =>
            p < NetworkRating.MostPeriodsExplained || inVain < MostWorkInVain))
        {
            var (fails, work) = Work.Of(() => rater.ProvenToFail(period));
            Work.Include(work);
            if (fails)
                proven.Add(period.Name);
            else
                inVain += work;
        }
        return proven;
    }
}
