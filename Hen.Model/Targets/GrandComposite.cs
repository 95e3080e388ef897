namespace Hen.Model.Targets;

/// <summary>
/// The heat that streams lack and have to spare once they have served each other, by shifted temperature.
/// </summary>
internal sealed class GrandComposite
{
    /// <summary>The heat that flows down past each corner, hottest first.</summary>
    private readonly List<CurvePoint> falling, rising;

    public GrandComposite(Case plant, StreamState[] streams)
    {
        // A soft cold stream asks for nothing, while a soft hot one is as good a source as any.
        var cascade = HeatCascade.Of(plant, streams, vented: Side.Cold).DefaultIfEmpty().ToList();
        var heating = -cascade.Min(point => point.Heat);
        falling = cascade.ConvertAll(point => point with { Heat = point.Heat + heating });
        rising = [.. Enumerable.Reverse(falling)];
    }

    public CurvePoint Top => falling[0];

    public CurvePoint Bottom => rising[0];

    /// <summary>The kW of heating that heat at this temperature could replace.</summary>
    public double Demand(double temperature) => LeastUpTo(falling, temperature, -1);

    /// <summary>The kW of cooling that could be had at this temperature.</summary>
    public double Surplus(double temperature) => LeastUpTo(rising, temperature, 1);

    /// <summary>The least flow from one end of the curve on, which cuts its pockets off.</summary>
    private static double LeastUpTo(List<CurvePoint> points, double temperature, int direction)
    {
        var least = points[0].Heat;
        for (var i = 1; i < points.Count && direction * (temperature - points[i - 1].Temperature) > 0; i++)
        {
            var (from, to) = (points[i - 1], points[i]);
            var part = Math.Min(1, Math.Abs((temperature - from.Temperature) / (to.Temperature - from.Temperature)));
            least = Math.Min(least, from.Heat + (part * (to.Heat - from.Heat)));
        }
        return least;
    }
}
