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

    public static OperatingPoint Locate(Case plant, RangePoint point) =>
        new Ranges(plant, plant.Periods[point.Period]).Locate(point.Shifts);

    public static OperatingPoint Locate(PeriodStudy study, double[] shifts) =>
        Locate(study.Sheet.Plant, new(study.Period, shifts));

    /// <summary>What gives way at a failing point, such as "E3 runs out of area when H2 is 2.5 K colder."</summary>
    public static List<string> Limits(PeriodStudy study, double[] shifts)
    {
        var operation = study.Safest(shifts).Blamed();
        var causes = study.Ranges.Parameters.Where(k => Matters(study, shifts, k, operation)).Order().ToList();
        var when = causes.TrueForAll(k => Math.Abs(shifts[k]) < LeastShift) ? "as soon as" : "when";
        var moves = causes.Select(study.Ranges.SubjectOf)
            .Zip(causes, (subject, k) => new Move(subject.Side, subject.Parameter, shifts[k]));
        var changes = Changes(study.Sheet.Plant, moves, withAmounts: when == "when");
        return [.. LimitWords.Of(operation.Sheet, operation.Binding).Select((limit, i) => i == 0
            ? Sentence(study, causes.Count == 0 ? limit : $"{limit} {when} {changes}")
            : $"At the same point, {limit}.")];
    }

    /// <summary>Why an index ends where a stream or utility does.</summary>
    public static string Vanishing(PeriodStudy study, int shift) =>
        Sentence(study, $"nothing gives way before {EndOf(study, shift)}");

    /// <summary>What happens where a shift has gone as far as it can, such as "H1's flow falls to zero".</summary>
    public static string EndOf(PeriodStudy study, int shift)
    {
        var (side, parameter) = study.Ranges.SubjectOf(shift);
        return $"{NameOf(study.Sheet.Plant, side)}'s " + parameter switch
        {
            StreamParameter.Cp => "flow falls to zero",
            StreamParameter.Film => "film coefficient falls to zero",
            _ when side >= study.Ranges.Streams => "outlet temperature reaches its \"limit\"",
            _ when study.Sheet.States[side].HasKinks => "supply temperature reaches the end of its first segment",
            _ => "supply temperature reaches its target",
        };
    }

    /// <summary>All that differs from a period, such as "H1 is 10 K colder and C2 has 5 % more flow".</summary>
    public static string Changes(Case plant, Period period, Period moved)
    {
        var (from, to) = (plant.SidesIn(period), plant.SidesIn(moved));
        var (usual, films) = (plant.FilmsIn(period), plant.FilmsIn(moved));
        Move[] moves =
        [
            .. from.Zip(to).SelectMany((pair, side) => (Move[])
            [
                new(side, StreamParameter.Supply, pair.Second.Supply - pair.First.Supply),
                new(side, StreamParameter.Cp, side < plant.Streams.Count ? FlowShift(pair.First, pair.Second) : 0),
            ]),
            .. films.Select((film, side) => new Move(side, StreamParameter.Film, (film / usual[side]) - 1)),
        ];
        return Changes(plant, moves.Where(move => Math.Abs(move.Amount) > LeastShift), withAmounts: true);
    }

    private static string NameOf(Case plant, int side) =>
        side < plant.Streams.Count ? plant.Streams[side].Name : plant.Utilities[side - plant.Streams.Count].Name;

    private static double FlowShift(StreamState from, StreamState to) =>
        (from.Pieces[0].Slope == 0 ? to.Duty / from.Duty : from.Pieces[0].Slope / to.Pieces[0].Slope) - 1;

    /// <summary>Whether the limits that bind feel a shift, with the controls held.</summary>
    private static bool Matters(PeriodStudy study, double[] shifts, int shift, Operation operation)
    {
        if (shifts[shift] == 0)
            return false;
        if (shift - study.Ranges.FirstCondition is >= 0 and var j)
        {
            return operation.Binding.Where(each => study.Ranges.Conditions[j].IsFeltBy(operation.Sheet, each.Limit))
                .Sum(each => each.Multiplier) > LeastEffect;
        }
        double[] without = [.. shifts];
        without[shift] -= Nudge * shifts[shift] / study.Ranges.SizeOf(shifts);
        var (before, after) = (operation.Response, study.ResponseAt(without, operation.Sheet));
        var effect = operation.Binding.Sum(binding => binding.Multiplier * binding.Limit.Change(
            after.StateOf(binding.Limit.Unit, operation.Variables)
                - before.StateOf(binding.Limit.Unit, operation.Variables)));
        return Math.Abs(effect) > LeastEffect * Nudge;
    }

    /// <summary>Streams that change alike share a clause.</summary>
    private static string Changes(Case plant, IEnumerable<Move> moves, bool withAmounts)
    {
        var groups = moves.GroupBy(move => Change(move, withAmounts), move => NameOf(plant, move.Side)).ToList();
        var clauses = groups.ConvertAll(group =>
            $"{Words.List(group)} {(group.Count() == 1 ? group.Key.Verb : group.Key.PluralVerb)} {group.Key.How}");
        return clauses.Count > 1 && groups.Exists(group => group.Count() > 1)
            ? $"{string.Join(", ", clauses[..^1])}, and {clauses[^1]}"
            : Words.List(clauses);
    }

    private static (string Verb, string PluralVerb, string How) Change(Move move, bool withAmount)
    {
        var (isSupply, rises) = (move.Parameter == StreamParameter.Supply, move.Amount > 0);
        var much = withAmount
            ? $"{LimitWords.Rounded(Math.Abs(move.Amount) * (isSupply ? 1 : 100))} {(isSupply ? "K" : "%")} "
            : "";
        var what = move.Parameter == StreamParameter.Film ? "h" : "flow";
        return isSupply
            ? ("is", "are", $"{much}{(rises ? "warmer" : "colder")}")
            : ("has", "have", $"{much}{(rises ? "more" : "less")} {what}");
    }

    /// <summary>Names keep their letter case, so only the product's own first words are capitalised.</summary>
    private static string Sentence(PeriodStudy study, string clause) => study.Sheet.Plant.Periods.Count > 1
        ? $"In period {study.Sheet.Period.Name}, {clause}."
        : clause.StartsWith("no ", StringComparison.Ordinal) || clause.StartsWith("nothing ", StringComparison.Ordinal)
            ? $"N{clause[1..]}."
            : $"{clause}.";

    /// <param name="Amount">In K for a supply, and otherwise as a fraction.</param>
    private readonly record struct Move(int Side, StreamParameter Parameter, double Amount);
}
