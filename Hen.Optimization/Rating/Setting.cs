namespace Hen.Optimization.Rating;

/// <summary>How a network is run in one period, as a <see cref="Design"/> has it.</summary>
/// <param name="Needed">By exchanger, the usable area that its duty needs.</param>
internal sealed record Setting(double[] Duties, double[] Fractions, double[] Needed)
{
    /// <summary>In per cent of an exchanger's greatest duty. Less is what rounding leaves of none.</summary>
    private const double LeastDuty = 1e-9;

    public static Setting Of(Operation operation)
    {
        var (sheet, count) = (operation.Sheet, operation.Sheet.Network.Piping.Count);
        var (duties, needed) = (new double[count], new double[count]);
        foreach (var (unit, state) in sheet.Units.Zip(operation.States()))
        {
            if (unit is { Transfer: { } transfer, IsIdle: false } && state.Duty >= LeastDuty * unit.Percent)
                (duties[unit.Edge], needed[unit.Edge]) = (state.Duty, transfer.AreaNeeded(state));
        }
        double[] fractions = [.. sheet.Fractions];
        foreach (var split in sheet.Network.Splits.Where(split => double.IsNaN(fractions[split.Branches[0]])))
            split.Share(fractions, branch => split.Exchangers[branch].Sum(e => duties[e]));
        return new(duties, fractions, needed);
    }

    /// <summary>The network run so in each period, with the area needed wherever none was given.</summary>
    public static Design DesignOf(RatedNetwork network, List<Setting> periods) => new(
        network.Network with
        {
            Exchangers = [.. network.Network.Exchangers.Select((exchanger, e) => exchanger with
            {
                Area = exchanger.Area ?? Math.Min(
                    network.Hardware[e].MostArea, network.Hardware[e].AreaFor(periods.Max(period => period.Needed[e]))),
            })],
        },
        [.. periods.Select(period => period.Duties)])
    {
        Fractions = network.Piping.IsFree ? [.. periods.Select(period => period.Fractions)] : null,
    };
}
