using Hen.Tables.Columns;

namespace Hen.Tables.Rows;

/// <summary>Faults the signs that a table's rows do not all run side by side, as they would be taken to.</summary>
internal sealed class Doubts(Import import)
{
    private const double SumRounding = 0.005;

    /// <summary>By how much a balance may miss and still be no chance, with and without names of utilities.</summary>
    private const double NamedBalance = 0.01, Balance = 0.001;

    /// <summary>Every period repeats the layout of the first few.</summary>
    private const int PeriodsTried = 5;

    public void Raise(List<StreamRow> streams)
    {
        foreach (var together in streams.GroupBy(row => row.Period).Take(PeriodsTried).ToList())
        {
            new Repeats(import).Fault([.. together]);
            foreach (var side in together.Where(row => !row.IsOff).Take(Limits.Streams)
                .GroupBy(row => (row.Block, row.Period, row.Kind)))
                FaultSums([.. side]);
        }
    }

    /// <summary>A plant's heat balance closes only with its utilities, so some of such streams are those.</summary>
    /// <param name="streams">Those of one period, with their duties.</param>
    public void FaultBalance(List<(StreamRow Row, double Duty)> streams)
    {
        var rows = streams.ConvertAll(stream => stream.Row);
        var (hot, all) = (streams.Sum(one => one.Row.Kind == Side.Hot ? one.Duty : 0), streams.Sum(one => one.Duty));
        var first = rows.FindIndex(row => RowReader.SideByName(row.Name) is not null);
        if (rows.Count < 3 || !(Math.Abs((2 * hot) - all) < (first < 0 ? Balance : NamedBalance) * hot)
            || rows.Exists(row => row.Block.Kind != BlockKind.Streams || import.Choices.Of(row.Row) is not null)
            || rows.TrueForAll(row => row.Stated.IsProcess))
            return;

        // Utilities stand together, and change little in temperature. Failing that, they are the extremes.
        var suspects = rows.Skip(first).Where(row => RowReader.SideByName(row.Name) is not null
            || Math.Abs((row[Role.Supply] - row.Target) ?? 0) <= RowReader.UtilitySpan).ToList();
        if (suspects.Count == 0)
            suspects = [.. rows.GroupBy(row => row.Kind).Where(side => side.Count() > 1)
                .Select(side => side.MaxBy(row => row[Role.Supply] * (side.Key == Side.Hot ? 1 : -1))!)];
        foreach (var row in suspects)
            import.Log.Fault(row.Row.First, "The hot and the cold streams have the same heat, as they have if some are "
                + $"utilities. If {Words.Excerpt(row.Name)} is one, give {import.AsUtility(row)}, and if not, "
                + $"{import.As(row, "keep")}.", import.RemedyFor(row));
    }

    /// <summary>A row that is the sum of its neighbours would count their heat twice.</summary>
    private void FaultSums(List<StreamRow> rows)
    {
        var heats = rows.ConvertAll(row => row.Heat);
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
                        + $"If it is their total, give {import.As(row, "ignore")}. If it is a stream of its own, give "
                        + $"{import.As(row, "keep")}.", import.RemedyFor(row));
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
}
