namespace Hen.Tables.Sheets;

/// <summary>A CSV file or one sheet of a workbook, without its empty rows and cells.</summary>
/// <param name="name">Null for a CSV file.</param>
internal sealed class Sheet(string source, string? name)
{
    public string Source => source;

    public bool IsOfWorkbook => name is not null;

    public string Title => name ?? Path.GetFileNameWithoutExtension(source);

    public string Label => Path.GetFileName(source) + (name is null ? "" : $", sheet {Words.Excerpt(name)}");

    public List<Row> Rows { get; } = [];

    /// <summary>The columns up to the last that holds anything, of the rows that have been read.</summary>
    public int Width { get; set; }

    /// <summary>How numbers that are stored as text are to be read.</summary>
    public DecimalMark Decimals { get; set; }

    /// <summary>The rows and columns that a workbook hides.</summary>
    public HashSet<(bool IsColumn, int Line)> Hidden { get; } = [];

    public string Address(int row, int column) =>
        $"{(name is null ? "" : $"{Words.Excerpt(name)}!")}{Letters(column)}{row + 1}";

    public static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}
