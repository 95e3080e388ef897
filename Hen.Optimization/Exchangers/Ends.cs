using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>
/// Where an exchanger takes up and leaves its two streams, as the kW that the whole flow would have exchanged there.
/// </summary>
internal readonly record struct Ends(double HotIn, double HotOut, double ColdIn, double ColdOut)
{
    public const int Count = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ends operator +(Ends a, Ends b) =>
        new(a.HotIn + b.HotIn, a.HotOut + b.HotOut, a.ColdIn + b.ColdIn, a.ColdOut + b.ColdOut);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ends operator -(Ends a, Ends b) =>
        new(a.HotIn - b.HotIn, a.HotOut - b.HotOut, a.ColdIn - b.ColdIn, a.ColdOut - b.ColdOut);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ends operator *(double k, Ends a) => new(k * a.HotIn, k * a.HotOut, k * a.ColdIn, k * a.ColdOut);

    public static Side SideOf(int end) => end < 2 ? Side.Hot : Side.Cold;

    public static Ends Of(ReadOnlySpan<double> four) => new(four[0], four[1], four[2], four[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int end) => end switch { 0 => HotIn, 1 => HotOut, 2 => ColdIn, _ => ColdOut };

    public Ends With(int end, double heat) => new(
        end == 0 ? heat : HotIn, end == 1 ? heat : HotOut, end == 2 ? heat : ColdIn, end == 3 ? heat : ColdOut);

    public Ends Magnitudes() => new(Math.Abs(HotIn), Math.Abs(HotOut), Math.Abs(ColdIn), Math.Abs(ColdOut));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Ends b) => (HotIn * b.HotIn) + (HotOut * b.HotOut) + (ColdIn * b.ColdIn) + (ColdOut * b.ColdOut);
}

/// <summary>An affine function of an exchanger's ends.</summary>
internal readonly record struct Plane(double Constant, Ends Slopes)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Plane operator +(Plane a, Plane b) => new(a.Constant + b.Constant, a.Slopes + b.Slopes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Plane operator *(double k, Plane a) => new(k * a.Constant, k * a.Slopes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Plane On(Side side, double constant, double perInlet, double perOutlet) =>
        new(constant, side == Side.Hot ? new(perInlet, perOutlet, 0, 0) : new(0, 0, perInlet, perOutlet));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(Ends ends) => Constant + Slopes.Dot(ends);

    public Interval Over(in EndsBox box)
    {
        var (centre, radius) = (At(box.Centre), Slopes.Magnitudes().Dot(box.High - box.Low) / 2);
        return new(centre - radius, centre + radius);
    }
}
