namespace Hen.Model.Targets;

/// <summary>The plant without heat recovery: heaters or coolers in series serve every stream, at least cost.</summary>
internal sealed class UtilitiesAlone(Case plant)
{
    /// <summary>By stream, the utilities that it may meet.</summary>
    private readonly Partner[][] partners = [.. plant.Streams.Select(stream => (Partner[])
    [
        .. from utility in plant.Utilities.Index()
           where utility.Item.Kind != stream.Kind
           let pair = stream.Kind == Side.Hot
               ? new ForbiddenMatch(stream.Name, utility.Item.Name)
               : new ForbiddenMatch(utility.Item.Name, stream.Name)
           where !plant.Forbidden.Contains(pair)
           select new Partner(utility.Index, new(plant, pair.Hot, pair.Cold)),
    ])];

    /// <summary>What a year bears of the heaters and coolers for the periods that have been served.</summary>
    public double Capital => partners.SelectMany(own => own).Sum(partner => partner.Capital(plant));

    /// <summary>
    /// kW by utility; null if a stream cannot reach its target so. Streams take a scarce one in turn.
    /// </summary>
    public double[]? Serve(Period period)
    {
        var (sides, prices) = (plant.SidesIn(period), plant.PricesIn(period));
        var (utilities, duties) = (sides[plant.Streams.Count..], new double[prices.Length]);
        double[] left = [.. plant.UtilitiesIn(period).Select(utility => utility.MaxDuty ?? double.PositiveInfinity)];
        foreach (var (s, stream) in plant.Streams.Index().Where(entry => !sides[entry.Index].IsOff))
        {
            if (Cheapest(stream, sides[s], partners[s], utilities, prices, left) is not { } units)
                return null;
            foreach (var (partner, duty, profile) in units)
            {
                partner.Loads.Add((duty, profile));
                duties[partner.Number] += duty;
                left[partner.Number] -= duty;
            }
        }
        return duties;
    }

    /// <summary>
    /// A shortest path along the stream. It pays to change the utility only at a kink, where one is used up, or where
    /// one comes to the end of its reach at any of its own corners.
    /// </summary>
    private static List<(Partner, double, ExchangerProfile)>? Cheapest(
        ProcessStream data, StreamState stream, Partner[] partners, StreamState[] utilities, double[] prices,
        double[] left)
    {
        var sign = data.Kind == Side.Cold ? 1 : -1;
        var stops = new SortedSet<double> { 0, stream.Duty };
        foreach (var partner in partners)
        {
            var (utility, behind) = (utilities[partner.Number], 1.0);
            double Reach(double temperature) => stream.HeatWithin(
                (sign * (temperature - stream.Supply)) - partner.Terms.Approach + (Tolerance.Kelvin / 2));
            stops.Add(Reach(utility.Target));
            foreach (var piece in utility.Pieces)
            {
                stops.Add(Math.Min(stream.Duty, Reach(piece.Supply) / behind));
                behind -= piece.Duty;
            }
        }
        stops.UnionWith(new Passage(stream, 0, stream.Duty, 1).Kinks().Select(part => part * stream.Duty));
        foreach (var most in partners.Select(partner => left[partner.Number]).Where(most => most < stream.Duty))
            stops.UnionWith([.. stops.Select(stop => Math.Min(stream.Duty, stop + most))]);

        double[] heats = [.. stops];
        var best = new (double Cost, int From, Partner Partner)[heats.Length];
        for (var to = 1; to < heats.Length; to++)
        {
            best[to].Cost = double.PositiveInfinity;
            for (var from = 0; from < to; from++)
            {
                foreach (var partner in partners)
                {
                    // The small charge keeps rounding from cutting one exchanger into two.
                    var (u, duty) = (partner.Number, heats[to] - heats[from]);
                    var cost = best[from].Cost + (prices[u] * duty)
                        + (Tolerance.Sum * stream.Duty * Math.Abs(prices[u]));
                    if (cost < best[to].Cost && duty + Taken(partner, from) <= left[u] * (1 + Tolerance.Rounding)
                        && ProfileOf(partner, from, to).Approach() >= partner.Terms.Approach
                            - Tolerance.ShortfallAccepted)
                        best[to] = (cost, from, partner);
                }
            }
        }

        var last = data.Soft ? best.Index().MinBy(entry => entry.Item.Cost).Index : heats.Length - 1;
        if (!double.IsFinite(best[last].Cost))
            return null;
        var units = new List<(Partner, double, ExchangerProfile)>();
        for (var to = last; to > 0; to = best[to].From)
            units.Add(
                (best[to].Partner, heats[to] - heats[best[to].From], ProfileOf(best[to].Partner, best[to].From, to)));
        return units;

        double Taken(Partner partner, int stop) => stop == 0 ? 0
            : Taken(partner, best[stop].From) + (best[stop].Partner == partner
                ? heats[stop] - heats[best[stop].From]
                : 0);

        ExchangerProfile ProfileOf(Partner partner, int from, int to)
        {
            var (own, other) = (new Passage(stream, heats[from], heats[to], 1), Passage.Of(utilities[partner.Number]));
            return sign > 0 ? new(other, own) : new(own, other);
        }
    }

    /// <summary>The heater or cooler between a stream and a utility.</summary>
    private sealed record Partner(int Number, Hardware Terms)
    {
        public List<(double Duty, ExchangerProfile Profile)> Loads { get; } = [];

        /// <summary>
        /// In the fewest shells that will do. One that no area could serve, at no approach, is left out.
        /// </summary>
        public double Capital(Case plant)
        {
            var mean = plant.MeanTemperatureDifference;
            for (var shells = 1; shells <= (Terms.HasChoiceOfShells ? Limits.Shells : 1) && Loads.Count > 0; shells++)
            {
                var terms = Terms.With(shells);
                if (!Loads.TrueForAll(load => load.Profile.In(terms).Correction(mean) >= terms.LeastCorrection))
                    continue;
                var area = terms.AreaFor(Loads.Max(load => load.Duty * load.Profile.In(terms).AreaPerKilowatt(mean)));
                if (double.IsFinite(area) && area <= terms.MostArea)
                    return terms.Cost(area);
            }
            return 0;
        }
    }
}
