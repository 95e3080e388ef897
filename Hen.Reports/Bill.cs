using System.Globalization;

namespace Hen.Reports;

/// <summary>
/// A result's money as it is printed. Each part is rounded up or down so that the parts add up to their whole, and an
/// item is then the same in every table.
/// </summary>
public sealed class Bill
{
    private readonly int decimals;

    public Bill(DesignResult result)
    {
        var (operating, capital, money) = (result.OperatingCost ?? 0, result.CapitalCost ?? 0, result.Economics);
        decimals = Figures.Decimals(Math.Max(Math.Abs(operating + capital), Math.Max(Math.Abs(operating), capital)));
        var halves = Share(operating + capital, [operating, capital], decimals);
        if (result.TotalAnnualCost is not null)
            (Total, Operating, Capital) = (halves.Sum(), halves[0], halves[1]);
        var (pumps, loops, units) = (result.HeatPumps ?? [], result.Loops ?? [], result.Exchangers);
        var bought = Share(
            halves[0], [.. result.Utilities.Select(one => one.Cost), .. pumps.Select(one => one.PowerCost)], decimals);
        (Utilities, Power) = (bought[..result.Utilities.Count], bought[result.Utilities.Count..]);
        double[] costs =
            [.. units.Select(one => one.Cost), .. pumps.Select(one => one.Cost), .. loops.Select(one => one.Cost)];
        ExactPiping = capital - costs.Sum();
        var owned = Share(halves[1], [.. costs, ExactPiping], decimals);
        (Exchangers, Circuits, Piping) = (owned[..units.Count], owned[units.Count..^1], owned[^1]);
        Baseline = money?.BaselineOperatingCost is { } baseline ? Rounded(baseline) : null;
        Saving = money?.Saving is 0 ? 0 : Baseline - Operating;

        var changes = result.Changes;
        Changes = new string[changes.Count];
        List<(string?, string?)> owners =
        [
            .. units.Select(one => (one.Name, (string?)null)),
            .. pumps.Select(one => ((string?)null, one.Name)), .. loops.Select(one => ((string?)null, one.Name)),
        ];
        var groups = Enumerable.Range(0, changes.Count).GroupBy(c =>
            money?.Investment is not null ? -1 : owners.IndexOf((changes[c].Exchanger, changes[c].Installation)));
        var places = money?.Investment is { } investment ? Figures.Decimals(investment) : decimals;
        foreach (var lines in groups)
        {
            var whole = money?.Investment ?? (lines.Key < 0 ? Piping : owned[lines.Key]);
            foreach (var (c, cost) in lines.Zip(Share(whole, lines.Select(c => changes[c].Cost), places)))
                Changes[c] = Text(cost, places);
        }
    }

    public double? Total { get; }

    public double? Operating { get; }

    public double? Capital { get; }

    public double[] Utilities { get; }

    /// <summary>By heat pump, its electricity. With the utilities it makes the operating cost.</summary>
    public double[] Power { get; }

    public double[] Exchangers { get; }

    /// <summary>By heat pump, and then by loop.</summary>
    public double[] Circuits { get; }

    /// <summary>What is left of the capital, for splits and removals.</summary>
    public double Piping { get; }

    public double? Baseline { get; }

    public double? Saving { get; }

    /// <summary>The work order's prices, which add up to the investment or, without a lifetime, the capital.</summary>
    public string[] Changes { get; }

    internal double ExactPiping { get; }

    public string Text(double? amount) => amount is { } known ? Text(known, decimals) : Figures.Amount(null);

    internal double Rounded(double amount) => Math.Round(amount, decimals);

    private static string Text(double amount, int decimals) =>
        Math.Round(amount, decimals) == 0 ? "0" : amount.ToString($"N{decimals}", CultureInfo.InvariantCulture);

    /// <summary>The parts that lose most by being rounded down are rounded up, as many as the whole needs.</summary>
    private static double[] Share(double whole, IEnumerable<double> parts, int decimals)
    {
        var scale = Math.Pow(10, decimals);
        double[] exact = [.. parts.Select(part => Math.Round(part * scale, 6))];
        var shares = Array.ConvertAll(exact, Math.Floor);
        var missing = (int)(Math.Round(whole * scale) - shares.Sum());
        foreach (var part in Enumerable.Range(0, exact.Length).OrderBy(i => shares[i] - exact[i]).Take(missing))
            shares[part] = Math.Ceiling(exact[part]);
        return Array.ConvertAll(shares, share => share / scale);
    }
}
