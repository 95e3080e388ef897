namespace Hen.Model.Checks;

/// <summary>Checks of single values. A missing value and NaN pass: they have their faults already.</summary>
internal sealed class ValueRules(TemperatureUnit unit, FaultList faults)
{
    public void Between(FieldPath path, string subject, double? value, double least, double most)
    {
        if (value < least || value > most)
            Fault(path, subject, value, $"Give a value from {Words.Number(least)} to {Words.Number(most)}.");
    }

    public void Positive(FieldPath path, string subject, double? value, double most)
    {
        if (value <= 0)
            Fault(path, subject, value, "Give a value above 0.");
        else
            Between(path, subject, value, Limits.Smallest, most);
    }

    public void Flow(FieldPath path, string subject, double? value, string zeroMeans = "is off")
    {
        if (value < 0)
            Fault(path, subject, value, $"Give a value above 0, or 0 if it {zeroMeans}.");
        else if (value != 0)
            Between(path, subject, value, Limits.Smallest, Limits.Largest);
    }

    public void Temperature(FieldPath path, string subject, double? value)
    {
        if (value < unit.AbsoluteZero())
            Fault(path, subject, value, "That is below absolute zero. Check the value and the temperature unit.");
        else
            Between(path, subject, value, unit.AbsoluteZero(), Limits.Temperature);
    }

    /// <param name="taken">The names seen so far, to which this one is added.</param>
    public void Name(FieldPath path, string name, string noun, HashSet<string> taken)
    {
        if (string.IsNullOrWhiteSpace(name))
            faults.Add(path, $"A {noun} has an empty name. Give it one.");
        else if (name.Length > Limits.NameLength)
            faults.Add(path, $"The name {Words.Quote(name)} is too long. Use at most {Limits.NameLength} characters.");
        else if (name.Any(c => char.IsControl(c) || c >= '\uFFFE'))
            faults.Add(path, $"The name {Words.Quote(name)} holds a line break or other control character. Remove it.");
        else if (!taken.Add(name))
            faults.Add(path, $"The name {Words.Quote(name)} is used twice. Give each {noun} its own.");
    }

    private void Fault(FieldPath path, string subject, double? value, string remedy) =>
        faults.Add(path, $"{subject} has {Words.Number(value ?? 0)} as its \"{path.Field}\". {remedy}");
}
