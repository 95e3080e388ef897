using System.Globalization;
using System.Text.RegularExpressions;
using Hen.Tables.Columns;

namespace Hen.Tables.Sheets;

internal enum DecimalMark { Unknown, Point, Comma }

/// <summary>Numbers as people type them: with decimal commas, grouped thousands, a currency sign or a unit.</summary>
internal static partial class TypedNumber
{
    /// <summary>The value of bare digits, unless their point could group thousands. Most cells are such.</summary>
    public static double? Plain(string text) => IsBare(text) && !IsOneGroup(text)
        && double.Parse(text, CultureInfo.InvariantCulture) is var value && double.IsFinite(value) ? value : null;

    /// <summary>
    /// The digits of a text and the unit that follows them, or null if it is no number. A range, as in "150 ± 5", is
    /// not part of it.
    /// </summary>
    public static (string Digits, string Unit)? Split(string text)
    {
        if (IsBare(text))
            return (text, "");
        if (!text.AsSpan().ContainsAnyInRange('0', '9') || char.IsLetter(text[0]))
            return null;
        if (text.Split('±') is [var value, var range] && Split(range.Trim()) is var (_, shared))
            return Split(value.Trim()) is var (own, stated)
                ? (own, stated.Length > 0 || shared == "%" ? stated : shared)
                : null;
        if (Shape().Match(text) is not { Success: true } match)
            return null;
        var unit = match.Groups["unit"].Value;
        if (unit.Length > 0 && Unit.Parse(unit) is null)
            return null;
        var digits = string.Concat(match.Groups["digits"].Value.Where(c => c is not (' ' or '\'' or '’')));
        return (match.Groups["sign"].Value is "" or "+" ? digits : "-" + digits, unit);
    }

    /// <summary>Null if the digits could mean two things, as 1,234 can, and the file gives no way to tell.</summary>
    public static double? Value(string digits, DecimalMark fileMark)
    {
        var mark = MarkShownBy(digits) is not DecimalMark.Unknown and var own ? own : fileMark;
        if (mark == DecimalMark.Unknown && digits.AsSpan().ContainsAny('.', ','))
            return null;
        var plain = mark == DecimalMark.Comma ? digits.Replace(".", "").Replace(',', '.') : digits.Replace(",", "");
        return double.Parse(plain, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The mark that a file's unambiguous numbers agree on, or <paramref name="otherwise"/> if it has none.
    /// </summary>
    public static DecimalMark MarkOf(IEnumerable<Cell> cells, DecimalMark otherwise)
    {
        var marks = cells
            .Where(cell => !cell.IsStored && cell.Text.AsSpan().ContainsAny('.', ','))
            .Select(cell => cell.Number is not null ? DecimalMark.Point
                : Split(cell.Text) is var (digits, _) ? MarkShownBy(digits)
                : DecimalMark.Unknown)
            .Where(mark => mark != DecimalMark.Unknown)
            .Distinct().Take(2).ToList();
        return marks switch { [] => otherwise, [var only] => only, _ => DecimalMark.Unknown };
    }

    private static bool IsBare(string text)
    {
        var digits = text.AsSpan(text.StartsWith('-') ? 1 : 0);
        var point = digits.IndexOfAnyExceptInRange('0', '9');
        return point < 0
            ? digits.Length > 0
            : point > 0 && digits[point] == '.' && !digits[(point + 1)..].ContainsAnyExceptInRange('0', '9');
    }

    private static bool IsOneGroup(string digits) => digits is [.., '.' or ',', _, _, _] && OneGroup().IsMatch(digits);

    private static DecimalMark MarkShownBy(string digits)
    {
        var last = digits.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || IsOneGroup(digits))
            return DecimalMark.Unknown;

        // A mark that comes twice groups thousands, so the decimal mark is the other one.
        var repeated = digits.IndexOf(digits[last]) < last;
        return (digits[last] == ',') != repeated ? DecimalMark.Comma : DecimalMark.Point;
    }

    [GeneratedRegex("""
        ^'?[$€£¥]?\ ?(?<sign>[-+−–]?)[$€£¥]?
        (?<digits>(?:[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+(?:\.[0-9]+)?|(?:\.[0-9]{3})+(?:,[0-9]+)?
                |(?:[\ '’][0-9]{3})+(?:[.,][0-9]+)?)
            |[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?)
        \ ?(?<unit>[^-0-9.,:/\ ].{0,30})?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Shape();

    [GeneratedRegex("^-?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();
}
