using System.Diagnostics;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Rating;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Synthesis;

/// <summary>Chooses the areas of a given network, so that an edit by hand can be judged against a design.</summary>
public static class Resizing
{
    private const string RangesIgnored = "The areas were chosen for the periods alone, not for the uncertain ranges. "
        + "Test them with hen flex.";

    /// <summary>
    /// Keeps the network's exchangers, names and piping, and gives them the areas of the least total annual cost that a
    /// local search finds. That is never above the cost with the areas given. If no areas make it run, the result says
    /// what fails, as a rating does. The network must fit the case.
    /// </summary>
    /// <param name="network">Its areas may be left out. Null for the case's existing network.</param>
    public static DesignResult Run(Case plant, Network? network, CancellationToken cancellation = default)
    {
        var clock = Stopwatch.StartNew();
        (plant, network) = network is null ? (plant.WithoutDesignRules(), Baseline.NetworkOf(plant))
            : (plant, plant.Existing is null ? network : Paths.Written(plant, network));
        var rated = NetworkRating.Run(plant, network, cancellation);
        if (rated.Network is null && network.Exchangers.Any(exchanger => exchanger.Area is not null))
            rated = NetworkRating.Run(plant, WithMostAreas(plant, network), cancellation);

        var given = rated.Network is null ? null : DesignResults.DesignOf(plant, rated);
        var (sized, work) = Work.Of(() => Sized(new DesignSpace(plant), network, given, cancellation));
        var best = sized.Append(given).OfType<Design>().MinBy(design => Costs.Of(plant, design).Total);
        var header = new DesignResult
        {
            Status = DesignStatus.Feasible,
            StopReason = StopReason.Rated,
            Messages = plant.Uncertainty.Count > 0 ? [RangesIgnored] : [],
        };
        var result = best is null ? rated
            : Baseline.Compare(plant, DesignResults.Describe(header, plant, best), cancellation);
        return result with { Seconds = clock.Elapsed.TotalSeconds, Work = work + rated.Work };
    }

    private static Network WithMostAreas(Case plant, Network network) => network with
    {
        Exchangers = [.. network.Exchangers.Zip(Hardware.Of(plant, network), (exchanger, unit) =>
            unit.HasChoiceOfShells ? exchanger with { Area = null, Shells = null }
            : exchanger with { Area = double.IsFinite(unit.MostArea) ? unit.MostArea : null })],
    };

    /// <summary>
    /// An exchanger that is open must keep its approach at any duty, so those that stand idle are also tried shut off.
    /// </summary>
    private static List<Design> Sized(
        DesignSpace space, Network network, Design? rated, CancellationToken cancellation)
    {
        var (sizer, designs) = (new Sizer(space) { IsThorough = true }, new List<Design>());
        var open = Piping.Of(space, network);
        int[] all = [.. Enumerable.Range(0, open.IsFree ? open.Count : 0)];
        foreach (var mixing in Sizer.WaysToMix(open))
        {
            var idle = Size(open, mixing) ? Array.FindAll(all, sizer.IsIdle) : [];
            var unused = Array.FindAll(all, e => rated?.Duties.All(duties => duties[e] == 0) ?? false);
            foreach (var shut in new[] { idle, unused }.Where(shut => shut.Length > 0))
                Size(Piping.Of(space, network, shut), mixing);

            // The enlargements that would pay without a budget may spend it on their fixed charges alone.
            if (space.Case is { Limits.Investment: not null, Existing: not null })
            {
                var kept = all.Where(e => open.Matches[e] is { Tag: > 0, Shells: Match.Open });
                Size(kept.Aggregate(open, (piping, e) => piping.WithShells(e, Match.AsItStands)), mixing);
            }
        }
        return designs;

        bool Size(Piping piping, Mixing mixing)
        {
            var (periods, accuracy) = (PeriodSample.All(space), Precision.ReportedCost(space.Periods));
            var outcome = sizer.Size(piping, periods, mixing, accuracy, double.PositiveInfinity, cancellation);
            if (outcome != SizingOutcome.Sized)
                return false;
            var design = Structures.ToDesign(sizer.Piping, network, sizer.Area, sizer.Duty, sizer.Fractions);
            if (Verifier.Faults(space.Case, design).Count == 0)
                designs.Add(design);
            return true;
        }
    }
}
