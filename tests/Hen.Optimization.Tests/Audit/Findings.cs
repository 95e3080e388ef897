namespace Hen.Optimization.Tests;

/// <summary>The kinds of claim that the audit tries.</summary>
internal enum Check
{
    Twin, Total, Candidate, Count, PriceCurve, Box, Excess, Envelope, Downscaling, PeriodProof, NodeProof, Exclusion,
    Fork, Transfer, EndUnit, BendersCut, AreaCut, DutyBox, Shrinking, Block, Split, OfferPay,
}

/// <summary>What an audit has tried, and what was wrong.</summary>
internal sealed class Findings
{
    /// <summary>Relative to the size of a claim's terms. Only arithmetic is forgiven.</summary>
    private const double Rounding = 1e-9;

    /// <summary>A claim that holds by less than this could not have hidden a larger error.</summary>
    private const double Closely = 1e-3;

    private static readonly int Kinds = Enum.GetValues<Check>().Length;

    /// <summary>By check.</summary>
    public long[] Tried { get; } = new long[Kinds];

    public long[] Close { get; } = new long[Kinds];

    /// <summary>The first of each kind in each case.</summary>
    public Dictionary<(string Case, Check Check), string> Faults { get; } = [];

    public string Case { get; set; } = "";

    public void Holds(Check check, bool claim, string what)
    {
        Tried[(int)check]++;
        if (!claim)
            Faults.TryAdd((Case, check), what);
    }

    /// <param name="size">Of the terms of either side.</param>
    public void AtMost(Check check, double low, double high, double size)
    {
        Tried[(int)check]++;
        Close[(int)check] += low > high - (Closely * size) ? 1 : 0;
        if (!(low <= high + (Rounding * size)))
            Faults.TryAdd((Case, check), $"{low:R} is above {high:R}");
    }

    public static bool IsAbove(double value, double limit, double size) => value > limit + (Rounding * size);

    public IEnumerable<string> Described() =>
        Faults.Select(fault => $"{fault.Key.Case}, {fault.Key.Check}: {fault.Value}");
}
