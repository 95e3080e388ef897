namespace Hen.Optimization.Exchangers;

/// <summary>
/// Linear forms of duty ≤ U × area × mean difference, as the K by which both ends could shrink. The mean is concave and
/// grows in proportion to its two ends, so a plane that touches it depends only on the ratio of the ends, given here as
/// ln(hot end / cold end). Every tangent is necessary; the chords of any partition of the ratios are together
/// sufficient.
/// </summary>
/// <param name="transfer">A straight one.</param>
internal sealed class AreaPlanes(HeatTransfer transfer, double area)
{
    /// <summary>An end difference more than e to this power below the other end's counts as 0.</summary>
    public const double LargestLogRatio = 40;

    private readonly MeanKind mean = transfer.Surface.Mean;
    private readonly double conductance = area * transfer.Coefficient;

    /// <summary>The tangent that is least at a load, where it is the true margin of the area.</summary>
    public LoadForm Tightest(ExchangerLoad load) => Plane(MeanShape.Tangent(mean, LogRatioWhenFull(load)));

    public LoadForm Chord(double from, double to) => Plane(MeanShape.Chord(mean, from, to));

    /// <summary>The ratio of the ends once both have moved by one amount to where the area is just enough.</summary>
    public double LogRatioWhenFull(ExchangerLoad load)
    {
        var excess = transfer.HotEnd.At(load) - transfer.ColdEnd.At(load);
        var needed = load.Duty / conductance;
        var ratio = needed <= 0 ? double.PositiveInfinity : MeanShape.LogRatioAt(mean, Math.Abs(excess) / needed);
        return Math.CopySign(Math.Min(ratio, LargestLogRatio), excess);
    }

    private LoadForm Plane((double HotEnd, double ColdEnd) slopes) => 1 / (slopes.HotEnd + slopes.ColdEnd)
        * ((slopes.HotEnd * transfer.HotEnd) + (slopes.ColdEnd * transfer.ColdEnd) - (1 / conductance * LoadForm.Duty));
}
