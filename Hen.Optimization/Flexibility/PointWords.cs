using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility;

/// <summary>Points of the ranges in an engineer's words.</summary>
internal static class PointWords
{
    /// <summary>In kelvin of margin for a whole range. A parameter with less effect is not worth naming.</summary>
    private const double LeastEffect = 1e-4;

    /// <summary>The part of its range by which a parameter is moved to find its effect.</summary>
    private const double Nudge = 1e-5;

    /// <summary>In K or as a fraction. A smaller shift is what the tolerances leave of none.</summary>
    private const double LeastShift = 1e-4;

    public static OperatingPoint Locate(Case plant, RangePoint point)
    {
        var period = plant.Periods[point.Period];
        return new(period.Name, new Ranges(plant, period).Overrides(point.Shifts));
    }

    public static OperatingPoint Locate(PeriodStudy study, double[] shifts) =>
        Locate(study.Sheet.Plant, new(study.Period, shifts));

    /// <summary>What gives way at a failing point, such as "E3 runs out of area when H2 is 2.5 K colder."</summary>
    public static List<string> Limits(PeriodStudy study, double[] shifts)
    {
        var operation = study.Safest(shifts);
        var causes = study.Ranges.Parameters.Where(k => Matters(study, shifts, k, operation)).Order().ToList();
        var when = causes.TrueForAll(k => Math.Abs(shifts[k]) < LeastShift) ? "as soon as" : "when";
        var changes = Changes(study.Sheet.Plant, causes.Select(k => (k, shifts[k])), withAmounts: when == "when");
        return [.. LimitWords.Of(operation.Sheet, operation.Binding).Select((limit, i) => i == 0
            ? Sentence(study, causes.Count == 0 ? limit : $"{limit} {when} {changes}")
            : $"At the same point, {limit}.")];
    }

    /// <summary>Why an index ends where a stream does.</summary>
    public static string Vanishing(PeriodStudy study, int shift) => Sentence(study,
        $"nothing gives way before {study.Sheet.Plant.Streams[shift / 2].Name}'s "
        + (shift == Ranges.FlowOf(shift / 2) ? "flow falls to zero"
            : study.Sheet.States[shift / 2].HasKinks ? "supply temperature reaches the end of its first segment"
            : "supply temperature reaches its target"));

    /// <summary>All that differs from a period, such as "H1 is 10 K colder and C2 has 5 % more flow".</summary>
    public static string Changes(Case plant, Period period, Period moved) => Changes(
        plant,
        plant.StreamsIn(period).Zip(plant.StreamsIn(moved))
            .SelectMany(pair => new[] { pair.Second.Supply - pair.First.Supply, FlowShift(pair.First, pair.Second) })
            .Index().Where(shift => Math.Abs(shift.Item) > LeastShift),
        withAmounts: true);

    private static double FlowShift(StreamState from, StreamState to) =>
        (from.Pieces[0].Slope == 0 ? to.Duty / from.Duty : from.Pieces[0].Slope / to.Pieces[0].Slope) - 1;

    /// <summary>Whether the limits that bind feel a shift, with the controls held.</summary>
    private static bool Matters(PeriodStudy study, double[] shifts, int shift, Operation operation)
    {
        if (shifts[shift] == 0)
            return false;
        double[] without = [.. shifts];
        without[shift] -= Nudge * shifts[shift] / study.Ranges.SizeOf(shifts);
        var (before, after) = (operation.Response, study.ResponseAt(without, operation.Sheet));
        var effect = operation.Binding.Sum(binding => binding.Multiplier * binding.Limit.Change(
            after.StateOf(binding.Limit.Unit, operation.Variables)
                - before.StateOf(binding.Limit.Unit, operation.Variables)));
        return Math.Abs(effect) > LeastEffect * Nudge;
    }

    /// <summary>Streams that change alike share a clause.</summary>
    private static string Changes(Case plant, IEnumerable<(int Shift, double Amount)> shifts, bool withAmounts)
    {
        var groups = shifts.GroupBy(
            each => Change(each.Shift == Ranges.FlowOf(each.Shift / 2), each.Amount, withAmounts),
            each => plant.Streams[each.Shift / 2].Name).ToList();
        var clauses = groups.ConvertAll(group =>
            $"{Words.List(group)} {(group.Count() == 1 ? group.Key.Verb : group.Key.PluralVerb)} {group.Key.How}");
        return clauses.Count > 1 && groups.Exists(group => group.Count() > 1)
            ? $"{string.Join(", ", clauses[..^1])}, and {clauses[^1]}"
            : Words.List(clauses);
    }

    private static (string Verb, string PluralVerb, string How) Change(bool isFlow, double amount, bool withAmount)
    {
        var much = withAmount
            ? $"{LimitWords.Rounded(Math.Abs(amount) * (isFlow ? 100 : 1))} {(isFlow ? "%" : "K")} "
            : "";
        return isFlow
            ? ("has", "have", $"{much}{(amount > 0 ? "more" : "less")} flow")
            : ("is", "are", $"{much}{(amount > 0 ? "warmer" : "colder")}");
    }

    /// <summary>Names keep their letter case, so only the product's own first words are capitalised.</summary>
    private static string Sentence(PeriodStudy study, string clause) => study.Sheet.Plant.Periods.Count > 1
        ? $"In period {study.Sheet.Period.Name}, {clause}."
        : clause.StartsWith("no ", StringComparison.Ordinal) || clause.StartsWith("nothing ", StringComparison.Ordinal)
            ? $"N{clause[1..]}."
            : $"{clause}.";
}
