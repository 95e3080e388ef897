namespace Hen.Model.Cases;

/// <summary>What may be done to the exchangers that exist, and at what cost.</summary>
public sealed record RetrofitTerms
{
    /// <summary>A cost law on the area that is added to an exchanger. By default that of a new one.</summary>
    public CostLaw? AddedAreaCost { get; init; }

    /// <summary>The most that an exchanger may grow, as a fraction of today's area. No limit by default.</summary>
    public double? MaxAddedArea { get; init; }

    /// <summary>For an exchanger that changes a stream or its place. Without it nothing is moved.</summary>
    public double? MoveCost { get; init; }

    public double RemovalCost { get; init; }
}
