using Hen.Tables.Columns;

namespace Hen.Tables.Rows;

/// <summary>Finds streams that are listed again, whose heat would count twice.</summary>
internal sealed class Repeats(Import import)
{
    /// <summary>
    /// Whether temperatures differ from those of their rows as a problem table shifts them: hot ones down and cold ones
    /// up, by one amount or by each stream's contribution. In one row any amount would do, unless it is marked.
    /// </summary>
    public static bool AreShifts(List<(StreamRow Row, double? By)> moves, bool isMarked)
    {
        var shifts = moves
            .Select(move => (move.Row, By: (move.Row.Kind == Side.Hot ? -move.By : move.By) ?? double.NaN))
            .Where(shift => !(Math.Abs(shift.By) <= CellValues.SameTemperature)).ToList();
        return shifts.TrueForAll(shift => shift.By > 0 && (isMarked || Segments.Meet(shift.By, shift.Row.Contribution)
            || (moves.Count > 1 && Segments.Meet(shift.By, shifts[0].By))));
    }

    /// <summary>Takes out each table that is others again with shifted temperatures.</summary>
    public void DropShifted(List<StreamRow> streams)
    {
        if (import.Options.SheetsArePeriods is not null || streams.Count > 4 * Limits.Streams)
            return;
        foreach (var copy in streams.GroupBy(row => (row.Block, row.Title, row.Name.EndsWith('*'))).Reverse().ToList())
        {
            var (first, others) = (copy.First(), streams.Except(copy).ToList());
            var label = first.Name + first.ColumnOf(Role.Supply)?.Header.Text + first.Title + first.Block.Sheet.Title;
            var isMarked = label.Contains('*') || Vocabulary.Mentions(label, "shifted");
            var moves = copy.Select(row => (Row: row, By: others.Where(own => IsSameHeat(row, own))
                .Select(own => row[Role.Supply] - own[Role.Supply]).MinBy(by => Math.Abs(by ?? 0)))).ToList();

            // Periods may differ by a shift too, but hardly with hot and cold streams moving towards each other.
            if (!moves.Exists(move => Math.Abs(move.By ?? 0) > CellValues.SameTemperature)
                || !AreShifts(moves, isMarked) || !(isMarked || copy.DistinctBy(row => row.Kind).Count() > 1)
                || copy.Any(row => import.Choices.Of(row.Row) is not null))
                continue;
            streams.RemoveAll(copy.Contains);
            copy.ToList().ForEach(row => row.PassAll());
            import.Log.Assume($"{first.Block.Sheet.Label}: the rows from {first.Row.First.Address} on are the streams "
                + "again with shifted temperatures, and are left out.",
                "If not, give --sheets-are periods or --sheets-are parts.");
        }
    }

    /// <param name="rows">Those that would run at the same time.</param>
    public void Fault(List<StreamRow> rows)
    {
        var keys = rows.ConvertAll(row => (Name: row.Name.ToUpperInvariant(), row.Kind, RowReader.ZoneOf(row)));
        var named = keys.Where(key => key.Name.Length > 0).CountBy(key => key).ToList();
        var repeated = named.Count(name => name.Value > 1);
        if (repeated == 0 || rows.Exists(Schedule.IsTimed) || import.Options.SheetsArePeriods == false
            || ((repeated > 1 || 2 * repeated >= named.Count) && rows.GroupBy(row => row.Block).Any(FaultPeriodColumn)))
            return;

        // A column that a flag has left out may be what tells the rows apart.
        if (rows[0].Block.Columns.Exists(column => column is { IsChosen: true, Role: Role.Ignore }))
            return;
        if (keys.IndexOf(keys[0], 1) is > 1 and var length && keys.Count % length == 0 && rows[0].Period is null
            && keys.Skip(length).SequenceEqual(keys.SkipLast(length)))
        {
            if (import.Options.SheetsArePeriods is null)
                import.Log.Fault(rows[length].Row.First, "From here on the streams come again. If that is another "
                    + "period, give --sheets-are periods, and if all run at once, --sheets-are parts. "
                    + "Remove a mere copy.", new("--sheets-are"));
            foreach (var (index, row) in rows.Index())
                row.Period = $"p{1 + (index / length)}";
            return;
        }
        foreach (var (index, row) in rows.Index().Take(2 * Limits.Streams))
        {
            if (row.Name.Length > 0 && rows[keys.IndexOf(keys[index])] is var own && own != row && row.HasFlow
                && IsSameHeat(row, own) && Segments.Meet(row[Role.Supply], own[Role.Supply])
                && import.Choices.Of(row.Row) is null)
                import.Log.Fault(row.Row.First, $"This row repeats the one at {own.Row.First.Address}. If it is a "
                    + $"copy, give {import.Choices.As(row.Row, "ignore")}. If it is a second stream, give "
                    + $"{import.Choices.As(row.Row, "keep")}.", import.Choices.RemedyFor(row.Row));
        }
    }

    private static bool IsSameHeat(StreamRow row, StreamRow own) => row.Period == own.Period
        && Segments.Meet(row[Role.Supply] - row.Target, own[Role.Supply] - own.Target)
        && !(Math.Abs(row.Heat - own.Heat) > 0.1 * CellValues.Agreement * own.Heat);

    /// <summary>Names that come again for each value of a column that is not read: that column holds periods.</summary>
    private bool FaultPeriodColumn(IGrouping<Block, StreamRow> rows)
    {
        foreach (var column in rows.Key.Columns.Where(column => !column.IsChosen && (column.Role == Role.Unknown
            || (column.Role == Role.Ignore && Heading.Of(column.Header.Text)?.Role.IsNumber() != true))))
        {
            var label = "";
            var parts = rows.GroupBy(row => label = column.CellIn(row.Row)?.Text ?? label).ToList();
            if (parts.Count < 2 || rows.DistinctBy(row => (row.Name, row.Kind)).Count() == rows.Count()
                || !(parts.Count <= rows.Count() / 2 || (column.Role == Role.Unknown && parts.Count == 2))
                || parts.Exists(part => part.DistinctBy(row => (row.Name, row.Kind)).Count() < part.Count()))
                continue;
            import.Log.Fault(column.Header, $"The names of the streams come again for each value of {column.Label}. "
                + $"If those are periods, give {column.As("period")}. If all rows run at once, give "
                + $"{column.As("ignore")}.", column.Remedy);
            return true;
        }
        return false;
    }
}
