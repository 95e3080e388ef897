using System.Xml.Linq;
using Hen.Reports.Drawing;
using Hen.Reports.Grid;

namespace Hen.Reports.Views;

/// <summary>The flexibility index, with the point where the network gives way and what gives way there.</summary>
internal static class FlexibilityView
{
    public static XElement Draw(Case plant, FlexibilityResult flexibility, IReadOnlyList<FlexibilityRound> rounds) =>
        Html.Section(
            "Flexibility",
            Html.Tag("p.lead", Verdict.Of(flexibility)),
            flexibility.Unlimited ? null : Gauge(flexibility.Index, Figures.IfAreasIgnored(flexibility.AreasIgnored)),
            Html.List([.. flexibility.Messages, .. flexibility.Limits]),
            Html.Tag(
                "div.pair",
                flexibility.CriticalPoint is { IsMoved: true } point ? CriticalPoint(plant, point) : null,
                rounds.Count > 0 ? Rounds(plant, rounds) : null));

    private static XElement Rounds(Case plant, IReadOnlyList<FlexibilityRound> rounds) => Html.Tag(
        "div",
        Html.Tag("h3", "Rounds of designing and testing"),
        Html.Table(
            "Flexibility rounds", 1,
            ["Round", "Time s", "Critical points", Figures.MoneyHeading("Cost", plant, "per year"), "Index"],
            rounds.Select((round, i) => new object?[]
            {
                i + 1, $"{round.Seconds:F1}", round.CriticalPoints, Figures.Amount(round.Cost), Figures.Index(round),
            })));

    private static XElement Gauge(double index, string caveat)
    {
        const double left = 10, length = 480;
        double X(double value) => left + (length * value / Math.Max(1.25, index));
        return Svg.Picture(
            540, 58, $"The network can take {index:F2} times the stated ranges{caveat}",
            Svg.Rectangle(left, 20, length, 16, Palette.Band),
            Svg.Rectangle(left, 20, X(index) - left, 16, Palette.Cold),
            Svg.Path(Svg.Through((X(1), 16), (X(1), 40)), Palette.Ink, 2),
            Svg.Text(X(1), 12, "1 = the stated ranges", X(1) < 80 ? "start" : "middle"),
            Svg.Text(left, 53, $"Multiple of the ranges that the network can take{caveat}", "start", Palette.Muted))
                .Set(("class", "chart"));
    }

    private static XElement CriticalPoint(Case plant, OperatingPoint point)
    {
        var period = plant.Periods.First(period => period.Name == point.Period);
        var (usual, critical) = (plant.SidesIn(period), plant.SidesIn(period.With(point)));
        var degrees = plant.TemperatureUnit.Symbol();
        var names = plant.Streams.Select(stream => stream.Name).Concat(plant.Utilities.Select(utility => utility.Name));
        var hasFilms = plant.Uncertainty.Any(range => range.Parameter == StreamParameter.Film);
        return Html.Tag(
            "div",
            Html.Tag("h3", plant.Periods.Count > 1 ? $"Critical point, in period {point.Period}" : "Critical point"),
            Html.Table(
                "Critical point", 1,
                [
                    point.Utilities is null ? "Stream" : "Stream or utility", $"Usual supply {degrees}",
                    $"Critical supply {degrees}", "Usual flow", "Critical flow",
                    .. hasFilms ? ["Usual h kW/(m² K)", "Critical h kW/(m² K)"] : Array.Empty<string>(),
                ],
                names.Index().Where(side => plant.Uncertainty.Any(range => range.Stream == side.Item))
                    .Where(side => !usual[side.Index].IsOff).Select(side => Row(side.Index, side.Item))));

        object?[] Row(int side, string name)
        {
            string?[] Both(Func<StreamState, string?> text) => [text(usual[side]), text(critical[side])];
            return
            [
                name, .. Both(state => Figures.Temperature(state.Supply)),
                .. Both(state => side < plant.Streams.Count ? GridLabels.Flow(plant.Streams[side].Kind, state) : null),
                .. hasFilms ? Both(Films) : [],
            ];
        }

        static string Films(StreamState state) =>
            string.Join("; ", state.Pieces.Select(piece => Figures.Amount(piece.H)).Distinct());
    }
}
