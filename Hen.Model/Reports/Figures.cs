using System.Globalization;

namespace Hen.Model;

/// <summary>Numbers as people read them, alike in the terminal and in reports.</summary>
public static class Figures
{
    private const string Absent = "–";
    private const int Digits = 4;

    /// <summary>Money, heat or area: four significant digits or the whole number, from watts to gigawatts.</summary>
    public static string Amount(double? value) => value switch
    {
        null => Absent,
        0 => "0",
        { } tiny when Math.Abs(tiny) < 1e-4 => tiny.ToString("0.###e0", CultureInfo.InvariantCulture),
        { } number => number.ToString(
            $"N{Math.Max(0, Digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number) * (1 + 1e-6))))}",
            CultureInfo.InvariantCulture),
    };

    /// <summary>Rounded up, so that it never claims more than was proven.</summary>
    public static string Gap(double? fraction) => fraction is { } gap
        ? $"{(Math.Max(0, Math.Ceiling((gap * 1e4) - 1e-6)) / 100).ToString("F2", CultureInfo.InvariantCulture)} %"
        : Absent;

    /// <summary>A round's flexibility index, which says so where it is not proven.</summary>
    public static string Index(FlexibilityRound round) => $"{round.Index:F4}{(round.Proven ? "" : " (estimate)")}";

    internal static string Temperature(double value) =>
        (Math.Round(value, 1) + 0.0).ToString("F1", CultureInfo.InvariantCulture);

    internal static string Percent(double fraction) =>
        $"{(100 * fraction).ToString("F0", CultureInfo.InvariantCulture)} %";

    /// <summary>A part of a flow. Rounded to 100 %, it would say that the other path carries nothing.</summary>
    internal static string FlowShare(double fraction) =>
        fraction is >= 0.995 and < 1 - 1e-6 ? ">99 %" : Percent(fraction);

    /// <summary>
    /// Free text from a file, without the control characters that could steer a terminal or spoil XML.
    /// </summary>
    public static string Plain(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' ? ' ' : c));
}
