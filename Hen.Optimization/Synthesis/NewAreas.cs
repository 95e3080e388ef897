using Hen.Optimization.Rating;

namespace Hen.Optimization.Synthesis;

/// <summary>Sizes the exchangers of a network that have no area yet, while the others keep theirs.</summary>
public static class NewAreas
{
    /// <summary>Enough to come within 1 % of the range of areas.</summary>
    private const int Cuts = 9;

    /// <summary>An exchanger with less than this part of the largest duty does nothing.</summary>
    private const double Idle = 1e-4;

    private static readonly double Golden = (Math.Sqrt(5) - 1) / 2;

    /// <summary>
    /// A rating gives each the area of the least utilities, and from there the cheapest is sought downwards. One that
    /// the others leave nothing to do gets the area that it would have if they were resized too.
    /// </summary>
    public static DesignResult Run(Case plant, Network network, CancellationToken cancellation = default)
    {
        var hardware = Hardware.Of(plant, network);
        var open = Enumerable.Range(0, hardware.Length)
            .Where(e => network.Exchangers[e].Area is null && hardware[e].Today is null).ToList();
        var rated = Baseline.Rate(plant, network, cancellation);
        if (open.Count == 0 || rated.Network is not { } sized)
            return rated;

        var resized = new Lazy<DesignResult>(() => Resizing.Run(plant, network, cancellation));
        var notes = new List<string>();
        foreach (var e in open)
        {
            var (unit, before) = (sized.Exchangers[e], sized);
            var area = !IsIdle(rated, e)
                ? Cheapest(unit.Area!.Value, tried =>
                    NetworkRating.Run(plant, With(before, e, tried), cancellation).TotalAnnualCost)
                : IsIdle(resized.Value, e) ? 0
                : resized.Value.Network!.Exchangers[e].Area!.Value;
            sized = With(sized, e, area);
            if (IsIdle(rated, e))
                notes.Add(IsIdle(resized.Value, e) ? $"{unit.Name} saves nothing in this place, whatever its area."
                    : $"{unit.Name} saves nothing while the others keep their areas. It has the area that it "
                        + "would have if they were resized too.");
        }
        var result = Baseline.Rate(plant, sized, cancellation);
        return result.Network is null ? rated : result with { Messages = [.. notes, .. result.Messages] };
    }

    private static bool IsIdle(DesignResult result, int e) =>
        result.Exchangers[e].PeakDuty <= Idle * result.Exchangers.Max(unit => unit.PeakDuty);

    private static Network With(Network network, int e, double area) => network with
    {
        Exchangers = [.. network.Exchangers.Select((unit, i) => i == e ? unit with { Area = area } : unit)],
    };

    /// <summary>A golden-section search. Areas that do not run, and have no cost, lie below all that do.</summary>
    private static double Cheapest(double most, Func<double, double?> costOf)
    {
        (double Area, double Cost) At(double area) => (area, costOf(area) ?? double.PositiveInfinity);
        var (low, high) = (0.0, most);
        var (left, right) = (At(most * (1 - Golden)), At(most * Golden));
        for (var cut = 0; cut < Cuts; cut++)
        {
            if (left.Cost < right.Cost)
                (high, right, left) = (right.Area, left, At(right.Area - (Golden * (right.Area - low))));
            else
                (low, left, right) = (left.Area, right, At(left.Area + (Golden * (high - left.Area))));
        }
        return new[] { At(most), right, left }.MinBy(point => point.Cost).Area;
    }
}
