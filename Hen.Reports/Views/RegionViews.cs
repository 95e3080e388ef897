using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>The regions of two parameters in which a network runs, with the means to choose among them.</summary>
internal sealed class RegionViews(Case plant, FlexibilityResult flexibility)
{
    private const string Title = "Where it runs";

    private const int MostPeriodsOffered = 400;

    private readonly IReadOnlyList<OperableRegion> regions = flexibility.Regions ?? [];

    /// <summary>The pairs that the result holds, of which the page's script shows one at a time.</summary>
    public XElement? ForReport() => regions.Count == 0 ? null : Html.Section(
        Title,
        Html.Tag("div.choices", Choice("Parameters", "pair", regions.Select(PairOf), 0)),
        regions.Select((region, i) => Figure(region).Set(("hidden", i == 0 ? null : ""))),
        regions.Count == plant.Uncertainty.Count * (plant.Uncertainty.Count - 1) / 2 ? null : Html.Note(
            $"This report holds {Figures.Count(regions.Count, "pair")}, of the parameters that alone stop the network "
            + $"soonest: {Words.List(regions.SelectMany(region => new[] { region.X, region.Y })
                .Select(axis => NameOf(axis.Parameter)).Distinct())}. The dashboard draws any pair."))
        .Set(("id", "regions"));

    /// <summary>The first pair, and choices with which the dashboard asks for any other.</summary>
    public XElement? ForDashboard()
    {
        if (plant.Uncertainty.Count < 2)
            return null;
        var (first, names) = (regions.Count > 0 ? regions[0] : null, plant.Uncertainty.Select((_, i) => NameOf(i)));
        return Html.Section(
            Title,
            Html.Tag(
                "div.choices",
                Choice("Across", "x", names, first?.X.Parameter ?? 0),
                Choice("Up", "y", names, first?.Y.Parameter ?? 1),
                plant.Periods.Count is 1 or > MostPeriodsOffered ? null : Choice(
                    "Around period", "period", plant.Periods.Select(period => Words.Plain(period.Name)),
                    flexibility.TellingPeriod(plant))),
            Html.Tag("div.drawn", first is null ? null : Figure(first))).Set(("id", "regions"));
    }

    public XElement Figure(OperableRegion region) => new RegionChart(plant, region).Draw(flexibility.AreasIgnored);

    private static XElement Choice(string label, string name, IEnumerable<string> options, int chosen) => Html.Tag(
        "label", $"{label} ",
        Html.Tag("select", options.Select((option, i) =>
            Html.Tag("option", option).Set(("selected", i == chosen ? "" : null))))
            .Set(("name", name), ("aria-label", label)));

    private string PairOf(OperableRegion region) => $"{NameOf(region.X.Parameter)} and {NameOf(region.Y.Parameter)}";

    private string NameOf(int parameter) => RegionChart.NameOf(plant.Uncertainty[parameter]);
}
