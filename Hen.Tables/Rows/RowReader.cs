using System.Text.RegularExpressions;
using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables.Rows;

/// <summary>Sorts the rows of the stream tables into streams and utilities.</summary>
internal sealed partial class RowReader(Import import)
{
    /// <summary>
    /// A priced row that changes by no more than this many K is like a utility, whatever it is called.
    /// </summary>
    public const double UtilitySpan = 20;

    private readonly ImportLog log = import.Log;
    private readonly HashSet<string> utilityNames = new(StringComparer.OrdinalIgnoreCase);

    public List<StreamRow> Streams { get; } = [];

    public List<StreamRow> Utilities { get; } = [];

    /// <summary>A name that is not yet taken, which it then is.</summary>
    public static string Unique(string name, HashSet<string> taken)
    {
        var unique = name;
        for (var copy = 2; !taken.Add(unique); copy++)
            unique = $"{name} ({copy})";
        return unique;
    }

    public void Read()
    {
        foreach (var block in import.Of(BlockKind.Streams))
        {
            var periods = block.Columns.Select(column => column.Heading.Period).OfType<string>()
                .Distinct(StringComparer.OrdinalIgnoreCase).ToList();
            if (periods.Count > 0)
                log.Assume(
                    $"{block.Sheet.Label}: the headings name the periods {Words.List(periods.Select(Words.Quote))}.");
            if (block.HasOwnApproaches)
                log.Assume($"{block[Role.MinApproach]!.Label} differs from row to row, so each stream contributes half "
                    + "of its own to a match.",
                    $"If these are the halves, give {block[Role.MinApproach]!.As("contribution")}.");
            foreach (var period in periods.DefaultIfEmpty())
                Read(block, period);
        }

        var zones = Streams.Concat(Streams.SelectMany(row => row.Pieces ?? [])).Select(ZoneOf).Distinct().ToList();
        Utilities.ForEach(row => ZoneOf(row));
        if (zones.Count(zone => zone.Length > 0) > 1)
            log.Assume(
                $"The zones {Words.List(zones.Where(zone => zone.Length > 0).Select(Words.Quote))} are one plant, "
                + "in which any streams may meet.", "--row ZONE=ignore leaves one out.");
    }

    /// <summary>The side of the utility that a name suggests, if any.</summary>
    public static Side? SideByName(string name) => UtilityWords().Match(name) is { Success: true } match
        ? match.Groups["hot"].Success && !Vocabulary.Mentions(name, "generat rais") ? Side.Hot : Side.Cold
        : null;

    public static string ZoneOf(StreamRow row) => string.Join(' ', row.Columns
        .Where(column => column.Role == Role.Zone).Select(column => column.Take(row.Row)).OfType<string>());

    private void Read(Block block, string? period)
    {
        var layout = new RowLayout(block, block.Columns.FindAll(column =>
            (column.Heading.Period ?? period) is var own
                && string.Equals(own, period, StringComparison.OrdinalIgnoreCase)),
            import.Values);
        var names = block.Names;
        var ofAll = new RowKind { IsUtility = IsHeadedUtilities(block) }.Or(block.Stated).Or(KindOfSheet(block));
        var all = block.Rows.ConvertAll(entry =>
        {
            var (row, title) = entry;
            var over = Vocabulary.KindIn(title ?? "") is { } kind && (kind.Side is not null || kind.IsSoft
                || (kind.IsUtility && Vocabulary.Mentions(title, "utilit")))
                ? kind with { IsBoth = false, IsProcess = false }
                : (RowKind?)null;
            return new StreamRow(layout, row)
            {
                Name = names?.Take(row) ?? "",
                Stated = KindOf(block, row, ofAll.Or(over)),
                Title = over is null ? title : null,
                Period = period ?? block.PeriodOf(row),
            };
        });

        var utilities = WithSegments(all, IsUtility);
        var priced = PricedAmong(all.FindAll(row => !utilities.Contains(row)), utilities.Count > 0).ToHashSet();
        utilities.UnionWith(WithSegments(all, priced.Contains));
        var streams = Segments.Join(all.FindAll(row => !utilities.Contains(row)), import);
        FillDown(streams, all);
        Streams.AddRange(streams);
        Utilities.AddRange(
            log.ForDesign(() => Segments.Join(all.FindAll(utilities.Contains), import, areUtilities: true)));
    }

    private HashSet<StreamRow> WithSegments(List<StreamRow> rows, Func<StreamRow, bool> isUtility)
    {
        var (found, head) = (new HashSet<StreamRow>(), (StreamRow?)null);
        foreach (var (index, row) in rows.Index())
        {
            if (head is null || import.Choices.Of(row.Row) is not null || !Segments.GoesOn(row, rows[index - 1], head))
                head = isUtility(row) ? row : null;
            if (head is not null && found.Add(row) && head.Name.Length > 0)
                utilityNames.Add(head.Name);
        }
        return found;
    }

    private static bool IsHeadedUtilities(Block block) => UtilityHeading().IsMatch(block.Names?.Header.Text ?? "");

    /// <summary>
    /// A file or sheet called "Utilities" holds only those, unless that would leave no streams, or it has a table of
    /// utilities beside this one.
    /// </summary>
    private RowKind? KindOfSheet(Block block)
    {
        var others = import.Of(BlockKind.Streams).Where(other => other != block).ToList();
        var streamsStandElsewhere = others.Exists(other => other.Sheet != block.Sheet)
            || import.Of(BlockKind.Series).Any();
        return Vocabulary.KindIn(block.Sheet.Title) is { IsUtility: true } kind && streamsStandElsewhere
            && !others.Exists(other => other.Sheet == block.Sheet && IsHeadedUtilities(other))
            ? kind with { IsBoth = false }
            : null;
    }

    private RowKind KindOf(Block block, Row row, RowKind around)
    {
        var kind = default(RowKind);
        foreach (var column in block.Columns.Where(column => column.Role == Role.Kind))
        {
            var text = column.CellIn(row)?.Text ?? "";
            if ((Vocabulary.YesOrNo(text) is { } yes && Vocabulary.Mentions(column.Header.Text, "utilit")
                ? new RowKind { IsUtility = yes }
                : Vocabulary.KindIn(text)) is not { } stated)
                continue;
            kind = kind.Or(stated);
            column.Take(row);
        }
        kind = kind.Or(around);
        return import.Choices.Of(row) is { } chosen && (Vocabulary.KindIn(chosen) ?? default) is var given
            ? kind with { Side = given.Side ?? kind.Side, IsUtility = given.IsUtility, IsBoth = false }
            : kind;
    }

    private bool IsUtility(StreamRow row)
    {
        if (row.Stated.IsUtility || import.Choices.Of(row.Row) is not null)
            return row.Stated.IsUtility;
        if (!row.HasFlow && (row.Has(Role.Price) || Vocabulary.Mentions(row.Block.Sheet.Title, "utilit")
            || (row.Period is not null && utilityNames.Contains(row.Name)
                && !Streams.Exists(stream => stream.Name == row.Name))))
            return true;
        if (row.Written(Role.Price) is not (null or 0) || row.Stated.IsProcess || !UtilityName().IsMatch(row.Name))
            return false;
        var isUtility = (!row.HasFlow && row.Block.Columns.Exists(column => column.Role.IsFlow()))
            || Vocabulary.KindIn(row.Name.TrimEnd([.. " 0123456789"]))?.IsUtility == true;
        if (isUtility)
            log.Assume($"{Words.Quote(row.Name)} is a utility, by its name.",
                $"If not, give {import.As(row, "keep")}.");
        else
            log.Assume($"{Words.Quote(row.Name)} is a process stream, with a fixed duty.",
                $"If it is a utility, give {import.AsUtility(row)}.");
        return isUtility;
    }

    /// <summary>
    /// The rows with both a flow and a price that are utilities. Where that is in doubt, it is a fault.
    /// </summary>
    private List<StreamRow> PricedAmong(List<StreamRow> rows, bool othersAreMarked)
    {
        var priced =
            rows.FindAll(row => row.Written(Role.Price) is not (null or 0) && import.Choices.Of(row.Row) is null);
        if (priced.Count > 0 && priced.Count == rows.Count && priced[0].ColumnOf(Role.Price) is { } column)
        {
            log.Fault(column.Header, "Every row has a flow, as a stream has, and a price, as a utility has. Mark the "
                + $"utilities HU or CU in a column \"type\" or, if there are none, give {column.As("ignore")}.",
                column.Remedy);
        }
        else if (priced.Exists(row => othersAreMarked || row.Stated.IsProcess || !(UtilityName().IsMatch(row.Name)
            || Math.Abs((row[Role.Supply] - row[Role.Target]) ?? 0) <= UtilitySpan)))
        {
            foreach (var row in priced.DistinctBy(import.RemedyFor))
                log.Fault(row.CellOf(Role.Price), "This row has a flow, as a stream has, and a price, as a utility "
                    + $"has. Give {import.AsUtility(row)} or {import.As(row, "keep")}.", import.RemedyFor(row));
        }
        else if (priced.Count > 0)
        {
            log.Assume("Rows with a price are utilities, and supply as much as is needed: "
                + $"{Words.List(priced.Select(row => row.Row.Label))}.",
                $"For a process stream, give {import.As(priced[0], "keep")}.");
            return priced;
        }
        return [];
    }

    /// <summary>A period or a name may be written once over its rows, as merged cells are saved.</summary>
    private void FillDown(List<StreamRow> streams, List<StreamRow> all)
    {
        var labelled = streams.FindAll(row => row.Period is not null);
        if (labelled.Count > 0 && labelled.Count < streams.Count)
        {
            var once = labelled.DistinctBy(row => row.Period).Count() == labelled.Count
                && streams[0].Period is not null;
            log.Assume($"{streams[0].Block.Sheet.Label}: "
                + $"a row with no period belongs to {(once ? "the period above it" : "every period")}.");
            for (var i = 1; once && i < all.Count; i++)
                all[i].Period ??= all[i - 1].Period;
        }
        else if (labelled.Count > 0 && streams.FindAll(row => row.Name.Length > 0) is [var first, ..] named
            && first == streams[0] && named.DistinctBy(row => row.Name).Count() == named.Count)
        {
            for (var i = 1; i < streams.Count; i++)
            {
                if (streams[i].Name.Length == 0 && streams[i].Period != streams[i - 1].Period)
                    streams[i].Name = streams[i - 1].Name;
            }
        }
        foreach (var row in all.Where(row => row.Period?.ToLowerInvariant() is "all" or "*"))
            row.Period = null;
    }

    [GeneratedRegex("^(hot |cold )?utilit", RegexOptions.IgnoreCase)]
    private static partial Regex UtilityHeading();

    [GeneratedRegex(
        @"^([hc]u|(hot|cold) ?utility|([hml]p )?steam|[hml]ps|cw|(cooling|chilled) water|hot oil|refrigerant) ?\d*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex UtilityName();

    [GeneratedRegex(@"(?<hot>steam|dampf|vapeur|furnace|fired|(hot|thermal) (oil|water|utility)|\b(hu|[hml]ps?)\b)"
        + @"|(cooling|chilled|ice|sea|river|tower) ?water|kühlwasser|refrig|cold utility|\b(cu|cw|chw)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex UtilityWords();
}
