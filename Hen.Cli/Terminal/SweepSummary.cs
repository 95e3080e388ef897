using Hen.Reports;

namespace Hen.Cli.Terminal;

/// <summary>A sweep as the terminal shows it: a line for each value.</summary>
internal static class SweepSummary
{
    public static void Print(TextWriter output, Case plant, SweepResult sweep)
    {
        string[] Invested(params string[] cells) => plant.Economics.Years is null ? [] : cells;
        var table = new TextTable(1, [
            sweep.Unit.Length > 0 ? $"{sweep.Vary} ({Words.Plain(sweep.Unit)})" : sweep.Vary, "Total cost/year",
            Figures.Operating(plant), "Capital", .. Invested("Saving/year", "Investment", "Payback years"),
            plant.Existing is null ? "Units" : "Changes", "Lower bound", "Gap"]);
        foreach (var (value, result) in sweep.Points)
        {
            var counts = result.Network is { } network ? NetworkCounts.Of(plant, network) : (NetworkCounts?)null;
            var (bill, money) = (new Bill(result), result.Economics);
            table.Add([
                Words.Number(value), bill.Text(bill.Total), bill.Text(bill.Operating), bill.Text(bill.Capital),
                .. Invested(
                    bill.Text(bill.Saving), Figures.Amount(money?.Investment),
                    ChangeSummary.Years(money?.PaybackYears)),
                $"{(plant.Existing is null ? counts?.Units : counts?.Changes)}",
                .. Figures.Bound(result.LowerBound, result.Gap)]);
        }
        table.Print(output);
        PrintAbatement(output, plant, sweep);
        if (sweep.Points.Any(point => point.Result.Samples is not null))
            output.WriteLine(Expectation.OfSeveral);
        if (!plant.IsFree)
            output.WriteLine($"Bounds and gaps hold{Figures.Among(plant)}.");
        foreach (var (value, result) in sweep.Points.Where(point => point.Result.Network is null))
        {
            var verdict = Verdict.Of(plant, result);
            output.WriteLine($"At {Words.Number(value)}: {verdict} {string.Join(' ', result.Messages)}");
        }
        DesignSummary.PrintAssumptions(output, plant);
    }

    private static void PrintAbatement(TextWriter output, Case plant, SweepResult sweep)
    {
        if (Abatement.Of(plant, sweep) is not [_, ..] steps)
            return;
        var table = new TextTable(
            1, sweep.Vary, "CO2 t/year", "Avoided t/year", "Cost/tonne avoided", "Cost/further tonne");
        foreach (var step in steps)
        {
            var tonnes = sweep.Points.First(point => point.Value == step.Value).Result.Economics?.Co2;
            table.Add([
                Words.Number(step.Value),
                .. new[] { tonnes, step.Avoided, step.MeanCost, step.FurtherCost }.Select(Figures.Amount)]);
        }
        output.WriteLine();
        table.Print(output);
        output.WriteLine(Abatement.Meaning);
    }
}
