namespace Hen.Model.Checks;

/// <summary>What a stream must obey, as it is given and as each period changes it. NaN passes.</summary>
internal sealed class StreamRules(TemperatureUnit unit, FaultList faults)
{
    private const double LargestFlowExponent = 2;

    private readonly ValueRules values = new(unit, faults);

    public static bool HasUnknownKind(ProcessStream stream) => double.IsNaN(stream.Supply - stream.Target);

    public void Check(FieldPath path, string subject, ProcessStream stream)
    {
        values.Between(path["contribution"], subject, stream.Contribution, 0, Limits.Temperature);
        values.Between(path["fouling"], subject, stream.Fouling, 0, Limits.Largest);
        values.Between(path["flowExponent"], subject, stream.FlowExponent, 0, LargestFlowExponent);
        values.Temperature(path["limit"], subject, stream.Limit);
        foreach (var metres in (double?[])[stream.Location?.X, stream.Location?.Y])
            values.Between(path["location"], subject, metres, -Limits.Largest, Limits.Largest);
        CheckLimit(path["limit"], subject, stream);
        if (stream.Segments is { } segments)
        {
            CheckValues(path, subject, new(stream.Supply, H: stream.H));
            CheckSegments(path["segments"], subject, segments);
            CheckCourse(path["segments"], subject, stream, null);
            return;
        }
        CheckValues(path, subject, new(stream.Supply, stream.Target, stream.Cp, stream.Duty, stream.H));
        if (stream is { Cp: null, Duty: null })
            faults.Add(path["cp"], $"{subject} has neither \"cp\" (kW/K) nor \"duty\" (kW). Give one of them.");
        else if (stream.Supply == stream.Target && stream.Duty is null)
            faults.Add(path["cp"], $"{subject} has its supply equal to its target, so a \"cp\" carries no heat. "
                + "Correct a temperature or, if it condenses or boils, give its \"duty\" instead.");
        CheckDirection(path, subject, stream.Kind, stream.Supply, stream.Target);
    }

    public void Check(FieldPath path, string subject, ProcessStream stream, StreamOverride change)
    {
        CheckValues(path, subject, change);
        values.Flow(path["flow"], subject, change.Flow);
        var changed = stream.With(change);
        if (change.Flow is not null && changed.State().Duty is > 0 and var duty
            && duty is < Limits.Smallest or > Limits.Largest * Limits.Temperature)
            faults.Add(path["flow"], $"{subject} has a \"flow\" that makes its duty {Words.Number(duty)} kW. "
                + "It is a factor, such as 0.8.");
        if (HasUnknownKind(stream) || RunsBackwards(stream.Kind, stream.Supply, stream.Target))
            return;
        if (changed.Target != stream.Target && changed.Flow != 0 && !HasShortLimit(stream))
            CheckLimit(path[change.Segments is null ? "target" : "segments"], subject, changed);
        if (changed.Segments is not null)
            CheckSegmented(path, subject, changed, change);
        else if (RunsBackwards(stream.Kind, changed.Supply, changed.Target) && !changed.State().IsOff)
            faults.Add(path[change.Supply is null ? "target" : "supply"],
                $"{subject} {Course(changed.Supply, changed.Target)}, but it is a {Words.Of(stream.Kind)} stream. "
                + "Correct the temperatures, or make it two streams that are each off (cp 0) in the other's periods.");
        else if (stream.Supply == stream.Target && changed.Supply == changed.Target && change.Cp > 0)
            faults.Add(path["cp"], $"{subject} condenses or boils, so a \"cp\" carries no heat. Give its \"duty\".");
    }

    private void CheckDirection(FieldPath path, string subject, Side kind, double supply, double target)
    {
        if (RunsBackwards(kind, supply, target))
            faults.Add(path["kind"], $"{subject} is {Words.Of(kind)} but {Course(supply, target)}. "
                + "Correct its kind, or swap its supply and target.");
    }

    private void CheckValues(FieldPath path, string subject, StreamOverride given)
    {
        values.Temperature(path["supply"], subject, given.Supply);
        values.Temperature(path["target"], subject, given.Target);
        values.Flow(path["cp"], subject, given.Cp);
        values.Flow(path["duty"], subject, given.Duty);
        values.Positive(path["h"], subject, given.H, Limits.Largest);
        values.Between(path["fouling"], subject, given.Fouling, 0, Limits.Largest);
        if (given is { Cp: not (null or double.NaN), Duty: not (null or double.NaN) })
            faults.Add(path["duty"], $"{subject} has both \"cp\" and \"duty\". Keep one of them.");
    }

    private static bool HasShortLimit(ProcessStream stream) =>
        stream.Limit is { } limit && !HasUnknownKind(stream) && RunsBackwards(stream.Kind, stream.Target, limit);

    private void CheckLimit(FieldPath field, string subject, ProcessStream stream)
    {
        if (stream.Limit is { } limit && HasShortLimit(stream))
            faults.Add(field, $"{subject} has a \"limit\" of {Words.Temperature(limit, unit)}, short of its target of "
                + $"{Words.Temperature(stream.Target, unit)}. It is the furthest that any part may go, so give one "
                + $"at or {(stream.Kind == Side.Hot ? "below" : "above")} the target, or remove it.");
    }

    private void CheckSegmented(FieldPath path, string subject, ProcessStream changed, StreamOverride change)
    {
        foreach (var (field, value) in new[] { ("target", change.Target), ("cp", change.Cp), ("duty", change.Duty) })
        {
            if (value is not null)
                faults.Add(path[field], $"{subject} has segments, which leave no room for a \"{field}\". Give a "
                    + "\"flow\", which is a factor on its duties, or new \"segments\".");
        }
        if (change.Segments is { } segments)
        {
            CheckSegments(path["segments"], subject, segments);
            CheckCourse(path["segments"], subject, changed, null);
        }
        else if (change.Supply is not null && changed.Flow != 0)
        {
            CheckCourse(path["segments"], subject, changed, path["supply"]);
        }
    }

    private void CheckSegments(FieldPath path, string subject, IReadOnlyList<Segment> segments)
    {
        if (segments.Count is 0 or > Limits.Segments)
            faults.Add(path, $"{subject} has {segments.Count} segments. Give from 1 to {Limits.Segments}.");
        foreach (var (index, segment) in segments.Index())
        {
            var (at, piece) = (path[index], PieceOf(subject, index));
            values.Temperature(at["to"], piece, segment.To);
            values.Positive(at["cp"], piece, segment.Cp, Limits.Largest);
            values.Positive(at["duty"], piece, segment.Duty, Limits.Largest);
            CheckValues(at, piece, new(Cp: segment.Cp, Duty: segment.Duty, H: segment.H) { Fouling = segment.Fouling });
            if (segment is { Cp: null, Duty: null })
                faults.Add(at["cp"], $"{piece} has neither \"cp\" (kW/K) nor \"duty\" (kW). Give one of them.");
        }
    }

    /// <param name="movedSupply">The field to blame where a period has changed nothing but the supply.</param>
    private void CheckCourse(FieldPath path, string subject, ProcessStream stream, FieldPath? movedSupply)
    {
        if (HasUnknownKind(stream))
            return;
        var from = stream.Supply;
        foreach (var (index, segment) in stream.Segments!.Take(movedSupply is null ? int.MaxValue : 1).Index())
        {
            if (RunsBackwards(stream.Kind, from, segment.To))
                faults.Add(movedSupply ?? path[index]["to"], $"{PieceOf(subject, index)} turns back: it "
                    + $"{Course(from, segment.To)}, but the stream is {Words.Of(stream.Kind)}. " + (movedSupply is null
                        ? "List the segments in the order of flow, each with the temperature at which it ends."
                        : "Keep the supply within the first segment, or give the period its own \"segments\"."));
            else if (from == segment.To && segment.Cp > 0 && movedSupply is null)
                faults.Add(path[index]["cp"], $"{PieceOf(subject, index)} ends where it starts, so a \"cp\" carries no "
                    + "heat. If it condenses or boils, give its \"duty\" instead.");
            from = segment.To;
        }
    }

    private static string PieceOf(string subject, int index) => $"{subject}, segment {index + 1},";

    private static bool RunsBackwards(Side kind, double supply, double target) =>
        kind == Side.Hot ? supply < target : supply > target;

    private string Course(double supply, double target) =>
        $"{(supply < target ? "warms" : "cools")} from {Words.Temperature(supply, unit)} "
        + $"to {Words.Temperature(target, unit)}";
}
