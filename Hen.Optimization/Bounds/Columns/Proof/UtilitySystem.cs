using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>
/// The heat pumps and loops of a node. Exchangers are paid on their sides, at prices that go with the temperature. This
/// bounds what the offers themselves then cost, with that pay added. The argument is "Heat pumps and loops" in
/// docs/method.md.
/// </summary>
internal sealed class UtilitySystem(DesignSpace space, OfferMark[] marks)
{
    public OfferBox[] Boxes { get; } = OfferBox.Of(space, marks);

    /// <summary>
    /// Whether no network gains by passing one utility through a loop into another, which nothing would limit. A case's
    /// prices never let that earn money, but it might lower the CO2.
    /// </summary>
    public static bool HasLimits(DesignSpace space) => space.Case is { Limits.Co2: null } or { Loops: [] }
        || space.Case.Periods.Select(space.Case.UtilitiesIn).All(utilities => utilities.All(one => !(one.Co2 < 0)));

    /// <summary>Null for a stream or a utility.</summary>
    public OfferBox? BoxOf(int side) => side < space.FirstOffer ? null : Boxes[(side - space.FirstOffer) / 2];

    /// <summary>The kW that a side passes at most in any of some periods; infinite unless it is on offer.</summary>
    /// <param name="streams">The sum of the streams' duties in those periods, at most.</param>
    /// <param name="hours">Of the shortest.</param>
    public double MostDuty(int side, double streams, double hours)
    {
        if (BoxOf(side) is not { } own)
            return double.PositiveInfinity;
        var most = own.Terms.IsPump ? MostCapacity(own) : streams + Boxes.Sum(box =>
            box.Terms.IsPump ? 2 * MostCapacity(box) : box.Terms.Offer.HasTank ? MostCapacity(box) / hours : 0);
        return most * (1 + Tolerance.Overrun);
    }

    /// <param name="duals">In the order of the groups.</param>
    /// <param name="wholeShare">See <see cref="Inventory.WholeShare"/>.</param>
    public double Least(
        IReadOnlyList<PeriodGroup> groups, IReadOnlyList<GroupDuals> duals, double wholeShare, bool isCostFree)
    {
        var least = 0.0;
        foreach (var box in Boxes.Where(box => !box.IsAbsent))
        {
            var (hot, cold) = (PricesOn(box.Terms.Hot), PricesOn(box.Terms.Cold));
            least += box.Terms.IsPump
                ? OfCapacity(box, wholeShare, groups.Select((group, g) =>
                    new PumpPay(box, hot[g], cold[g]).MostEarned(group.PowerAt(duals[g].Co2Price, isCostFree))).Sum())
                : new LoopPay(space, this, box, groups, hot, cold).AtCorners()
                    .Min(corner => OfCapacity(box, wholeShare, corner.PerCapacity) - corner.Lost);
            least -= groups.Select((group, g) => Unbalanced(group) * (hot[g].Largest + cold[g].Largest)).Sum();
        }
        return least;

        OfferPrices[] PricesOn(int side) => [.. groups.Select((group, g) => group.PricesOnOffer(duals[g], side))];
    }

    /// <summary>With what the verifier lets it be passed by.</summary>
    private double MostCapacity(OfferBox box) => box.Capacity.High + SlackOf(box);

    private double SlackOf(OfferBox box) => Tolerance.Overrun * (box.Terms.IsPump
        ? box.Capacity.High
        : box.Terms.Offer.HasTank ? space.LargestDuty * space.CycleHours : 0);

    /// <summary>The kW by which the verifier lets a balance be off.</summary>
    private double Unbalanced(PeriodGroup group) =>
        Tolerance.Overrun * Math.Max(space.LargestDuty, group.MostOfStreams);

    /// <summary>A concave cost less a linear gain is least at an end.</summary>
    /// <param name="earned">Money for each kW or kWh.</param>
    private double OfCapacity(OfferBox box, double wholeShare, double earned)
    {
        double At(double capacity) => (wholeShare * box.CostOf(capacity)) - (earned * (capacity + SlackOf(box)));
        return Math.Min(At(box.Capacity.Low), At(box.Capacity.High));
    }
}

/// <summary>One group's prices on a side on offer, by temperature.</summary>
internal sealed class OfferPrices(LevelCurve curve, double[] knots, double[] prices)
{
    private readonly PriceCurve byHeat = new(knots, prices);

    public double Largest => Math.Max(Math.Abs(prices[0]), Math.Abs(prices[^1]));

    public double At(double temperature) => byHeat.At(curve.HeatAt(temperature));

    /// <summary>The ends of a range and the knots within it, rising. The prices are straight between them.</summary>
    public static double[] CornersIn(Interval range, IEnumerable<OfferPrices> all)
    {
        var inside = all.SelectMany(one => one.Temperatures()).Distinct()
            .Where(knot => knot > range.Low + Tolerance.Rounding && knot < range.High - Tolerance.Rounding);
        double[] corners = [.. inside.Append(range.Low).Append(range.High).Distinct()];
        Array.Sort(corners);
        return corners;
    }

    private IEnumerable<double> Temperatures() =>
        knots.Select(knot => Math.Round(curve.TemperatureAt(knot), Precision.KnotDecimals));
}
