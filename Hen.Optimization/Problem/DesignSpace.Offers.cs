namespace Hen.Optimization.Problem;

/// <summary>
/// The sides on offer. In the case's own space each is at its best temperatures, which tells who may meet whom. A
/// structure or a network has a copy with those that it has chosen, which serves one thread.
/// </summary>
internal sealed partial class DesignSpace
{
    private readonly Lazy<Dictionary<string, int>> numbers;
    private readonly Lazy<Dictionary<int, double>> weightsWithPoints;

    /// <summary>In such a copy: the sides on offer, and all sides of the periods that have been asked for.</summary>
    private (SideCurve[] Offered, Dictionary<int, SideCurve[]> ByPeriod)? chosenSides;

    /// <summary>The heat pumps, then the loops.</summary>
    public OfferTerms[] Offers { get; }

    /// <summary>The number of the first side on offer, which follows the utilities.</summary>
    public int FirstOffer { get; }

    /// <summary>In a copy, the offers that its exchangers are on.</summary>
    public Chosen[] InUse { get; private set; } = [];

    public bool HasTank => Array.Exists(Offers, terms => terms.Offer.HasTank);

    public double CycleHours { get; }

    /// <summary>Of a point within ranges, the period that it lies around; else the period itself.</summary>
    public int PeriodOf(int period) => Case.Periods[period].Around is { } name ? numbers.Value[name] : period;

    /// <summary>Of one of the user's periods and the points around it together.</summary>
    public double WeightWithPoints(int period) => weightsWithPoints.Value[period];

    /// <summary>Null for a stream or a utility.</summary>
    public OfferTerms? OfferOf(int number) => number < FirstOffer ? null : Offers[(number - FirstOffer) / 2];

    public bool UsesOffer(Match match) => match.Partner >= FirstOffer;

    /// <summary>With the temperatures that a structure's <see cref="Dial"/>s choose.</summary>
    public DesignSpace At(Match[] structure) => Offers.Length == 0 ? this : With(
        from terms in Offers
        from side in Enum.GetValues<Side>()
        from match in structure
        where match.On(side) == terms.On(side)
        group match.PlaceOn(side) by terms into places
        select places.Key.At(Dial.At(places.First())));

    /// <summary>With a network's temperatures.</summary>
    /// <param name="isBuilt">Whether its capacities are given too.</param>
    public DesignSpace At(Network network, bool isBuilt) => Offers.Length == 0 ? this : With(
        from terms in Offers
        join installed in network.Installations() on terms.Offer.Name equals installed.Name
        select terms.At(installed, isBuilt));

    private DesignSpace With(IEnumerable<Chosen> chosen)
    {
        var copy = (DesignSpace)MemberwiseClone();
        var offered = states[0][FirstOffer..];
        copy.InUse = [.. chosen];
        foreach (var one in copy.InUse)
        {
            offered[one.Terms.Hot - FirstOffer] = one.CurveOf(Side.Hot);
            offered[one.Terms.Cold - FirstOffer] = one.CurveOf(Side.Cold);
        }
        copy.chosenSides = (offered, []);
        return copy;
    }

    private SideCurve[] ChosenSidesIn(int period)
    {
        var (offered, byPeriod) = chosenSides!.Value;
        return byPeriod.TryGetValue(period, out var sides)
            ? sides
            : byPeriod[period] = [.. states[period].AsSpan(0, FirstOffer), .. offered];
    }

    /// <summary>The power that a side draws for each kW of its duty.</summary>
    public double PowerShareOf(int number)
    {
        foreach (var one in InUse)
        {
            if (one.Terms.Hot == number)
                return one.PowerShare;
        }
        return 0;
    }
}
