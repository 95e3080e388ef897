using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>What each further unit or, in a retrofit, each further change is worth; or more of a budget.</summary>
internal static class AlternativesView
{
    public static XElement? Draw(ReportData data)
    {
        var (plant, choices) = (data.Plant, Alternative.Choices(data.Plant, data.Result));
        if (choices.Count < 2)
            return null;
        var counted = plant.Existing is null ? "Units" : "New and moved exchangers";
        var (own, hasBudget) = (choices[^1], plant.Limits.Investment is not null);
        int Count(Alternative one) => plant.Existing is null ? one.Units : one.Changes;
        var (gain, isSaving) = hasBudget && own.Saving is not null ? ("Saving", true) : ("Total cost", false);
        (double X, double Y)[] points = [.. choices.Select(one => (
            hasBudget ? one.Investment ?? 0 : Count(one), isSaving ? one.Saving ?? 0 : one.TotalAnnualCost))];
        var chart = new Chart(
            new(hasBudget ? Figures.MoneyHeading("Investment", plant) : counted, points.Select(point => point.X),
                leastStep: hasBudget ? 0 : 1, mostSteps: hasBudget ? 5 : 7),
            new(data.PerYear(gain), points.Select(point => point.Y)), height: 260);
        chart.Series(gain, isSaving ? Palette.Change : Palette.Hot, points);
        return Html.Section(
            hasBudget ? "Alternatives for less investment" : "Simpler alternatives",
            Html.Tag(
                "div.pair.alternatives",
                chart.Draw($"{gain} against {(hasBudget ? "investment" : counted.ToLowerInvariant())}"),
                Html.Table(
                    "Alternatives", 1, choices,
                    (counted, one => $"{Count(one)}{(one == own ? ", this design" : "")}"),
                    (data.PerYear("Total cost"), one => Figures.Amount(one.TotalAnnualCost)),
                    (own.Saving is null ? null : data.PerYear("Saving"),
                        one => Figures.Amount(one == own ? data.Bill.Saving : one.Saving)),
                    (own.Investment is null ? null : Figures.MoneyHeading("Investment", plant),
                        one => Figures.Amount(one.Investment)),
                    (own.PaybackYears is null ? null : "Payback", one => Figures.Years(one.PaybackYears)))),
            Html.Note(
                $"Each is the best that the search found {(hasBudget ? "for so little" : "with so few")}, and has no "
                + "bound of its own."));
    }
}
