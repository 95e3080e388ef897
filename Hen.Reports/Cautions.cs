namespace Hen.Reports;

/// <summary>What the rules allow and an operator must know: part of a stream that goes past its target.</summary>
internal static class Cautions
{
    /// <summary>K. Less than this is within any controller's swing.</summary>
    private const double WorthTelling = 0.5;

    /// <summary>One for each side of an exchanger that does so, at its worst point, and the worst first.</summary>
    public static string[] Of(ReportData data) => [.. data.Units
        .SelectMany(e => Enum.GetValues<Side>().Select(side => Worst(data, e, side)))
        .Where(caution => caution.Kelvin >= WorthTelling)
        .OrderByDescending(caution => caution.Kelvin)
        .Select(caution => caution.Words)];

    private static (double Kelvin, string Words) Worst(ReportData data, int e, Side side)
    {
        var hot = side == Side.Hot;
        var s = hot ? data.Layout.Sides[e].Hot : data.Layout.Sides[e].Cold;
        if (s < 0)
            return default;
        double? Exit(ReportPoint point) => point.Exchangers[e] is { } state && point.Duties[e] > 0
            ? hot ? state.HotExit ?? state.HotOut : state.ColdExit ?? state.ColdOut
            : null;
        double Past(ReportPoint point) => (hot ? -1 : 1) * (Exit(point) - point.Streams[s].Target) ?? 0;

        var worst = data.Points.MaxBy(Past)!;
        return (Past(worst), $"Part of {data.Plant.Streams[s].Name} leaves {data.Network.Exchangers[e].Name} at "
            + $"{Figures.Temperature(Exit(worst) ?? 0)} {data.Degrees}"
            + $"{(data.Points.Count > 1 ? $" in {worst.Name}" : "")}, {Figures.Temperature(Past(worst))} K "
            + $"{(hot ? "below" : "above")} its target, before it mixes with the rest.");
    }
}
