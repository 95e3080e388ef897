using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>Which valve holds each target, how far it travels, and where it runs out.</summary>
internal static class ControlView
{
    public static XElement? Draw(ReportData data) => data.Control is not { } control ? null : Html.Section(
        "Control",
        Html.Table(
            "Control", 3, control.Targets,
            ("Target", ControlFacts.Target),
            ("Held by", loop => loop.Valve?.Name ?? (object)Html.Tag("strong", "no valve")),
            ("Where it runs out", loop => ControlFacts.Remarks(loop, control).DefaultIfEmpty("Nowhere.")
                .Select(remark => Html.Tag("div", Words.Plain(remark)))),
            ("Travel", loop => ControlFacts.Travel(loop.Valve)), ("", loop => Span(loop.Valve)),
            ("Gain for 1\u00a0%", ControlFacts.Gain),
            (control.Targets.Any(loop => ControlFacts.GainRange(loop) is not null) ? "Range of the gain" : null,
                ControlFacts.GainRange),
            ("Relative gain", loop => loop.RelativeGain is { } gain ? $"{gain:F2}" : Figures.Absent)),
        control.OtherValves.Count == 0 ? null : Html.Tag(
            "div.pair",
            Html.Tag("div", Html.Tag("h3", "Other valves"), Html.Table(
                "Other valves", 2, control.OtherValves,
                ("Valve", valve => valve.Name), ("Set for", valve => ControlFacts.Purpose(valve, control)),
                ("Travel", ControlFacts.Travel), ("", Span))),
            Html.Tag("div")),
        Html.Note(ControlFacts.Meaning(control)));

    private static XElement? Span(ValveTravel? valve) =>
        valve is null ? null : Html.Bar(valve.Most, Palette.Cold, valve.Least);
}
