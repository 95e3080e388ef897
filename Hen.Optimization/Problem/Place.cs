namespace Hen.Optimization.Problem;

/// <summary>
/// Where an exchanger stands on a stream, as one positive number that rises along the path: its step from the supply,
/// its branch if that step is a split, and its rank along that branch.
/// </summary>
internal static class Place
{
    /// <summary>Heaters and coolers that end a stream stand at this step and after, in their order of use.</summary>
    public const int OutletStep = 7000;

    private const int Bits = 9;

    public static int Of(int step, int branch, int rank) => ((((step + 1) << Bits) | branch) << Bits) | rank;

    public static int Step(int place) => (place >> (2 * Bits)) - 1;

    public static int Branch(int place) => (place >> Bits) & ((1 << Bits) - 1);

    public static int Rank(int place) => place & ((1 << Bits) - 1);
}
