using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>
/// The composite and grand composite curves. Their axes hold every period, so that a change shows as movement.
/// </summary>
internal sealed class CurveViews(ReportData data, Frames frames)
{
    private const int MostPeriodsTabled = 60;

    public XElement Targets()
    {
        string Mean(Func<PeriodTargets, double> value) =>
            $"{Figures.Amount(data.Points.Sum(point => point.Weight * value(point.Targets)))} kW";
        var over = data.Points.Count > 1 ? "weighted over the periods" : null;
        return Html.Section(
            "Targets",
            Html.Keys(
                ("Least heating", Mean(targets => targets.MinHotUtility), over),
                ("Least cooling", Mean(targets => targets.MinColdUtility), over),
                ("Heat recovery", Mean(targets => targets.HeatRecovery), over)),
            data.Points.Count is 1 or > MostPeriodsTabled ? null : Html.Table(
                "Targets by period", 2, data.Points,
                ("Period", point => point.Name), ("Duration", point => Figures.Duration(point.Weight, data.Plant)),
                ("Heating kW", point => Figures.Amount(point.Targets.MinHotUtility)),
                ("Cooling kW", point => Figures.Amount(point.Targets.MinColdUtility)),
                ("Recovery kW", point => Figures.Amount(point.Targets.HeatRecovery)),
                ($"Pinch {data.Degrees}, hot / cold", point => point.Targets.Pinch is { } pinch
                    ? $"{Figures.Temperature(pinch.Hot)} / {Figures.Temperature(pinch.Cold)}"
                    : "none")));
    }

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
            frames.Text(Html.Note(), point =>
            (data.Points.Count > 1 ? $"{point.Name}: " : "") + (point.Targets.Pinch is { } pinch
                ? $"The pinch is at {Figures.Temperature(pinch.Hot)} {data.Degrees} hot "
                    + $"and {Figures.Temperature(pinch.Cold)} {data.Degrees} cold. "
                : "There is no pinch. ")
            + $"The streams can give one another {Figures.Amount(point.Targets.HeatRecovery)} kW."));
    }

    public XElement GrandComposite()
    {
        var levels = UtilityLevels();
        var chart = new Chart(
            new("Net heat flow (kW)", data.Points.SelectMany(Cascade).Select(corner => corner.Heat).Append(0)),
            new($"Shifted temperature ({data.Degrees})",
                Temperatures(shifted: true).Concat(levels.Select(l => l.At))));
        chart.Levels(levels);
        frames.Attribute(chart.Line("Heat passed down", Palette.Ink), "d", point => chart.Through(Cascade(point)));
        return Html.Section(
            "Grand composite curve", chart.Draw("Grand composite curve"), frames.Text(Html.Note(), point =>
                $"At least {Figures.Amount(point.Targets.MinHotUtility)} kW of heating enter at the top, and "
                + $"{Figures.Amount(point.Targets.MinColdUtility)} kW of cooling leave at the bottom."
                + (levels.Count > 0 ? " The dashed lines are the utilities, shifted like the streams." : "")));
    }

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
    /// A utility stands at its target, up to which all of it serves. One far beyond the streams, like a furnace,
    /// would flatten the curve, and so is drawn nearer with an arrow.
    /// </summary>
    private List<(double At, string Label, string Colour)> UtilityLevels()
    {
        var streams = Temperatures(shifted: true).DefaultIfEmpty().ToList();
        var (least, most, reach) = (streams.Min(), streams.Max(), 0.3 * (streams.Max() - streams.Min()));
        return [.. data.Plant.Utilities.Select(utility =>
        {
            var at = utility.Target + Shift(utility.Name, utility.Kind);
            var drawn = Math.Clamp(at, least - reach, most + reach);
            var label = drawn == at ? "" : $" {(at > drawn ? '↑' : '↓')} {Figures.Temperature(at)}";
            return (drawn, utility.Name + label, Palette.Of(utility.Kind));
        })];
    }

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
