namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>A dual solution of a node's relaxation.</summary>
/// <param name="Counts">By row of <see cref="Inventory.Rows"/>, money for each that it counts.</param>
internal sealed record Duals(GroupDuals[] Groups, double[] Counts);

/// <summary>The multipliers of one group of periods.</summary>
/// <param name="Group">Its number.</param>
/// <param name="Knots">
/// By side, in kW; none if it has no prices, and one if it has one temperature or is a utility that is bought.
/// </param>
/// <param name="Prices">By side and knot: see <see cref="PriceCurve"/>.</param>
/// <param name="Charges">By candidate, the money that the group bears for each.</param>
/// <param name="AreaShares">By candidate, the part of its area cost that the group bears.</param>
internal sealed record GroupDuals(
    int Group, double[][] Knots, double[][] Prices, double[] Charges, double[] AreaShares)
{
    /// <summary>Money per tonne: that of the row which caps the CO2.</summary>
    public double Co2Price { get; init; }

    /// <summary>By side, by so much.</summary>
    public GroupDuals Lowered(double[] shifts) =>
        this with { Prices = [.. Prices.Select((own, side) => Array.ConvertAll(own, price => price - shifts[side]))] };
}
