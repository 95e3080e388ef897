using System.Runtime.Intrinsics;
using Hen.Optimization.Problem;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Hen.Optimization.Sizing.Quick;

/// <summary>
/// The data of up to eight periods, one in each lane of a vector. Fewer are repeated to fill the lanes.
/// </summary>
internal sealed class EightPeriods
{
    private readonly DesignSpace space;
    private readonly Floats?[,] coefficients;

    public EightPeriods(DesignSpace space, (int Period, double Weight)[] members)
    {
        (this.space, coefficients) = (space, new Floats?[space.Names.Length, space.Names.Length]);
        Periods = [.. Enumerable.Range(0, Floats.Count).Select(lane => members[lane % members.Length].Period)];
        Weights = Each(period => members.First(one => one.Period == period).Weight / Periods.Count(period));
        Sides = [.. space.Sides.Select((side, n) => new SideLanes(
            Each(p => (side == Side.Hot ? 1 : -1) * space[p][n].Supply),
            Each(p => (side == Side.Hot ? 1 : -1) * space[p][n].IdleOutlet),
            Each(p => Math.Abs(space[p][n].Slope)),
            Each(p => space.IsUtility(n) ? float.MaxValue : space[p][n].Duty),
            Each(p => space[p][n].Reach),
            Weights * Each(p => space.IsUtility(n) ? space.PriceOf(n, p) : 0)))];
    }

    /// <summary>By lane.</summary>
    public int[] Periods { get; }

    public Floats Weights { get; }

    public SideLanes[] Sides { get; }

    /// <summary>U of a new exchanger.</summary>
    public Floats CoefficientOf(Match match) => coefficients[match.Hot, match.Cold] ?? WorkOutCoefficient(match);

    private Floats WorkOutCoefficient(Match match)
    {
        var surface = Surface.Of(space.Case, space.NewHardware(match));
        return coefficients[match.Hot, match.Cold] ??=
            Each(p => 1 / surface.LeastResistance(space[p][match.Hot], space[p][match.Cold]));
    }

    private Floats Each(Func<int, double> value) => Vector256.Create(Array.ConvertAll(Periods, p => (float)value(p)));
}

/// <param name="Inlet">What it adds to a difference at its inlet, before it has exchanged any heat.</param>
/// <param name="Outlet">The same at its outlet.</param>
/// <param name="Slope">The K that each kW takes off those.</param>
/// <param name="Price">Of a utility, weighted.</param>
internal readonly record struct SideLanes(
    Floats Inlet, Floats Outlet, Floats Slope, Floats Duty, Floats Reach, Floats Price);
