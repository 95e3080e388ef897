namespace Hen.Model.Physics;

public enum MeanKind { Log, Chen }

/// <summary>The verifier's mean temperature difference of a counter-current exchanger.</summary>
internal static class MeanDifference
{
    /// <summary>The mean of the two end differences; 0 if either is not positive.</summary>
    public static double Of(MeanKind kind, double hotEnd, double coldEnd)
    {
        if (hotEnd <= 0 || coldEnd <= 0)
            return 0;
        var average = (hotEnd + coldEnd) / 2;
        if (kind == MeanKind.Chen)
            return Math.Cbrt(hotEnd * coldEnd * average);

        // The quotient loses its digits as the ends meet, where its series is exact to rounding.
        var spread = (hotEnd - coldEnd) / (hotEnd + coldEnd);
        return Math.Abs(spread) < 1e-4
            ? average * (1 - (spread * spread / 3))
            : (hotEnd - coldEnd) / Math.Log(hotEnd / coldEnd);
    }
}
