namespace Hen.Model.Checks;

/// <summary>Checks that every uncertain range leaves its stream a stream, around every period.</summary>
internal sealed class RangeRules(Case plant, Dictionary<string, ProcessStream> streams, FaultList faults)
{
    public void Check()
    {
        var values = new ValueRules(plant.TemperatureUnit, faults);
        var seen = new HashSet<(string, StreamParameter)>();
        foreach (var (index, range) in plant.Uncertainty.Index())
        {
            var path = FieldPath.Root["uncertainty"][index];
            var subject = $"The range on the {(range.Parameter == StreamParameter.Cp ? "cp" : "supply")} "
                + $"of {Words.Excerpt(range.Stream)}";
            foreach (var (field, size) in new[] { ("minus", range.Minus), ("plus", range.Plus) })
            {
                if (size < 0)
                    faults.Add(path[field], $"{subject} has a negative \"{field}\". Give its size, without a sign.");
                values.Between(path[field], subject, size, 0, Limits.Largest);
            }

            if (!streams.TryGetValue(range.Stream, out var stream))
                faults.Add(path["stream"], $"A range names {Words.Quote(range.Stream)}, which is not a process stream. "
                    + Words.Suggest(range.Stream, streams.Keys));
            else if (double.IsNaN(range.Minus + range.Plus))
                continue;
            else if (!seen.Add((range.Stream, range.Parameter)))
                faults.Add(path["parameter"], $"{subject} is given twice. Keep one.");
            else if (!double.IsNaN(stream.Supply - stream.Target) && FirstFault(range, stream) is var (field, fault))
                faults.Add(path[field], $"{subject} {fault}");
        }
    }

    private (string Field, string Fault)? FirstFault(UncertainParameter range, ProcessStream nominal)
    {
        foreach (var period in plant.Periods)
        {
            var stream = nominal.With(period.Streams.GetValueOrDefault(nominal.Name));
            var state = stream.State();
            if (!(state.Duty > 0))
                continue;
            var where = plant.Periods.Count > 1 ? $" in period {Words.Excerpt(period.Name)}" : "";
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
        var scale = range.Percent ? Math.Abs(stream.Supply) / 100 : 1;
        var (lowest, highest) = (stream.Supply - (range.Minus * scale), stream.Supply + (range.Plus * scale));
        var (unit, kind) = (plant.TemperatureUnit, stream.Kind);
        if (kind == Side.Hot ? lowest < end : highest > end)
            return (kind == Side.Hot ? "minus" : "plus", $"reverses the stream{where}: it takes the supply to "
                + $"{Words.Temperature(kind == Side.Hot ? lowest : highest, unit)}, past "
                + (stream.Segments is null ? "the target of " : "the end of its first segment at ")
                + $"{Words.Temperature(end, unit)}. Narrow the range.");
        if (lowest < unit.AbsoluteZero())
            return ("minus", $"goes below absolute zero{where}. Narrow the range.");
        return highest > Limits.Temperature
            ? ("plus", $"goes past the limit of {Words.Temperature(Limits.Temperature, unit)}{where}. "
                + "Narrow the range.")
            : null;
    }
}
