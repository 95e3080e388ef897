using System.Xml.Linq;
using Hen.Reports.Drawing;
using Hen.Reports.Grid;

namespace Hen.Reports.Views;

/// <summary>How the best design changes with what a sweep varies.</summary>
internal sealed class SweepView(Case plant, SweepResult sweep)
{
    private readonly List<SweepPoint> points = [.. sweep.Points.OrderBy(point => point.Value)];
    private readonly string varied = Words.Plain(sweep.Unit.Length > 0 ? $"{sweep.Vary} ({sweep.Unit})" : sweep.Vary);
    private readonly string counted = plant.Existing is null ? "Units" : "Changes";
    private readonly List<Abatement> abatements = Abatement.Of(plant, sweep);

    private bool HasSavings => points.Exists(point => point.Result.Economics?.Saving is not null);

    public XElement Summary() => Html.Section(
        "Sweep",
        points.Exists(point => point.Result.TotalAnnualCost is not null)
            ? Html.Tag(
                "div.pair", Total(), Avoided() ?? (sweep.Vary == "investment" && HasSavings ? Savings() : Parts()))
            : null,
        Html.Table(
            "Sweep", 1, points,
            (varied, point => Words.Number(point.Value)),
            (PerYear("Total cost"), point => Money(point, bill => bill.Total)),
            (PerYear(Figures.Operating(plant)), point => Money(point, bill => bill.Operating)),
            (PerYear("Capital"), point => Money(point, bill => bill.Capital)),
            (HasSavings ? PerYear("Saving") : null, point => Money(point, bill => bill.Saving)),
            (plant.Economics.Years is null ? null : Figures.MoneyHeading("Investment", plant),
                point => Figures.Amount(point.Result.Economics?.Investment)),
            (plant.Economics.Years is null ? null : "Payback",
                point => Figures.Years(point.Result.Economics?.PaybackYears)),
            (abatements.Count > 0 ? "CO₂, t per year" : null, point => Figures.Amount(point.Result.Economics?.Co2)),
            (abatements.Count > 0 ? PerTonne("Cost") + " avoided" : null, point => Abated(point, one => one.MeanCost)),
            (abatements.Count > 0 ? "Per further tonne" : null, point => Abated(point, one => one.FurtherCost)),
            (plant.HasOffers ? "Heat pumps and tanks" : null, Sizes),
            (counted, point => Count(point.Result.Network)),
            ("Gap", point => Figures.Bound(point.Result.LowerBound, point.Result.Gap)[1])),
        Html.List([.. Remarks()]),
        Html.Note(
            "Each value has a design of its own. A difference smaller than their gaps may be the search's.",
            points.Exists(point => point.Result.Samples is not null) ? $" {Expectation.OfSeveral}" : null,
            plant.IsFree ? null : $" Bounds and gaps hold{Figures.Among(plant)}.",
            abatements.Count > 0 ? $" {Abatement.Meaning}" : null));

    public IEnumerable<XElement> Networks() => points.Where(point => point.Result.Network is not null).Select(point =>
    {
        var label = $"{sweep.Vary}={Words.Number(point.Value)}";
        var own = Variation.Parse($"{sweep.Vary}={point.Value:R}", plant).CaseAt(point.Value);
        var data = new ReportData(own, point.Result);
        return Html.Folded(
            $"The network at {label}", false, Html.Wide(label, new GridDiagram(data).Still(data.Opening)));
    });

    private static string Money(SweepPoint point, Func<Bill, double?> item)
    {
        var bill = new Bill(point.Result);
        return bill.Text(item(bill));
    }

    /// <summary>Those that all values share, and then the values without a network or a bound.</summary>
    private IEnumerable<string> Remarks()
    {
        var shared = points.Take(1).SelectMany(point => point.Result.Messages)
            .Where(message => points.TrueForAll(point => point.Result.Messages.Contains(message))).ToList();
        return shared.Concat(
            from point in points
            where point.Result.Network is null || Figures.IsUseless(point.Result.LowerBound, point.Result.Gap)
            select $"At {Words.Number(point.Value)}: {Verdict.Of(plant, point.Result)} "
                + string.Join(' ', point.Result.Messages.Except(shared)));
    }

    private string PerYear(string what) => Figures.MoneyHeading(what, plant, "per year");

    private string PerTonne(string what) => Figures.MoneyHeading(what, plant, "per tonne");

    private string Abated(SweepPoint point, Func<Abatement, double?> cost) =>
        Figures.Amount(abatements.Find(one => one.Value == point.Value) is { } own ? cost(own) : null);

    private XElement Sizes(SweepPoint point) => Html.Tag(
        "div",
        CircuitFacts.Of(plant, point.Result).Select(one => $"{one.Name} {one.Size}")
            .DefaultIfEmpty(point.Result.Network is null ? Figures.Absent : "none")
            .Select(words => Html.Tag("div", words)));

    /// <summary>A step for each design that avoids more, as wide as its further tonnes; null if none does.</summary>
    private XElement? Avoided()
    {
        var steps = abatements.FindAll(one => one.FurtherCost is not null);
        if (steps.Count == 0)
            return null;
        (double X, double Y)[] stairs = [.. steps.SelectMany((one, i) => new[]
        {
            (i == 0 ? 0 : steps[i - 1].Avoided, one.FurtherCost!.Value), (one.Avoided, one.FurtherCost!.Value),
        })];
        var chart = new Chart(
            new("CO₂ avoided, t per year", stairs.Select(corner => corner.X), mostSteps: 5),
            new(PerTonne("Cost"), stairs.Select(corner => corner.Y).Append(0)));
        chart.Shade(Palette.Change, [(0, 0), .. stairs, (stairs[^1].X, 0)]);
        chart.Line("Each further tonne", Palette.Change, path: chart.Through(stairs));
        chart.Series(
            "Mean of all", Palette.Ink, steps.ConvertAll(one => (one.Avoided, one.MeanCost ?? 0)), dashed: true);
        return chart.Draw("Cost of each tonne of CO₂ avoided");
    }

    private int? Count(Network? network) => network is null ? null
        : plant.Existing is null ? network.Exchangers.Count
        : NetworkCounts.Of(plant, network).Changes;

    private XElement Total() => Draw(
        ("Total cost", Palette.Hot, result => result.TotalAnnualCost),
        ("Proven lower bound", Palette.Cold,
            result => Figures.IsUseless(result.LowerBound, result.Gap) ? null : result.LowerBound));

    private XElement Parts() => Draw(
        (Figures.Operating(plant), Palette.Change, result => result.OperatingCost),
        ("Capital", Palette.Ink, result => result.CapitalCost));

    /// <summary>Against what each design spends, which may be less than its budget.</summary>
    private XElement Savings()
    {
        (double X, double Y)[] spent = [.. points.Select(point => point.Result.Economics)
            .Where(money => money is { Investment: not null, Saving: not null })
            .Select(money => (money!.Investment!.Value, money.Saving!.Value)).Order()];
        var chart = new Chart(
            new(Figures.MoneyHeading("Investment", plant), spent.Select(point => point.X), mostSteps: 5),
            new(PerYear("Saving"), spent.Select(point => point.Y)));
        chart.Series("Saving", Palette.Change, spent);
        return chart.Draw("Saving against investment");
    }

    private XElement Draw(params (string Label, string Colour, Func<DesignResult, double?> Cost)[] lines)
    {
        var costs = lines.SelectMany(line => points.Select(point => line.Cost(point.Result))).OfType<double>();
        var chart = new Chart(
            new(varied, points.Select(point => point.Value), mostSteps: 5), new(PerYear("Cost"), costs));
        foreach (var (i, (label, colour, cost)) in lines.Index())
        {
            chart.Series(
                label, colour,
                [.. points.Where(point => cost(point.Result) is not null)
                    .Select(point => (point.Value, cost(point.Result)!.Value))],
                dashed: i > 0);
        }
        return chart.Draw($"{lines[0].Label} and {lines[1].Label} against {varied}");
    }
}
