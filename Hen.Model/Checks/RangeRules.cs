namespace Hen.Model.Checks;

/// <summary>Checks that every uncertain range leaves its stream or utility one, around every period.</summary>
internal sealed class RangeRules(Case plant, Dictionary<string, ProcessStream> streams, FaultList faults)
{
    private readonly ValueRules values = new(plant.TemperatureUnit, faults);

    public void Check()
    {
        var seen = new HashSet<(string, StreamParameter)>();
        foreach (var (index, range) in plant.Uncertainty.Index())
        {
            var path = FieldPath.Root["uncertainty"][index];
            var subject = $"The range on the {range.Field} of {Words.Excerpt(range.Stream)}";
            CheckSizes(path, subject, range);
            var stream = streams.GetValueOrDefault(range.Stream);
            var utility = plant.Utilities.FirstOrDefault(one => one.Name == range.Stream);
            if (stream is null && utility is null)
                faults.Add(path["stream"], $"A range names {Words.Quote(range.Stream)}, which is not a stream or "
                    + "utility. " + Words.Suggest(range.Stream, [.. streams.Keys, .. plant.Utilities.Select(NameOf)]));
            else if (double.IsNaN(range.Minus + range.Plus))
                continue;
            else if (!seen.Add((range.Stream, range.Parameter)))
                faults.Add(path["parameter"], $"{subject} is given twice. Keep one.");
            else if ((range.Parameter == StreamParameter.Film ? FilmFault(range)
                : stream is null ? FirstFault(range, utility!) : FirstFault(range, stream)) is var (field, fault))
                faults.Add(path[field], $"{subject} {fault}");
        }

        static string NameOf(Utility utility) => utility.Name;
    }

    private void CheckSizes(FieldPath path, string subject, UncertainParameter range)
    {
        foreach (var (field, size) in new[] { ("minus", range.Minus), ("plus", range.Plus) })
        {
            if (size < 0)
                faults.Add(path[field], $"{subject} has a negative \"{field}\". Give its size, without a sign.");
            values.Between(path[field], subject, size, 0, Limits.Largest);
        }
        values.Positive(path["sigma"], subject, range.Sigma, Limits.Largest);
        if (range is { Sigma: > 0, Distribution: Distribution.Uniform })
            faults.Add(path["sigma"], $"{subject} has a \"sigma\", but is uniform. Make its \"distribution\" "
                + "\"normal\", or remove the sigma.");
        else if (range is { Sigma: > 0, Minus: 0, Plus: 0 })
            faults.Add(path["sigma"], $"{subject} has a \"sigma\", but no width. Give the \"minus\" and \"plus\" "
                + "that a design must cover, such as twice the sigma.");
    }

    private static (string Field, string Fault)? FilmFault(UncertainParameter range) => range switch
    {
        { Percent: false } => ("percent", "must be in per cent of the film coefficient. Write \"percent\": true."),
        { Minus: >= 100 } => ("minus", "takes the film coefficient to 0. Keep \"minus\" below 100 per cent."),
        _ => null,
    };

    private (string Field, string Fault)? FirstFault(UncertainParameter range, Utility nominal)
    {
        if (range.Parameter == StreamParameter.Cp)
            return ("parameter", "cannot apply: a utility's flow follows its duty. Give the range on its \"supply\" or "
                + "\"h\", or limit it with \"maxDuty\".");
        foreach (var period in plant.Periods)
        {
            var utility = nominal.With(period.Utilities.GetValueOrDefault(nominal.Name));
            var (down, up) = KelvinOf(range, utility.Supply);
            var (isHot, where) = (utility.Kind == Side.Hot, In(period));
            var outlet = utility.Target + (isHot ? -down : up);
            if (utility.Limit is { } limit && (isHot ? limit - outlet : outlet - limit) > Tolerance.Rounding)
                return (isHot ? "minus" : "plus", $"moves its target to {Degrees(outlet)}{where}, past its \"limit\" "
                    + $"of {Degrees(limit)}: all of a utility's temperatures move with its supply. Narrow the range, "
                    + "or widen the limit.");
            if (SpanFault(Math.Min(utility.Supply, utility.Target) - down,
                Math.Max(utility.Supply, utility.Target) + up, where) is { } fault)
                return fault;
        }
        return null;
    }

    private (string Field, string Fault)? FirstFault(UncertainParameter range, ProcessStream nominal)
    {
        foreach (var period in double.IsNaN(nominal.Supply - nominal.Target) ? [] : plant.Periods)
        {
            var stream = nominal.With(period.Streams.GetValueOrDefault(nominal.Name));
            var state = stream.State();
            if (!(state.Duty > 0))
                continue;
            var where = In(period);
            var (isFlow, first) = (range.Parameter == StreamParameter.Cp, stream.Segments?[0].To ?? state.Target);
            if (state.Supply == first && !(isFlow && stream.Segments is not null))
                return ("parameter", $"cannot apply{where}: the stream condenses or boils at one temperature. "
                    + "Describe its extremes as periods of weight 0.");
            if (isFlow && stream.Segments is not null && !range.Percent)
                return ("percent", $"must be a percentage of its flow{where}, since the stream has segments. "
                    + "Write \"percent\": true.");
            var fault = isFlow ? FlowFault(range, state, where) : SupplyFault(range, stream, first, where);
            if (fault is not null)
                return fault;
        }
        return null;
    }

    private static (string, string)? FlowFault(UncertainParameter range, StreamState state, string where)
    {
        var cp = state.Duty / Math.Abs(state.Target - state.Supply);
        var most = range.Percent ? 100 : cp;
        return range.Minus > most * (1 + Tolerance.Rounding)
            ? ("minus", $"makes its flow of {Words.Number(cp)} kW/K negative{where}. "
                + $"Keep \"minus\" at or below {Words.Number(most)}.")
            : null;
    }

    /// <param name="end">The temperature at which the stream's first piece ends.</param>
    private (string, string)? SupplyFault(UncertainParameter range, ProcessStream stream, double end, string where)
    {
        var (down, up) = KelvinOf(range, stream.Supply);
        var (lowest, highest, isHot) = (stream.Supply - down, stream.Supply + up, stream.Kind == Side.Hot);
        if (isHot ? lowest < end : highest > end)
            return (isHot ? "minus" : "plus", $"reverses the stream{where}: it takes the supply to "
                + $"{Degrees(isHot ? lowest : highest)}, past "
                + (stream.Segments is null ? "the target of " : "the end of its first segment at ")
                + $"{Degrees(end)}. Narrow the range.");
        return SpanFault(lowest, highest, where);
    }

    private (string, string)? SpanFault(double lowest, double highest, string where) =>
        lowest < plant.TemperatureUnit.AbsoluteZero() ? ("minus", $"goes below absolute zero{where}. Narrow the range.")
        : highest > Limits.Temperature
            ? ("plus", $"goes past the limit of {Degrees(Limits.Temperature)}{where}. Narrow the range.")
        : null;

    private static (double Down, double Up) KelvinOf(UncertainParameter range, double supply)
    {
        var scale = range.Percent ? Math.Abs(supply) / 100 : 1;
        return (range.Minus * scale, range.Plus * scale);
    }

    private string In(Period period) => plant.Periods.Count > 1 ? $" in period {Words.Excerpt(period.Name)}" : "";

    private string Degrees(double value) => Words.Temperature(value, plant.TemperatureUnit);
}
