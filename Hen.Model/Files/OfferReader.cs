namespace Hen.Model.Files;

/// <summary>
/// Turns JSON into heat pumps and loops, on offer or in a network. <see cref="OfferRules"/> judges them.
/// </summary>
internal static class OfferReader
{
    public static HeatPump Pump(JsonFields fields, CaseUse use)
    {
        var (name, names) = (fields.Named("Heat pump", "heatPump"), OfferFields.OfPump);
        if (use == CaseUse.Design)
            fields.Require(names.Cost, "\"fixed\", \"coefficient\" and \"exponent\" of a law on the kW it delivers");
        if (fields.Has("cop") && fields.Has("carnot"))
            fields.Fault("carnot", $"Heat pump {Words.Excerpt(name)} has both \"cop\" and \"carnot\". Keep one.");
        var (low, high) = (Range(fields, names.Low), Range(fields, names.High));
        return new(name, low, high, Film(fields, use), Law(fields, names.Cost) ?? CostLaw.Free)
        {
            Cop = fields.Number("cop"),
            Carnot = fields.Number("carnot") ?? HeatPump.UsualCarnot,
            Contribution = fields.Number("contribution"),
            MaxCapacity = fields.Number("maxCapacity"),
        };
    }

    public static HeatLoop Loop(JsonFields fields, CaseUse use)
    {
        var (name, names) = (fields.Named("Loop", "loop"), OfferFields.OfLoop);
        var (low, high) = (Range(fields, names.Low), Range(fields, names.High));
        return new(name, low, high, Film(fields, use), Law(fields, names.Cost))
        {
            Contribution = fields.Number("contribution"),
            MaxCapacity = fields.Number("maxCapacity"),
        };
    }

    public static InstalledPump InstalledPump(JsonFields fields) => new(
        fields.Named("Heat pump", "installedPump"),
        fields.Number("evaporator", "the temperature at which it takes heat"),
        fields.Number("condenser", "the temperature at which it gives heat"),
        fields.Number("capacity", "the most kW that it delivers"));

    public static InstalledLoop InstalledLoop(JsonFields fields) => new(
        fields.Named("Loop", "installedLoop"),
        fields.Number("hot", "the temperature to which it is warmed"),
        fields.Number("cold", "the temperature to which it is cooled"),
        fields.Number("capacity"));

    private static double Film(JsonFields fields, CaseUse use) =>
        use == CaseUse.Design ? fields.Number("h", "the film coefficient in kW/(m² K)") : fields.Number("h") ?? 1;

    private static TemperatureRange Range(JsonFields fields, string field)
    {
        if (!fields.IsObject(field))
            return fields.Number(field, "a temperature, or a range such as {\"min\": 60, \"max\": 90}");
        var range = fields.Object(field, $"\"{field}\"")!;
        range.Allow("temperatureRange");
        return new(range.Number("min", "the lowest temperature"), range.Number("max", "the highest temperature"));
    }

    private static CostLaw? Law(JsonFields offer, string field)
    {
        if (offer.Object(field, $"\"{field}\"") is not { } fields)
            return null;
        fields.Allow("capacityCost");
        return new(
            fields.Number("fixed", "the cost of one of no size, which may be 0"),
            fields.Number("coefficient", "the factor on capacity^exponent"),
            fields.Number("exponent", "the power of the capacity, such as 0.9"));
    }
}
