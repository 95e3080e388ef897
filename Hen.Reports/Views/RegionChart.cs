using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>One region, with the ranges' box, the period's own point, and a number on each limit.</summary>
internal sealed class RegionChart(Case plant, OperableRegion region)
{
    /// <summary>Neighbouring limits differ in colour, and their numbers tell all of them apart.</summary>
    private static readonly string[] Colours = [Palette.Hot, Palette.Pump, Palette.Loop, Palette.Cold];

    /// <summary>Parts of the way along an edge.</summary>
    private static readonly double[] BadgePlaces = [0.4, 0.7, 0.15, 0.9];

    /// <summary>Whether all its edges together are shorter than a number's disc is wide.</summary>
    private bool IsAPoint => Edges().Sum(LengthOf) < 0.04 && region.Outlines.All(outline =>
        outline.All(corner => corner.Limit is not null));

    public static string NameOf(UncertainParameter range) => $"{Words.Plain(range.Stream)} " + range.Parameter switch
    {
        StreamParameter.Supply => "supply",
        StreamParameter.Cp => "flow",
        _ => "film coefficient",
    };

    public XElement Draw(bool areasIgnored)
    {
        var (x, y) = (ScaleOf(region.X), ScaleOf(region.Y));
        (double, double) Place(double across, double up) => (x.ValueAt(across), y.ValueAt(up));
        var chart = new Chart(x.Axis, y.Axis, height: 400);
        chart.Area("Runs", Palette.Change, region.Outlines.Select(outline =>
            outline.Select(corner => Place(corner.X, corner.Y))));
        var (wide, tall) = (plant.Uncertainty[region.X.Parameter], plant.Uncertainty[region.Y.Parameter]);
        chart.Line("The ranges", Palette.Ink, dashed: true, thickness: 1.5, path: chart.Through(
        [
            Place(-wide.Minus, -tall.Minus), Place(wide.Plus, -tall.Minus), Place(wide.Plus, tall.Plus),
            Place(-wide.Minus, tall.Plus),
        ]) + "Z");
        var limits = Edges().GroupBy(edge => edge.From.Limit!.Value).ToList();
        foreach (var limit in limits)
        {
            chart.Unlisted(Colours[limit.Key % Colours.Length], 3).Set(("d", string.Concat(limit.Select(edge =>
                chart.Through([Place(edge.From.X, edge.From.Y), Place(edge.To.X, edge.To.Y)])))));
        }

        // Short stretches have fewest places for their number, so they choose first.
        foreach (var limit in limits.Where(_ => !IsAPoint).OrderBy(limit => limit.Sum(LengthOf)))
        {
            chart.Badge(limit.Key + 1, Colours[limit.Key % Colours.Length], limit.OrderByDescending(LengthOf)
                .SelectMany(edge => BadgePlaces.Select(part =>
                    Place(double.Lerp(edge.From.X, edge.To.X, part), double.Lerp(edge.From.Y, edge.To.Y, part)))));
        }
        chart.Dot("Nominal", Palette.Ink, Place(0, 0));
        return Html.Tag(
            "div.pair.region",
            chart.Draw($"Where the network runs as {NameOf(wide)} and {NameOf(tall)} move"),
            Html.Tag("div", Bounds(), Html.Note(string.Join(' ', Remarks(areasIgnored)))));
    }

    private IEnumerable<(RegionCorner From, RegionCorner To)> Edges() => region.Outlines
        .SelectMany(outline => outline.Select((corner, i) => (From: corner, To: outline[(i + 1) % outline.Count])))
        .Where(edge => edge.From.Limit is not null);

    private double LengthOf((RegionCorner From, RegionCorner To) edge) => double.Hypot(
        (edge.To.X - edge.From.X) / (region.X.To - region.X.From),
        (edge.To.Y - edge.From.Y) / (region.Y.To - region.Y.From));

    private XElement[] Bounds() => (region.Outlines.Count, region.Limits.Count) switch
    {
        (0, _) => [Html.Tag("p", "No point was found in this picture at which the network runs.")],
        (_, 0) => [Html.Tag("p", "The network runs throughout this picture.")],
        _ when IsAPoint =>
        [
            Html.Tag("p", "The network has next to no room in this picture. These limits close in on it:"),
            Html.List([.. region.Limits])!,
        ],
        _ =>
        [
            Html.Tag("h3", "What bounds it"),
            Html.Tag("ol", region.Limits.Select(limit => Html.Tag("li", Words.Plain(limit)))),
        ],
    };

    private IEnumerable<string> Remarks(bool areasIgnored)
    {
        var around = plant.Periods.Count > 1 ? $"those of period {Words.Plain(region.Period)}" : "nominal";
        if (plant.Uncertainty.Count > 2)
            yield return $"All other values are {around}. When they move too, the region may be smaller.";
        else if (plant.Periods.Count > 1)
            yield return $"All other values are {around}.";
        if (areasIgnored)
            yield return "Areas are ignored.";
        yield return "The outline is traced from a grid of points, and is no proof.";
        if (!region.Exact)
            yield return "Outside it a local search found no way to run the network, though there may be one.";
    }

    /// <summary>In the parameter's own unit. One without a single value, as in segments, shows its deviation.</summary>
    private Scale ScaleOf(RegionAxis axis)
    {
        var range = plant.Uncertainty[axis.Parameter];
        var (step, unit) = (range.Plus > 0 ? range.Plus : -range.Minus, range.Parameter switch
        {
            StreamParameter.Supply => plant.TemperatureUnit.Symbol(),
            StreamParameter.Cp => "kW/K",
            _ => "kW/(m² K)",
        });
        var values = (ValueAt(axis.Parameter, 0), ValueAt(axis.Parameter, step));
        return values is ({ } nominal, { } moved) && moved != nominal
            ? new($"{NameOf(range)}, {unit}", axis, nominal, (moved - nominal) / step)
            : new($"{NameOf(range)}, change in {(range.Percent ? "%" : unit)}", axis, 0, 1);
    }

    private double? ValueAt(int parameter, double deviation)
    {
        var (range, deviations) = (plant.Uncertainty[parameter], new double[plant.Uncertainty.Count]);
        deviations[parameter] = deviation;
        var point = OperatingPoint.Around(plant, plant.Periods.First(one => one.Name == region.Period), deviations);
        var (stream, utility) =
            (point.Streams.GetValueOrDefault(range.Stream), point.Utilities?.GetValueOrDefault(range.Stream));
        return range.Parameter switch
        {
            StreamParameter.Supply => stream?.Supply ?? utility?.Supply,
            StreamParameter.Cp => stream?.Cp,
            _ => (stream?.Segments ?? utility?.Segments) is null ? stream?.H ?? utility?.H : null,
        };
    }

    private sealed record Scale(string Title, RegionAxis Span, double Nominal, double PerDeviation)
    {
        public Axis Axis => Axis.Between(Title, ValueAt(Span.From), ValueAt(Span.To), 0, []);

        public double ValueAt(double deviation) => Nominal + (PerDeviation * deviation);
    }
}
