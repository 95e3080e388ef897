using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>The least utilities of a case that has no design yet.</summary>
internal static class TargetsView
{
    private const int MostPeriodsTabled = 60;

    public static XElement Draw(ReportData data, TargetsResult targets)
    {
        var periods = data.Points.Zip(targets.Periods, (point, own) => (point.Weight, Own: own)).ToList();
        string Mean(Func<PeriodTargets, double> value) =>
            $"{Figures.Amount(periods.Sum(period => period.Weight * value(period.Own)))} kW";
        var over = periods.Count > 1 ? "weighted over the periods" : null;
        var unserved = targets.Periods.Where(period => period.Utilities is null).Select(period => period.Name).ToList();
        var served = unserved.Count == 0 ? data.Plant.Utilities.Select(utility => utility.Name).ToList() : [];
        return Html.Section(
            "Targets",
            Html.Keys(
                ("Least heating", Mean(own => own.MinHotUtility), over),
                ("Least cooling", Mean(own => own.MinColdUtility), over),
                ("Heat recovery", Mean(own => own.HeatRecovery), over)),
            Html.Keys(served.Select(name =>
                (name, (string?)Mean(own => own.Utilities!.GetValueOrDefault(name)), (string?)"at the least cost"))),
            Html.Note("These are without heat pumps or storage."),
            unserved.Count == 0 || data.Plant.Utilities.Count == 0 ? null
                : Html.Note($"The case's utilities cannot give all that is needed in {Words.List(unserved)}."),
            data.Plant.Forbidden.Count == 0 ? null
                : Html.Note("These targets respect the forbidden matches, and the curves do not."),
            periods.Count is 1 or > MostPeriodsTabled ? null : Html.Table(
                "Targets by period", 2, periods,
                [
                    ("Period", row => row.Own.Name), ("Duration", row => Figures.Duration(row.Weight, data.Plant)),
                    ("Heating kW", row => Figures.Amount(row.Own.MinHotUtility)),
                    ("Cooling kW", row => Figures.Amount(row.Own.MinColdUtility)),
                    ("Recovery kW", row => Figures.Amount(row.Own.HeatRecovery)),
                    .. served.Select(Duty),
                    ($"Pinch {data.Degrees}, hot / cold", row => row.Own.Pinch is { } pinch
                        ? $"{Figures.Temperature(pinch.Hot)} / {Figures.Temperature(pinch.Cold)}"
                        : "none"),
                ]),
            periods.Count > 1 && targets.TimeAverage is { } stored ? Storage(stored) : null,
            Pumps(data, targets));

        static (string?, Func<(double Weight, PeriodTargets Own), object?>) Duty(string utility) =>
            ($"{utility} kW", row => Figures.Amount(row.Own.Utilities!.GetValueOrDefault(utility)));
    }

    private static XElement Storage(MeanTargets stored) => Html.Tag(
        "div",
        Html.Tag("h3", "With ideal storage"),
        Html.Keys(
            ("Heating with storage", $"{Figures.Amount(stored.MinHotUtility)} kW", "the time average"),
            ("Cooling with storage", $"{Figures.Amount(stored.MinColdUtility)} kW", "the time average")));

    private static XElement? Pumps(ReportData data, TargetsResult targets) => targets.HeatPumps.Count == 0
        ? null
        : Html.Tag(
            "div",
            Html.Tag("h3", "A heat pump across the pinch"),
            Html.Note($"The least lift for each size, with {targets.HeatPumps[0].Carnot:0.####} times Carnot's COP"
                + $"{(targets.Periods.Count > 1 ? " and ideal storage" : "")}."),
            Html.Table(
                "A heat pump across the pinch", 0, targets.HeatPumps,
                [
                    ($"Evaporator {data.Degrees}", pump => Figures.Temperature(pump.Evaporator)),
                    ($"Condenser {data.Degrees}", pump => Figures.Temperature(pump.Condenser)),
                    ("COP", pump => $"{pump.Cop:0.00}"), ("Delivers kW", pump => Figures.Amount(pump.Duty)),
                    ("Power kW", pump => Figures.Amount(pump.Power)),
                ]));
}
