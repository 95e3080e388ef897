using MathNet.Numerics.Distributions;

namespace Hen.Optimization.Flexibility.Sampling;

/// <summary>From a share between 0 and 1 to the deviation that a parameter stays below so often.</summary>
internal static class Deviations
{
    /// <summary>As the parameter is distributed. A normal one may leave its range.</summary>
    public static double At(UncertainParameter range, double share) =>
        range.Distribution == Distribution.Normal && range.SigmaUsed > 0
            ? Normal.InvCDF(0, range.SigmaUsed, share)
            : (share * (range.Minus + range.Plus)) - range.Minus;

    /// <summary>Given that it lies within its range, where expected costs are taken.</summary>
    public static double WithinRange(UncertainParameter range, double share)
    {
        if (range.Distribution != Distribution.Normal || range.SigmaUsed == 0)
            return At(range, share);
        var (low, high) = (Normal.CDF(0, range.SigmaUsed, -range.Minus), Normal.CDF(0, range.SigmaUsed, range.Plus));
        return Math.Clamp(At(range, low + (share * (high - low))), -range.Minus, range.Plus);
    }
}
