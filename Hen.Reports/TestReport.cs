using System.Xml.Linq;
using Hen.Reports.Drawing;
using Hen.Reports.Grid;
using Hen.Reports.Views;

namespace Hen.Reports;

/// <summary>Draws a flexibility test of a given network, for the dashboard and as a file.</summary>
public sealed class TestReport(Case plant, FlexibilityResult flexibility)
{
    private const string Tested = "The network tested";

    private readonly ReportData data = ReportData.Unrun(plant, flexibility.Network);
    private readonly RegionViews regions = new(plant, flexibility);

    /// <summary>As HTML to put into a page.</summary>
    public string Views() => Html.Markup(Together(regions.ForDashboard()));

    /// <summary>As one printable HTML file that needs nothing else.</summary>
    public void Write(Stream stream) => Page.Write(stream, data.Title, Together(regions.ForReport()));

    private XElement Together(XElement? whereItRuns) => Html.Tag(
        "div.result", FlexibilityView.Draw(plant, flexibility, []), ProbabilityView.Draw(plant, flexibility),
        // A test that an earlier release stored does not hold its network.
        flexibility.Network is null ? null : new[] { whereItRuns, Network() },
        BasisView.Draw(plant));

    private XElement? Network() => data.Network.Exchangers.Count == 0 ? null : Html.Section(
        Tested,
        Html.Wide(Tested, new GridDiagram(data).Still(flexibility.TellingPeriod(plant))),
        flexibility.AreasIgnored ? Html.Note("The test ignored its areas.") : null);
}
