namespace Hen.Model.Checks;

/// <summary>
/// What the values of a case must obey, whether they came from JSON or a table. NaN stands for a value that could
/// not be read and has its fault already, so every test here is written to let it pass.
/// </summary>
internal sealed class CaseRules(Case plant, FaultList faults, CaseUse use = CaseUse.Design)
{
    private static readonly FieldPath Root = FieldPath.Root;
    private readonly ValueRules values = new(plant.TemperatureUnit, faults);
    private readonly StreamRules streamRules = new(plant.TemperatureUnit, faults);
    private readonly UtilityRules utilityRules = new(plant.TemperatureUnit, faults);

    private readonly Dictionary<string, ProcessStream> streams =
        plant.Streams.DistinctBy(stream => stream.Name).ToDictionary(stream => stream.Name);

    public void Check()
    {
        values.Between(Root["minApproach"], "The case", plant.MinApproach, 0, Limits.Temperature);
        values.Between(Root["stages"], "The case", plant.Stages, 1, Limits.Stages);
        if (plant.Streams.Count == 0)
            faults.Add(Root["streams"], "The case has no streams. Add at least one.");

        var names = new HashSet<string>();
        foreach (var (index, stream) in plant.Streams.Index())
        {
            var path = Root["streams"][index];
            values.Name(path["name"], stream.Name, "stream or utility", names);
            streamRules.Check(path, Subject("Stream", stream.Name, path), stream);
        }
        foreach (var (index, utility) in plant.Utilities.Index())
            CheckUtility(Root["utilities"][index], utility, names);
        new OfferRules(plant, faults, use).Check(names);
        new MoneyRules(plant, faults, use).Check();
        foreach (var (index, match) in plant.Forbidden.Index())
            CheckMatch(Root["forbidden"][index], "A forbidden match", match.Hot, match.Cold);
        foreach (var (index, cost) in plant.MatchCosts.Index())
            CheckMatch(Root["matchCosts"][index], "A match cost", cost.Hot, cost.Cold);
        CheckDesignRules();
        CheckPeriods();

        // A stream whose side could not be read would bring a false fault for each of its exchangers.
        if (plant.Existing is { } existing && !plant.Streams.Any(StreamRules.HasUnknownKind))
            NetworkReader.CheckExisting(plant, existing, Root["existing"], faults);
        new RangeRules(plant, streams, faults).Check();
        if (use == CaseUse.Design && faults.All.Count == 0)
            CheckShellSizes();
    }

    /// <summary>A shell so small that even a stream's best match would take too many is a slip, as of a unit.</summary>
    private void CheckShellSizes()
    {
        CostLaw[] laws =
        [
            plant.ExchangerCost, .. new[] { plant.HeaterCost, plant.CoolerCost }.OfType<CostLaw>(),
            .. plant.MatchCosts.Select(cost => cost.Law),
        ];
        var largest = laws.Max(law => law.MaxArea ?? double.PositiveInfinity);
        if (plant.Existing is not null || plant.HasOffers || double.IsInfinity(largest))
            return;
        var sides = plant.SidesIn(plant.Periods[0]);
        Side[] kinds = [.. plant.Streams.Select(one => one.Kind), .. plant.Utilities.Select(one => one.Kind)];
        foreach (var (stream, own) in plant.Streams.Zip(sides).Where(pair => !pair.First.Soft))
        {
            var flux = sides.Where((other, n) => kinds[n] != stream.Kind && !other.IsOff)
                .Select(other => (stream.Kind == Side.Hot ? 1 : -1) * (own.Supply - other.Supply)
                    / ((1 / own.H) + (1 / other.H))).Append(0).Max();
            if (flux > 0 && own.Duty / flux > Limits.Shells * largest)
                faults.Add(Root["exchangerCost"]["maxArea"], $"Stream {Words.Excerpt(stream.Name)} needs at least "
                    + $"{own.Duty / flux:N0} m², which takes more than the limit of {Limits.Shells} shells of "
                    + $"{Words.Number(largest)} m². Raise \"maxArea\", or check the units of the duties and of h.");
        }
    }

    private void CheckUtility(FieldPath path, Utility utility, HashSet<string> names)
    {
        var subject = Subject("Utility", utility.Name, path);
        values.Name(path["name"], utility.Name, "stream or utility", names);
        utilityRules.Check(path, subject, utility);
    }

    private void CheckMatch(FieldPath path, string subject, string? hot, string? cold)
    {
        if (hot is null && cold is null)
            faults.Add(path["hot"], $"{subject} names neither a \"hot\" nor a \"cold\" side. Give one or both.");
        foreach (var (side, name) in new[] { (Side.Hot, hot), (Side.Cold, cold) })
        {
            var known = plant.NamesOn(side);
            if (name is null || known.Contains(name)
                || (streams.TryGetValue(name, out var stream) && StreamRules.HasUnknownKind(stream)))
                continue;
            faults.Add(path[Words.Of(side)], $"{subject} names {Words.Quote(name)}, which is not a "
                + $"{Words.Of(side)} stream or utility. {Words.Suggest(name, known)}");
        }
    }

    private void CheckDesignRules()
    {
        var forbidden = plant.Forbidden.ToHashSet();
        foreach (var (index, (hot, cold)) in plant.Required.Index())
        {
            var (path, pair) = (Root["required"][index], $"{Words.Excerpt(hot)} and {Words.Excerpt(cold)}");
            CheckMatch(path, "A required match", hot, cold);
            if (hot == cold && plant.OfferNamed(hot) is { } offer)
                faults.Add(path["cold"], $"A required match joins the {offer.Noun} {Words.Excerpt(hot)} to itself. "
                    + "Name something else on one side.");
            else if (forbidden.Contains(new(hot, cold)))
                faults.Add(path["hot"], $"The match of {pair} is both required and forbidden. Keep one of the two.");
            else if (plant.Utilities.Count(utility => utility.Name == hot || utility.Name == cold) == 2)
                faults.Add(path["cold"], $"A required match joins two utilities, {pair}. One side must be a stream.");
        }
        var (units, splits, changes) = plant.Limits;
        foreach (var (field, most) in new[] { ("units", units), ("splits", splits), ("changes", changes) })
            values.Between(Root["limits"][field], "\"limits\"", most, 0, Limits.Exchangers);
    }

    private void CheckPeriods()
    {
        var names = new HashSet<string>();
        foreach (var (index, period) in plant.Periods.Index())
        {
            var path = Root["periods"][index];
            var subject = Subject("period", period.Name, path);
            values.Name(path["name"], period.Name, "period", names);
            values.Positive(path["hours"], $"The {subject}", period.Hours, Limits.Largest);
            if (period.Weight != period.Hours)
                values.Flow(path["weight"], $"The {subject}", period.Weight, "must run but costs nothing");
            foreach (var (name, change) in period.Streams)
            {
                var at = path["streams"][name];
                if (streams.TryGetValue(name, out var stream))
                    streamRules.Check(at, $"Stream {Words.Excerpt(name)} in {subject}", stream, change);
                else
                    faults.Add(at, $"The {subject} names {Words.Quote(name)}, which is not a "
                        + $"process stream. {Words.Suggest(name, streams.Keys)}");
            }
            foreach (var (name, change) in period.Utilities)
            {
                var at = path["utilities"][name];
                if (plant.Utilities.FirstOrDefault(utility => utility.Name == name) is { } utility)
                    utilityRules.Check(at, $"Utility {Words.Excerpt(name)} in {subject}", utility, change);
                else
                    faults.Add(at, $"The {subject} names {Words.Quote(name)}, which is not a utility. "
                        + Words.Suggest(name, [.. plant.Utilities.Select(known => known.Name)]));
            }
        }
        if (plant.Periods.All(period => period.Weight == 0))
            faults.Add(Root["periods"], "Every period has weight 0. Give at least one a weight above 0.");
    }

    private static string Subject(string noun, string name, FieldPath path) =>
        string.IsNullOrWhiteSpace(name) ? $"{noun} {path.Index + 1}" : $"{noun} {Words.Excerpt(name)}";
}
