using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>Which views each kind of page has, and in what order.</summary>
/// <param name="today">Today's network, if the result changes it.</param>
internal sealed class ResultViews(ReportData data, ReportData? today, int shown)
{
    private const int MostPeriodsWithoutSlider = 12;

    private readonly Frames frames = new(data.Points, shown);
    private readonly DecisionView decision = new(data);

    private bool HasNetwork => data.Network.Exchangers.Count > 0;

    public XElement ForDashboard() => Together(
        decision.Draw(), Selector(), HasNetwork ? Network(new(data, today, frames)) : null,
        Analysis(regions => regions.ForDashboard()), new DatasheetView(data).Draw(open: false),
        BasisView.Draw(data.Stated));

    public XElement ForReport()
    {
        var grids = HasNetwork ? new GridViews(data, today, frames) : null;
        return Together(
            decision.Draw(), BasisView.Draw(data.Stated), Selector(),
            grids is null ? null : Html.Tag("div.screen", Network(grids)),
            grids is null ? null : Html.Tag("div.paper", grids.OnPaper()),
            Analysis(regions => regions.ForReport()), new DatasheetView(data).Draw(open: true));
    }

    public XElement ForEditor() => Together(
        Selector(), Html.Wide("The network", new GridViews(data, null, frames).WithHandles()),
        Html.Tag("div.outcome", decision.Keys(), decision.Shortfall(), decision.WorkOrder()),
        data.IsRun ? new ExchangerViews(data, frames).Table() : null, ControlView.Draw(data));

    public XElement ForTargets(TargetsResult targets) => Together(
        TargetsView.Draw(data, targets), Selector(), Curves(),
        BasisView.Draw(data.Plant, Basis.OfStreams(data.Plant)));

    private XElement Together(params object?[] views)
    {
        var result = Html.Tag("div.result", views);

        // The serializer escapes <, > and &, so nothing in the data can end the element.
        if (data.Points.Count > 1)
            result.Add(Html.Tag("script.frames", frames.ToJson()).Set(("type", "application/json")));
        return result;
    }

    private XElement?[] Network(GridViews grids) =>
        [grids.OnScreen(), data.IsRun ? new ExchangerViews(data, frames).Table() : null];

    private XElement?[] Analysis(Func<RegionViews, XElement?> drawRegions)
    {
        var (costs, isRun) = (new CostViews(data, frames), HasNetwork && data.IsRun);
        return
        [
            new CycleView(data, frames).Draw(),
            AlternativesView.Draw(data),
            data.Result.Flexibility is { } flexibility
                ? Html.Tag(
                    "div", FlexibilityView.Draw(data.Plant, flexibility, data.Result.FlexibilityRounds),
                    ProbabilityView.Draw(data.Plant, flexibility), drawRegions(new(data.Plant, flexibility)))
                : null,
            SpreadView.Draw(data),
            isRun ? Html.Tag("div.pair", costs.Breakdown(), costs.Utilities()) : null,
            isRun ? ControlView.Draw(data) : null,
            Curves(),
            isRun ? new ExchangerViews(data, frames).Profiles() : null,
            isRun && data.Points.Count > 1 ? new AreaMap(data).Draw(frames) : null,
            new ConvergenceView(data).Draw(),
        ];
    }

    private XElement Curves()
    {
        var curves = new CurveViews(data, frames);
        return Html.Tag("div.pair", curves.Composite(), curves.GrandComposite());
    }

    private XElement? Selector() => data.Points.Count == 1 ? null : Html.Tag(
        "div.selector",
        Html.Tag("label", "Period ", Html.Tag("select", data.Points.Select(point =>
            Html.Tag("option", point.Name).Set(("selected", point.Index == frames.Shown ? "" : null))))
                .Set(("aria-label", "Period"))),
        data.Points.Count <= MostPeriodsWithoutSlider ? null : new XElement("input").Set(
            ("type", "range"), ("min", 0), ("max", data.Points.Count - 1), ("value", frames.Shown),
            ("aria-label", "Slide through the periods")),
        frames.Text(Html.Tag("span.note"), point => Figures.Duration(point.Share, data.Plant)));
}
