using Hen.Reports;

namespace Hen.Cli.Terminal;

/// <summary>A sweep as the terminal shows it: a line for each value.</summary>
internal static class SweepSummary
{
    public static void Print(TextWriter output, Case plant, SweepResult sweep)
    {
        var table = new TextTable(
            1, $"{sweep.Vary} ({sweep.Unit})", "Total cost/year", "Utilities", "Capital",
            plant.Existing is null ? "Units" : "Changes", "Lower bound", "Gap");
        foreach (var (value, result) in sweep.Points)
        {
            var counts = result.Network is { } network ? NetworkCounts.Of(plant, network) : (NetworkCounts?)null;
            var bill = new Bill(result);
            table.Add([
                Words.Number(value), bill.Text(bill.Total), bill.Text(bill.Operating), bill.Text(bill.Capital),
                $"{(plant.Existing is null ? counts?.Units : counts?.Changes)}",
                .. Figures.Bound(result.LowerBound, result.Gap)]);
        }
        table.Print(output);
        foreach (var (value, result) in sweep.Points.Where(point => point.Result.Network is null))
            output.WriteLine($"At {Words.Number(value)}: {Verdict.Of(plant, result)} {string.Join(' ', result.Messages)}");
        DesignSummary.PrintAssumptions(output, plant);
    }
}
