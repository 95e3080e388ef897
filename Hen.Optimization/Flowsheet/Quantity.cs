namespace Hen.Optimization.Flowsheet;

/// <summary>
/// Where an exchanger's quantities stand in a flowsheet: its duty in kW, then its two end differences in K. The hot end
/// is the hot inlet less the cold outlet.
/// </summary>
internal static class Quantity
{
    public const int PerExchanger = 3;

    public static int DutyOf(int exchanger) => PerExchanger * exchanger;

    public static int HotEndOf(int exchanger) => DutyOf(exchanger) + 1;

    public static int ColdEndOf(int exchanger) => DutyOf(exchanger) + 2;

    /// <summary>The end at which the stream on that side leaves.</summary>
    public static int OutletEndOf(int exchanger, Side side) =>
        side == Side.Hot ? ColdEndOf(exchanger) : HotEndOf(exchanger);
}

internal enum FurtherKind
{
    /// <summary>The kW that a soft stream does not exchange.</summary>
    Vent,

    /// <summary>A branch's part of its split's flow.</summary>
    Fraction,

    /// <summary>The temperature difference at a kink inside an exchanger.</summary>
    Kink,

    /// <summary>The kW that a branch has left after an exchanger, up to its <see cref="SideCurve.Reach"/>.</summary>
    Reach,

    /// <summary>The kW that a utility has left, up to its maximum.</summary>
    Supply,

    /// <summary>The K that an exchanger's shells have to spare at their least F.</summary>
    Correction,

    /// <summary>The kW that an exchanger could carry more with its most area.</summary>
    Capacity,

    /// <summary>The kW by which an exchanger could be turned down further.</summary>
    Turndown,
}

/// <summary>A quantity of a flowsheet beyond the exchangers' own.</summary>
/// <param name="Number">Of the stream that vents, the branch, the utility or the exchanger.</param>
/// <param name="At">The heat of the kink or the reach on that side; or the most kW, the least F, or the area.</param>
internal readonly record struct FurtherLimit(FurtherKind Kind, int Number, Side Side = default, double At = 0);
