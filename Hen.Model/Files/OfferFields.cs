namespace Hen.Model.Files;

/// <summary>What files call the two temperatures and the cost law of a heat pump or a loop.</summary>
internal readonly record struct OfferFields(string Low, string High, string Cost)
{
    public static OfferFields OfPump => new("evaporator", "condenser", "cost");

    public static OfferFields OfLoop => new("cold", "hot", "tankCost");

    public static OfferFields Of(Offer offer) => offer is HeatPump ? OfPump : OfLoop;
}
