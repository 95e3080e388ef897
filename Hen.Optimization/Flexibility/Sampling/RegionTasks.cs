using Hen.Optimization.Rating;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.Sampling;

/// <param name="Parameters">Places in the case's ranges.</param>
internal sealed record ParametersRanked(int[] Parameters) : SolverAnswer;

/// <summary>Orders the parameters that move in a period by how soon each alone stops a network.</summary>
internal sealed record RankParameters(Network Network, AreaMode Areas, int Period) : SolverTask<ParametersRanked>
{
    protected override ParametersRanked Solve(SolverContext context, CancellationToken cancellation)
    {
        var plant = context.Case;
        var scan = new AxisScan(plant, Network, Areas, Period, _ => true, cancellation);
        return new(
        [
            .. Enumerable.Range(0, plant.Uncertainty.Count).Where(scan.Judge.Moves)
                .OrderBy(parameter => Math.Min(scan.Room(parameter, -1), scan.Room(parameter, 1))),
        ]);
    }
}

internal sealed record RegionTraced(OperableRegion Region) : SolverAnswer;

/// <summary>Outlines where a network runs as two parameters move from a period.</summary>
/// <param name="X">Like <paramref name="Y"/>, a place in the case's ranges.</param>
internal sealed record TraceRegion(Network Network, AreaMode Areas, int Period, int X, int Y)
    : SolverTask<RegionTraced>
{
    protected override RegionTraced Solve(SolverContext context, CancellationToken cancellation)
    {
        var plant = context.Case;
        var scan = new AxisScan(plant, Network, Areas, Period, moved => moved == X || moved == Y, cancellation);
        var (x, y, limits) = (scan.AxisOf(X), scan.AxisOf(Y), new List<string>());
        var outlines = new Outline(NominalOn(x), NominalOn(y), LimitAt).Trace();
        RegionCorner[][] corners = [.. outlines.Select(outline => outline.Select(corner => new RegionCorner(
            Rounded(x, corner.At.X), Rounded(y, corner.At.Y), Numbered(corner.Limit))).ToArray())];
        return new(new(plant.Periods[Period].Name, x, y, corners, limits, scan.Judge.IsExact));

        string? LimitAt(double across, double up)
        {
            var deviations = new double[plant.Uncertainty.Count];
            (deviations[X], deviations[Y]) = (double.Lerp(x.From, x.To, across), double.Lerp(y.From, y.To, up));
            return scan.Judge.Glance(deviations) is { Outcome: not Outcome.Runs } finding
                ? LimitWords.Together(finding.Limits)
                : null;
        }

        int? Numbered(string? limit)
        {
            if (limit is not null && !limits.Contains(limit))
                limits.Add(limit);
            return limit is null ? null : limits.IndexOf(limit);
        }
    }

    private static double NominalOn(RegionAxis axis) => axis.From / (axis.From - axis.To);

    /// <summary>To about a ten-thousandth of the axis, which keeps the file small.</summary>
    private static double Rounded(RegionAxis axis, double part) => 0 + Math.Round(
        double.Lerp(axis.From, axis.To, part), Math.Clamp(4 - (int)Math.Log10(axis.To - axis.From), 0, 15));
}

/// <summary>Moves one parameter at a time. Sizes are multiples of the longer side of its range.</summary>
internal sealed class AxisScan
{
    /// <summary>An axis reaches this far at least and at most, and between them somewhat past a limit.</summary>
    private const double Shortest = 2, Longest = 6, PastLimit = 1.25;

    private const int Halvings = 4;

    private readonly Case plant;

    /// <param name="moves">Whether a parameter will be moved, by its place in the case's ranges.</param>
    public AxisScan(
        Case plant, Network network, AreaMode areas, int period, Func<int, bool> moves, CancellationToken cancellation)
    {
        this.plant = plant;
        var watching = PointJudge.Watching(plant, (_, parameter) => moves(parameter) ? Longest * UnitOf(parameter) : 0);
        Judge = new(new RatedNetwork(watching, network, areas), period, cancellation);
    }

    public PointJudge Judge { get; }

    /// <summary>
    /// About the size at which the network stops running, on one side; infinite if no axis gets there.
    /// </summary>
    public double Room(int parameter, int sign)
    {
        var (runs, fails) = (0.0, 1.0);
        for (; Runs(fails); (runs, fails) = (fails, Math.Min(2 * fails, Longest)))
        {
            if (fails == Longest)
                return double.PositiveInfinity;
        }
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (runs + fails) / 2;
            (runs, fails) = Runs(middle) ? (middle, fails) : (runs, middle);
        }
        return fails;

        bool Runs(double size) => Judge.Glance(Moved(parameter, sign * size)).Outcome == Outcome.Runs;
    }

    public RegionAxis AxisOf(int parameter)
    {
        return new(parameter, End(-1), End(1));

        double End(int sign)
        {
            var room = Room(parameter, sign);
            var size = room < Longest ? Math.Clamp(Math.Ceiling(PastLimit * room), Shortest, Longest) : Shortest;
            return sign * UnitOf(parameter) * Math.Min(size, Judge.ReachOf(Moved(parameter, sign)));
        }
    }

    private double[] Moved(int parameter, double size)
    {
        var deviations = new double[plant.Uncertainty.Count];
        deviations[parameter] = size * UnitOf(parameter);
        return deviations;
    }

    /// <summary>A range without width still gets an axis.</summary>
    private double UnitOf(int parameter) =>
        Math.Max(plant.Uncertainty[parameter].Minus, plant.Uncertainty[parameter].Plus) is > 0 and var side ? side : 1;
}
