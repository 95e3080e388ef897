using System.Text;
using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables;

/// <summary>A CSV file, a TSV file or a workbook.</summary>
public sealed record TableFile(string Name, byte[] Content)
{
    public static TableFile Read(string path) => new(path, InputFile.Read(path));

    /// <summary>Whether this is a case file rather than a table, by its name or else by how it begins.</summary>
    public bool IsJson => Path.GetExtension(Name).ToLowerInvariant() is ".json" or ".jsonc"
        || new StreamReader(new MemoryStream(Content, 0, Math.Min(Content.Length, 1024))).ReadToEnd().TrimStart()
            is ['{', ..] or ['/', '/' or '*', ..];
}

/// <summary>A case as tables gave it.</summary>
/// <param name="Json">The case file, without the fields that <paramref name="Gaps"/> name.</param>
/// <param name="Readings">How each column was read.</param>
/// <param name="Assumptions">What the tables left open and the import took for granted.</param>
/// <param name="Gaps">What a design needs and the tables lack. Pinch targets need none of it.</param>
public sealed record ImportedCase(
    string Json, IReadOnlyList<string> Readings, IReadOnlyList<string> Assumptions, IReadOnlyList<InputFault> Gaps)
{
    /// <summary>How many streams, utilities and periods it has, as a sentence.</summary>
    public string Summary { get; init; } = "";

    /// <summary>By assumption, the flag or the column that says otherwise, where there is one.</summary>
    public IReadOnlyDictionary<string, string> Advice { get; init; } = new Dictionary<string, string>();

    public Case ToCase(CaseUse use = CaseUse.Design) => use == CaseUse.Design && Gaps.Count > 0
        ? throw new InputException(Gaps)
        : CaseFile.Parse(Encoding.UTF8.GetBytes(Json), "the imported case", use);
}

/// <summary>Turns stream tables into a case.</summary>
public static class TableImport
{
    /// <summary>
    /// Throws one <see cref="InputException"/>, whose faults name cells and the flags that would settle them.
    /// </summary>
    public static ImportedCase Read(IReadOnlyList<TableFile> files, TableOptions options) =>
        Read(files, options, CaseUse.Design);

    /// <summary>The same, but for targets a fault in anything but the streams only leaves all of that out.</summary>
    public static ImportedCase Read(IReadOnlyList<TableFile> files, TableOptions options, CaseUse use)
    {
        var log = new ImportLog(files[0].Name);
        var plant = Build(files, options, use, log);
        var (json, hot) = (CaseFile.ToJson(plant), plant.Streams.Count(stream => stream.Kind == Side.Hot));
        InputFile.RefuseIfTooLarge(Encoding.UTF8.GetByteCount(json), "the imported case");
        // The case tells where its steam changes phase by itself, so its file does not repeat that.
        foreach (var steam in plant.AllAssumptions.Except(plant.Assumptions))
            log.Advice[steam] = "A column \"Tsat\" says otherwise.";
        return new(json, log.Readings, plant.AllAssumptions, log.Gaps)
        {
            Advice = log.Advice,
            Summary = $"Hot streams: {hot}, cold streams: {plant.Streams.Count - hot}, "
                + $"utilities: {plant.Utilities.Count}, periods: {plant.Periods.Count:N0}.",
        };
    }

    private static Case Build(IReadOnlyList<TableFile> files, TableOptions options, CaseUse use, ImportLog log)
    {
        var choices = new Choices(options);
        var finder = new BlockFinder(choices, options, log);
        var sheets = files.SelectMany(file => SheetsOf(file, options, finder, log)).ToList();
        var blocks = finder.Find(sheets);
        CheckAllApply(files, sheets, blocks, options, log);
        choices.FaultUnmet(blocks, log);
        OtherSheets.LeaveOut(blocks, options, log);
        var values = new CellValues(blocks, options, log);
        var plant = new CaseBuilder(new(blocks, values, choices, options, log)).Build(files, use);
        DescribeColumns(blocks, values, log);
        return plant;
    }

    private static List<Sheet> SheetsOf(TableFile file, TableOptions options, BlockFinder finder, ImportLog log)
    {
        InputFile.RefuseIfTooLarge(file.Content.Length, file.Name);
        if (file.IsJson)
            throw new InputException(
                file.Name, "This is a case file already, not a table. Use it by itself, as it is.");
        return WorkbookSheets.IsWorkbook(file.Content)
            ? WorkbookSheets.Read(file, options, log, finder.Reshape)
            : [CsvSheet.Read(file, options, log, finder)];
    }

    private static void CheckAllApply(
        IReadOnlyList<TableFile> files, List<Sheet> sheets, List<Block> blocks, TableOptions options, ImportLog log)
    {
        foreach (var name in options.Sheets.Except(
            sheets.Select(sheet => sheet.Title), StringComparer.OrdinalIgnoreCase))
            log.Fault(null, $"--sheet names {Words.Quote(name)}, and there is no such sheet.", new("--sheet"));
        if (!blocks.Any(block => block.Kind is BlockKind.Streams or BlockKind.Series && block.Rows.Count > 0))
        {
            log.Fault(null,
                "No stream table was found. It needs rows of streams under headings such as Name, Supply, Target "
                + "and CP. Name other columns by heading or letter, as with --column B=supply --column C=target, "
                + "or start from `hen import --template streams.xlsx`.", new("--column"));
            log.Faults.ThrowIfAny();
        }
        foreach (var file in files.Where(file => !blocks.Exists(block => block.Sheet.Source == file.Name)))
        {
            if (sheets.Find(sheet => sheet.Source == file.Name && sheet.Rows.Count > 0) is { } sheet)
                log.Fault(sheet.Rows[0].First, "This file has no table that is understood. Leave it out, or say what "
                    + "its columns hold, as with --column HEADING=STREAM.supply.", new("--column"));
        }
    }

    private static void DescribeColumns(List<Block> blocks, CellValues values, ImportLog log)
    {
        var described = new Dictionary<string, Block>();
        foreach (var block in blocks.Where(block => block.Rows.Count > 0))
        {
            var lines = string.Concat(block.Columns.Select(column =>
                $"\n  {Sheet.Letters(column.Header.Column)} {Words.Quote(column.Header.Text)}: "
                + (IsCostLabel(block, column) ? "what the row is the cost of" : values.Describe(column))));
            var place = $"{block.Sheet.Label}, from row {block.Header.First.Row + 1}:";
            log.Say(described.TryAdd(lines, block) ? place + lines : $"{place} the same columns again.");
        }
    }

    private static bool IsCostLabel(Block block, Column column) => block.Kind == BlockKind.Costs
        && column.Role == Role.Unknown && block.CellsOf(column).Any(cell => cell is { IsRead: true, IsNumeric: false });
}
