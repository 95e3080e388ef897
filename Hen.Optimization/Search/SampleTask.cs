using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Search;

/// <summary>Picks periods to stand for all: the centres of a weighted k-means clustering of the stream data.</summary>
internal sealed record SampleTask(int Size) : SolverTask<SampleAnswer>
{
    private const int Sweeps = 8;

    protected override SampleAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var space = DesignSpace.Of(context);
        var points = Features(space);
        int[] weighted = [.. Enumerable.Range(0, space.Periods).Where(p => space.Weights[p] > 0)];
        List<double[]> centres = [Mean(weighted)];
        var clusters = new[] { weighted };
        for (var sweep = 1; sweep < Size + Sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (sweep < Size)
                centres.Add(points[weighted.MaxBy(p => centres.Min(centre => Distance(points[p], centre)))]);
            clusters = [.. weighted.GroupBy(p => centres.MinBy(centre => Distance(points[p], centre)))
                .Select(g => g.ToArray())];
            centres = [.. clusters.Select(Mean)];
        }
        var members = clusters
            .Select((cluster, k) => (
                Period: cluster.MinBy(p => Distance(points[p], centres[k])),
                Weight: cluster.Sum(p => space.Weights[p])))
            .OrderByDescending(member => member.Weight)
            .ToArray();
        return new SampleAnswer(new([.. members.Select(m => m.Period)], [.. members.Select(m => m.Weight)]));

        double[] Mean(int[] periods)
        {
            var (mean, total) = (new double[points[0].Length], periods.Sum(p => space.Weights[p]));
            foreach (var p in periods)
            {
                for (var i = 0; i < mean.Length; i++)
                    mean[i] += space.Weights[p] / total * points[p][i];
            }
            return mean;
        }
    }

    /// <summary>
    /// Each stream's duty, its supply temperature as the heat that a shift of it stands for, and each utility's price
    /// as the heat that an average stream would have to change by to cost as much.
    /// </summary>
    private static double[][] Features(DesignSpace space)
    {
        var all = Enumerable.Range(0, space.Periods).ToArray();
        var cp = Array.ConvertAll(space.Running, s => all.Average(
            p => space[p][s].Duty / Math.Max(10, Math.Abs(space[p][s].Target - space[p][s].Supply))));
        var utilities = Enumerable.Range(space.Streams, space.Names.Length - space.Streams).ToArray();
        var dearest = utilities.Select(u => all.Average(p => Math.Abs(space.PriceOf(u, p)))).DefaultIfEmpty().Max();
        var heatPerPrice = dearest > 0 ? space.Running.Average(s => all.Average(p => space[p][s].Duty)) / dearest : 0;
        return Array.ConvertAll<int, double[]>(all, p =>
        [
            .. space.Running.Select(s => space[p][s].Duty),
            .. space.Running.Select((s, i) => cp[i] * space[p][s].Supply),
            .. utilities.Select(u => heatPerPrice * space.PriceOf(u, p)),
        ]);
    }

    private static double Distance(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        return sum;
    }
}

internal sealed record SampleAnswer(PeriodSample Sample) : SolverAnswer;
