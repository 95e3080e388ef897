using System.Diagnostics;

namespace Hen.Optimization.Rating;

/// <summary>Runs a given network in every period of a case, at the least cost of utilities.</summary>
public static class NetworkRating
{
    internal const int MostPeriodsExplained = 10;

    /// <summary>
    /// The result is feasible, with every area that was left out set to the area needed. Or its messages say what fails
    /// where, and it is infeasible if that is proven. The network must fit the case, as <see cref="NetworkFile"/> makes
    /// sure. With paths or segments the cost is the least that a local search finds.
    /// </summary>
    public static DesignResult Run(Case plant, Network network, CancellationToken cancellation = default) =>
        Timed(() => Rate(new(new(plant, network), cancellation)));

    /// <summary>The same and, if only some periods fail, the others in <see cref="DesignResult.Partial"/>.</summary>
    public static DesignResult RunAsFarAsItGoes(Case plant, Network network, CancellationToken cancellation) =>
        Timed(() =>
        {
            var rater = new Rater(new(plant, network), cancellation);
            var periods = new RunningPeriods(rater);
            var result = Conclude(rater, periods.Alone);
            if (result.Network is not null || periods.Rate() is not { } partial)
                return result;
            return result.Status == DesignStatus.Infeasible || partial.Failed.Count == 0
                ? result with { Partial = partial }
                : result with
                {
                    Status = DesignStatus.Infeasible,
                    Messages = [.. result.Messages.Where(message => message != Diagnosis.NotProven)],
                    Partial = partial,
                };
        });

    /// <summary>
    /// The case with what a network's tanks gain in each period at least cost, so that its periods stand apart. If no
    /// way is found to run the cycle, the tanks stand still.
    /// </summary>
    internal static Case WithGains(Case plant, Network network, CancellationToken cancellation)
    {
        if (!network.Installations().Any(installed => installed is InstalledLoop { Capacity: > 0 }))
            return plant;
        var rated = Run(plant, network, cancellation);
        var still = Array.ConvertAll([.. plant.Periods], _ => new double[network.Exchangers.Count]);
        return (rated.Network is null ? new Design(network, still) : DesignResults.DesignOf(plant, rated))
            .WithGains(plant);
    }

    /// <param name="settings">By period, its cheapest way by itself; null where none was found.</param>
    internal static DesignResult Conclude(Rater rater, List<Setting?> settings)
    {
        List<Period> failing = [.. rater.Network.Plant.Periods.Where((_, p) => settings[p] is null)];
        if (failing.Count > 0)
            return Explain(rater, failing);
        if (!CycleRating.IsNeeded(rater.Network))
            return Describe(rater, settings!);
        var cycle = new CycleRating(rater, settings!);
        return cycle.Run() is { } tied ? Describe(rater, tied) : Failure(DesignStatus.Unknown, [cycle.Failure!]);
    }

    private static DesignResult Timed(Func<DesignResult> rate)
    {
        var clock = Stopwatch.StartNew();
        var (result, work) = Work.Of(rate);
        return result with { Seconds = clock.Elapsed.TotalSeconds, Work = work };
    }

    private static DesignResult Rate(Rater rater) =>
        Conclude(rater, [.. rater.Network.Plant.Periods.Select(rater.Cheapest)]);

    internal static DesignResult Describe(Rater rater, List<Setting> settings)
    {
        var network = rater.Network;
        var design = Setting.DesignOf(network, settings);
        var endless = design.Network.Exchangers.Where(each => double.IsPositiveInfinity(each.Area ?? 0))
            .Select(each => each.Shells is null && network.Hardware.Any(terms => terms.Shells is null)
                ? $"{each.Name} would need more than {Limits.Shells} shells at its greatest duty. Give it an area."
                : $"{each.Name} would need an infinite area: its two sides meet at one temperature.")
            .ToList();
        if (endless.Count > 0)
            return Failure(DesignStatus.Infeasible, endless);
        var unsized = network.Network.Exchangers.Where(each => each.Area is null).Select(each => each.Name).ToList();
        var faults = Verifier.Faults(network.Plant, design);

        // The area that one period needs can be too much for another's duty, which must then be chosen with it.
        if (faults.Count > 0 && unsized.Count > 0
            && Rate(rater.Of(design.Network)) is { Network: not null } sized)
            (design, faults) = (DesignResults.DesignOf(network.Plant, sized), []);
        if (faults.Count > 0)
            return Failure(DesignStatus.Unknown, faults);
        var header = new DesignResult
        {
            Status = DesignStatus.Feasible,
            StopReason = StopReason.Rated,
            Messages = unsized.Count == 0
                ? []
                : [$"No area was given for {Words.List(unsized)}; the area needed is shown."],
        };
        return DesignResults.Describe(header, network.Plant, design);
    }

    private static DesignResult Explain(Rater rater, List<Period> failing)
    {
        var explained = failing.Take(MostPeriodsExplained).ToList();
        var messages = explained.ConvertAll(period => Diagnosis.Of(rater.Network, period));
        var isProven = explained.Exists(rater.ProvenToFail);
        if (!isProven)
            messages.Add(Diagnosis.NotProven);
        messages.AddRange(AreaRemedy.For(rater, failing) is { } remedy ? [remedy] : []);
        if (failing.Count > MostPeriodsExplained)
        {
            messages.Add($"The network fails in {failing.Count} of {rater.Network.Plant.Periods.Count} periods. The "
                + $"others are {Words.List(failing.Skip(MostPeriodsExplained).Select(period => period.Name))}.");
        }
        return Failure(isProven ? DesignStatus.Infeasible : DesignStatus.Unknown, messages);
    }

    private static DesignResult Failure(DesignStatus status, IReadOnlyList<string> messages) =>
        new() { Status = status, StopReason = StopReason.Rated, Messages = messages };
}
