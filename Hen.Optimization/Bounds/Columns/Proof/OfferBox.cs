using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>What a design chooses of an offer.</summary>
internal enum Choice { Low, High, Capacity }

/// <summary>Parts networks by a choice. A capacity cut at today's parts those that buy none from the others.</summary>
/// <param name="Offer">Its number.</param>
internal readonly record struct OfferCut(int Offer, Choice Choice, double At);

/// <summary>On which side of a cut the networks of a node are.</summary>
internal readonly record struct OfferMark(OfferCut Cut, bool IsAbove);

/// <summary>The temperatures and capacities that the networks of a node may choose of one offer.</summary>
/// <param name="IsBought">Whether they all pay the fixed charge.</param>
internal sealed record OfferBox(OfferTerms Terms, Interval Low, Interval High, Interval Capacity, bool IsBought)
{
    /// <summary>Whether it is a pump that passes no heat.</summary>
    public bool IsAbsent => Terms.IsPump && Capacity.High == 0;

    public bool Stores => Terms.Offer.HasTank && Capacity.High > 0;

    public Interval this[Choice choice] => choice switch { Choice.Low => Low, Choice.High => High, _ => Capacity };

    public static OfferBox[] Of(DesignSpace space, OfferMark[] marks) => [.. space.Offers.Select((terms, o) =>
        marks.Where(mark => mark.Cut.Offer == o).Aggregate(Whole(terms), (box, mark) => box.Within(mark)))];

    /// <summary>The temperatures at which a side enters its exchangers, and at which it leaves.</summary>
    public (Interval Supply, Interval Target) CourseOf(Side side) => Terms.Offer.CourseOf(side, Low, High);

    /// <summary>What a year bears of a capacity in the box, at least. It is concave.</summary>
    public double CostOf(double capacity) =>
        IsBought || capacity > Terms.Owned ? Terms.Law.NeverConvex().Of(capacity - Terms.Owned) : 0;

    private static OfferBox Whole(OfferTerms terms)
    {
        var (low, high) = (terms.Offer.Low, terms.Offer.High);
        return new(
            terms, new(low.Min, Math.Min(low.Max, high.Max)), new(Math.Max(low.Min, high.Min), high.Max),
            new(terms.Owned, Math.Max(terms.Owned, terms.Most)), IsBought: false);
    }

    private OfferBox Within(OfferMark mark)
    {
        var ((_, choice, at), whole) = (mark.Cut, this[mark.Cut.Choice]);
        var part = mark.IsAbove ? whole with { Low = at } : whole with { High = at };
        return choice switch
        {
            Choice.Low => this with { Low = part },
            Choice.High => this with { High = part },
            _ => this with { Capacity = part, IsBought = IsBought || mark.IsAbove },
        };
    }
}
