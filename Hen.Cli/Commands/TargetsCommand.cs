using System.CommandLine;
using Hen.Cli.Arguments;
using Hen.Cli.Terminal;
using Hen.Optimization.Targets;
using Hen.Reports;

namespace Hen.Cli.Commands;

internal static class TargetsCommand
{
    private const int MostPeriodsShown = 60;

    public static Command Create()
    {
        var command = new Command("targets", "Find the least heating and cooling, and what a pump or tank could do.");
        var output = Flags.Out("Write the targets as JSON.");
        var report = Flags.File("--report", "F.html", "Write a printable report with the curves.");
        command.Add(output);
        command.Add(report);
        var source = new CaseArgument(command);
        command.SetAction(parse =>
        {
            var plant = source.Read(parse, CaseUse.Targets);
            OutputPaths.Check([parse.GetValue(output), parse.GetValue(report)], source.PathsIn(parse));
            var targets = UtilityTargets.Of(plant);
            PrintPeriods(plant, targets.Periods);
            PrintProspects(plant, targets);
            DesignSummary.PrintAssumptions(Console.Out, plant);
            if (parse.GetValue(output) is { } path)
                HenJson.WriteFile(path, targets);
            if (parse.GetValue(report) is { } page)
                AtomicFile.Write(page, file => Report.WriteTargets(plant, targets, file));
            return ExitCode.Done;
        });
        return command;
    }

    private static void PrintPeriods(Case plant, IReadOnlyList<PeriodTargets> periods)
    {
        var unit = plant.TemperatureUnit.Symbol();
        string[] utilities = [.. plant.Utilities.Select(utility => utility.Name)];
        var table = new TextTable(1, [
            "Period", "Heating kW", "Cooling kW", "Recovery kW", $"Pinch {unit}, hot / cold",
            .. utilities.Select(name => $"{name} kW")]);
        foreach (var period in periods.Take(MostPeriodsShown))
        {
            table.Add([
                period.Name, Figures.Amount(period.MinHotUtility), Figures.Amount(period.MinColdUtility),
                Figures.Amount(period.HeatRecovery),
                period.Pinch is { } pinch ? $"{pinch.Hot:0.##} / {pinch.Cold:0.##}" : "none",
                .. utilities.Select(name => Figures.Amount(period.Utilities?[name]))]);
        }
        if (periods.Count > MostPeriodsShown)
            table.Add($"({periods.Count - MostPeriodsShown:N0} more with --out)");
        if (periods.Count > 1)
        {
            var weights = plant.PeriodWeights();
            string Mean(Func<PeriodTargets, double?> value) => Figures.Amount(periods.Any(one => value(one) is null)
                ? null
                : periods.Zip(weights, (period, weight) => weight * value(period)).Sum());
            table.Add([
                "weighted mean", Mean(p => p.MinHotUtility), Mean(p => p.MinColdUtility), Mean(p => p.HeatRecovery), "",
                .. utilities.Select(name => Mean(p => p.Utilities?[name]))]);
        }
        Console.WriteLine(
            $"Least utilities at a minimum approach of {plant.MinApproach:0.####} K, without heat pumps or storage");
        Console.WriteLine();
        table.Print(Console.Out);
        if (utilities.Length > 0 && periods.FirstOrDefault(period => period.Utilities is null) is { } unserved)
            Console.WriteLine(WhyUnserved(plant, plant.Periods.First(period => period.Name == unserved.Name)));
    }

    private static void PrintProspects(Case plant, TargetsResult targets)
    {
        if (targets is { Periods.Count: > 1, TimeAverage: { } stored })
            Console.WriteLine($"\nWith ideal storage (the time average): {Figures.Amount(stored.MinHotUtility)} kW of "
                + $"heating and {Figures.Amount(stored.MinColdUtility)} kW of cooling");
        if (targets.HeatPumps is not [var first, ..])
            return;
        var unit = plant.TemperatureUnit.Symbol();
        var table = new TextTable(0, [$"Evaporator {unit}", $"Condenser {unit}", "COP", "Delivers kW", "Power kW"]);
        foreach (var pump in targets.HeatPumps)
        {
            table.Add([
                $"{pump.Evaporator:0.0}", $"{pump.Condenser:0.0}", $"{pump.Cop:0.00}", Figures.Amount(pump.Duty),
                Figures.Amount(pump.Power)]);
        }
        Console.WriteLine($"\nA heat pump across the pinch, with {first.Carnot:0.####} times Carnot's COP"
            + $"{(targets.Periods.Count > 1 ? " and ideal storage" : "")}\n");
        table.Print(Console.Out);
    }

    /// <summary>Targets keep the minimum approach everywhere, as a new design does, and buy no offer.</summary>
    private static string WhyUnserved(Case plant, Period period) =>
        Impossibility.Find(plant with
        {
            Existing = null,
            HeatPumps = [],
            Loops = [],
            Required = [.. plant.Required.Where(match =>
                (plant.OfferNamed(match.Hot) ?? plant.OfferNamed(match.Cold)) is null)],
            Periods = [period with { Weight = 1 }],
        }) is [var reason, ..]
            ? reason
            : $"In period {period.Name}, the utilities cannot bring every stream to its target: they are not hot or "
                + "cold enough, are at their maximum, or are forbidden.";
}
