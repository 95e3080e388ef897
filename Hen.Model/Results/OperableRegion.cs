namespace Hen.Model.Results;

/// <summary>Where a network can be run as two uncertain parameters move, and the others stay at a period.</summary>
/// <param name="Outlines">Closed. A point is in the region if it lies within an odd number of them.</param>
/// <param name="Limits">What bounds it, in words.</param>
/// <param name="Exact">False where only a local search failed outside it, so that it may be larger.</param>
public sealed record OperableRegion(
    string Period, RegionAxis X, RegionAxis Y, IReadOnlyList<IReadOnlyList<RegionCorner>> Outlines,
    IReadOnlyList<string> Limits, bool Exact);

/// <summary>The deviations of a parameter that were looked at, in the unit of its range.</summary>
/// <param name="Parameter">Its place in the case's ranges, from 0.</param>
public sealed record RegionAxis(int Parameter, double From, double To);

/// <summary>A point of an outline, as two deviations.</summary>
/// <param name="Limit">
/// The place among the region's limits of that which bounds it from here to the next corner; null where the axes end.
/// </param>
public sealed record RegionCorner(double X, double Y, int? Limit);
