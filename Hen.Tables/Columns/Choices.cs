using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Finds the columns and rows that flags name, and words the flags that would name others.</summary>
internal sealed class Choices(TableOptions options)
{
    private readonly HashSet<string> met = [];

    private readonly Dictionary<string, Heading> tags = new(StringComparer.OrdinalIgnoreCase);

    public bool HasManySheets { get; set; }

    public bool NamesColumns => options.Columns.Count > 0;

    /// <summary>Takes a table that says of each tag what <c>--column</c> would.</summary>
    public void AddTags(Block block, ImportLog log)
    {
        foreach (var (row, _) in block.Rows)
        {
            var (tag, stream, role) =
                (block[Role.Name]!.Take(row), block[Role.Stream]!.Take(row), block[Role.Parameter]!.Take(row));
            if (tag is not null && Heading.OfChoice($"{stream}.{role}") is { } heading)
                tags[tag] = heading with { UnitText = block[Role.Unit]?.Take(row) ?? heading.UnitText };
            else
                log.Fault(row.First, "A tag needs a stream, and a role such as supply, target, mass-flow or duty.");
        }
    }

    /// <summary>
    /// The headings that flags give the columns of a header, by position. A key is tried as a heading just as it is
    /// written, as an address, as a letter, and as a heading in any letter case and without its unit.
    /// </summary>
    /// <param name="letterFits">Whether a letter, which names a column of every table, may give this role here.</param>
    public Dictionary<int, Heading> In(IReadOnlyList<(int Position, Cell Cell)> header, Func<Heading, bool> letterFits)
    {
        var chosen = new Dictionary<int, Heading>();
        void Choose(int position, Cell cell, Heading heading)
        {
            // A unit that the table states outranks the flag's.
            var written = heading.In(Heading.Of(cell.Text)?.UnitText ?? Heading.UnitIn(cell.Text));
            chosen[position] = heading.Role is Role.Zone or Role.Ignore ? heading
                : heading.UnitText is null || written.Role.Accepts(written.Unit) ? written.In(written.UnitText)
                : heading.In(heading.UnitText);
        }
        foreach (var (position, cell) in tags.Count == 0 ? [] : header)
        {
            if (tags.TryGetValue(cell.Text, out var tagged) || tags.TryGetValue(BareOf(cell.Text), out tagged))
                Choose(position, cell, tagged);
        }
        foreach (var (key, heading) in header.Count == 0 ? [] : options.Columns)
        {
            var sheet = header[0].Cell.Sheet;
            var (place, plain) = (Local(key, sheet), Spelling.Plain(key));
            var isLetter = Enumerable.Range(0, sheet.Width).Any(column => Sheet.Letters(column) == place);
            bool AtLetter(Cell cell) => letterFits(heading)
                && Sheet.Letters(cell.Column).Equals(place, StringComparison.OrdinalIgnoreCase);
            Func<Cell, bool>[] ways =
            [
                cell => cell.Text == key,
                cell => $"{Sheet.Letters(cell.Column)}{cell.Row + 1}" == place,
                cell => isLetter && AtLetter(cell),
                cell => !isLetter && cell.Text.Equals(key, StringComparison.OrdinalIgnoreCase),
                cell => !isLetter && plain.Length > 0 && Spelling.Plain(BareOf(cell.Text)) == plain,
                AtLetter,
            ];
            var found = ways.Select(way => header.Where(entry => way(entry.Cell)).ToList())
                .FirstOrDefault(cells => cells.Count > 0) ?? [];
            foreach (var (position, cell) in found)
            {
                met.Add(key);
                Choose(position, cell, heading);
            }
        }
        return chosen;
    }

    /// <summary>What a flag says of a row, which it names by its number or by the text of a cell.</summary>
    public string? Of(Row row)
    {
        foreach (var (key, value) in options.Rows)
        {
            if (Local(key, row.First.Sheet) == row.Place || Array.Exists(row.Cells, cell =>
                !cell.IsNumeric && cell.Text.Equals(key, StringComparison.OrdinalIgnoreCase)))
            {
                met.Add($"row {key}");
                return value;
            }
        }
        return null;
    }

    public Remedy RemedyFor(Row row) => new("--row", Global(row.Place, row.First.Sheet));

    /// <summary>The flag that says what a row is, as it is typed.</summary>
    public string As(Row row, string kind) => Remedy.Typed("--row", RemedyFor(row).Key, kind);

    /// <summary>A heading is the plainest key, but it must not name the columns of other tables too.</summary>
    public void SetKeys(List<Block> blocks)
    {
        const int longest = 60;
        var uses = blocks.Where(block => block.Kind != BlockKind.Setting)
            .SelectMany(block => block.Columns.Select(column => (column, block.Header.Cells)))
            .ToLookup(use => use.column.Header.Text, StringComparer.OrdinalIgnoreCase);
        foreach (var same in uses)
        {
            var layouts = same.DistinctBy(use => (use.column.Position, string.Concat(use.Cells.Select(c => c.Text))));
            if (same.Key.Length is > 0 and <= longest && !same.Key.Contains('\'') && layouts.Count() == 1)
                continue;
            foreach (var (column, _) in same)
                column.Key =
                    Global($"{Sheet.Letters(column.Header.Column)}{column.Header.Row + 1}", column.Header.Sheet);
        }
    }

    public void FaultUnmet(List<Block> blocks, ImportLog log)
    {
        List<string> headings = [.. blocks.Where(block => block.Kind != BlockKind.Setting)
            .SelectMany(block => block.Columns).Select(column => column.Header.Text).Where(text => text.Length > 0)];
        foreach (var key in options.Columns.Keys.Except(met))
            log.Fault(null, $"--column names {Words.Quote(key)}, and there is no such heading or column. "
                + Words.Suggest(key, [.. headings.Distinct()]), new("--column"));
        foreach (var key in options.Rows.Keys.Where(key => !met.Contains($"row {key}")))
            log.Fault(null, $"--row names {Words.Quote(key)}, and no table has such a row.", new("--row"));
    }

    private static string BareOf(string text) => (Heading.Of(text)?.UnitText ?? Heading.UnitIn(text))
        is { } unit && text.LastIndexOf(unit, StringComparison.Ordinal) is > 0 and var cut
            ? text[..cut].TrimEnd(' ', '[', '(') : text;

    private static string Local(string key, Sheet sheet) =>
        key.StartsWith($"{sheet.Title}!", StringComparison.OrdinalIgnoreCase) ? key[(sheet.Title.Length + 1)..] : key;

    private string Global(string place, Sheet sheet) => HasManySheets ? $"{sheet.Title}!{place}" : place;
}
