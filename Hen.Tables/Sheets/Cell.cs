namespace Hen.Tables.Sheets;

/// <param name="number">Set where a workbook stores the cell as a number.</param>
internal sealed class Cell(Sheet sheet, int row, int column, string text, double? number = null)
{
    // A long export has a million cells, so their fields are small.
    private readonly double stored = number ?? TypedNumber.Plain(text) ?? double.NaN;
    private readonly short column = (short)column;

    public Sheet Sheet => sheet;

    public int Row => row;

    public int Column => column;

    public string Text => text;

    /// <summary>Whether a workbook stores it as a number, so that its text says nothing of decimal marks.</summary>
    public bool IsStored { get; } = number is not null;

    /// <summary>Set where it is stored as a number, or is just one that can be read in only one way.</summary>
    public double? Number => double.IsNaN(stored) ? null : stored;

    /// <summary>Whether a unit or a per cent sign follows its number.</summary>
    public bool HasSuffix => text[^1] == '%' || (IsStored && text.Contains(' '));

    public bool IsNumeric => !double.IsNaN(stored) || TypedNumber.Split(text) is not null;

    /// <summary>Whether the import has used it, or knows why it need not. All others are reported.</summary>
    public bool IsRead { get; set; }

    public string Address => sheet.Address(row, column);

    /// <summary>Whether it holds nothing, a sign for nothing, or a spreadsheet's error.</summary>
    public bool IsEmpty => double.IsNaN(stored)
        && text is "" or "-" or "–" or "—" or "n/a" or "N/A" or "NA" or WorkbookSheets.Error;

    /// <summary>The number as written, in whatever unit; null if there is none or it could mean two things.</summary>
    public double? Value => Number
        ?? (TypedNumber.Split(text) is var (digits, _) ? TypedNumber.Value(digits, sheet.Decimals) : null);

    /// <summary>A cell in the same place that holds a part of this one's text.</summary>
    public Cell Holding(string part) => new(sheet, row, column, part.Trim());

    public InputFault Fault(string message) => new(sheet.Source, Address, message);

    /// <summary>Text without invisible characters, and with every run of white space as one space.</summary>
    public static string Clean(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '~')
        || text is [' ', ..] or [.., ' '] || text.Contains("  ", StringComparison.Ordinal)
        ? string.Join(' ', Words.Plain(string.Concat(text.Where(c => c is not ('\u200B' or '\uFEFF' or '\u00AD'))))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        : text;
}
