using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>
/// The composite and grand composite curves. Their axes hold every period, so that a change shows as movement.
/// </summary>
internal sealed class CurveViews(ReportData data, Frames frames)
{
    public XElement Composite()
    {
        var chart = new Chart(
            new("Heat flow (kW)",
                data.Points.Select(point => Heat(point, Side.Hot) + point.Targets.MinHotUtility).Append(0)),
            new($"Temperature ({data.Degrees})", Temperatures(shifted: false)));
        frames.Attribute(chart.Line("Hot streams", Palette.Hot), "d", point => chart.Through(Curve(point, Side.Hot)));
        frames.Attribute(chart.Line("Cold streams", Palette.Cold, dashed: true), "d", point =>
            chart.Through(Curve(point, Side.Cold)));
        return Html.Section("Composite curves", chart.Draw("Composite curves of the hot and the cold streams"),
            Html.Note(
                frames.Text(Html.Tag("span"), point =>
                    (data.Points.Count > 1 ? $"{point.Name}: " : "") + (point.Targets.Pinch is { } pinch
                        ? $"The pinch is at {Figures.Temperature(pinch.Hot)} {data.Degrees} hot "
                            + $"and {Figures.Temperature(pinch.Cold)} {data.Degrees} cold. "
                        : "There is no pinch. ")),
                "The streams can give one another ", Kilowatts(point => point.Targets.HeatRecovery),
                $"{Figures.Unaided(data.Plant)}."));
    }

    public XElement GrandComposite()
    {
        var streams = Temperatures(shifted: true)
            .Concat(CircuitSides().SelectMany(side => new[] { side.Supply, side.Target })).DefaultIfEmpty().ToList();
        var (utilities, range) = (data.Plant.Utilities, (streams.Min(), streams.Max()));
        var moves = data.Plant.Periods.Any(period => period.Utilities.Values.Any(change => change.MovesTemperatures));
        var levels = data.Points.Take(moves ? data.Points.Count : 1).Select(point => Levels(point, range)).ToList();
        var chart = new Chart(
            new("Net heat flow (kW)", data.Points.SelectMany(Cascade).Select(corner => corner.Heat)
                .Concat(data.Circuits.Select(circuit => circuit.PeakDuty ?? 0)).Append(0)),
            new($"Shifted temperature ({data.Degrees})",
                streams.Concat(levels.SelectMany(own => own).Select(level => level.At))));
        var places = levels.ConvertAll(own => chart.Levels(Array.ConvertAll(own, level => level.At)));
        var slots = moves ? frames : new(data.Points, 0, switchable: false);
        var colours = utilities.Select(utility => Palette.Of(utility.Kind))
            .Concat(CircuitSides().Select(side => Palette.Of(side.Circuit.Offer)));
        foreach (var (u, colour) in colours.Index())
        {
            var (line, name) = chart.Level(colour);
            slots.Attribute(line, "d", point => places[point.Index][u].Path);
            slots.Attribute(name, "y", point => places[point.Index][u].Y);
            slots.Text(name, point => levels[point.Index][u].Label);
        }
        frames.Attribute(chart.Line("Heat passed down", Palette.Ink), "d", point => chart.Through(Cascade(point)));
        foreach (var sides in CircuitSides().GroupBy(side => Palette.Of(side.Circuit.Offer)))
        {
            var label = sides.First().Circuit.Offer is HeatPump ? "Heat pumps" : "Loops";
            frames.Attribute(chart.Line(label, sides.Key, thickness: 3.5), "d", point => string.Concat(
                from side in sides
                let duty = side.Kind == Side.Hot ? side.Circuit.Given(point.Duties) : side.Circuit.Taken(point.Duties)
                where duty > 0
                select chart.Through([(0, side.Target), (duty, side.Supply)])));
        }
        return Html.Section(
            "Grand composite curve", chart.Draw("Grand composite curve"), Html.Note(
                "At least ", Kilowatts(point => point.Targets.MinHotUtility), " of heating enter at the top, and ",
                Kilowatts(point => point.Targets.MinColdUtility),
                $" of cooling leave at the bottom{Figures.Unaided(data.Plant)}.",
                utilities.Count == 0 ? null : " The dashed lines are the utilities, shifted like the streams, where "
                    + "they change phase or else at their targets.",
                data.Circuits.Length == 0 ? null : " A thick line is as wide as what a heat pump or a loop takes or "
                    + "gives, and ends on the dashed line that names it."));
    }

    /// <summary>A slot for the number alone, since a year of periods would repeat the words around it.</summary>
    private XElement Kilowatts(Func<ReportPoint, double> duty) =>
        frames.Text(Html.Tag("span"), point => $"{Figures.Amount(duty(point))} kW");

    /// <summary>Both sides of each heat pump and loop, at their shifted temperatures.</summary>
    private IEnumerable<(Circuit Circuit, Side Kind, double Supply, double Target)> CircuitSides() =>
        from circuit in data.Layout.Circuits
        from kind in Enum.GetValues<Side>()
        let side = circuit.On(kind)
        select (circuit, kind, side.Supply + Shift(side.Name, kind), side.Target + Shift(side.Name, kind));

    private double Heat(ReportPoint point, Side side) =>
        point.Streams.Where((_, s) => data.Plant.Streams[s].Kind == side).Sum(stream => stream.Duty);

    private double Shift(string name, Side kind) => (kind == Side.Hot ? -1 : 1) * data.Plant.ContributionOf(name);

    private IEnumerable<double> Temperatures(bool shifted) => data.Plant.Streams.SelectMany((stream, s) =>
    {
        var shift = shifted ? Shift(stream.Name, stream.Kind) : 0;
        return data.Points.Select(point => point.Streams[s]).Where(state => !state.IsOff)
            .SelectMany(state => new[] { state.Supply + shift, state.Target + shift });
    });

    /// <summary>
    /// A utility stands where it changes phase or else at its target, up to which all of it serves. One far beyond the
    /// streams, like a furnace, would flatten the curve, and so is drawn nearer with an arrow.
    /// </summary>
    private (double At, string Label)[] Levels(ReportPoint point, (double Least, double Most) streams) =>
    [
        .. data.Plant.UtilitiesIn(point.Period).Select(utility =>
        {
            var latent = utility.State(data.Plant.TemperatureUnit).Pieces.Where(piece => piece.Slope == 0);
            var level = latent.OrderBy(piece => piece.Duty).Select(piece => piece.Supply).LastOrDefault(utility.Target);
            var (at, reach) = (level + Shift(utility.Name, utility.Kind), 0.3 * (streams.Most - streams.Least));
            var drawn = Math.Clamp(at, streams.Least - reach, streams.Most + reach);
            var arrow = drawn == at ? "" : $" {(at > drawn ? '↑' : '↓')} {Figures.Temperature(at)}";
            return (drawn, utility.Name + arrow);
        }),
        .. CircuitSides().Select(side => (side.Supply, Words.SideOf(data.Plant, side.Circuit.Name, side.Kind))),
    ];

    /// <summary>
    /// The cold curve starts at the cooling target, which sets the two just the minimum approach apart.
    /// </summary>
    private IEnumerable<(double Heat, double Temperature)> Curve(ReportPoint point, Side side)
    {
        var end = Heat(point, side) + (side == Side.Cold ? point.Targets.MinColdUtility : 0);
        return HeatCascade.Composite(data.Plant, point.Streams, side)
            .Select(corner => (end - corner.Heat, corner.Temperature));
    }

    private IEnumerable<(double Heat, double Temperature)> Cascade(ReportPoint point) =>
        HeatCascade.Of(data.Plant, point.Streams)
            .Select(corner => (Math.Max(0, point.Targets.MinHotUtility + corner.Heat), corner.Temperature));
}
