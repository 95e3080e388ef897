using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>The tanks' levels, the loops' and pumps' loads and the price of power, on one axis of time.</summary>
internal sealed class CycleView
{
    /// <summary>More periods would be narrower than their lines, and are drawn in groups.</summary>
    private const int MostColumns = 366;

    /// <summary>A week of hours.</summary>
    private const int PeriodsInDetail = 168;

    private const double Width = 1100, Height = 140, Left = 84;

    private static readonly double[] ClockSteps = [1, 2, 3, 6, 12, 24, 48, 168];

    private readonly ReportData data;
    private readonly Frames frames;
    private readonly int count;
    private readonly bool isTimed;

    /// <summary>Where each period begins, and the last one ends.</summary>
    private readonly double[] edges;

    public CycleView(ReportData data, Frames frames)
    {
        (this.data, this.frames, count) = (data, frames, data.Plant.Periods.Count);
        isTimed = data.Plant.Periods.All(period => period.Hours is not null);
        edges = new double[count + 1];
        edges[0] = isTimed ? 0 : 0.5;
        foreach (var (p, period) in data.Plant.Periods.Index())
            edges[p + 1] = edges[p] + (isTimed ? period.HoursInCycle : 1);
    }

    public XElement? Draw()
    {
        if (!data.IsRun || count == 1 || data.Circuits.Length == 0)
            return null;
        var (panels, group) = (Panels().ToList(), (count + MostColumns - 1) / MostColumns);
        var from = Math.Min(frames.Shown, count - 1) / PeriodsInDetail * PeriodsInDetail;
        var to = Math.Min(count, from + PeriodsInDetail);
        return Html.Section(
            isTimed ? "Over the cycle" : "Over the periods",
            Stack(panels, 0, count, group),
            Html.Note(
                group > 1 ? $"A band spans the least and the most of {group} periods, around their mean. " : null,
                data.Circuits.Any(circuit => circuit.HasTank) ? "A level counts from the tank's lowest. " : null,
                "The upright line marks the period shown."),
            group == 1 ? null : new[]
            {
                Html.Tag("h3", $"In detail, from {data.Points[from].Name} to {data.Points[to - 1].Name}"),
                Stack(panels, from, to, 1),
            });
    }

    private IEnumerable<Panel> Panels()
    {
        foreach (var facts in data.Circuits.OrderBy(circuit => circuit.IsPump))
        {
            var (circuit, colour) = (facts.Circuit, Palette.Of(facts.Circuit.Offer));
            var capacity = (circuit.Capacity, facts.Description);
            if (facts.HasTank)
            {
                // The cycle repeats, so it begins at the level at which it ends.
                var level = Held($"Level of {facts.Name}", colour, point => point.LevelOf(facts) ?? 0);
                yield return new("kWh", [level with { Starts = [level.Ends[^1], .. level.Ends[..^1]] }], capacity);
            }
            double Given(ReportPoint point) => circuit.Given(point.Duties);
            yield return facts.IsPump
                ? new("kW", [Held($"{facts.Name} delivers", colour, Given)], capacity)
                : new("kW",
                [
                    Held($"{facts.Name} gives", Palette.Hot, Given),
                    Held($"{facts.Name} takes", Palette.Cold, point => circuit.Taken(point.Duties)),
                ]);
        }
        if (data.Circuits.Any(circuit => circuit.IsPump))
        {
            var price = Held("Price of power", Palette.Ink, point => Basis.PriceOfPower(data.Plant, point.Period) ?? 0);
            yield return new(Words.Plain(Basis.UnitOfPower(data.Plant)), [price]);
        }
    }

    /// <summary>Of something that is the same throughout a period.</summary>
    private Trace Held(string label, string colour, Func<ReportPoint, double> value)
    {
        double[] values = [.. data.Points.Take(count).Select(value)];
        return new(label, colour, values, values);
    }

    /// <param name="group">How many periods share a column.</param>
    private XElement Stack(List<Panel> panels, int from, int to, int group)
    {
        int[][] columns = [.. Enumerable.Range(from, to - from).Chunk(group)];
        var isWhole = to - from == count;
        return Html.Wide(isWhole ? "The cycle" : "A part of the cycle", Html.Tag("div.cycle", panels.Select(panel =>
        {
            var title = !ReferenceEquals(panel, panels[^1]) ? "" : isTimed ? "Time (h)" : "Period (number)";
            var values = panel.Traces.SelectMany(trace => trace.Ends).Append(0).Append(panel.Capacity?.Size ?? 0);
            var chart = new Chart(
                Axis.Between(title, edges[from], edges[to], isTimed ? 0 : 1, isTimed ? ClockSteps : []),
                new(panel.Unit, values, mostSteps: 4), Width, Height + (title == "" ? 0 : 20), leastLeft: Left);
            foreach (var (i, trace) in panel.Traces.Index())
                Plot(chart, trace, columns, dashed: i > 0);
            if (panel.Capacity is var (size, words))
                chart.Line(words, Palette.Muted, true, chart.Through([(edges[from], size), (edges[to], size)]), 0.8);
            if (isWhole)
            {
                frames.Attribute(chart.Unlisted(Palette.Muted, 1.4), "d", point =>
                    point.Index < count ? chart.Upright((edges[point.Index] + edges[point.Index + 1]) / 2) : "");
            }
            return chart.Draw($"{panel.Traces[0].Label}, over the periods");
        })));
    }

    private void Plot(Chart chart, Trace trace, int[][] columns, bool dashed)
    {
        IEnumerable<(double X, double Y)> Steps(Func<int[], double> value) => columns.SelectMany(column =>
            new[] { (edges[column[0]], value(column)), (edges[column[^1] + 1], value(column)) });
        if (columns[0].Length == 1)
        {
            (double, double)[] course = [.. columns.Select(column => column[0])
                .SelectMany(p => new[] { (edges[p], trace.Starts[p]), (edges[p + 1], trace.Ends[p]) })];
            chart.Shade(trace.Colour, [(edges[columns[0][0]], 0), .. course, (edges[columns[^1][0] + 1], 0)]);
            chart.Line(trace.Label, trace.Colour, dashed, chart.Through(course), 1.6);
            return;
        }
        chart.Shade(trace.Colour, Steps(column => column.Max(p => trace.Ends[p]))
            .Concat(Steps(column => column.Min(p => trace.Ends[p])).Reverse()));
        var means = columns.Select(column => (
            (edges[column[0]] + edges[column[^1] + 1]) / 2,
            column.Sum(p => (edges[p + 1] - edges[p]) * (trace.Starts[p] + trace.Ends[p]) / 2)
                / (edges[column[^1] + 1] - edges[column[0]])));
        chart.Line(trace.Label, trace.Colour, dashed, chart.Through(means), 1);
    }

    /// <param name="Starts">By period, as are its ends.</param>
    private sealed record Trace(string Label, string Colour, double[] Starts, double[] Ends);

    private sealed record Panel(string Unit, Trace[] Traces, (double Size, string Words)? Capacity = null);
}
