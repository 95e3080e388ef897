using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>How the total annual cost is spread over the uncertain ranges.</summary>
internal static class SpreadView
{
    public static XElement? Draw(ReportData data)
    {
        var result = data.Result;
        if (result is not { OperatingCostCheck: { } check, CapitalCost: { } capital, TotalAnnualCost: { } mean }
            || Expectation.Band(result) is not var (low, high))
            return null;
        (double Cost, double Below)[] curve =
            [.. check.Quantiles.Select((cost, k) => (capital + cost, 100.0 * k / (check.Quantiles.Count - 1)))];
        var nominal = Expectation.Nominal(result);
        var chart = new Chart(
            new(data.PerYear("Total cost"), [curve[0].Cost, curve[^1].Cost, mean, nominal ?? mean], mostSteps: 5),
            new("Chance that it is less (%)", [0, 100], mostSteps: 5), height: 300);
        chart.Shade(Palette.Cold, [(low, 0), (low, 100), (high, 100), (high, 0)]);
        chart.Line("Fresh points", Palette.Cold, path: chart.Through(curve));
        chart.Line("Expected", Palette.Hot, path: chart.Upright(mean));
        if (nominal is { } own)
            chart.Line("Nominal", Palette.Ink, dashed: true, chart.Upright(own), thickness: 1.4);

        (string Name, double? Total)[] rows =
        [
            ("Expected, at the sample", mean), ("Nominal, at the periods' own values", nominal),
            ("Least of the fresh points", curve[0].Cost), ("5 % are below", low),
            ("Half are below", curve[curve.Length / 2].Cost), ("95 % are below", high),
            ("Most of the fresh points", curve[^1].Cost),
        ];
        return Html.Section(
            "Spread of the yearly cost",
            Html.Tag(
                "div.pair",
                chart.Draw("The chance that the total annual cost is below each amount"),
                Html.Table(
                    "Spread of the yearly cost", 1, rows.Where(row => row.Total is not null),
                    ("", row => row.Name),
                    (data.PerYear(Figures.Operating(data.Plant)), row => Figures.Amount(row.Total - capital)),
                    (data.PerYear("Total cost"), row => Figures.Amount(row.Total)))),
            Html.Note(
                "Each point is a year in which the uncertain values stay where they were drawn. Values that wander "
                + "within a year bring its cost closer to the expected one. The band holds 90 % of the points. ",
                data.Plant.Periods.Count > OperatingCostCheck.PeriodsADraw
                    ? $"Each is run in {OperatingCostCheck.PeriodsADraw} of the periods, which widens the spread. "
                    : null,
                Expectation.Check(data.Plant, result)));
    }
}
