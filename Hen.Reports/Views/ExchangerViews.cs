using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>What goes on in each exchanger itself, before any bypass rejoins.</summary>
internal sealed class ExchangerViews(ReportData data, Frames frames)
{
    private const int MostProfilesUnfolded = 12;

    public XElement Table()
    {
        XElement Cell(int e, Func<ExchangerState, string> text) => frames.Text(Html.Tag("td"), point =>
            point.Exchangers[e] is { } state && point.Duties[e] > 0 ? text(state) : "–");
        XElement Degrees(int e, Func<ExchangerState, double> value) =>
            Cell(e, state => Figures.Temperature(value(state)));

        var (units, degrees) = (data.Network.Exchangers, data.Degrees);
        return Html.Tag(
            "section.card",
            frames.Text(Html.Tag("h2"), point => data.Points.Count > 1 ? $"Exchangers in {point.Name}" : "Exchangers"),
            Html.Table(
                "Exchangers", 3, data.Units,
                ("Name", e => units[e].Name), ("Hot", e => units[e].Hot), ("Cold", e => units[e].Cold),
                (data.Layout.IsFree ? null : "Stage", e => units[e].Stage),
                ("Area m²", e => data.Area(e)),
                ("Duty kW", e => frames.Text(Html.Tag("td"), point => Figures.Amount(point.Duties[e]))),
                ($"Hot in {degrees}", e => Degrees(e, state => state.HotIn)),
                ($"Hot out {degrees}", e => Degrees(e, state => state.HotExit ?? state.HotOut)),
                ($"Cold in {degrees}", e => Degrees(e, state => state.ColdIn)),
                ($"Cold out {degrees}", e => Degrees(e, state => state.ColdExit ?? state.ColdOut)),
                ("Approach K", e => Cell(e, state => Figures.Approach(state.Approach ?? 0))),
                ("Area used", e => Cell(e, state => Figures.Percent(state.AreaUsed))),
                ("Control", e => frames.Text(Html.Tag("td"), point => Control(point.Exchangers[e]))),
                (data.Points.Any(point => point.Crossing is not null) ? "Across the pinch kW" : null, e =>
                    frames.Text(Html.Tag("td"), point => Figures.Amount(point.Crossing?.Heat[e])))),
            Html.Note(
                "Outlets and approaches are those of the exchanger itself, before a bypass rejoins. Areas are rounded "
                + "up."));
    }

    public XElement Profiles() => Html.Folded(
        "Temperature against heat", data.Network.Exchangers.Count <= MostProfilesUnfolded,
        Html.Tag("div.multiples", data.Units.Select(Profile)),
        frames.Text(Html.Note(), point =>
            $"Inside each exchanger{(data.Points.Count > 1 ? $" in {point.Name}" : "")}, from its cold end. "
            + "The hot side is the upper line."));

    private static string Control(ExchangerState? state) => state?.Control switch
    {
        ExchangerControl.Bypassed => $"{Figures.FlowShare(state.Bypass)} of {Words.Of(state.BypassSide)} bypassed",
        ExchangerControl.Throttled => "throttled",
        ExchangerControl.None => "full flow",
        _ => "shut",
    };

    private static IEnumerable<(double Heat, double Temperature)> Line(ReportPoint point, int e, Side side)
    {
        if (point.Inside(e) is not { } profile)
            return [];
        var passage = profile.On(side);
        return profile.Cuts().Select(place => (
            point.Duties[e] * (1 - place),
            passage.Stream.TemperatureAt(passage.HeatAt(side == Side.Hot ? place : 1 - place))));
    }

    private XElement Profile(int e)
    {
        var unit = data.Network.Exchangers[e];
        var ends = data.Points.Select(point => point.Duties[e] > 0 ? point.Exchangers[e] : null)
            .OfType<ExchangerState>().SelectMany(state => new[] { state.HotIn, state.ColdIn });
        var chart = new Chart(
            new("Heat (kW)", data.Points.Select(point => point.Duties[e]).Append(0), mostSteps: 4),
            new(data.Degrees, ends, mostSteps: 4), width: 320, height: 170, hasLegend: false);
        foreach (var side in Enum.GetValues<Side>())
        {
            frames.Attribute(
                chart.Unlisted(Palette.Of(side), 2, dashed: side == Side.Cold), "d",
                point => chart.Through(Line(point, e, side)));
        }
        return Html.Tag(
            "div", Html.Tag("h3", $"{unit.Name}: {unit.Hot} to {unit.Cold}"),
            chart.Draw($"Temperature against heat in {unit.Name}"));
    }
}
