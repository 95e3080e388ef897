using System.Xml.Linq;
using Hen.Reports.Drawing;
using Hen.Reports.Grid;

namespace Hen.Reports.Views;

/// <summary>Two results side by side: their figures, what differs in their cases, and their networks.</summary>
internal sealed class ComparisonView(ReportData first, ReportData second)
{
    private const int MostDifferences = 40;

    private static readonly (string Label, bool IsMoney, Func<ReportData, double?> Value)[] Measures =
    [
        ("Total annual cost", true, data => data.Bill.Total),
        ("Total annual cost at nominal values", true, data => Expectation.Nominal(data.Result)),
        ("Utilities per year", true, data => data.Bill.Operating - data.Bill.Power.Sum()),
        ("Power per year", true, data => data.Bill.Power.Length > 0 ? data.Bill.Power.Sum() : null),
        ("Capital per year", true, data => data.Bill.Capital),
        ("Proven lower bound", true, data => data.Plant.IsFree ? data.Bound : null),
        ("Proven lower bound among stage-wise networks", true, data => data.Plant.IsFree ? null : data.Bound),
        ("Investment", true, data => data.Result.Economics?.Investment),
        ("Saving per year", true, data => data.Bill.Saving),
        ("Payback, years", false, data => data.Result.Economics?.PaybackYears),
        ("CO₂, t per year", false, data => data.Result.Economics?.Co2),
        ("Mean heating, kW", false, data => Duty(data, Side.Hot)),
        ("Mean cooling, kW", false, data => Duty(data, Side.Cold)),
        ("Electricity, MWh per year", false, data => data.Result.Economics?.ElectricityMWh),
        ("Heat pumps, kW", false, data => data.Network.HeatPumps?.Sum(pump => pump.Capacity)),
        ("Tanks, kWh", false, data => data.Network.Loops?.Sum(loop => loop.Capacity)),
        ("Area, m²", false, data => data.IsRun ? data.TotalArea : null),
        ("Units", false, data => data.IsRun ? data.Network.Exchangers.Count : null),
        ("Shells", false, data => data.IsRun ? data.Units.Sum(data.ShellsOf) : null),
        ("Flexibility index", false, data => IndexOf(data, areasIgnored: false)),
        ("Flexibility index, areas ignored", false, data => IndexOf(data, areasIgnored: true)),
    ];

    private readonly string[] names = [$"A: {first.Title}", $"B: {second.Title}"];

    public XElement Draw() => Html.Tag(
        "div.result",
        Html.Section("Figures", Html.Table(
            "Figures", 1, ["", .. names, "B − A"],
            Measures.Where(measure => (measure.Value(first) ?? measure.Value(second)) is not null).Select(Row)),
            first.IsExpected == second.IsExpected ? null : Html.Note(
                $"Only {(first.IsExpected ? "A" : "B")} is costed at its expectation over uncertain ranges, so the two "
                + "are not on one footing.")),
        Cases(), Network(first, names[0]), Network(second, names[1]));

    private static double? IndexOf(ReportData data, bool areasIgnored) =>
        data.Result.Flexibility?.AreasIgnored == areasIgnored ? data.Result.Flexibility.Index : null;

    private static double? Duty(ReportData data, Side kind) =>
        data.IsRun ? data.Result.Utilities.Where(one => one.Kind == kind).Sum(one => one.MeanDuty) : null;

    private static XElement Network(ReportData data, string name) => Html.Section(
        name, Html.Tag("p", Verdict.Of(data.Plant, data.Result)),
        Expectation.Basis(data.Plant, data.Result) is { } costing ? Html.Tag("p", costing) : null,
        data.Result.Flexibility is { } flexibility ? Html.Tag("p", Verdict.Of(flexibility)) : null,
        data.IsRun ? Html.Wide(name, new GridDiagram(data).Still(data.Opening)) : null,
        new DecisionView(data).WorkOrder());

    private object?[] Row((string Label, bool IsMoney, Func<ReportData, double?> Value) measure)
    {
        string Text(ReportData data, double? value) =>
            measure.IsMoney ? data.Money(value) : value % 1 == 0 ? $"{value:N0}" : Figures.Amount(value);
        var (a, b) = (measure.Value(first), measure.Value(second));
        var isAlike = !measure.IsMoney || first.Plant.Economics.Currency == second.Plant.Economics.Currency;
        var difference = !isAlike ? null : Math.Abs(b - a ?? 1) <= Tolerance.Relative * Math.Abs(a ?? 0) ? 0 : b - a;
        return [measure.Label, Text(first, a), Text(second, b), (difference > 0 ? "+" : "") + Text(first, difference)];
    }

    private XElement Cases()
    {
        var rows = Differences.Of(first.Plant, second.Plant).Take(MostDifferences + 1)
            .Select(row => new object?[] { row.Term, row.A, row.B }).ToList();
        return Html.Section(
            "What differs in the cases",
            rows.Count > 0 ? Html.Table("Differences", 3, ["", .. names], rows.Take(MostDifferences)) : null,
            rows.Count == 0 ? Html.Note("Nothing: streams, periods, costs, rules and today's network are the same.")
            : rows.Count > MostDifferences ? Html.Note($"These are the first {MostDifferences} differences.")
            : null);
    }
}
