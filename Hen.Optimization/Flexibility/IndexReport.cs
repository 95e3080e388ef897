using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Problem;
using Hen.Optimization.Rating;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility;

/// <summary>Turns what is known of an index into its result.</summary>
internal static class IndexReport
{
    private const int MostPeriodsExplained = 5;

    /// <summary>How far past a boundary its proof is tried, in units of the accuracy of an index.</summary>
    private static readonly double[] Overshoots = [0.9, 100, 1000, 5000];

    public static FlexibilityResult Of(IndexBracket index, FlexibilityMethod method)
    {
        var result = OfWatchedLimits(index, method);
        result = result with { Messages = [.. result.Messages, .. AreasIgnored(index.Trial.Plant, index.Trial.Areas)] };
        return result.LowerBound <= index.Unwatched ? result : result with
        {
            Proven = false,
            Unlimited = false,
            LowerBound = Math.Round(index.Unwatched, Precision.IndexDecimals, MidpointRounding.ToZero),
            Messages = [.. result.Messages, $"Beyond {index.Unwatched:F4} times the ranges, an exchanger might pass a "
                + "temperature limit when it is turned down. That was not tested, so only this much is proven."],
        };
    }

    /// <summary>What a reader must know of an index for unlimited areas; nothing of any other.</summary>
    public static string[] AreasIgnored(Case plant, AreaMode areas) => areas == AreaMode.Installed ? [] :
    [
        "With areas ignored, the flexibility index is that of the structure alone"
            + (plant.Uncertainty.Any(range => range.Parameter == StreamParameter.Film)
                ? ", and the ranges on h have no effect"
                : "")
            + ". With its areas, the network may take far less.",
    ];

    public static double Rounded(double size) => Math.Round(size, Precision.IndexDecimals);

    private static FlexibilityResult OfWatchedLimits(IndexBracket index, FlexibilityMethod method)
    {
        var trial = index.Trial;
        var result = new FlexibilityResult
        {
            Index = Rounded(index.Searched || index.Nearest is not null ? index.Upper : index.Lower),
            Method = FlexibilityOptions.NameOf(method),
            Proven = index.IsClosed,
            Assumptions = trial.Plant.AllAssumptions,
            LowerBound = Math.Round(index.Lower, Precision.IndexDecimals, MidpointRounding.ToZero),
            Areas = trial.Areas == AreaMode.Installed ? "installed" : "unlimited",
            Vertices = index.Vertices
                ?.Select((size, vertex) => new VertexIndex(Signs(trial.Plant, vertex), Rounded(size))).ToList(),
        };
        var study = trial.Study(index.FailingPeriods.Count > 0
            ? index.FailingPeriods[0]
            : index.Nearest?.Point.Period ?? index.Reach.Period);
        result = result with { DegreesOfFreedom = study.Sheet.Controls };
        return index switch
        {
            { FailingPeriods.Count: > 0 } => FailsAtNominal(result, index, study),
            { Nearest: { } nearest, Linearized: false, IsLocal: true } =>
                WithProvenEnds(AtBoundary(result, nearest, study, linearized: false), nearest, study, method),
            { Nearest: { } nearest } => AtBoundary(result, nearest, study, index.Linearized),
            { Searched: true, IsLocal: true, IsClosed: false } when method == FlexibilityMethod.Global =>
                result with { Index = result.LowerBound },
            { Searched: true } => AtReach(result, study),
            _ => result,
        };
    }

    private static FlexibilityResult FailsAtNominal(FlexibilityResult result, IndexBracket index, PeriodStudy first)
    {
        var (network, nominal) = (first.Sheet.Network, new double[first.Ranges.Plus.Length]);
        var isProven = first.ProvenToMiss(nominal, -Tolerance.ShortfallAllowed);
        return result with
        {
            Index = 0,
            UpperBound = isProven ? 0 : null,
            Proven = isProven,
            CriticalPoint = PointWords.Locate(first, nominal),
            Limits = [.. index.FailingPeriods.Take(MostPeriodsExplained)
                .Select(p => Diagnosis.Of(network, network.Plant.Periods[p]))],
            Messages =
            [
                "The network fails at the nominal point, before anything deviates"
                    + (index.FailingPeriods.Count > 1 ? $", in {index.FailingPeriods.Count} periods." : "."),
                .. isProven ? [] : new[] { Diagnosis.NotProven },
            ],
        };
    }

    private static FlexibilityResult AtBoundary(
        FlexibilityResult result, Boundary nearest, PeriodStudy study, bool linearized)
    {
        if (linearized)
            study.Linearize();
        return result with
        {
            UpperBound = linearized ? null : result.Index,
            CriticalPoint = PointWords.Locate(study, Ranges.Scaled(nearest.Point.Shifts, result.Index / nearest.Size)),
            Limits = PointWords.Limits(study, nearest.Point.Shifts),
        };
    }

    /// <summary>
    /// A boundary that a local search found bounds nothing, unless a point at or beyond it is proven to fail. Without
    /// that, the index of the exact method is the proven lower end.
    /// </summary>
    private static FlexibilityResult WithProvenEnds(
        FlexibilityResult result, Boundary nearest, PeriodStudy study, FlexibilityMethod method)
    {
        var reach = Reach.UsablePart(nearest.Size * study.Ranges.Reach(nearest.Point.Shifts).Multiple);
        var upper = Overshoots.Select(steps => nearest.Size + (steps * Precision.Around(nearest.Size)))
            .Where(size => size < reach).Select(size => (double?)size).FirstOrDefault(size =>
                study.ProvenToMiss(Ranges.Scaled(nearest.Point.Shifts, size!.Value / nearest.Size), study.LeastMargin));
        result = result with { UpperBound = upper is { } size ? Rounded(size) : null };
        return upper <= nearest.Size + Precision.Around(nearest.Size) ? result : result with
        {
            Index = method == FlexibilityMethod.Global ? result.LowerBound : result.Index,
            Proven = false,
            Messages = [$"No way was found to run the network beyond {result.Index:F4} times the ranges, for the "
                + "reasons below. With its free splits, segments or temperature limits that is not proof that there "
                + "is none."],
        };
    }

    private static FlexibilityResult AtReach(FlexibilityResult result, PeriodStudy study)
    {
        var direction = study.Ranges.Lightest();
        if (study.Ranges.Reach(direction) is not (var size, { } shift))
        {
            return result with
            {
                Unlimited = true,
                Limits = [$"Nothing limits the index: no limit was met up to {result.Index} times the ranges, where "
                    + "the search ends."],
            };
        }
        var shifts = new double[direction.Length];
        shifts[shift] = size * direction[shift];
        return result with
        {
            UpperBound = result.Index,
            CriticalPoint = PointWords.Locate(study, shifts),
            Limits = [PointWords.Vanishing(study, shift)],
        };
    }

    private static string Signs(Case plant, int vertex) =>
        Convert.ToString(vertex, 2).PadLeft(plant.Uncertainty.Count, '0').Replace('0', '+').Replace('1', '-');
}
