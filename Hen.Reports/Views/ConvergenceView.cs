using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>
/// How the bounds closed. Most of that happens in the first moments and the last per cent, so time and the gap are
/// logarithmic, and the costs are cut to where the bounds meet.
/// </summary>
internal sealed class ConvergenceView(ReportData data)
{
    private const double LeastSeconds = 0.01, LeastGapPercent = 0.01;

    private readonly DesignResult result = data.Result with
    {
        History = [.. data.Result.History.Select(point =>
            Figures.IsUseless(point.LowerBound, GapAt(data, point) / 100) ? point with { LowerBound = null } : point)],
    };

    private double End => Math.Max(result.Seconds, result.History[^1].Seconds);

    public XElement? Draw() => result.History.Count < 2 ? null : Html.Section(
        "Bounds over time",
        Html.Tag("div.pair", Gaps(), Bounds()),
        Html.Note(
            "Time and the gap are on logarithmic scales. Costs far from the last ones stand at the edge.",
            data.Plant.IsFree ? null : $" The bound and the gap hold{Figures.Among(data.Plant)}.",
            result.Work is { } work ? $" The run took {Figures.Amount(work)} units of work." : null));

    /// <summary>With credits the gap is not relative to the cost, so the last one's measure is kept.</summary>
    private static double? GapAt(ReportData data, HistoryPoint point)
    {
        var credits = Costs.CreditsAmong(data.Result.Utilities.Select(utility => utility.Cost));
        return point is { UpperBound: { } upper, LowerBound: { } lower }
            ? 100 * new Costs(upper, 0) { Credits = credits }.GapTo(lower)
            : null;
    }

    private XElement? Gaps()
    {
        var gaps = result.History.Select(point => GapAt(data, point)).OfType<double>().ToList();
        if (gaps.Count == 0)
            return null;
        var chart = Start(Axis.Logarithmic("Gap (%)", gaps, LeastGapPercent));
        chart.Line("Proven gap", Palette.Ink, path: Steps(chart, point => GapAt(data, point)));
        return chart.Draw("The gap over time");
    }

    private XElement Bounds()
    {
        double[] last = [.. new[] { result.History[^1].LowerBound, result.History[^1].UpperBound }.OfType<double>()];
        var (low, high) = last.Length > 0 ? (last.Min(), last.Max()) : (0, 1);
        var room = Math.Max(high - low, 0.02 * Math.Abs(high));
        var near = result.History.SelectMany(point => new[] { point.LowerBound, point.UpperBound }).OfType<double>()
            .Select(cost => Math.Clamp(cost, low - room, high + room));
        var chart = Start(new(data.PerYear("Cost"), near));
        chart.Line("Best network", Palette.Hot, path: Steps(chart, point => point.UpperBound));
        chart.Line("Proven lower bound", Palette.Cold, dashed: true, path: Steps(chart, point => point.LowerBound));
        return chart.Draw("The best cost and the lower bound over time");
    }

    private Chart Start(Axis y)
    {
        var chart = new Chart(
            Axis.Logarithmic("Time (s)", [result.History[0].Seconds, End], LeastSeconds), y, height: 300);
        var threads = result.Threads ?? [];
        chart.Events(result.FlexibilityRounds.Select((round, i) => (round.Seconds, $"round {i + 1}")).Concat(
            threads.Zip(threads.Skip(1), (before, now) =>
                (now.Seconds, $"{before.Threads} → {Figures.Count(now.Threads, "thread")}"))));
        return chart;
    }

    private string Steps(Chart chart, Func<HistoryPoint, double?> value) => chart.Through(result.History
        .Zip(result.History.Skip(1).Select(next => next.Seconds).Append(End))
        .SelectMany(step => value(step.First) is { } level
            ? [(step.First.Seconds, level), (step.Second, level)]
            : Array.Empty<(double, double)>()));
}
