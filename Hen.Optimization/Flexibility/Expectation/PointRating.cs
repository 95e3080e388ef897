using System.Collections.ObjectModel;

namespace Hen.Optimization.Flexibility.Expectation;

/// <summary>A design, run on the workers at points of its ranges. Its tanks gain what they do in its periods.</summary>
/// <param name="design">For the user's periods, and perhaps for more after them.</param>
internal sealed class PointRating(Case plant, Design design, Run run)
{
    private const int MostPointsATask = 16;

    private readonly Trial trial = new(design.WithGains(plant), design.Network, Synthesis.AreaMode.Installed, run);

    /// <inheritdoc cref="RunPoints.MayWiden"/>
    public bool MayWiden { get; init; }

    public static OperatingPoint OwnValuesOf(Period period) =>
        new(period.Name, ReadOnlyDictionary<string, StreamOverride>.Empty);

    /// <summary>By point; null where no way is found.</summary>
    public async Task<List<PointRun?>> RunAsync(IReadOnlyList<OperatingPoint> points, CancellationToken cancellation)
    {
        var runs = new List<PointRun?>();
        var blocks = points.Chunk(Math.Clamp(points.Count / (2 * run.Width), 1, MostPointsATask));
        await trial.StreamAsync<RunPoints, PointsRun>(
            blocks.Select(block => new RunPoints(design.Network, block, MayWiden)),
            (_, answer) => runs.AddRange(answer.Runs), cancellation);
        return runs;
    }

    /// <summary>The design at a sample. A point at which no way is found is null.</summary>
    public async Task<PointResult?[]> ResultsAsync(CostSample sample, CancellationToken cancellation) =>
    [
        .. (await RunAsync(sample.Points, cancellation)).Select((own, i) => own is null
            ? null
            : PointResult.Of(plant, design.Network, sample.Points[i], sample.Weights[i], own.Duties, own.Fractions)),
    ];
}
