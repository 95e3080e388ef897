namespace Hen.Reports;

/// <summary>
/// The heat that exchangers take across the streams' pinch. Each kW costs a kW of heating, or of what heat pumps and
/// loops give above it.
/// </summary>
internal sealed class PinchCrossing
{
    /// <summary>K. Closer than a report's temperatures can show, a stream is at the pinch.</summary>
    public const double Resolution = 0.05;

    private readonly bool latentIsAbove;

    public PinchCrossing(ReportData data, ReportPoint point, PinchPoint pinch)
    {
        var (plant, shifted) = (data.Plant, (pinch.Hot + pinch.Cold) / 2);
        Temperatures = [.. plant.Streams.Select(stream =>
            shifted + ((stream.Kind == Side.Hot ? 1 : -1) * plant.ContributionOf(stream)))];

        // What boils at the pinch needs heat from above it, and what condenses there gives heat to below it.
        var level = HeatCascade.Of(plant, point.Streams, Side.Cold)
            .FindAll(corner => Math.Abs(corner.Temperature - shifted) <= Tolerance.ShortfallAllowed);
        latentIsAbove = level.Count > 1 && level[^1].Heat < level[0].Heat;
        Heat = [.. data.Layout.Sides.Select((sides, e) =>
        {
            if (point.Duties[e] == 0)
                return 0;
            var unit = data.Network.Exchangers[e];
            var given = sides.Utility?.Kind == Side.Hot ? 1
                : PartAbove(point.Passages.Hot[e], Side.Hot, shifted + plant.ContributionOf(unit.Hot));
            var taken = sides.Utility?.Kind == Side.Cold ? 0
                : PartAbove(point.Passages.Cold[e], Side.Cold, shifted - plant.ContributionOf(unit.Cold));
            return Math.Abs(given - taken) < 5e-4 ? 0 : point.Duties[e] * (given - taken);
        })];
    }

    /// <summary>By stream, its own temperature at the pinch.</summary>
    public double[] Temperatures { get; }

    /// <summary>
    /// By exchanger, the kW from above the pinch to below it. Hot utilities count as above and cold ones as below.
    /// Negative where an exchanger works closer than the minimum approach.
    /// </summary>
    public double[] Heat { get; }

    private double PartAbove(Passage passage, Side side, double pinch)
    {
        var (stream, hot) = (passage.Stream, side == Side.Hot);
        var kelvin = (hot ? stream.Supply - pinch : pinch - stream.Supply)
            + (Tolerance.ShortfallAllowed * (hot == latentIsAbove ? 1 : -1));
        var beyond = Math.Max(0, kelvin - Math.Abs(stream.Target - stream.Supply));
        var heat = stream.HeatWithin(kelvin)
            + (stream.EndsInPhaseChange ? 0 : beyond / Math.Abs(stream.Pieces[^1].Slope));
        var before = Math.Clamp((heat - passage.HeatIn) / (passage.HeatOut - passage.HeatIn), 0, 1);
        return hot ? before : 1 - before;
    }
}
