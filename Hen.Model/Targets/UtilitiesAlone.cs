namespace Hen.Model.Targets;

/// <summary>The plant without heat recovery: heaters or coolers in series serve every stream, at least cost.</summary>
internal sealed class UtilitiesAlone(Case plant)
{
    /// <summary>By stream, the utilities that it may meet.</summary>
    private readonly Partner[][] partners = [.. plant.Streams.Select(stream => plant.Utilities.Index()
        .Where(entry => entry.Item.Kind != stream.Kind && !plant.Forbidden.Contains(
            stream.Kind == Side.Hot ? new(stream.Name, entry.Item.Name) : new(entry.Item.Name, stream.Name)))
        .Select(entry => new Partner(entry.Index, entry.Item, plant.ApproachOf(stream.Name, entry.Item.Name)))
        .ToArray())];

    /// <summary>kW by utility; null if a stream cannot reach its target so.</summary>
    public double[]? DutiesIn(Period period, double[] prices)
    {
        var (streams, duties) = (plant.StreamsIn(period), new double[prices.Length]);
        for (var s = 0; s < streams.Length; s++)
        {
            if (!streams[s].IsOff && !Serve(plant.Streams[s], streams[s], partners[s], prices, duties))
                return null;
        }
        return duties;
    }

    /// <summary>
    /// A shortest path along the stream. It pays to change the utility only at a kink, or where one comes to the end
    /// of its reach at either of its own ends.
    /// </summary>
    private static bool Serve(
        ProcessStream data, StreamState stream, Partner[] partners, double[] prices, double[] duties)
    {
        var sign = data.Kind == Side.Cold ? 1 : -1;
        var stops = new SortedSet<double> { 0, stream.Duty };
        foreach (var (_, utility, approach) in partners)
        {
            foreach (var end in (ReadOnlySpan<double>)[utility.Supply, utility.Target])
                stops.Add(stream.HeatWithin((sign * (end - stream.Supply)) - approach + (Tolerance.Kelvin / 2)));
        }
        stops.UnionWith(new Passage(stream, 0, stream.Duty, 1).Kinks().Select(part => part * stream.Duty));

        double[] heats = [.. stops];
        var best = new (double Cost, int From, int Utility)[heats.Length];
        for (var to = 1; to < heats.Length; to++)
        {
            best[to].Cost = double.PositiveInfinity;
            for (var from = 0; from < to; from++)
            {
                foreach (var (u, utility, approach) in partners)
                {
                    var (own, other) = (new Passage(stream, heats[from], heats[to], 1), Passage.Of(utility));
                    var cost = best[from].Cost + (prices[u] * (heats[to] - heats[from]));
                    if (cost < best[to].Cost && (sign > 0 ? new ExchangerProfile(other, own) : new(own, other))
                        .Approach() >= approach - Tolerance.ShortfallAccepted)
                        best[to] = (cost, from, u);
                }
            }
        }

        var last = data.Soft ? best.Index().MinBy(entry => entry.Item.Cost).Index : heats.Length - 1;
        if (!double.IsFinite(best[last].Cost))
            return false;
        for (var to = last; to > 0; to = best[to].From)
            duties[best[to].Utility] += heats[to] - heats[best[to].From];
        return true;
    }

    private readonly record struct Partner(int Number, Utility Utility, double Approach);
}
