using Hen.Reports;

namespace Hen.Cli.Terminal;

/// <summary>A design's result as the terminal shows it.</summary>
internal static class DesignSummary
{
    public static void Print(TextWriter output, Case plant, DesignResult result)
    {
        var verdict = Verdict.Of(plant, result);
        output.WriteLine(plant.Name is null ? verdict : $"{Words.Plain(plant.Name)}: {verdict}");
        foreach (var message in result.Messages.Append(CircuitFacts.NotBought(plant, result)).OfType<string>())
            output.WriteLine($"  {message}");

        TextTable?[] tables = PartialFacts.Of(plant, result) is { } facts ? InPart(output, facts) :
        [
            Costs(plant, result), Expectation.Basis(plant, result) is { } costing ? new(1, costing) : null,
            Circuits(plant, result), Exchangers(plant, result), Piping(plant, result),
            Utilities(plant, result), Control(result), Rounds(result), ChangeSummary.WorkOrder(plant, result),
            ChangeSummary.HeaterInlets(plant, result), ChangeSummary.Money(plant, result),
            ChangeSummary.Alternatives(plant, result),
        ];
        foreach (var table in tables.OfType<TextTable>())
        {
            output.WriteLine();
            table.Print(output);
        }
        if (result.Flexibility is { } flexibility)
        {
            output.WriteLine();
            output.WriteLine(Verdict.Of(flexibility));
            foreach (var limit in flexibility.Limits)
                output.WriteLine($"  {limit}");
            ProbabilitySummary.Print(output, flexibility);
        }
        PrintAssumptions(output, plant);
    }

    public static void PrintAssumptions(TextWriter output, Case plant) =>
        PrintList(output, "Assumed in making the case", plant.AllAssumptions);

    private static void PrintList(TextWriter output, string title, IReadOnlyList<string> items)
    {
        if (items.Count > 0)
            output.WriteLine($"{output.NewLine}{title}");
        foreach (var item in items)
            output.WriteLine($"  {Words.Plain(item)}");
    }

    /// <summary>Prints what fails, and returns the tables of the periods that run.</summary>
    private static TextTable?[] InPart(TextWriter output, PartialFacts facts)
    {
        var (plant, result) = (facts.Plant, facts.Result);
        PrintList(output, "The periods that run", facts.Remarks);
        var costs = new TextTable(1);
        foreach (var (label, amount, remark) in facts.Costs)
            costs.Add($"{label}, {remark}", Figures.Money(amount, plant));
        var periods = new TextTable(2, "Period", "Outcome", "Of the year", "Heating kW", "Cooling kW", "Cost/year");
        foreach (var (name, share, outcome, heating, cooling, cost) in facts.Periods)
        {
            periods.Add(
                name, outcome, Figures.Share(share), Figures.Amount(heating), Figures.Amount(cooling),
                Figures.Amount(cost));
        }
        return
        [
            costs, facts.Periods.Count > PartialFacts.MostPeriodsListed ? null : periods, Circuits(plant, result),
            Exchangers(plant, result), Utilities(plant, result),
        ];
    }

    private static TextTable? Costs(Case plant, DesignResult result)
    {
        if (result is { TotalAnnualCost: null, LowerBound: null })
            return null;
        var table = new TextTable(1);
        var bill = new Bill(result);
        if (result.TotalAnnualCost is not null)
        {
            table.Add(Expectation.Label(result, "Total annual cost"), Figures.Money(bill.Text(bill.Total), plant));
            table.Add("  utilities", Figures.Money(bill.Text(bill.Operating - bill.Power.Sum()), plant));
            if (bill.Power.Length > 0)
                table.Add("  power", Figures.Money(bill.Text(bill.Power.Sum()), plant));
            table.Add("  exchangers", Figures.Money(bill.Text(bill.Capital - bill.Circuits.Sum()), plant));
            if (bill.Circuits.Length > 0)
                table.Add("  heat pumps and tanks", Figures.Money(bill.Text(bill.Circuits.Sum()), plant));
        }
        if (result.OperatingCostCheck is { } check)
        {
            table.Add(
                $"{Figures.Operating(plant)} at {check.Points:N0} fresh points, ± standard error",
                Figures.Money(Expectation.Estimate(check), plant));
            if (check.Nominal is { } nominal)
                table.Add($"{Figures.Operating(plant)} at nominal values", Figures.Money(bill.Text(nominal), plant));
        }
        if (Expectation.Band(result) is var (low, high))
            table.Add("Total cost, 5 % to 95 %", Figures.Money($"{bill.Text(low)} to {bill.Text(high)}", plant));
        var isUseless = Figures.IsUseless(result.LowerBound, result.Gap);
        if (result.LowerBound is { } bound)
            table.Add(
                $"Proven lower bound{Expectation.ForSample(result)}{Figures.Among(plant)}",
                isUseless ? Figures.NoUsefulBound : Figures.Money(bound, plant));
        if (result.Gap is not null && !isUseless)
            table.Add("Gap", Figures.Gap(result.Gap));
        if (result is { Work: > 0, StopReason: not StopReason.Rated })
            table.Add("Counted work", $"{result.Work}");
        return table;
    }

    private static TextTable? Circuits(Case plant, DesignResult result)
    {
        var (all, bill) = (CircuitFacts.Of(plant, result), new Bill(result));
        if (bill.Circuits.Length == 0)
            return null;
        string[] Filled(string cell) => all.Any(one => one.Volume is not null) ? [cell] : [];
        string[] Pumped(string cell) => all.Any(one => one.IsPump) ? [cell] : [];
        var table = new TextTable(2, [
            "Pump or loop", "What", "Temperatures", "Capacity", .. Filled("Water m³"), .. Pumped("COP"),
            .. DutyHeadings(result), "Cost/year"]);
        foreach (var (one, cost) in all.Zip(bill.Circuits))
        {
            table.Add([
                one.Name, one.Kind, one.Temperatures, one.Size ?? "", .. Filled(one.Volume ?? ""),
                .. Pumped(one.Cop ?? ""), .. Duties(result, one.MeanDuty, one.PeakDuty), bill.Text(cost)]);
        }
        return table;
    }

    private static TextTable? Exchangers(Case plant, DesignResult result)
    {
        if (result.Network is not { } network || result.Exchangers.Count == 0)
            return null;
        string[] Staged(string cell) => network.Paths is null ? [cell] : [];
        var (terms, bill) = (Hardware.Of(plant, network), new Bill(result));
        string[] InShells(string cell) => terms.Any(one => one.HasChoiceOfShells || one.Shells > 1) ? [cell] : [];
        string[] Corrected(string cell) => terms.Any(one => one.Type == ExchangerType.ShellAndTube) ? [cell] : [];
        var table = new TextTable(4, [
            "Exchanger", "Hot", "Cold", "Type", .. Staged("Stage"), .. InShells("Shells"),
            .. Corrected(result.Periods.Count > 1 ? "Least F" : "F"), "Area m²", .. DutyHeadings(result), "Cost/year"]);
        foreach (var (e, (unit, summary)) in network.Exchangers.Zip(result.Exchangers).Index())
        {
            var correction = result.Periods.Min(period => period.Exchangers.GetValueOrDefault(unit.Name)?.Correction);
            table.Add([
                unit.Name, Words.SideOf(plant, unit.Hot, Side.Hot), Words.SideOf(plant, unit.Cold, Side.Cold),
                Words.Of(terms[e].Type), .. Staged($"{unit.Stage}"),
                .. InShells($"{terms[e].Shells}"), .. Corrected($"{correction:F3}"), Figures.Area(terms[e], unit.Area),
                .. Duties(result, summary.MeanDuty, summary.PeakDuty), bill.Text(bill.Exchangers[e])]);
        }
        if (bill.Piping > 0)
            table.Add([
                "Piping", "", "", "", .. Staged(""), .. InShells(""), .. Corrected(""), "",
                .. Duties(result, null, null), bill.Text(bill.Piping)]);
        return table;
    }

    private static TextTable? Piping(Case plant, DesignResult result)
    {
        if (result.Network is not { Paths: not null } network)
            return null;
        var table = new TextTable(2, "Stream", "Path from supply to target, with branches as (a | b)");
        foreach (var (stream, path) in plant.Streams.Zip(Paths.Of(plant, network)))
            table.Add(stream.Name, Figures.Path(path));
        return table;
    }

    private static TextTable? Utilities(Case plant, DesignResult result)
    {
        if (result.Targets is not { } targets || result.Utilities.Count == 0)
            return null;
        string[] Weighed(string cell) => result.Utilities.Any(one => one.MeanTonnesPerHour is not null) ? [cell] : [];
        var table = new TextTable(1, [
            "Utility", .. DutyHeadings(result), $"Pinch target kW{Figures.Unaided(plant)}",
            .. Weighed(Varies(result) ? "Mean t/h" : "t/h"), "Cost/year"]);
        var bill = new Bill(result);
        var utilities = result.Utilities.Zip(bill.Utilities, (utility, cost) => utility with { Cost = cost });
        foreach (var side in utilities.GroupBy(utility => utility.Kind).OrderBy(side => side.Key))
        {
            // The target is for all utilities of a kind together.
            var target = Figures.Amount(side.Key == Side.Hot ? targets.MinHotUtility : targets.MinColdUtility);
            var alone = side.Count() == 1;
            foreach (var utility in side)
            {
                table.Add([
                    utility.Name, .. Duties(result, utility.MeanDuty, utility.PeakDuty), alone ? target : "",
                    .. Weighed(utility.MeanTonnesPerHour is { } flow ? Figures.Amount(flow) : ""),
                    bill.Text(utility.Cost)]);
            }
            if (!alone)
            {
                table.Add([
                    side.Key == Side.Hot ? "  all heating" : "  all cooling",
                    .. Duties(result, side.Sum(utility => utility.MeanDuty), null), target, .. Weighed(""),
                    bill.Text(side.Sum(utility => utility.Cost))]);
            }
        }
        foreach (var (pump, cost) in (result.HeatPumps ?? []).Zip(bill.Power))
        {
            table.Add([
                $"Power for {pump.Name}", .. Duties(result, pump.MeanPower, pump.PeakDuty / pump.Cop), "",
                .. Weighed(""), bill.Text(cost)]);
        }
        return table;
    }

    private static TextTable? Control(DesignResult result)
    {
        if (result.Control is not { } control)
            return null;
        var table = new TextTable(4, "Target", "Held by, in a steady state", "Travel", "Where it runs out");
        foreach (var loop in control.Targets)
        {
            table.Add(
                ControlFacts.Target(loop), loop.Valve?.Name ?? "no valve", ControlFacts.Travel(loop.Valve),
                ControlFacts.InBrief(loop, control));
        }
        return table;
    }

    private static TextTable? Rounds(DesignResult result)
    {
        if (result.FlexibilityRounds.Count == 0)
            return null;
        var table = new TextTable(1, "Round", "Time s", "Critical points", "Cost/year", "Flexibility index");
        foreach (var (number, round) in result.FlexibilityRounds.Index())
        {
            table.Add(
                $"{number + 1}", $"{round.Seconds:F1}", $"{round.CriticalPoints}", Figures.Amount(round.Cost),
                Figures.Index(round));
        }
        return table;
    }

    private static bool Varies(DesignResult result) =>
        result.Periods.Count + result.CriticalPoints.Count > 1 || result.Samples is not null;

    private static string[] DutyHeadings(DesignResult result) => Varies(result) ? ["Mean kW", "Peak kW"] : ["Duty kW"];

    private static string[] Duties(DesignResult result, params double?[] meanAndPeak) =>
        [.. meanAndPeak.Take(Varies(result) ? 2 : 1).Select(duty => duty is null ? "" : Figures.Amount(duty))];
}
