namespace Hen.Model.Checks;

/// <summary>
/// What a utility's temperatures and duty must obey, as given and as periods change them. NaN passes.
/// </summary>
internal sealed class UtilityRules(TemperatureUnit unit, FaultList faults)
{
    private readonly ValueRules values = new(unit, faults);
    private readonly StreamRules streamRules = new(unit, faults);

    public void Check(FieldPath path, string subject, Utility utility)
    {
        streamRules.Check(path, subject, utility.AsStream(utility.Segments));
        values.Between(path["maxDuty"], subject, utility.MaxDuty, 0, Limits.Largest);
        CheckSteam(path["saturation"], subject, utility, utility.Saturation);
    }

    public void Check(FieldPath path, string subject, Utility utility, UtilityOverride change)
    {
        values.Between(path["maxDuty"], subject, change.MaxDuty, 0, Limits.Largest);
        if (!change.MovesTemperatures && change.Fouling is null)
            return;
        var asStream = new StreamOverride(change.Supply, change.Target)
        {
            Segments = change.Segments,
            Fouling = change.Fouling,
        };
        streamRules.Check(path, subject, utility.AsStream(utility.Segments), asStream);
        if (change.MovesTemperatures)
            CheckSteam(path["saturation"], subject, utility.With(change), change.Saturation);
    }

    /// <param name="given">The saturation that stands in this place of the file.</param>
    private void CheckSteam(FieldPath field, string subject, Utility utility, double? given)
    {
        if (given is not null && utility.Segments is not null)
            faults.Add(field, $"{subject} has both \"segments\" and a \"saturation\". Keep one of them.");
        var (low, high) = utility.Kind == Side.Hot
            ? (utility.Target, utility.Supply)
            : (utility.Supply, utility.Target);
        if (!Steam.Is(utility) || !(low <= high) || utility.Saturation is double.NaN)
            return;
        var (range, verb) = ($"{Degrees(low)} to {Degrees(high)}", utility.Kind == Side.Hot ? "condenses" : "boils");
        const string Straight = "If it does not change phase, give it one segment.";
        var most = unit.FromCelsius(Water.MostSaturation);
        if (Steam.SaturationOf(utility, unit) is not { } saturation
            || (utility.Saturation is null && saturation > most))
            faults.Add(field, $"{subject} is steam, and its ends do not tell where it {verb}. Add \"saturation\": that "
                + $"temperature, from {range}. {Straight}");
        else if (saturation < low || saturation > high)
            faults.Add(field, $"{subject} has a \"saturation\" of {Degrees(saturation)}, which it never reaches. Give "
                + $"one from {range}.");
        else if (!Steam.IsCovered(utility, saturation, unit))
            faults.Add(field, $"{subject} is beyond the properties of water that are built in: from "
                + $"{Degrees(unit.FromCelsius(0))} to {Degrees(unit.FromCelsius(Water.Hottest))}, and saturated at up "
                + $"to {Degrees(most)}. Check the temperature unit, or give its \"segments\".");
    }

    private string Degrees(double value) => Words.Temperature(value, unit);
}
