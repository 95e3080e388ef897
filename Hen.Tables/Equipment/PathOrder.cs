using System.Globalization;
using System.Text.RegularExpressions;
using Hen.Tables.Columns;

namespace Hen.Tables.Equipment;

/// <summary>Finds the order in which each stream passes today's exchangers.</summary>
internal sealed partial class PathOrder(Import import, Case plant, List<ListedExchanger> exchangers)
{
    /// <summary>
    /// What one order for both sides may mean, the likeliest first: whether it rises along the hot streams, and along
    /// the cold ones.
    /// </summary>
    public static readonly (bool Hot, bool Cold)[] Readings =
        [(true, false), (false, true), (true, true), (false, false)];

    /// <summary>Whether the paths depend on the reading.</summary>
    public bool IsGuessed { get; private set; }

    public Dictionary<ProcessStream, List<Step>> Paths((bool Hot, bool Cold) reading) => plant.Streams
        .Select(stream => (stream, own: exchangers.FindAll(exchanger => exchanger.On(stream.Kind) == stream.Name)))
        .Where(entry => entry.own.Count > 0)
        .ToDictionary(entry => entry.stream, entry => PathOf(entry.stream.Kind, entry.own, reading));

    public bool IsUtility(ListedExchanger exchanger) => plant.Utilities.Any(utility =>
        exchanger.On(utility.Kind) == utility.Name);

    /// <summary>Exchangers of equal order stand on branches. With a letter, as in 2a, they share one.</summary>
    private List<Step> PathOf(Side side, List<ListedExchanger> own, (bool Hot, bool Cold) reading)
    {
        var (ordered, other) = side == Side.Hot ? (Role.HotOrder, Role.ColdOrder) : (Role.ColdOrder, Role.HotOrder);
        var sign = side == Side.Hot ? -1 : 1;
        Func<ListedExchanger, (double? Place, string Branch)> placeOf;
        if (own.Exists(exchanger => exchanger.Row.Has(ordered)))
        {
            placeOf = exchanger => OrderOf(exchanger, ordered, 1);
        }
        else if (own.TrueForAll(exchanger => exchanger.Inlet(side) is not null || IsUtility(exchanger)))
        {
            placeOf = exchanger => (sign * own.Select(near => near.Inlet(side)).FirstOrDefault(inlet =>
                Math.Abs((inlet - exchanger.Inlet(side)) ?? double.NaN) <= CellValues.SameTemperature
                && Math.Abs((exchanger.Outlet(side) - inlet) ?? double.NaN) is not <= CellValues.SameTemperature)
                ?? sign * exchanger.Inlet(side), "");
        }
        else if (own.TrueForAll(exchanger => exchanger.Outlet(side) is not null || IsUtility(exchanger)))
        {
            placeOf = exchanger => (sign * exchanger.Outlet(side), "");
        }
        else
        {
            var direction = (side == Side.Hot ? reading.Hot : reading.Cold) ? 1 : -1;
            placeOf = own.Exists(exchanger => exchanger.Row.Has(Role.Order))
                ? exchanger => OrderOf(exchanger, Role.Order, direction)
                : own.Exists(exchanger => exchanger.Row.Has(other))
                ? exchanger => (OrderOf(exchanger, other, -1).Place, "")
                : exchanger => (IsUtility(exchanger) ? null : direction * exchangers.IndexOf(exchanger), "");
            IsGuessed |= own.Count(exchanger => placeOf(exchanger).Place is not null) > 1;
        }
        foreach (var exchanger in own)
            exchanger.Row.Pass(Role.Order, ordered);

        // A heater or cooler with no place comes last.
        var places = own.ToDictionary(exchanger => exchanger, placeOf);
        foreach (var exchanger in own.Where(one => places[one].Place is null && !IsUtility(one) && own.Count > 1))
            import.Log.Fault(exchanger.Row.CellOf(exchanger.Row.ColumnOf(ordered) is null ? Role.Order : ordered),
                $"{exchanger.Row.Name} has no order on {exchanger.On(side)}. Fill it in.");
        return [.. own.GroupBy(exchanger =>
            (places[exchanger].Place is null, places[exchanger].Place ?? own.IndexOf(exchanger)))
            .OrderBy(step => step.Key).Select(step => new Step([.. step
                .GroupBy(exchanger =>
                    places[exchanger].Branch is [_, ..] branch ? branch[..^3] : exchanger.Row.Name + ' ')
                .Select(branch => branch.OrderBy(exchanger => places[exchanger].Branch, StringComparer.Ordinal)
                    .ToList())]))];
    }

    private (double? Place, string Branch) OrderOf(ListedExchanger exchanger, Role role, int direction)
    {
        if (exchanger.Row.ColumnOf(role)?.Take(exchanger.Row.Row) is not { } text)
            return (null, "");
        if (Order().Match(text.ToLowerInvariant()) is { Success: true, Groups: [_, var number, var branch, var place] })
            return (direction * double.Parse(number.Value, CultureInfo.InvariantCulture),
                branch.Success ? $"{branch.Value} {place.Value,3}" : "");
        import.Log.Fault(exchanger.Row.CellOf(role), $"{Words.Quote(text)} is no order. Write a number, such as 2, or "
            + "for exchangers that share a branch of a split, 2a1 and 2a2.");
        return (0, "");
    }

    /// <summary>As in 2, 2a and 2a1, or "2 branch 1: 1" as a result's list of exchangers has it.</summary>
    [GeneratedRegex(@"^([0-9]{1,6}(?:\.[0-9]+)?) ?(?:([a-z]|branch [0-9]+)(?:: )?([0-9]*))?$")]
    private static partial Regex Order();
}
