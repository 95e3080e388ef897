using System.Text;
using Hen.Reports.Drawing;
using Hen.Reports.Grid;
using Hen.Reports.Views;

namespace Hen.Reports;

/// <summary>The files that can be made of a result.</summary>
public enum Export
{
    /// <summary>Every view as one printable HTML file that needs nothing else.</summary>
    Report,

    /// <summary>The grid diagram as SVG.</summary>
    Diagram,

    /// <summary>The exchanger list, the period table, the decision and the datasheets as xlsx.</summary>
    Workbook,

    ExchangersCsv,
    PeriodsCsv,
}

/// <summary>Draws a result. The dashboard and the files all come from here, so they cannot disagree.</summary>
public sealed class Report(Case plant, DesignResult result)
{
    private readonly ReportData data = new(plant, result);

    /// <summary>The style sheet of <see cref="Views"/>.</summary>
    public static string Styles => Resources.Text(typeof(Report), "result.css");

    /// <summary>
    /// A script module whose <c>bindPeriods</c> makes the period selector of <see cref="Views"/> work.
    /// </summary>
    public static string Script => Resources.Text(typeof(Report), "periods.js");

    /// <summary>Gives the baseline, so that a retrofit's views can show how today's network runs.</summary>
    public Func<DesignResult>? RateToday { get; init; }

    /// <summary>The result's views, as HTML to put into a page.</summary>
    public string Views() => Html.Markup(new ResultViews(data, Today(), data.Opening).ForDashboard());

    /// <summary>One region of a tested network, as HTML to put into its views.</summary>
    public static string Region(Case plant, FlexibilityResult flexibility, OperableRegion region) =>
        Html.Markup(new RegionViews(plant, flexibility).Figure(region));

    /// <summary>This result beside another, as HTML to put into a page.</summary>
    public string Comparison(Report other) => Html.Markup(new ComparisonView(data, other.data).Draw());

    /// <summary>The grid diagram with the handles of the dashboard's editor, as HTML to put into a page.</summary>
    public string Workbench() => Html.Markup(new ResultViews(data, null, data.Opening).ForEditor());

    /// <summary>Writes the curves and targets of a case that has no design yet, as a page like the report.</summary>
    public static void WriteTargets(Case plant, TargetsResult targets, Stream stream)
    {
        var data = ReportData.Unrun(plant, null);
        Page.Write(stream, data.Title, new ResultViews(data, null, data.Opening).ForTargets(targets));
    }

    /// <param name="period">
    /// Which period the diagram shows and the report opens at; critical points count on after the last. By default
    /// the one with the most recovery.
    /// </param>
    public void Write(Export export, Stream stream, int? period = null)
    {
        var shown = Math.Clamp(period ?? data.Opening, 0, data.Points.Count - 1);
        switch (export)
        {
            case Export.Report:
                Page.Write(stream, data.Title, new ResultViews(data, Today(), shown).ForReport());
                break;
            case Export.Diagram:
                stream.Write(Encoding.UTF8.GetBytes(Html.Markup(new GridDiagram(data).Still(shown)) + "\n"));
                break;
            case Export.Workbook:
                Workbook.Write(stream, [.. ResultTables.All(data)]);
                break;
            default:
                Workbook.WriteCsv(stream, export == Export.ExchangersCsv
                    ? ResultTables.Exchangers(data)
                    : ResultTables.Periods(data));
                break;
        }
    }

    /// <summary>Null unless the result changes something.</summary>
    private ReportData? Today()
    {
        if (data.Plant.Existing is not { } existing || data.Result.Changes.Count == 0)
            return null;
        return RateToday?.Invoke() is { Periods.Count: > 0 } rating
            ? new(data.Plant, rating with { Network = Paths.Written(data.Plant, existing) })
            : ReportData.Unrun(data.Plant, existing);
    }
}
