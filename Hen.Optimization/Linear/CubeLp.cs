using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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

/// <summary>Six coefficients, then a constant.</summary>
internal readonly struct Affine(Vector256<double> low, Vector256<double> high)
{
    private readonly Vector256<double> low = low, high = high;

    /// <summary>The sum of the magnitudes.</summary>
    public double Size
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.Sum(Vector256.Abs(low) + Vector256.Abs(high));
    }

    /// <summary>Of all but the constant and the padding.</summary>
    private static Vector256<double> LastTwo => Vector256.Create(-1L, -1, 0, 0).AsDouble();

    public double this[int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.Add(ref Unsafe.As<Affine, double>(ref Unsafe.AsRef(in this)), place);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affine operator *(double factor, in Affine a) => new(factor * a.low, factor * a.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affine operator -(in Affine a, in Affine b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affine Unit(int place) => new(
        Vector256.Equals(Vector256.Create(0L, 1, 2, 3), Vector256.Create((long)place)).AsDouble() & Vector256<double>.One,
        Vector256.Equals(Vector256.Create(4L, 5, 6, 7), Vector256.Create((long)place)).AsDouble() & Vector256<double>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Affine Plus(double factor, in Affine other) => new(
        Vector256.MultiplyAddEstimate(Vector256.Create(factor), other.low, low),
        Vector256.MultiplyAddEstimate(Vector256.Create(factor), other.high, high));

    public Affine Magnitudes() => new(Vector256.Abs(low), Vector256.Abs(high));

    /// <summary>Not a number if a coefficient is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastOverCube() =>
        high[2] + (Vector256.Sum(low - Vector256.Abs(low) + ((high - Vector256.Abs(high)) & LastTwo)) / 2);

    /// <summary>The place where its coefficient is least beside another's that is above a floor; −1 if none is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeastRatio(in Affine other, double floor)
    {
        // The nudge breaks ties for the larger divisor.
        Vector256<double> floors = Vector256.Create(floor), nudge = Vector256.Create(1e-14);
        var first = (other.low / (Vector256.MaxNative(low, default) + nudge)) & Vector256.GreaterThan(other.low, floors);
        var last = (other.high / (Vector256.MaxNative(high, default) + nudge)) & Vector256.GreaterThan(other.high, floors) & LastTwo;
        var most = Vector256.Create(Vectors.Largest(Vector256.MaxNative(first, last)));
        var places = Vector256.Equals(first, most).ExtractMostSignificantBits() | (Vector256.Equals(last, most).ExtractMostSignificantBits() << 4);
        return most[0] > 0 ? (int)uint.TrailingZeroCount(places) : -1;
    }
}
