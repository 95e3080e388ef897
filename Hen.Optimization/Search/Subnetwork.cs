using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>Exchangers that bring some streams to their targets with no other stream, and what that costs.</summary>
internal sealed record Subnetwork(Match[] Structure, double Cost)
{
    public const int MostStreams = 128;

    /// <summary>Of a stretch's thousands. More would make long messages.</summary>
    private const int MostReported = 150;

    /// <summary>The parts of one whole structure, and the others of least reduced cost.</summary>
    /// <param name="prices">By stream; none at first.</param>
    public static Subnetwork[] MostPromising(
        DesignSpace space, Subnetwork[] met, Match[] whole, double[] prices) =>
    [
        .. met.Where(part => part.IsPartOf(whole)).Union(met
            .GroupBy(part => part.KeyIn(space), (_, rivals) => rivals.MinBy(part => part.Cost)!)
            .OrderBy(part => part.Cost - part.Streams(space).Sum(prices.ElementAtOrDefault))
            .Take(MostReported)),
    ];

    public bool IsPartOf(Match[] whole) => Array.TrueForAll(Structure, whole.Contains);

    public IEnumerable<int> Streams(DesignSpace space) =>
        Structure.Select(match => match.Hot).Union(Structure.Select(match => match.Cold))
            .Where(number => !space.IsUtility(number));

    /// <summary>Bit s stands for stream s.</summary>
    public UInt128 KeyIn(DesignSpace space)
    {
        var streams = UInt128.Zero;
        foreach (var match in Structure)
            streams |= Bit(match.Hot) | Bit(match.Cold);
        return streams;

        UInt128 Bit(int number) => space.IsUtility(number) ? 0 : UInt128.One << number;
    }
}
