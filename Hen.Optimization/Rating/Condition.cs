namespace Hen.Optimization.Rating;

/// <summary>
/// A utility's temperature, or a side's film coefficient. No heat balance depends on it, only the limits of that side's
/// exchangers. With the duties and fractions held, colder steam, warmer water and a poorer film each lower the margin
/// of every approach and area. They raise that of turning down, as an exchanger that transfers less is less oversized.
/// </summary>
/// <param name="Side">Its number among the streams and then the utilities.</param>
internal readonly record struct Condition(int Side, bool IsFilm)
{
    /// <summary>Whether any limit of a network depends on it; and likewise of one exchanger, and one limit.</summary>
    public bool IsFeltBy(RatedNetwork network)
    {
        var condition = this;
        return Enumerable.Range(0, network.Piping.Count).Any(exchanger => condition.IsFeltBy(network, exchanger));
    }

    public bool IsFeltBy(RatedNetwork network, int exchanger) => network.Piping.Matches[exchanger].Touches(Side)
        && (!IsFilm || (double.IsFinite(network.Areas[exchanger]) && network.SurfaceOf(exchanger).Measured is null));

    public bool IsFeltBy(RatedPeriod sheet, Limit limit)
    {
        var unit = sheet.Units[limit.Unit];
        var isOfArea = limit.Kind is LimitKind.Area or LimitKind.Turndown;
        return limit.IsThermal && (isOfArea ? !unit.IsIdle : !IsFilm) && IsFeltBy(sheet.Network, unit.Edge);
    }
}
