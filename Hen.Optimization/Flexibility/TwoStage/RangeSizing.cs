using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.TwoStage;

/// <param name="Flexible">Null if the structure cannot cover the ranges, or not below the cutoff.</param>
/// <param name="CriticalPoints">Those that the next design problem should have, the most telling first.</param>
internal sealed record SizedForRanges(FlexibleDesign? Flexible, OperatingPoint[] CriticalPoints);

/// <summary>
/// The two-stage strategy on one fixed structure: size it for some points, find where it fails, and size it again.
/// Sizing is quick, so this gives a flexible network long before a new structure search would.
/// </summary>
internal sealed class RangeSizing(Case plant, DesignOptions options, Run run)
{
    private const int MostSizings = 80, PointsASizing = 6, MostSuspects = 32, MostSingleRepairs = 12;

    /// <summary>Kelvin. A smaller violation is left to the proof, which accepts an index a hair below 1.</summary>
    private const double LeastViolation = 1e-5;

    /// <summary>A point with a smaller share in the cost of every exchanger has not shaped the network.</summary>
    private const double LeastShare = 0.01;

    /// <summary>The work that may go to finding how far above 1 an index is.</summary>
    private const double ClosingWork = 5;

    /// <summary>For each period and step of that, where points are run by local search.</summary>
    private const int ClosingBoxes = 100;

    /// <summary>By point beyond the ranges, the one on their edge. Only that one holds for every network.</summary>
    private readonly Dictionary<OperatingPoint, OperatingPoint> onTheEdge = new(PointSet.Same);

    private readonly Oversizing room = new(run);

    /// <summary>The periods around which networks have failed lately; at first, some from all over the case.</summary>
    private int[] suspects = [.. Enumerable.Range(0, MostSuspects)
        .Select(i => i * plant.Periods.Count / MostSuspects).Distinct()];

    /// <summary>Whether a design's cost depends on which points it was made for, so that each must be kept.</summary>
    public bool KeepsAllPoints => options.AverageCriticalPoints || options.Areas == AreaMode.Unlimited;

    /// <summary>Whether a network that was given room for its proof might now be proven with less.</summary>
    public bool MayFitCloser => room.MayLessen;

    /// <summary>Of a structure that is sized for some points; infinite if it cannot run them.</summary>
    public async Task<double> CostAsync(Network structure, PointSet points, CancellationToken cancellation) =>
        (await SizeAsync(points, [Structures.Of(new DesignSpace(points.Case), structure)], cancellation)).BestCost
        ?? double.PositiveInfinity;

    /// <param name="cutoff">A network that costs this much is of no use.</param>
    /// <param name="mayRepair">Whether heaters and coolers may be added where the structure cannot run a point.</param>
    public async Task<SizedForRanges> RunAsync(
        Network structure, PointSet points, double cutoff, bool mayRepair, CancellationToken cancellation)
    {
        var fatal = new List<OperatingPoint>();
        OperatingPoint[] shaping = [];
        room.LessenIfAffordable();
        for (var sizings = 0; sizings < MostSizings; sizings++)
        {
            var space = new DesignSpace(points.Case);
            var matches = Structures.Of(space, structure);
            var sized = await SizeAsync(points, [matches], cancellation);
            if (sized.Best is not { } tight)
            {
                fatal.AddRange(points.PointAt(sized.Sizings[0].HardestPeriod) is { } point ? [point] : []);
                if (!mayRepair || await RepairAsync(points, space, matches, cancellation) is not { } repaired)
                    break;
                structure = repaired;
                continue;
            }
            // More area can break a budget, or make an exchanger too large to be turned down.
            var design = tight with { Network = WithSpareArea(tight.Network) };
            design = room.SpareArea == 0 || Verifier.Faults(points.Case, design) is [] ? design : tight;
            var cost = Costs.Of(points.Case, design).Total;
            shaping = KeepsAllPoints ? points.Points : Shaping(points, sized.Sizings[0].Shares!);
            if (cost >= cutoff)
                break;

            var (seconds, work, boxes) = (run.Seconds, run.Work, room.Boxes);
            var index = new IndexBracket(new(design.WithGains(plant), design.Network, options.Areas, run));
            var failing = await FailingPointsAsync(index, points, boxes, cancellation);
            if (index.Lower >= Precision.Covered)
            {
                design = await points.RunCheaplyAsync(design, run, cancellation);
                await run.TryAsync(token => CloseAsync(index, token), mostWork: ClosingWork);
                OperatingPoint[] critical = [.. fatal, .. shaping];
                var proof = Describe(index) with { Seconds = run.Seconds - seconds, Work = run.WorkSince(work) };
                return new(points.AsFlexible(design, critical, proof), Within(critical));
            }
            var next = points.With(failing.Select(Locate));
            if (next == points && !(index.IsLocal && room.TryEnlarge(boxes, run.WorkSince(work))))
                break;
            points = next;
        }
        return new(null, Within(KeepsAllPoints && fatal.Count > 0 ? fatal : [.. fatal, .. shaping]));
    }

    private Network WithSpareArea(Network network)
    {
        var spare = options.Areas == AreaMode.Unlimited ? 0 : room.SpareArea;
        var exchangers = network.Exchangers.Zip(Hardware.Of(plant, network), (exchanger, terms) =>
            exchanger with { Area = terms.WithSpare(exchanger.Area!.Value, spare) });
        var pumps = network.HeatPumps?.Select(pump =>
            plant.OfferNamed(pump.Name) is { } offer && pump.Capacity > plant.CapacityToday(offer)
            ? pump with { Capacity = Math.Min(plant.MostCapacityOf(offer), pump.Capacity * (1 + spare)) }
            : pump);
        return network with { Exchangers = [.. exchangers], HeatPumps = pumps?.ToList() };
    }

    private OperatingPoint Locate(RangePoint point)
    {
        var located = PointWords.Locate(plant, point);
        var size = new Ranges(plant, plant.Periods[point.Period]).SizeOf(point.Shifts);
        if (size > 1 + Tolerance.Rounding)
            onTheEdge[located] = PointWords.Locate(plant, new(point.Period, Ranges.Scaled(point.Shifts, 1 / size)));
        return located;
    }

    /// <summary>Points that were sized for, with those beyond the ranges taken back to their edge.</summary>
    public OperatingPoint[] Within(IEnumerable<OperatingPoint> points) =>
        [.. points.Select(point => onTheEdge.GetValueOrDefault(point, point))];

    private Task<SizeAnswer> SizeAsync(PointSet points, Match[][] structures, CancellationToken cancellation)
    {
        var task = new SizeTask(structures, double.PositiveInfinity, WithShares: structures.Length == 1);
        return run.AskAsync(points.Case, task, cancellation);
    }

    /// <summary>
    /// Adds the one heater or cooler that costs least, or else one on every stream, or else leaves only those.
    /// </summary>
    private async Task<Network?> RepairAsync(
        PointSet points, DesignSpace space, Match[] structure, CancellationToken cancellation)
    {
        var utilities = space.UtilitiesOnly();
        Match[] lacking = [.. utilities.Except(structure.Select(match => match with { Tag = 0, Shells = Match.Open }))];
        Match[][] singles = [.. lacking.Select(added => Structures.Sorted([.. structure, added]))];
        Match[][][] attempts =
        [
            singles.Length <= MostSingleRepairs && plant.Periods.Count <= MostSuspects ? singles : [],
            [Structures.Sorted([.. structure, .. lacking])],
            [utilities],
        ];
        foreach (var structures in attempts.Where(structures => structures.Length > 0))
        {
            if ((await SizeAsync(points, structures, cancellation)).Best is { } design)
                return design.Network;
        }
        return null;
    }

    /// <summary>Searches the suspect periods, then all, and proves only once the search finds nothing.</summary>
    private async Task<IEnumerable<RangePoint>> FailingPointsAsync(
        IndexBracket index, PointSet known, int boxes, CancellationToken cancellation)
    {
        var trial = index.Trial;
        await index.CheckPeriodsAsync(cancellation);
        var size = Math.Min(room.Size, index.Reach.Usable);
        var most = options.Areas == AreaMode.Unlimited ? 1 : Math.Max(PointsASizing, trial.Network.Exchangers.Count);

        // A network sized to the limit has index 0 in many directions, so the largest violations tell more.
        int[]?[] scopes = plant.Periods.Count <= MostSuspects ? [null] : [suspects, null];
        foreach (var periods in scopes)
        {
            var found = await trial.ViolationsAsync(size, most, periods, cancellation);

            // The sizing has shown that these can be run, whatever a local search makes of them.
            found.RemoveAll(point =>
                index.IsLocal && known.Points.Contains(PointWords.Locate(plant, point.Point), PointSet.Same));
            var worst = RatedPoint.Worst(found).ToList();
            suspects = [.. worst.Concat(found).Select(point => point.Point.Period).Concat(suspects)
                .Distinct().Take(MostSuspects)];
            if (found.Exists(point => point.Margin < -LeastViolation))
                return worst.Take(most).Select(point => point.Point);
        }

        if (!index.IsLocal)
            await index.SearchAsync(suspects, cancellation);
        await index.CoverAsync(index.IsLocal ? boxes : int.MaxValue, cancellation);
        if (index.Lower >= Precision.Covered || index.Nearest is not { Point: var edge, Size: var reached })
            return [];
        var search = new SearchViolations(trial.Network, trial.Areas, [edge.Period], size, 1, edge.Shifts);
        return (await trial.AskAsync(search, cancellation)).Points.Select(point => point.Point)
            .Append(edge with { Shifts = Ranges.Scaled(edge.Shifts, size / reached) });
    }

    private async Task CloseAsync(IndexBracket index, CancellationToken cancellation)
    {
        if (index.IsLocal)
            await index.SearchAsync(suspects, cancellation);
        await (index.IsLocal ? index.ClimbAsync(cancellation, ClosingBoxes) : index.CloseAsync(cancellation));
    }

    /// <summary>Where points are run by local search, what is proven of a design is the lower end.</summary>
    private static FlexibilityResult Describe(IndexBracket index)
    {
        var result = IndexReport.Of(index, FlexibilityMethod.Global);
        var isLowerEnd = index.IsLocal || index.Lower > index.Unwatched;
        return result with
        {
            Index = isLowerEnd && !result.Proven ? result.LowerBound : result.Index,
            Proven = isLowerEnd || result.Proven,
            FeasibilityTest = new(0, true, null, []),
        };
    }

    private static OperatingPoint[] Shaping(PointSet points, double[][] shares) => [.. shares.Index()
        .Where(period => period.Item.Any(share => share > LeastShare))
        .OrderByDescending(period => period.Item.Sum())
        .Select(period => points.PointAt(period.Index)).OfType<OperatingPoint>()];
}
