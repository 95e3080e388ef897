using Hen.Optimization.Bounds.Transport.Proof;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Transport.TransportTuning;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>Bounds a block of periods by the transport relaxation: every so many, from the first given.</summary>
/// <param name="Refinements">The level of the slices: 0 for a few even ones.</param>
internal sealed record TransportTask(int FirstPeriod, int Stride, Budget Budget, int Refinements)
    : SolverTask<TransportAnswer>
{
    /// <summary>Relative: what a period's cut may fall short of its relaxation.</summary>
    public double Accuracy { get; init; } = 3e-4;

    protected override TransportAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var (space, lp) = (DesignSpace.Of(context), new DenseLp());
        var slices = space.Running.Length < VeryManyStreams ? FirstSlices : 1;
        var pairs = TransportPairs.Of(context);
        var (sum, shares) = (BendersCut.None(pairs.All.Length), new double[pairs.All.Length]);
        var last = default(DualCurve?[]);
        for (var period = FirstPeriod; period < space.Periods; period += Stride)
            sum = sum.Plus(Solve(period));
        return new(sum);

        BendersCut Solve(int period)
        {
            var slicing = new Slicing(pairs, period, HeatTargets.Of(context)[period].ShiftedPinch);
            var curves = slicing.Even(slices, last);
            var (best, reached) = (default(BendersCut), 0);
            foreach (var level in LevelsUpTo(Refinements))
            {
                last = curves = level == 0 ? curves : slicing.Finer(curves, Math.Pow(Growth, level - reached));
                using var sparse = curves.Sum(curve => curve?.Knots) > LargestDenseLp ? new GlopLp() : null;
                lp.Clear();
                var cut = new TransportProblem(context, period, Budget, curves, shares, (ILinearProgram?)sparse ?? lp)
                    .Solve(level < Refinements ? RoughAccuracy : Accuracy, cancellation);
                (best, reached) = (best?.At(Budget.Amounts) >= cut.At(Budget.Amounts) ? best : cut, level);
            }
            return best!;
        }
    }

    /// <summary>A solution shows where to cut slices that are two or three levels finer.</summary>
    private static int[] LevelsUpTo(int level) => level == 0 ? [0] : [.. LevelsUpTo(level > 3 ? level - 2 : 0), level];
}

internal sealed record TransportAnswer(BendersCut Cut) : SolverAnswer;
