namespace Hen.Optimization.Rating;

/// <summary>The planes of a straight unit's area, as its limits.</summary>
/// <param name="Slack">Added to every margin.</param>
/// <param name="Weight">A factor on margins, above 1 where a kelvin's tolerance would be worth too much area.</param>
internal sealed record AreaLimit(int Unit, AreaPlanes Planes, double Slack, double Weight)
{
    public Limit Chord(PlaneCell cell) => LimitOf(Planes.Chord(cell));

    public Limit Tightest(ExchangerLoad state) => LimitOf(Planes.Tightest(state));

    private Limit LimitOf(LoadForm plane) => new(LimitKind.Area, Unit, (Weight * plane) + Slack);
}
