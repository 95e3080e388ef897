using Hen.Tables.Columns;

namespace Hen.Tables.Rows;

/// <summary>Faults the signs that a table's rows do not all run side by side, as they would be taken to.</summary>
internal sealed class Doubts(Import import)
{
    private const double SumRounding = 0.005;

    /// <summary>Every period repeats the layout of the first few.</summary>
    private const int PeriodsTried = 5;

    public void Raise(List<StreamRow> streams)
    {
        foreach (var together in streams.GroupBy(row => (row.Block, row.Period))
            .GroupBy(rows => rows.Key.Block).SelectMany(periods => periods.Take(PeriodsTried)))
        {
            FaultRepeats([.. together]);
            foreach (var side in together.Where(row => !row.IsOff).Take(Limits.Streams).GroupBy(row => row.Kind))
                FaultSums([.. side]);
        }
    }

    /// <summary>Names that come again for each value of a column that is not read: that column holds periods.</summary>
    private void FaultRepeats(List<StreamRow> rows)
    {
        var names = rows.Where(row => row.Name.Length > 0)
            .CountBy(row => (row.Name.ToUpperInvariant(), row.Kind, RowReader.ZoneOf(row))).ToList();
        var repeated = names.Count(name => name.Value > 1);
        if (repeated < 2 && 2 * repeated < Math.Max(1, names.Count) || rows.Exists(row => row.Has(Role.Start)))
            return;
        var block = rows[0].Block;
        foreach (var column in block.Columns.Where(column => !column.IsChosen && (column.Role == Role.Unknown
            || (column.Role == Role.Ignore && Heading.Of(column.Header.Text)?.Role.IsNumber() != true))))
        {
            var label = "";
            var parts = rows.GroupBy(row => label = column.CellIn(row.Row)?.Text ?? label).ToList();
            if (parts.Count > 1 && (parts.Count <= rows.Count / 2 || (column.Role == Role.Unknown && parts.Count == 2))
                && parts.TrueForAll(part => part.DistinctBy(row => (row.Name, row.Kind)).Count() == part.Count()))
            {
                import.Log.Fault(
                    column.Header, $"The names of the streams come again for each value of {column.Label}. "
                    + $"If those are periods, give {column.As("period")}. If all rows run at once, give "
                    + $"{column.As("ignore")}.", column.Remedy);
                return;
            }
        }
    }

    /// <summary>A row that is the sum of its neighbours would count their heat twice.</summary>
    private void FaultSums(List<StreamRow> rows)
    {
        var heats = rows.ConvertAll(HeatOf);
        foreach (var (index, row) in rows.Index().Where(entry => import.Choices.Of(entry.Item.Row) is null))
        {
            foreach (var step in (int[])[-1, 1])
            {
                var (parts, sum) = (new List<StreamRow>(), 0.0);
                for (var i = index + step; i >= 0 && i < rows.Count
                    && sum < heats[index] * (1 - SumRounding); i += step)
                {
                    parts.Add(rows[i]);
                    sum += heats[i];
                }
                if (parts.Count > 1 && Math.Abs(sum - heats[index]) <= SumRounding * sum && Covers(row, parts))
                {
                    import.Log.Fault(row.Row.First, "This row's heat is the sum of the rows at "
                        + $"{Words.List(parts.OrderBy(part => part.Row.Line).Select(part => part.Row.First.Address))}. "
                        + $"If it is their total, give {import.Choices.As(row.Row, "ignore")}. If it is a "
                        + "stream of its "
                        + $"own, give {import.Choices.As(row.Row, "keep")}.", import.Choices.RemedyFor(row.Row));
                    break;
                }
            }
        }
    }

    /// <summary>Streams with equal temperatures often add up by chance, so their names must speak for it too.</summary>
    private static bool Covers(StreamRow total, List<StreamRow> parts)
    {
        if (Vocabulary.Mentions(total.Name, "total sum gesamt overall"))
            return true;
        var ends = parts.SelectMany(part => new[] { part[Role.Supply], part.Target }).ToList();
        double?[] own = [total[Role.Supply], total.Target];
        return Segments.Meet(ends.Min(), own.Min()) && Segments.Meet(ends.Max(), own.Max())
            && (parts.TrueForAll(part => total.Name.Length > 0 && Segments.IsNamedAfter(part, total))
                || parts.TrueForAll(part =>
                    !Segments.Meet(part[Role.Supply], own[0]) || !Segments.Meet(part.Target, own[1])));
    }

    private static double HeatOf(StreamRow row) => row.Pieces is not null ? double.NaN : Math.Abs(row[Role.Duty]
        ?? ((row[Role.Cp] ?? (row.Has(Role.SpecificHeat) ? row[Role.MassFlow] * row[Role.SpecificHeat] : null))
            * (row[Role.Supply] - row[Role.Target])) ?? double.NaN);
}
