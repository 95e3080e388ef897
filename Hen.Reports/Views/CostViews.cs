using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>Where the money goes, and how the utilities compare with their targets.</summary>
internal sealed class CostViews(ReportData data, Frames frames)
{
    private const int MostPeriodsTabled = 12, MostItems = 18;

    private readonly DesignResult result = data.Result;
    private readonly Bill bill = data.Bill;

    public XElement Breakdown()
    {
        List<(string Name, string What, double Cost, string Colour)> items =
        [
            .. result.Utilities.Zip(bill.Utilities, (utility, cost) =>
                (utility.Name, $"{Words.Of(utility.Kind)} utility{(cost < 0 ? ", a credit" : "")}", cost,
                    Palette.Of(utility.Kind))),
            .. data.Circuits.Zip(bill.Power, (pump, cost) => ("Electricity", $"for {pump.Name}", cost, Palette.Pump)),
            .. data.Circuits.Zip(bill.Circuits, (one, cost) => (one.Name, one.Description, cost, Palette.Muted)),
            .. bill.Exchangers.Select((cost, e) => (data.Network.Exchangers[e].Name, Bought(e), cost, Palette.Muted)),
            ("Piping", data.Plant.Existing is null ? "splits" : "splits and removals", bill.Piping, Palette.Muted),
        ];
        items = [.. items.Where(item => item.Cost != 0).OrderByDescending(item => Math.Abs(item.Cost))];
        if (items.Count > MostItems)
        {
            var (large, small) = (items[..(MostItems - 1)], items[(MostItems - 1)..]);
            items = [.. large, ($"{small.Count} more", "", small.Sum(item => item.Cost), Palette.Muted)];
        }
        var (largest, whole) =
            (items.Select(item => Math.Abs(item.Cost)).DefaultIfEmpty().Max(), items.Sum(item => Math.Abs(item.Cost)));
        return Html.Section("Cost breakdown", Html.Table(
            "Cost breakdown", 2, ["Item", "What", data.PerYear("Cost"), "Share", ""],
            items.Select(item => new object?[]
            {
                item.Name, item.What, bill.Text(item.Cost), Figures.Percent(Ratio(item.Cost, whole)),
                Html.Bar(Ratio(Math.Abs(item.Cost), largest), item.Colour),
            })),
            data.Plant.Economics.Co2Price * result.Economics?.Co2 is > 0 and { } charge
                ? Html.Note($"These costs include {data.Money(charge)} a year for CO₂.")
                : null,
            data.IsExpected ? Html.Note("Utilities are at their expectation over the uncertain ranges.") : null,
            data.Shortfall is null ? null : Html.Note("As if the periods that run filled the year."));
    }

    public XElement Utilities()
    {
        var tabled = data.Points.Count <= MostPeriodsTabled;
        var rows = (tabled ? data.Points : []).Select(point => new object?[]
        {
            point.Name, Used(point, Side.Hot), Target(point, Side.Hot), Used(point, Side.Cold),
            Target(point, Side.Cold),
        }).ToList();
        if (!tabled)
        {
            Func<ReportPoint, string>[] cells =
                [
                    p => p.Name, p => Used(p, Side.Hot), p => Target(p, Side.Hot),
                    p => Used(p, Side.Cold), p => Target(p, Side.Cold),
                ];
            rows.Add([.. cells.Select(cell => frames.Text(Html.Tag("td"), cell))]);
        }
        if (data.Varies)
        {
            string Mean(Func<ReportPoint, double> value) => Figures.Amount(data.Mean(value));
            rows.Add([
                Html.Tag("strong", data.IsExpected ? "Expected over the ranges" : "Weighted mean"),
                Mean(p => data.UtilityDuty(p, Side.Hot)), Mean(p => p.Targets.MinHotUtility),
                Mean(p => data.UtilityDuty(p, Side.Cold)), Mean(p => p.Targets.MinColdUtility)]);
        }
        return Html.Section(
            "Utilities against their targets",
            tabled ? MeanBars() : new[] { OverPeriods(Side.Hot), OverPeriods(Side.Cold) },
            Html.Table(
                "Utilities by period", 1, ["Period", "Heating kW", "Target kW", "Cooling kW", "Target kW"], rows),
            Html.Note(
                $"A target is the least that any network needs at the minimum approach{Figures.Unaided(data.Plant)}. "
                    + "The cheapest network may use more, where the area to save it would cost more than the heat.",
                data.Plant.HasOffers ? " With those it may use less." : null));
    }

    private static double Ratio(double part, double whole) => whole > 0 ? part / whole : 0;

    private static double TargetOf(ReportPoint point, Side kind) =>
        kind == Side.Hot ? point.Targets.MinHotUtility : point.Targets.MinColdUtility;

    private static string Target(ReportPoint point, Side kind) => Figures.Amount(TargetOf(point, kind));

    private static string Service(Side kind) => kind == Side.Hot ? "Heating" : "Cooling";

    private string Bought(int e) => string.Join(", ", new[]
    {
        data.MatchOf(e),
        Figures.Shells(data.Layout.Hardware[e].Type, data.ShellsOf(e)),
        data.PipeOf(e) is { } metres ? $"{Figures.Amount(metres)} m of pipe" : null,
    }.OfType<string>());

    private string Used(ReportPoint point, Side kind) => Figures.Amount(data.UtilityDuty(point, kind));

    /// <summary>A filled bar for what is used over an outlined one for its target.</summary>
    private XElement MeanBars()
    {
        const double left = 104, length = 330, pitch = 22;
        var bars = Enum.GetValues<Side>().SelectMany(kind => new[]
        {
            (Kind: kind, IsTarget: false, Duty: data.Mean(point => data.UtilityDuty(point, kind))),
            (Kind: kind, IsTarget: true, Duty: data.Mean(point => TargetOf(point, kind))),
        }).ToList();
        return Svg.Picture(
            540, (5 * pitch) + 4, "Mean heating and cooling beside their targets", bars.Select((bar, row) =>
            {
                var y = 4 + (pitch * (row + (row / 2 * 0.5)));
                var width = length * Ratio(bar.Duty, bars.Max(other => other.Duty));
                return Svg.Group(
                    Svg.Text(left - 10, y + 12, $"{Service(bar.Kind)} {(bar.IsTarget ? "target" : "used")}", "end"),
                    Svg.Rectangle(
                        left, y, Math.Max(width, 0.5), 16, bar.IsTarget ? Palette.Paper : Palette.Of(bar.Kind))
                        .Set(("stroke", Palette.Of(bar.Kind))),
                    Svg.Text(left + width + 8, y + 12, $"{Figures.Amount(bar.Duty)} kW", "start"));
            })).Set(("class", "chart"));
    }

    private XElement OverPeriods(Side kind)
    {
        var chart = new Chart(
            new("Period (number)", [0, data.Points.Count], leastStep: 1),
            new($"{Service(kind)} (kW)", data.Points.Select(point => data.UtilityDuty(point, kind)).Append(0)),
            height: 220);
        string Line(Func<ReportPoint, double> value) =>
            chart.Through(data.Points.Select((point, p) => (p + 1.0, value(point))));
        chart.Line("Used", Palette.Of(kind), path: Line(point => data.UtilityDuty(point, kind)), thickness: 1.4);
        chart.Line("Target", Palette.Ink, path: Line(point => TargetOf(point, kind)), thickness: 0.6);
        frames.Attribute(chart.Line("Period shown", Palette.Muted, dashed: true, thickness: 1.4), "d", point =>
            chart.Upright(point.Index + 1));
        return chart.Draw($"{Service(kind)} and its target in each period");
    }
}
