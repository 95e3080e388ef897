namespace Hen.Optimization.Exchangers;

/// <summary>
/// A quantity over a set of an exchanger's loads: it is within an error of an affine form (affine arithmetic). Where
/// the quantity is smooth, the error falls with the square of the set's size.
/// </summary>
internal readonly record struct Enclosure(LoadForm Form, double Error = 0)
{
    public LoadForm Lower => Form - Error;

    public LoadForm Upper => Form + Error;

    public static Enclosure Of(double value) => new(new(value));

    public static Enclosure operator +(Enclosure left, Enclosure right) =>
        new(left.Form + right.Form, left.Error + right.Error);

    public static Enclosure operator -(Enclosure left, Enclosure right) =>
        new(left.Form - right.Form, left.Error + right.Error);

    public static Enclosure operator *(double factor, Enclosure value) =>
        new(factor * value.Form, Math.Abs(factor) * value.Error);
}

/// <summary>A set of an exchanger's loads, and the arithmetic on enclosures that needs their ranges over it.</summary>
/// <param name="least">The least value that a form takes on the set.</param>
internal sealed class LoadSet(Func<LoadForm, double> least)
{
    public (double Low, double High) RangeOf(Enclosure value) => value.Form.Weights == default
        ? (value.Lower.Constant, value.Upper.Constant)
        : (least(value.Lower), -least(-1 * value.Upper));

    public Enclosure Product(Enclosure left, Enclosure right)
    {
        var ((leftMiddle, leftRadius), (rightMiddle, rightRadius)) = (BallOf(left), BallOf(right));
        var linear = (leftMiddle * right) + (rightMiddle * left) - Enclosure.Of(leftMiddle * rightMiddle);
        if (leftRadius * rightRadius < double.Epsilon)
            return linear;

        // 4uv = (u + v)² − (u − v)², which keeps what is known of how the two go together.
        var u = 1 / leftRadius * (left - Enclosure.Of(leftMiddle));
        var v = 1 / rightRadius * (right - Enclosure.Of(rightMiddle));
        var (above, below) = (LargestSquare(u + v) / 4, LargestSquare(u - v) / 4);
        return linear + (leftRadius * rightRadius * new Enclosure(new((above - below) / 2), (above + below) / 2));
    }

    /// <summary>NaN unless the quantity is positive throughout.</summary>
    public Enclosure Reciprocal(Enclosure value)
    {
        var (low, high) = RangeOf(value);
        return low > 0 ? Enclose(value, low, high, x => 1 / x, [Math.Sqrt(low * high)]) : Enclosure.Of(double.NaN);
    }

    public Enclosure Max(Enclosure one, Enclosure other) => other + Through(one - other, x => Math.Max(0, x), [0]);

    public Enclosure Min(Enclosure one, Enclosure other) => -1 * Max(-1 * one, -1 * other);

    /// <summary>A function that is linear between some kinks.</summary>
    public Enclosure Through(Enclosure value, Func<double, double> function, double[] kinks)
    {
        var (low, high) = RangeOf(value);
        return Enclose(value, low, high, function, kinks);
    }

    /// <param name="extremes">The only places where the function can be farthest from its chord.</param>
    private static Enclosure Enclose(
        Enclosure value, double low, double high, Func<double, double> function, double[] extremes)
    {
        var start = function(low);
        var slope = high > low ? (function(high) - start) / (high - low) : 0;
        var (below, above) = (0.0, 0.0);
        foreach (var x in extremes.Where(x => low < x && x < high))
        {
            var off = function(x) - start - (slope * (x - low));
            (below, above) = (Math.Min(below, off), Math.Max(above, off));
        }
        return (slope * (value - Enclosure.Of(low)))
            + new Enclosure(new(start + ((below + above) / 2)), (above - below) / 2);
    }

    private (double Middle, double Radius) BallOf(Enclosure value)
    {
        var (low, high) = RangeOf(value);
        return ((low + high) / 2, Math.Max(0, high - low) / 2);
    }

    /// <summary>Of a sum of two quantities between −1 and 1.</summary>
    private double LargestSquare(Enclosure value)
    {
        var (low, high) = RangeOf(value);
        return Math.Min(4, Math.Max(low * low, high * high));
    }
}
