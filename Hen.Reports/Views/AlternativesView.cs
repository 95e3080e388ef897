using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>What each further unit or, in a retrofit, each further change is worth.</summary>
internal static class AlternativesView
{
    public static XElement? Draw(ReportData data)
    {
        var (plant, choices) = (data.Plant, Alternative.Choices(data.Plant, data.Result));
        if (choices.Count < 2)
            return null;
        var counted = plant.Existing is null ? "Units" : "New and moved exchangers";
        var chart = new Chart(
            new(counted, choices.Select(one => (double)one.CountIn(plant)), leastStep: 1),
            new(data.PerYear("Cost"), choices.Select(one => one.TotalAnnualCost)), height: 260);
        chart.Series(
            "Total annual cost", Palette.Hot,
            [.. choices.Select(one => ((double)one.CountIn(plant), one.TotalAnnualCost))]);
        var own = choices[^1];
        return Html.Section(
            "Simpler alternatives",
            Html.Tag(
                "div.pair.alternatives",
                chart.Draw("The cost of the best network found for each count"),
                Html.Table(
                    "Alternatives", 1, choices,
                    (counted, one => $"{one.CountIn(plant)}{(one == own ? ", this design" : "")}"),
                    (data.PerYear("Total cost"), one => Figures.Amount(one.TotalAnnualCost)),
                    (own.Saving is null ? null : data.PerYear("Saving"),
                        one => Figures.Amount(one == own ? data.Bill.Saving : one.Saving)),
                    (own.Investment is null ? null : Figures.MoneyHeading("Investment", plant),
                        one => Figures.Amount(one.Investment)),
                    (own.PaybackYears is null ? null : "Payback", one => Figures.Years(one.PaybackYears)))),
            Html.Note("Each is the best that the search found with so few, and has no bound of its own."));
    }
}
