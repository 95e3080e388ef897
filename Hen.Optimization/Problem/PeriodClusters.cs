namespace Hen.Optimization.Problem;

/// <summary>Finds periods that are alike, by weighted k-means on the stream data and the prices.</summary>
internal sealed class PeriodClusters(DesignSpace space)
{
    private const int Sweeps = 8;

    /// <summary>
    /// Of the price of power beside a utility's, and of the logarithm of a spell beside a stream's duty.
    /// </summary>
    private const double PowerWeight = 0.6, SpellWeight = 0.5;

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

    /// <summary>The square of how unlike two periods are.</summary>
    public double Distance(int one, int other) => Distance(points[one], points[other]);

    /// <summary>The weighted sum of the distances from the mean.</summary>
    public double Spread(int[] periods)
    {
        var mean = Mean(periods);
        return periods.Sum(p => WeightOf(p) * Math.Sqrt(Distance(points[p], mean)));
    }

    /// <summary>
    /// Each stream's duty, and as the heat that would matter as much: its supply temperature and its film, and each
    /// utility's price and temperature, the price of power, and for a tank how long the plant stays as it is.
    /// </summary>
    private static double[][] Features(DesignSpace space)
    {
        var all = Enumerable.Range(0, space.Periods).ToArray();
        var cp = Array.ConvertAll(space.Running, s => all.Average(
            p => space[p][s].Duty / Math.Max(10, Math.Abs(space[p][s].Target - space[p][s].Supply))));
        var utilities = Enumerable.Range(space.Streams, space.FirstOffer - space.Streams).ToArray();
        var dearest = utilities.Select(u => all.Average(p => Math.Abs(space.PriceOf(u, p)))).DefaultIfEmpty().Max();
        var heatPerPrice = dearest > 0 ? space.Running.Average(s => all.Average(p => space[p][s].Duty)) / dearest : 0;
        var heatPerFilm = Array.ConvertAll(space.Running, s =>
            all.Average(p => space[p][s].Duty) / 2 / all.Max(p => space[p][s].BestFilm.Fouled));
        var heatPerKelvin = cp.DefaultIfEmpty().Average();
        var spells = space.HasTank ? Spells(space) : null;
        return Array.ConvertAll<int, double[]>(all, p =>
        [
            .. space.Running.Select(s => space[p][s].Duty),
            .. space.Running.Select((s, i) => cp[i] * space[p][s].Supply),
            .. space.Running.Select((s, i) => heatPerFilm[i] * space[p][s].BestFilm.Fouled),
            .. utilities.Select(u => heatPerPrice * space.PriceOf(u, p)),
            .. utilities.Select(u => heatPerKelvin * space[p][u].Supply),
            .. space.Case.HeatPumps.Take(1).Select(_ => PowerWeight * heatPerPrice * space.PowerIn(p).Price),
            .. spells is null ? [] : new[] { SpellWeight * heatPerPrice * dearest * Math.Log(spells[p]) },
        ]);
    }

    /// <summary>By period, the hours for which the same streams run without a break.</summary>
    private static double[] Spells(DesignSpace space)
    {
        var spells = new double[space.Periods];
        for (int first = 0, end = 1; first < spells.Length; end++)
        {
            if (end < spells.Length && Array.TrueForAll(space.Running, s =>
                space[end][s].IsOff == space[first][s].IsOff))
                continue;
            var hours = Enumerable.Range(first, end - first).Sum(p => space.Case.Periods[p].Hours ?? 1);
            spells.AsSpan(first..end).Fill(hours);
            first = end;
        }
        return spells;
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
