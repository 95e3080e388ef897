using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>Limits on an exchanger's ends and on its duty in kW.</summary>
internal readonly record struct EndsBox(Ends Low, Ends High, Interval Duty)
{
    public Ends Centre => 0.5 * (Low + High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Along(int end) => new(Low.At(end), High.At(end));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Inlet(Side side) => side == Side.Hot ? new(Low.HotIn, High.HotIn) : new(Low.ColdIn, High.ColdIn);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Outlet(Side side) =>
        side == Side.Hot ? new(Low.HotOut, High.HotOut) : new(Low.ColdOut, High.ColdOut);
}
