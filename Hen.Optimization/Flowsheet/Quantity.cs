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
}

/// <summary>A quantity of a flowsheet beyond the exchangers' own.</summary>
/// <param name="Number">Of the stream that vents, of the branch, or of the exchanger.</param>
/// <param name="Heat">Where the kink or the reach lies on the curve of the stream on that side.</param>
internal readonly record struct FurtherLimit(FurtherKind Kind, int Number, Side Side = default, double Heat = 0);
