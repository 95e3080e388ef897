using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>A sheet for each heat pump, loop and exchanger that is bought, from which a vendor can quote.</summary>
internal sealed class DatasheetView(ReportData data)
{
    private readonly DatasheetTerms terms = new(data);

    /// <param name="open">Whether they are unfolded, as they must be to print.</param>
    public XElement? Draw(bool open) => terms.Units.Length + terms.Circuits.Length == 0 ? null : Html.Folded(
        "Datasheets", open,
        Html.Note(
            "Each exchanger that is new or enlarged, where it needs the most area and with no bypass. The area needed "
            + "is duty / (U fouled × F × mean difference), and the mean difference is that of counter-current flow, "
            + "weighted over any zones. A shell has one shell pass and two tube passes. Pressures, pressure drops and "
            + "materials are not part of the case."),
        terms.Circuits.Select(Sheet), terms.Units.Select(Sheet)).Set(("class", "card datasheets"));

    private XElement Sheet(CircuitFacts circuit)
    {
        var lines = terms.OfCircuit.Where(term => term.Value(circuit) is not null)
            .Select(term => (term.Name, term.Text(circuit)!)).ToList();
        return Html.Tag(
            "div.datasheet",
            Html.Tag("h3", $"{circuit.Name}: {circuit.Kind}, {(circuit.IsNew ? "new" : "to be enlarged")}"),
            lines.Chunk((lines.Count + 1) / 2).Select(Html.Terms));
    }

    private XElement Sheet(int e)
    {
        var (unit, sheet) = (data.Network.Exchangers[e], terms.Of(e));
        var work = data.Layout.Hardware[e].Today is null ? "new" : "to be enlarged";
        return Html.Tag(
            "div.datasheet",
            Html.Tag("h3", $"{unit.Name}: {data.MatchOf(e)}, {work}"),
            Html.Terms(terms.OfUnit.Where(term => term.Value(e) is not null).Select(term =>
                (term.Name, term.Text(e)!))),
            Html.Table(
                $"Sides of {unit.Name}", 1,
                terms.OfSide.Where(term => (term.Value(sheet.Hot) ?? term.Value(sheet.Cold)) is not null),
                ("", term => term.Name),
                ("Hot side", term => term.Text(sheet.Hot) ?? Figures.Absent),
                ("Cold side", term => term.Text(sheet.Cold) ?? Figures.Absent)));
    }
}
