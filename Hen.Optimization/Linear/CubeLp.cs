using System.Runtime.CompilerServices;

namespace Hen.Optimization.Linear;

/// <summary>
/// The least of a linear cost over the part of a six-dimensional unit cube that some rows leave. It is a dual simplex
/// like <see cref="DenseLp"/>, but an affine function is just two vectors, so a pivot takes some tens of nanoseconds.
/// </summary>
internal sealed class CubeLp
{
    public const int Variables = 6;

    private const int MostPivots = 40;
    private const double FeasibilityTolerance = 1e-9, PivotTolerance = 1e-9;

    /// <summary>Covers the rounding of a sum, relative to the size of its terms.</summary>
    private const double RoundingAllowance = 1e-13;

    /// <summary>By place in the tableau, the row that binds there; −1 for a face of the cube.</summary>
    private readonly int[] binding = new int[Variables];

    /// <summary>The rows as they were given, by the variables.</summary>
    private Affine[] rows = new Affine[32];

    /// <summary>The variables and then the rows, by the slacks of the constraints that bind.</summary>
    private Affine[] tableau = new Affine[Variables + 32];

    private Affine cost, multipliers, reducedCosts;
    private int count;

    /// <summary>Starts a problem without rows.</summary>
    public void Minimise(in Affine linear)
    {
        (cost, multipliers, count) = (linear, linear.Magnitudes(), 0);
        for (var j = 0; j < Variables; j++)
        {
            tableau[j] = linear[j] < 0 ? Affine.Unit(Variables) - Affine.Unit(j) : Affine.Unit(j);
            binding[j] = -1;
        }
    }

    /// <summary>Adds that a function is at least 0. One that is not a number is left out.</summary>
    public void Require(in Affine row)
    {
        if (!(row.Size > 0 && row.Size < double.MaxValue))
            return;
        if (count == rows.Length)
        {
            Array.Resize(ref rows, 2 * count);
            Array.Resize(ref tableau, Variables + (2 * count));
        }
        ref var scaled = ref rows[count];
        scaled = 1 / row.Size * row;
        var bySlacks = scaled[Variables] * Affine.Unit(Variables);
        for (var j = 0; j < Variables; j++)
            bySlacks = bySlacks.Plus(scaled[j], tableau[j]);
        tableau[Variables + count++] = bySlacks;
    }

    /// <summary>
    /// A bound that no point beats, from weak duality on the rows as given, however the pivots went; +∞ if they are
    /// proven to leave no point.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve()
    {
        var all = tableau.AsSpan(0, Variables + count);
        for (var pivots = 0; pivots < MostPivots && MostViolated(all) is >= 0 and var violated; pivots++)
        {
            var entering = all[violated][Variables] < 0 ? all[violated] : Affine.Unit(Variables) - all[violated];
            var leaving = multipliers.LeastRatio(entering, PivotTolerance);
            if (leaving < 0)
            {
                if (WeakDualBound(violated < Variables ? default : -1 * rows[violated - Variables], -1 * entering) > 0)
                    return double.PositiveInfinity;
                break;
            }
            // The leaving slack is (entering slack − the rest of that function) / pivot.
            var change = 1 / entering[leaving] * (Affine.Unit(leaving) - entering);
            foreach (ref var function in all)
                function = function.Plus(function[leaving], change);
            multipliers = multipliers.Plus(multipliers[leaving], change);
            binding[leaving] = violated < Variables ? -1 : violated - Variables;
        }
        return WeakDualBound(cost, multipliers);
    }

    public double Value(int variable) => Math.Clamp(tableau[variable][Variables], 0, 1);

    /// <summary>The last bound rises by this for each unit that the variable leaves its best end.</summary>
    public double ReducedCost(int variable) => reducedCosts[variable];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MostViolated(Span<Affine> all)
    {
        var (worst, most) = (-1, FeasibilityTolerance);
        for (var i = 0; i < all.Length; i++)
        {
            var value = all[i][Variables];
            var violation = i < Variables ? double.MaxNative(-value, value - 1) : -value;
            if (violation > most)
                (worst, most) = (i, violation);
        }
        return worst;
    }

    /// <summary>Takes the binding rows off a function, and minimises the rest over the cube.</summary>
    private double WeakDualBound(Affine rest, in Affine weights)
    {
        var size = rest.Size;
        for (var k = 0; k < Variables; k++)
        {
            if (binding[k] >= 0 && weights[k] > 0)
                (rest, size) = (rest.Plus(-weights[k], rows[binding[k]]), size + weights[k]);
        }
        reducedCosts = rest;
        var least = rest.LeastOverCube() - (RoundingAllowance * size);
        return double.IsFinite(least) ? least : double.NegativeInfinity;
    }
}
