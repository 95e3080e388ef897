using Hen.Reports.Drawing;
using Hen.Reports.Views;

namespace Hen.Reports;

/// <summary>Draws a sweep.</summary>
/// <param name="plant">The case before it was varied.</param>
public sealed class SweepReport(Case plant, SweepResult sweep)
{
    /// <summary>Its charts and table, as HTML to put into a page.</summary>
    public string Views() => Html.Markup(Html.Tag("div.result", new SweepView(plant, sweep).Summary()));

    /// <summary>Writes those, the basis and each value's network as one HTML file that needs nothing else.</summary>
    public void Write(Stream stream)
    {
        var view = new SweepView(plant, sweep);
        Page.Write(
            stream, Words.Plain($"{plant.Name ?? "Heat exchanger network"}: a sweep of {sweep.Vary}"),
            Html.Tag("div.result", view.Summary(), BasisView.Draw(plant), view.Networks()));
    }
}
