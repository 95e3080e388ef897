using Hen.Tables.Columns;

namespace Hen.Tables.Rows;

/// <summary>Gives every stream a name of its own, and tables that are periods theirs.</summary>
internal sealed class Naming(Import import, List<StreamRow> all)
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly ImportLog log = import.Log;
    private readonly HashSet<string> given = all.Select(row => row.Name).ToHashSet(AnyCase);

    /// <summary>
    /// Tables that list the same streams again are periods; others, such as one hot and one cold, are parts.
    /// </summary>
    public void TakeGroupsAsPeriods(List<StreamRow> streams, List<StreamRow> utilities)
    {
        var groups = streams.Where(row => row.Block[Role.Period] is null && row.Period is null)
            .GroupBy(row => row.Group).ToList();
        if (groups.Count < 2)
            return;
        var stated = import.Options.SheetsArePeriods;
        var repeated = groups.SelectMany(group =>
            group.Select(row => (row.Name.ToUpperInvariant(), row.Kind)).Distinct())
            .CountBy(stream => stream).Where(stream => stream.Value > 1).Select(stream => stream.Key.Item1).ToList();
        if (stated is null && repeated.Count > 0 && repeated.All(name => name.Length == 0))
            log.Fault(
                groups[1].First().Row.First, "With no stream names, this table may be another period or more streams. "
                    + "Give --sheets-are periods or --sheets-are parts.", new("--sheets-are"));

        var labels = groups.Select(group =>
            groups.Count(other => other.Key.Sheet == group.Key.Sheet) > 1
                ? group.Key.Title ?? group.Key.Sheet.Title
                : group.Key.Sheet.Title).ToList();
        var arePeriods = stated ?? repeated.Count > 0;
        var reading = $"The tables {Words.List(labels.Select(Words.Quote))} are "
            + (arePeriods ? "a period each." : "parts of one plant.");
        if (stated is null)
            log.Assume(reading, $"If not, give --sheets-are {(arePeriods ? "parts" : "periods")}.");
        else
            log.Say(reading);
        var taken = new HashSet<string>(AnyCase);
        foreach (var (group, label) in arePeriods ? groups.Zip(labels) : [])
        {
            var period = RowReader.Unique(label, taken);
            foreach (var row in group)
                row.Period = period;
        }

        // A utility that is listed again is that of the period whose streams it follows.
        foreach (var row in utilities.GroupBy(row => row.Name).Where(same => same.Count() > 1).SelectMany(same => same))
        {
            var near = groups.FindAll(group => group.Key.Sheet == row.Block.Sheet).ConvertAll(group => group.First());
            row.Period ??= (near.Find(first => first.Title == row.Title && row.Title is not null)
                ?? near.FindLast(first => first.Row.Line < row.Row.Line) ?? near.FirstOrDefault())?.Period;
        }
    }

    /// <summary>Missing and repeated names are made up by position, so that they agree from period to period.</summary>
    public void NameStreams(List<StreamRow> rows)
    {
        foreach (var period in rows.GroupBy(row => row.Period ?? "", AnyCase))
        {
            if (period.Count() > Limits.Streams)
                throw new InputException([period.ElementAt(Limits.Streams).Row.First.Fault(
                    $"The table has {period.Count():N0} streams, and the limit is {Limits.Streams}. Use fewer.")]);
            var (taken, repeated) = (new HashSet<string>(AnyCase), new List<string>());
            foreach (var row in period)
            {
                var written = row.Name;
                row.Name = RowReader.Unique(written.Length > 0 ? written : Enumerable.Range(1, int.MaxValue)
                    .Select(number => $"{(row.Kind == Side.Hot ? "H" : "C")}{number}")
                    .First(name => !given.Contains(name) && !taken.Contains(name)), taken);
                if (row.Name == written || period.Key != (rows[0].Period ?? ""))
                    continue;
                if (written.Length > 0)
                    repeated.Add($"{Words.Quote(row.Name)} at {row.Row.First.Address}");
                else
                    log.Say($"The stream at {row.Row.First.Address} has no name, and is called {row.Name}.");
            }
            if (repeated.Count > 0)
                log.Assume($"Rows that repeat a name are further streams, which run at the same time: "
                    + $"{Words.List(repeated)}.", "If they are other periods, add a column \"period\".");
        }
    }
}
