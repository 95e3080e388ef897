using System.Text.Json;
using System.Xml.Linq;

namespace Hen.Reports;

/// <summary>
/// The parts of the views that change with the period. The views are drawn once; each such part is a slot with a value
/// for every period, and choosing a period in the page only swaps those values. So no drawing code runs in the browser.
/// </summary>
/// <param name="shown">The period whose values the markup holds.</param>
/// <param name="switchable">False for a still picture.</param>
internal sealed class Frames(IReadOnlyList<ReportPoint> points, int shown, bool switchable = true)
{
    public int Shown => shown;

    private List<Func<int, string>> Slots { get; init; } = [];

    /// <summary>For another network of the case, which follows the same selector as far as it has points.</summary>
    public Frames For(ReportData other) =>
        new([.. points.Select((_, p) => other.Points[p < other.Points.Count ? p : 0])], shown, switchable)
        {
            Slots = Slots,
        };

    public XElement Text(XElement element, Func<ReportPoint, string> value)
    {
        element.Value = value(points[shown]);
        return Bind(element, "text", value);
    }

    public XElement Attribute(XElement element, string name, Func<ReportPoint, string> value)
    {
        element.SetAttributeValue(name, value(points[shown]));
        return Bind(element, name, value);
    }

    /// <summary>For each period, its slots' values with tabs between them. No name holds a tab.</summary>
    public string ToJson() => JsonSerializer.Serialize(
        ParallelEnumerable.Range(0, points.Count).AsOrdered()
            .Select(p => string.Join('\t', Slots.Select(slot => slot(p)))).ToArray());

    private XElement Bind(XElement element, string target, Func<ReportPoint, string> value)
    {
        if (switchable && points.Count > 1)
        {
            element.SetAttributeValue(
                "data-slots", $"{element.Attribute("data-slots")?.Value} {target}:{Slots.Count}".TrimStart());
            Slots.Add(p => value(points[p]));
        }
        return element;
    }
}
