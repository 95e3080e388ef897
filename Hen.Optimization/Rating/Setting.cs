using Hen.Optimization.Exchangers;

namespace Hen.Optimization.Rating;

/// <summary>How a network is run in one period, as a <see cref="Design"/> has it.</summary>
/// <param name="Services">By exchanger, where it has a duty and a choice of area or shells.</param>
internal sealed record Setting(double[] Duties, double[] Fractions, Service?[] Services)
{
    /// <summary>In per cent of an exchanger's greatest duty. Less is what rounding leaves of none.</summary>
    private const double LeastDuty = 1e-9;

    public static Setting Of(Operation operation)
    {
        var (sheet, count) = (operation.Sheet, operation.Sheet.Network.Piping.Count);
        var (duties, services) = (new double[count], new Service?[count]);
        foreach (var (unit, state) in sheet.Units.Zip(operation.States()))
        {
            if (unit is not { Transfer: { } transfer, IsIdle: false } || state.Duty < LeastDuty * unit.Percent)
                continue;
            duties[unit.Edge] = state.Duty;
            if (transfer.IsCorrected || sheet.Network.Network.Exchangers[unit.Edge].Area is null)
                services[unit.Edge] = transfer.ServiceAt(state, keepsCorrection: !sheet.Period.IsWithinRanges);
        }
        double[] fractions = [.. sheet.Fractions];
        foreach (var split in sheet.Network.Splits.Where(split => double.IsNaN(fractions[split.Branches[0]])))
            split.Share(fractions, branch => split.Exchangers[branch].Sum(e => duties[e]));
        return new(duties, fractions, services);
    }

    /// <summary>Several, each for a part of the time. Where running the network is convex, that is a way too.</summary>
    public static Setting Blend(RatedNetwork network, List<(Setting Setting, double Part)> parts)
    {
        var (first, whole) = (parts[0].Setting, parts.Sum(one => one.Part));
        double[] Mean(Func<Setting, double[]> of) =>
            [.. of(first).Select((_, i) => parts.Sum(one => one.Part * of(one.Setting)[i]) / whole)];
        return new(Mean(one => one.Duties), Mean(one => one.Fractions), [.. first.Services.Select((_, e) =>
            parts.Select(one => one.Setting.Services[e]).MaxBy(service => service?.AreaOn(network.SurfaceOf(e))))]);
    }

    /// <summary>The network run so in each period, with the area and shells needed wherever none were given.</summary>
    public static Design DesignOf(RatedNetwork network, List<Setting> periods) => new(
        network.Network with
        {
            Exchangers = [.. network.Network.Exchangers.Select((exchanger, e) =>
                exchanger.Area is null
                    ? Fitted(network, e, [.. periods.Select(one => one.Services[e]).OfType<Service>()])
                    : exchanger)],
        },
        [.. periods.Select(period => period.Duties)])
    {
        Fractions = network.Piping.IsFree ? [.. periods.Select(period => period.Fractions)] : null,
    };

    /// <summary>Its area is infinite if none will do.</summary>
    private static Exchanger Fitted(RatedNetwork network, int e, List<Service> services)
    {
        var (exchanger, terms) = (network.Network.Exchangers[e], network.Hardware[e]);
        if (terms.Shells is null)
        {
            var best = Fitting.Cheapest(network.Plant, terms, services);
            return exchanger with { Area = best?.Area ?? double.PositiveInfinity, Shells = best?.Terms.Shells };
        }
        var needed = services.Select(service => service.AreaOn(network.SurfaceOf(e))).Append(0).Max();
        return exchanger with { Area = Math.Min(terms.MostArea, terms.AreaFor(needed)) };
    }
}
