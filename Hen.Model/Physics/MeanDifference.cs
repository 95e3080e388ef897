namespace Hen.Model.Physics;

public enum MeanKind { Log, Chen }

/// <summary>The verifier's mean temperature difference of a counter-current exchanger, and its correction.</summary>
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

    /// <summary>F of equal 1-2 shells in series; 0 where they cannot reach those temperatures.</summary>
    public static double Correction(double hotEnd, double coldEnd, double hotChange, double coldChange, int shells)
    {
        if (!(hotEnd > 0 && coldEnd > 0))
            return 0;
        if (hotChange <= 0 || coldChange <= 0)
            return 1;

        // The shells' end differences form a geometric series, and so do their parts of the duty.
        var (ratio, parts) = (Math.Pow(hotEnd / coldEnd, 1.0 / shells), 0.0);
        for (var shell = 0; shell < shells; shell++)
            parts = 1 + (ratio * parts);
        var change = double.Hypot(hotChange, coldChange);
        var spread = change / parts / (coldEnd * (1 + ratio));
        return spread >= 1 ? 0 : change / (2 * shells * Math.Atanh(spread)) / Of(MeanKind.Log, hotEnd, coldEnd);
    }
}
