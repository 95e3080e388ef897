using Hen.Optimization.Flexibility.Global;
using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Flexibility;

/// <summary>
/// The feasibility test: the most by which a network must miss its limits anywhere in the stated ranges.
/// </summary>
internal static class ViolationTest
{
    /// <summary>
    /// The index is the main answer, so this proof gets only so many boxes, beyond one for each period.
    /// </summary>
    private const int Boxes = 200;

    private const int MostWorsePoints = 20;

    private static readonly double[] ProvenParts = [1 - Precision.Violation, 0.9, 0.5, 0.1];

    /// <summary>Null if it is cancelled before any point has been found, or the point is not proven to fail.</summary>
    public static async Task<FeasibilityTest?> RunAsync(IndexBracket index, CancellationToken cancellation)
    {
        var (trial, size) = (index.Trial, Math.Min(1, index.Reach.Usable));
        if (index.Upper >= Precision.JustInside(1) && (index.IsClosed || index.Lower >= 1))
            return new(0, Proven: true, null, []);

        RatedPoint? worst = null;
        try
        {
            worst = (await trial.ViolationsAsync(size, 1, periods: null, cancellation)).FirstOrDefault();
            var proof = new RangeProof(trial, size, Allowed(worst));
            for (var points = 0; points < MostWorsePoints; points++)
            {
                if (await proof.RunAsync(cancellation, Boxes + (2L * trial.Plant.Periods.Count)) is not { } worse)
                    break;
                worst = worse;
                var search = new SearchViolations(
                    trial.Network, trial.Areas, [worse.Point.Period], size, 1, worse.Point.Shifts);
                worst = (await trial.AskAsync(search, cancellation)).Points.Append(worse).MinBy(point => point.Margin);
                proof.Relax(size, Allowed(worst));
            }
            return Describe(trial, worst, proof.IsComplete);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return worst is null ? null : Describe(trial, worst, proven: false);
        }
    }

    private static double Allowed(RatedPoint? worst) =>
        worst is null ? 0 : -worst.Margin + (Precision.Violation * Math.Max(1, -worst.Margin));

    private static FeasibilityTest? Describe(Trial trial, RatedPoint? worst, bool proven)
    {
        if (worst is null)
            return new(0, proven, null, []);

        // A local search may have missed a better way to run the point, so only what is proven of it is stated.
        var (study, shifts) = (trial.Study(worst.Point.Period), worst.Point.Shifts);
        var part = Array.Find(ProvenParts, part =>
            study.ProvenToMiss(shifts, Math.Min(study.LeastMargin, part * worst.Margin)));
        var isExact = part == ProvenParts[0];
        return part == 0 ? null : new(
            -worst.Margin * (isExact ? 1 : part), proven && isExact, PointWords.Locate(study, shifts),
            PointWords.Limits(study, shifts));
    }
}
