using System.Text.RegularExpressions;
using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Days of the week as timetables write them. Monday is 0.</summary>
internal static partial class Weekdays
{
    private static readonly string[][] Names =
    [
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"],
        ["montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag", "sonntag"],
        ["lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi", "dimanche"],
    ];

    public static IReadOnlyList<int> All { get; } = [0, 1, 2, 3, 4, 5, 6];

    public static string Name(int day) => char.ToUpperInvariant(Names[0][day % 7][0]) + Names[0][day % 7][1..3];

    /// <summary>
    /// Whether a column says on which days streams run: by naming them, or as one of several that tick a day each.
    /// Days that do not overlap, and have no times, may as well be the names of periods.
    /// </summary>
    public static bool AreIn(Block block, Column column)
    {
        if (block.Columns.Count(other => In(other.Header.Text) is [_]) > 3 && In(column.Header.Text) is [_])
            return true;
        if (column.Role is not (Role.Unknown or Role.Ignore or Role.Period or Role.Weight or Role.Start or Role.Factor))
            return false;
        var texts = block.CellsOf(column).Select(cell => cell.Text).Distinct().ToList();
        var sets = texts.Select(In).OfType<List<int>>().ToList();
        return 2 * sets.Count > texts.Count && (column.Role != Role.Period
            || (block[Role.Start] is not null && block[Role.Weight] is null)
            || sets.Sum(set => set.Count) > sets.SelectMany(set => set).Distinct().Count());
    }

    /// <summary>The days that a cell gives; null if it is not understood.</summary>
    public static List<int>? In(Column column, Cell cell) => In(column.Header.Text) is not [var day] ? In(cell.Text)
        : (Vocabulary.YesOrNo(cell.Text) ?? cell.Value switch { 1 => true, 0 => false, _ => null }) is { } runs
        ? runs ? [day] : []
        : null;

    /// <summary>Reads "Mon-Thu", "Tue, Fri", "Sat to Mon", "weekdays" and the like.</summary>
    private static List<int>? In(string text)
    {
        var (days, isRange) = (new List<int>(), false);
        foreach (var word in Token().Matches(Vocabulary.Plain(text) switch
        {
            "daily" or "all" or "everyday" or "alldays" or "allweek" or "taglich" => "mo-su",
            "weekday" or "weekdays" or "workdays" or "workingdays" or "werktags" or "mf" => "mo-fr",
            "weekend" or "weekends" or "wochenende" => "sa-su",
            _ => text.ToLowerInvariant(),
        }).Select(match => match.Value).Where(word => word is not ("and" or "und" or "et" or "only")))
        {
            if (word is "-" or "–" or "to" or "through" or "thru" or "bis" or "à" && days.Count > 0)
            {
                isRange = true;
                continue;
            }
            if (DayOf(word) is not { } day)
                return null;
            while (isRange && (days[^1] + 1) % 7 != day)
                days.Add((days[^1] + 1) % 7);
            days.Add(day);
            isRange = false;
        }
        return days.Count > 0 && !isRange ? [.. days.Distinct()] : null;
    }

    private static int? DayOf(string word) => Names
        .Select(week => Array.FindIndex(week, name => $"{name}s".StartsWith(word, StringComparison.Ordinal)))
        .Cast<int?>().FirstOrDefault(day => day >= 0 && word.Length > 1);

    [GeneratedRegex(@"\p{L}+|[^\p{L}\s,;/+&.]")]
    private static partial Regex Token();
}
