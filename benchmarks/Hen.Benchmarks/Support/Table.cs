namespace Hen.Benchmarks;

/// <summary>Prints Markdown rows as they are measured.</summary>
internal static class Table
{
    public static void Header(params string[] columns)
    {
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Money(double? value) => value is { } known ? $"{known:N0}" : "none";

    public static string Percent(double? fraction) => fraction is { } known ? $"{100 * known:F2} %" : "none";

    public static string Seconds(double? value) =>
        value is not { } known ? "never" : known < 10 ? $"{known:F2} s" : $"{known:F0} s";

    public static string Megabytes(double bytes) => $"{bytes / 1e6:F0} MB";

    /// <summary>The middle value, where a missing one counts as the worst.</summary>
    public static double? Median(IEnumerable<double?> values)
    {
        double?[] sorted = [.. values.OrderBy(value => value ?? double.PositiveInfinity)];
        return sorted[sorted.Length / 2];
    }
}
