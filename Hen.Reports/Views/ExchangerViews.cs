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
            point.Running(e) is { } state ? text(state) : Figures.Absent);
        XElement Degrees(int e, Func<ExchangerState, double> value) =>
            Cell(e, state => Figures.Temperature(value(state)));

        var (units, degrees) = (data.Network.Exchangers, data.Degrees);
        var types = data.Units.Select(data.TypeOf).Distinct().ToList();
        return Html.Tag(
            "section.card",
            frames.Text(Html.Tag("h2"), point => data.Points.Count > 1 ? $"Exchangers in {point.Name}" : "Exchangers"),
            Html.Table(
                "Exchangers", 4, data.Units,
                ("Name", e => units[e].Name),
                ("Hot", e => data.SideOf(e, Side.Hot)), ("Cold", e => data.SideOf(e, Side.Cold)),
                (types.Count > 1 ? "Type" : null, e => Html.Tag("span.word", data.TypeOf(e))),
                (data.Layout.IsFree ? null : "Stage", e => units[e].Stage),
                ("Shells", e => data.ShellsOf(e)),
                ("Area m²", e => data.Area(e)),
                ("Duty kW", e => frames.Text(Html.Tag("td"), point =>
                    Figures.Amount(point.Running(e) is null ? 0 : point.Duties[e]))),
                ($"Hot in {degrees}", e => Degrees(e, state => state.HotIn)),
                ($"Hot out {degrees}", e => Degrees(e, state => state.HotExit ?? state.HotOut)),
                ($"Cold in {degrees}", e => Degrees(e, state => state.ColdIn)),
                ($"Cold out {degrees}", e => Degrees(e, state => state.ColdExit ?? state.ColdOut)),
                ("Approach K", e => Cell(e, state => Figures.Approach(state.Approach ?? 0))),
                (data.Layout.Hardware.Any(terms => terms.Type == ExchangerType.ShellAndTube) ? "F" : null,
                    e => Cell(e, state => Figures.Correction(state.Correction))),
                ("Area used", e => Cell(e, state => Figures.Percent(state.AreaUsed))),
                ("Control", e => frames.Text(Html.Tag("td"), point => Control(point.Running(e), e))),
                (data.Points.Any(point => point.Crossing is not null) ? "Across the pinch kW" : null, e =>
                    frames.Text(Html.Tag("td"), point => Figures.Amount(point.Crossing?.Heat[e])))),
            Html.Note(
                types is [var only] ? $"All are {only}. " : null,
                "Outlets and approaches are those of the exchanger itself, before a bypass rejoins and with a utility "
                + "as it is throttled. An area is that of all shells, rounded up."));
    }

    public XElement Profiles() => Html.Folded(
        "Temperature against heat", data.Network.Exchangers.Count <= MostProfilesUnfolded,
        Html.Tag("div.multiples", data.Units.Select(Profile)),
        frames.Text(Html.Note(), point =>
            $"Inside each exchanger{(data.Points.Count > 1 ? $" in {point.Name}" : "")}, from its cold end. "
            + "The hot side is the upper line."));

    private static IEnumerable<(double Heat, double Temperature)> Line(ReportPoint point, int e, Side side)
    {
        if (point.Inside(e) is not { } profile)
            return [];
        var passage = profile.On(side);
        return profile.Cuts().Select(place => (
            point.Duties[e] * (1 - place),
            passage.Stream.TemperatureAt(passage.HeatAt(side == Side.Hot ? place : 1 - place))));
    }

    private string Control(ExchangerState? state, int e)
    {
        if (state is not { Control: ExchangerControl.Bypassed, Bypass: { } bypass, BypassSide: { } side })
            return state is null ? "shut" : state.Control == ExchangerControl.Throttled ? "throttled" : "full flow";
        var isThrottled = data.Layout.Sides[e].Throttled is { } valve
            && (valve == Side.Hot ? state.HotExit != state.HotOut : state.ColdExit != state.ColdOut);
        var other = state.OtherBypass is { } part
            ? $" and {Figures.FlowShare(part)} of {Words.Of(side == Side.Hot ? Side.Cold : Side.Hot)}"
            : "";
        return $"{(isThrottled ? "throttled, " : "")}{Figures.FlowShare(bypass)} of {Words.Of(side)}{other} bypassed";
    }

    private XElement Profile(int e)
    {
        var unit = data.Network.Exchangers[e];
        var ends = data.Points.Select(point => point.Running(e)).OfType<ExchangerState>()
            .SelectMany(state => new[] { state.HotIn, state.ColdIn });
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
            "div", Html.Tag("h3", $"{unit.Name}: {data.MatchOf(e)}"),
            chart.Draw($"Temperature against heat in {unit.Name}"));
    }
}
