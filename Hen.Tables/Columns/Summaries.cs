using System.Text.RegularExpressions;
using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Takes out the rows that only sum up the others: totals, means, extremes and the like.</summary>
internal sealed partial class Summaries(Block block)
{
    /// <summary>In fewer columns, a real stream could equal the sum of the others by chance.</summary>
    private const int LeastSums = 3;

    private const double Rounding = 1e-3;

    /// <summary>A longer table has its summaries among this many rows at either end.</summary>
    private const int Edge = 50;

    private readonly List<Row> rows = block.Rows.ConvertAll(entry => entry.Row);

    private bool IsSeries => block.Kind == BlockKind.Series;

    public static bool IsDate(string text) => Date().IsMatch(text) || Vocabulary.IsMonth(text);

    public void Remove(Choices choices, ImportLog log)
    {
        if (block.Kind is BlockKind.Setting or BlockKind.Tags or BlockKind.Costs or BlockKind.HeatPumps
            or BlockKind.Loops)
            return;
        var found = Find().Where(row => choices.Of(row) is null).Distinct().ToList();
        if (block.Rows.RemoveAll(entry => found.Contains(entry.Row)) > 0)
            log.Assume($"{block.Sheet.Label}: these only sum up other rows, and are left out: "
                + $"{Words.List(found.Select(row => row.Label))}.", $"If not, give {choices.As(found[0], "keep")}.");
    }

    private IEnumerable<Row> Find()
    {
        var edges = rows.Where((_, index) => index < Edge || index >= rows.Count - Edge).ToList();
        bool Most(Func<string, bool> like) =>
            IsSeries && edges.Count(row => like(LabelOf(row))) is > 1 and var count && 2 * count >= edges.Count;
        var (isDated, isNumbered) = (Most(IsDate) && block[Role.Weight] is null, Most(HasDigit));
        var suspects = edges.FindAll(row => LabelOf(row) is var label
            && (Total().IsMatch(label) || Mean().IsMatch(label) || Statistic().IsMatch(label) || !HasSupply(row)
                || (isDated && !IsDate(label)) || (isNumbered && !HasDigit(label))));
        var others = rows.FindAll(row => !suspects.Contains(row));
        foreach (var row in suspects)
        {
            // Most sums have no temperatures, and a stream may well be called "Total reflux".
            var label = LabelOf(row);
            var isStatistic = Statistic().IsMatch(label);
            if (isDated || Mean().IsMatch(label) || (isNumbered && isStatistic)
                || (Total().IsMatch(label) && (block.Kind != BlockKind.Streams || !HasSupply(row)))
                || (block[Role.Period]?.CellIn(row) is null || IsSeries) && Matches(row, others, Enumerable.Sum)
                || (IsSeries || isStatistic) && (Matches(row, others, Enumerable.Max)
                    || Matches(row, others, Enumerable.Min) || Matches(row, others, Enumerable.Average)))
                yield return row;
        }
        if (rows is [.. var before, var last] && Matches(last, before, Enumerable.Sum, LeastSums))
            yield return last;
    }

    /// <summary>Whether each of a row's numbers is this statistic of its column.</summary>
    private bool Matches(Row row, List<Row> among, Func<List<double>, double> statistic, int least = 1)
    {
        var filled = block.Columns.FindAll(column =>
            (column.Role.IsPeriodValue() || column.Role == Role.Weight) && column.CellIn(row) is not null);
        return among.Count > 1 && filled.Count >= least && filled.TrueForAll(column =>
            column.CellIn(row)!.Value is { } value
            && among.Select(other => column.CellIn(other)?.Value).OfType<double>().ToList() is [_, ..] all
            && Math.Abs(value - statistic(all)) <= Rounding * Math.Abs(value));
    }

    private bool HasSupply(Row row) =>
        block.Kind != BlockKind.Streams || block[Role.Supply] is not { } supply || supply.CellIn(row) is not null;

    private string LabelOf(Row row) =>
        IsSeries && block[Role.Period] is { } times ? row[times.Position].Text : row.First.Text;

    private static bool HasDigit(string text) => text.Any(char.IsDigit);

    [GeneratedRegex(@"^total|\b(totals?|subtotal|sum|summe|gesamt|net|σ)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Total();

    [GeneratedRegex(@"^\W*(mean|average|avg|mittelwert|moyenne)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Mean();

    [GeneratedRegex(@"^\W*(max(imum)?|min(imum)?|median|std?\W*(dev)?|standard deviation|count)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Statistic();

    [GeneratedRegex(@"^[0-9]{1,4}[-./ ]([0-9]{1,2}|\p{L}{3})\b[-./ ][0-9]|^[0-9]{4}-[0-9]{2}$|^[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex Date();
}
