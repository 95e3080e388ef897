using Hen.Tables.Columns;

namespace Hen.Tables.Rows;

/// <summary>Finds the rows that are segments of one stream or utility, with or without a row for their total.</summary>
internal static class Segments
{
    /// <summary>K by which a segment may start beside the end of the last.</summary>
    private const double Joint = 0.051;

    /// <summary>The rows of one table, with one row for each stream, or for each utility.</summary>
    public static List<StreamRow> Join(List<StreamRow> rows, Import import, bool areUtilities = false)
    {
        if (rows is [{ } top, ..] && top.ColumnOf(Role.Segment) is not null && rows.All(row => row.Name.Length > 0))
            rows = [.. rows.GroupBy(row => (row.Name, row.Period, row.Group, RowReader.ZoneOf(row)))
                .SelectMany(same => same.OrderBy(row => row.Written(Role.Segment)))];
        bool IsFree(int index) => index < rows.Count && (areUtilities || import.Choices.Of(rows[index].Row) is null);

        List<StreamRow> Chain(int from, StreamRow head, bool underTotal)
        {
            var (chain, kind) = (new List<StreamRow>(), head.Kind);
            for (var i = from; IsFree(i); i++)
            {
                var row = rows[i];
                if (areUtilities ? !MayBeOfUtility(row, chain.LastOrDefault(), head) : !row.HasFlow || row.IsOff)
                    break;
                var start = chain.Count > 0 ? chain[^1][Role.Target] : head[Role.Supply];
                var side = row.Stated.Side
                    ?? (start > row[Role.Target] ? Side.Hot : start < row[Role.Target] ? Side.Cold : kind);
                if ((row != head && !Belongs(row, head, underTotal)) || !Meet(row[Role.Supply] ?? start, start)
                    || side != (kind ??= side) || !row.Has(Role.Target))
                    break;
                chain.Add(row);
            }
            return chain;
        }

        var streams = new List<StreamRow>();
        for (var i = 0; i < rows.Count; i++)
        {
            var head = rows[i];
            var mayHaveMore = head.Name.Length > 0 && IsFree(i) && IsFree(i + 1) && Belongs(rows[i + 1], head, true);
            if (mayHaveMore && Chain(i + 1, head, underTotal: true) is [_, .., var last] parts
                && Meet(last[Role.Target], head[Role.Target]))
            {
                (head.Pieces, i) = (parts, i + parts.Count);
            }
            else if (mayHaveMore && Chain(i, head, underTotal: false) is [_, _, ..] chain)
            {
                i += chain.Count - 1;
                if (IsFree(i + 1) && rows[i + 1] is var total
                    && (Belongs(total, head, true) || Vocabulary.Mentions(total.Name, "total"))
                    && Meet(total[Role.Supply], head[Role.Supply]) && Meet(total[Role.Target], chain[^1][Role.Target]))
                    (total.Name, total.Period, head, i) = (head.Name, head.Period, total, i + 1);
                head.Pieces = chain;
            }
            streams.Add(head);
            foreach (var row in (head.Pieces ?? []).Append(head))
                row.Pass(Role.Segment);
        }
        if (streams.Where(row => row.Pieces?[0].Has(Role.Segment) == false).Select(row => row.Name).Distinct()
            .ToList() is [var one, ..] all)
            import.Log.Assume($"The rows of {Words.List(all.Select(Words.Quote))} follow on from one another, and are "
                + $"segments of one {(areUtilities ? "utility" : "stream")}.",
                areUtilities
                    ? "For separate utilities, give them different names."
                    : $"For separate streams, give {Remedy.Typed("--row", one, "keep")}.");
        return streams;
    }

    /// <summary>Whether a row is a further segment of the utility above it, whose type it need not repeat.</summary>
    public static bool GoesOn(StreamRow row, StreamRow last, StreamRow head) =>
        head.Name.Length > 0 && row.Stated is { IsProcess: false } && (row.Name.Length > 0 || row.Stated.Side is null)
        && Belongs(row, head, underTotal: false) && MayBeOfUtility(row, last, head) && row.Has(Role.Target)
        && (!row.Has(Role.Supply) || Meet(row.Written(Role.Supply), last.Written(Role.Target)));

    public static bool Meet(double? one, double? other) => Math.Abs((one - other) ?? double.NaN) <= Joint;

    /// <summary>Whether a row's name is a stream's with something added, as in "Crude 2" and "H1a".</summary>
    public static bool IsNamedAfter(StreamRow row, StreamRow head) => row.Name.Length == 0
        || (head.Name.Length > 0 && row.Name.StartsWith(head.Name, StringComparison.OrdinalIgnoreCase));

    /// <summary>At another price, or at one temperature again, it is another supply of that utility.</summary>
    private static bool MayBeOfUtility(StreamRow row, StreamRow? last, StreamRow head) =>
        (row.Written(Role.Price) ?? head.Written(Role.Price)) == head.Written(Role.Price)
        && !(Meet(last?.Written(Role.Supply), last?.Written(Role.Target))
            && Meet(last?.Written(Role.Target), row.Written(Role.Target)));

    private static bool Belongs(StreamRow row, StreamRow head, bool underTotal) =>
        (row.Period ?? head.Period) == head.Period && row.Group == head.Group
        && (row.Name.Length == 0 || row.Name.Equals(head.Name, StringComparison.OrdinalIgnoreCase)
            || Heading.Of(row.Name.TrimEnd([.. " 0123456789"]))?.Role == Role.Segment
            || (underTotal && IsNamedAfter(row, head)))
        && (RowReader.ZoneOf(row) is var zone && (zone.Length == 0 || zone == RowReader.ZoneOf(head)))
        && ((Role[])[Role.Start, Role.End, Role.Days, Role.Weight]).All(role =>
            !row.Has(role) || row.CellOf(role).Text == head.CellOf(role).Text);
}
