using System.Xml.Linq;
using Hen.Reports.Drawing;
using Hen.Reports.Grid;

namespace Hen.Reports.Views;

/// <summary>The grid diagram on a screen and on paper, in a retrofit with today's network before it.</summary>
internal sealed class GridViews(ReportData data, ReportData? today, Frames frames)
{
    /// <summary>A case with more prints only the period shown.</summary>
    private const int MostPeriodsPrinted = 8;

    private const string NewId = "network", TodayId = "today";

    private readonly GridDiagram grid = new(data);
    private readonly GridDiagram? before = today is null ? null : new(today, name => FateOf(data, name));

    private string Title => today is null ? "Grid diagram" : "The new network";

    public XElement OnScreen()
    {
        var own = Html.Section(Title, Html.Wide(Title, Named(grid.Draw(frames), NewId)), Legend());
        return before is null ? own : Html.Tag(
            "div",
            Html.Section(
                "Today's network", Html.Wide("Today's network", Named(before.Draw(frames.For(today!)), TodayId)),
                Shortfalls()),
            own);
    }

    public XElement WithHandles()
    {
        var picture = grid.Draw(frames).Set(("role", "group"));
        picture.Add(GridHandles.Draw(data, grid));
        return picture;
    }

    /// <summary>The sheets show parts of the pictures of <see cref="OnScreen"/>, which the page must hold.</summary>
    public IEnumerable<object?> OnPaper()
    {
        var rows = data.Network.Exchangers.Count;
        yield return Legend();
        yield return before is null ? null : GridSheets.Draw(before.Layout, TodayId, "Today's network");
        yield return Shortfalls();
        if (data.Points.Count is 1 or > MostPeriodsPrinted)
        {
            yield return GridSheets.Draw(grid.Layout, NewId, Title, rows);
            yield return new ExchangerViews(data, frames).Table();
            yield break;
        }
        foreach (var point in data.Points)
        {
            var id = $"{NewId}-{point.Index}";
            yield return Html.Tag("div.screen", Named(grid.Still(point.Index), id));
            yield return GridSheets.Draw(
                grid.Layout, id, $"{Title} in {point.Name}: {Figures.Duration(point.Share, data.Plant)}", rows);
            yield return new ExchangerViews(data, new(data.Points, point.Index, switchable: false)).Table();
        }
    }

    private static string FateOf(ReportData data, string name) => string.Join(", ", data.Result.Changes
        .Where(change => change.Exchanger == name)
        .Select(change => change.Kind switch
        {
            ChangeKind.Enlarged => "to enlarge",
            ChangeKind.Moved => "to move",
            _ => "to remove",
        }));

    private static XElement Named(XElement picture, string id)
    {
        picture.Elements().First().Set(("id", id));
        return picture;
    }

    private XElement? Shortfalls() =>
        today?.Result.Messages is [_, ..] remarks ? Html.Note(Words.Plain(string.Join(' ', remarks))) : null;

    private XElement Legend() => Html.Note(
        "In the grid, two joined rings are an exchanger, H is a heater and C a cooler. A percentage is a branch's "
        + "share of the flow, and a temperature in brackets is the outlet before a bypass rejoins. "
        + "↓ marks heat that crosses the pinch downwards, and ↑ upwards."
        + (data.Plant.HasOffers ? $" The pinch is that of the streams{Figures.Unaided(data.Plant)}." : "")
        + (data.Circuits.Length == 0 ? "" : " A heat pump or a loop is two broad lines: the upper takes heat and the "
            + "lower gives it. The exchangers on each are in parallel.")
        + (today is null ? "" : " Changes are green and in bold."));
}
