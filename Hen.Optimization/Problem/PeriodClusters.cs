namespace Hen.Optimization.Problem;

/// <summary>Finds periods that are alike, by weighted k-means on the stream data and the prices.</summary>
internal sealed class PeriodClusters(DesignSpace space)
{
    private const int Sweeps = 8;

    private readonly double[][] points = Features(space);

    /// <summary>So many clusters of some periods; fewer if not so many differ.</summary>
    public int[][] Of(int[] periods, int count, CancellationToken cancellation = default)
    {
        List<double[]> centres = [Mean(periods)];
        var clusters = new[] { periods };
        for (var sweep = 1; sweep < count + Sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (sweep < count)
                centres.Add(points[periods.MaxBy(p => centres.Min(centre => Distance(points[p], centre)))]);
            clusters = [.. periods.GroupBy(p => centres.MinBy(centre => Distance(points[p], centre)))
                .Select(g => g.ToArray())];
            centres = [.. clusters.Select(Mean)];
        }
        return clusters;
    }

    /// <summary>Two clusters of at least two periods, even if they are all alike.</summary>
    public int[][] Halves(int[] periods) =>
        Of(periods, 2) is { Length: 2 } halves ? halves : [.. periods.Chunk((periods.Length + 1) / 2)];

    /// <summary>The member that is nearest to the mean.</summary>
    public int Centre(int[] periods)
    {
        var mean = Mean(periods);
        return periods.MinBy(p => Distance(points[p], mean));
    }

    /// <summary>The weighted sum of the distances from the mean.</summary>
    public double Spread(int[] periods)
    {
        var mean = Mean(periods);
        return periods.Sum(p => WeightOf(p) * Math.Sqrt(Distance(points[p], mean)));
    }

    /// <summary>
    /// Each stream's duty, and as the heat that would matter as much: its supply temperature and its film, and each
    /// utility's price and temperature.
    /// </summary>
    private static double[][] Features(DesignSpace space)
    {
        var all = Enumerable.Range(0, space.Periods).ToArray();
        var cp = Array.ConvertAll(space.Running, s => all.Average(
            p => space[p][s].Duty / Math.Max(10, Math.Abs(space[p][s].Target - space[p][s].Supply))));
        var utilities = Enumerable.Range(space.Streams, space.Names.Length - space.Streams).ToArray();
        var dearest = utilities.Select(u => all.Average(p => Math.Abs(space.PriceOf(u, p)))).DefaultIfEmpty().Max();
        var heatPerPrice = dearest > 0 ? space.Running.Average(s => all.Average(p => space[p][s].Duty)) / dearest : 0;
        var heatPerFilm = Array.ConvertAll(space.Running, s =>
            all.Average(p => space[p][s].Duty) / 2 / all.Max(p => space[p][s].BestFilm.Fouled));
        var heatPerKelvin = cp.DefaultIfEmpty().Average();
        return Array.ConvertAll<int, double[]>(all, p =>
        [
            .. space.Running.Select(s => space[p][s].Duty),
            .. space.Running.Select((s, i) => cp[i] * space[p][s].Supply),
            .. space.Running.Select((s, i) => heatPerFilm[i] * space[p][s].BestFilm.Fouled),
            .. utilities.Select(u => heatPerPrice * space.PriceOf(u, p)),
            .. utilities.Select(u => heatPerKelvin * space[p][u].Supply),
        ]);
    }

    private static double Distance(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        return sum;
    }

    /// <summary>One without a weight must still run.</summary>
    private double WeightOf(int period) => space.Weights[period] > 0 ? space.Weights[period] : 1.0 / space.Periods;

    private double[] Mean(int[] periods)
    {
        var (mean, total) = (new double[points[0].Length], periods.Sum(WeightOf));
        foreach (var p in periods)
        {
            for (var i = 0; i < mean.Length; i++)
                mean[i] += WeightOf(p) / total * points[p][i];
        }
        return mean;
    }
}
