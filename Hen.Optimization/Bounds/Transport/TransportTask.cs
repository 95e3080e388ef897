using Hen.Optimization.Linear;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>Bounds a block of periods by the transport relaxation: every so many, from the first given.</summary>
/// <param name="Refinements">The level of the slices: 0 for a few even ones.</param>
internal sealed record TransportTask(int FirstPeriod, int Stride, Budget Budget, int Refinements)
    : SolverTask<TransportAnswer>
{
    /// <summary>
    /// Of each stream. A plant with very many streams starts with one, and so has a bound in seconds.
    /// </summary>
    private const int FirstSlices = 3, VeryManyStreams = 60;

    /// <summary>Of the number of slices, with each refinement.</summary>
    private const double Growth = 1.4;

    /// <summary>Relative accuracy of a pass that only shows where to refine.</summary>
    private const double Steering = 1e-2;

    /// <summary>Variables. Beyond this a sparse solver is the faster.</summary>
    private const int LargestDenseLp = 1000;

    /// <summary>Relative: what a period's cut may fall short of its relaxation.</summary>
    public double Accuracy { get; init; } = 3e-4;

    protected override TransportAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var (plant, lp) = (Superstructure.Of(context), new DenseLp());
        var unitsNeeded = UnitCount.Of(context).StillNeeded([]);
        var slices = plant.Running.Length < VeryManyStreams ? FirstSlices : 1;
        var pairs = TransportPairs.Of(context).All;
        var (sum, shares) = (BendersCut.None(pairs.Length), new double[pairs.Length]);
        var last = default(DualCurve?[]);
        for (var period = FirstPeriod; period < plant.Periods; period += Stride)
            sum = sum.Plus(Solve(period));
        return new(sum);

        BendersCut Solve(int period)
        {
            var slicing = new Slicing(plant, pairs, period, HeatTargets.Of(context)[period].ShiftedPinch);
            var curves = slicing.Even(slices);
            foreach (var (curve, other) in curves.Zip(last ?? []))
            {
                if (other is not null)
                    curve?.GuessFrom(other);
            }
            var (best, reached) = (default(BendersCut), 0);
            foreach (var level in LevelsUpTo(Refinements))
            {
                last = curves = level == 0 ? curves : slicing.Finer(curves, Math.Pow(Growth, level - reached));
                using var sparse = curves.Sum(curve => curve?.Knots) > LargestDenseLp ? new GlopLp() : null;
                lp.Clear();
                var cut = new TransportProblem(plant, pairs, period, Budget, curves, shares, unitsNeeded)
                    .Solve((ILinearProgram?)sparse ?? lp, level < Refinements ? Steering : Accuracy, cancellation);
                (best, reached) = (best?.At(Budget.Amounts) >= cut.At(Budget.Amounts) ? best : cut, level);
            }
            return best!;
        }
    }

    /// <summary>A solution shows where to cut slices that are two or three levels finer.</summary>
    private static int[] LevelsUpTo(int level) => level == 0 ? [0] : [.. LevelsUpTo(level > 3 ? level - 2 : 0), level];
}

internal sealed record TransportAnswer(BendersCut Cut) : SolverAnswer;
