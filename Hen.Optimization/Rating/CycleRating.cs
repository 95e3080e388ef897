using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Rating;

/// <summary>
/// Runs a network whose periods are tied by a tank or a cap on CO2, by Dantzig–Wolfe decomposition. Each period is run
/// by itself at prices on its tanks' gains and its CO2. An LP blends the ways found so far within the ties, and its
/// duals are the next prices.
/// </summary>
internal sealed class CycleRating
{
    private const int MostRounds = 60, MostRepairs = 20;

    /// <summary>Of the cost: what the rounds may leave. In a blend, a smaller part than the second is none.</summary>
    private const double Accuracy = 1e-6, LeastPart = 1e-9;

    /// <summary>A tie that is missed costs so many times what its heat or its CO2 is usually worth.</summary>
    private const double Penalty = 1000;

    private readonly Rater rater;
    private readonly Case plant;
    private readonly Chosen[] offers;
    private readonly double[] weights;
    private readonly List<Way>[] ways;

    /// <summary>The LP's units: of a gain in kW, of money, and of CO2 in tonnes.</summary>
    private readonly double heat, money, tonnes;

    /// <param name="alone">By period, its cheapest way if it could gain and emit what it likes.</param>
    public CycleRating(Rater rater, IReadOnlyList<Setting> alone)
    {
        (this.rater, plant, offers) = (rater, rater.Network.Plant, rater.Network.Piping.Space.InUse);
        weights = plant.PeriodWeights();
        ways = [.. alone.Select((setting, p) => new List<Way> { WayOf(p, setting) })];
        heat = plant.LargestDuty();
        var tariffs = plant.Periods.SelectMany(rater.Network.TariffsIn).Append(new(1e-9, 1e-9)).ToList();
        money = heat * tariffs.Max(one => Math.Abs(one.Price)) / weights.Length;
        tonnes = heat * tariffs.Max(one => Math.Abs(one.Co2)) / weights.Length;
    }

    /// <summary>What could not be kept, in words; null if <see cref="Run"/> has found a way.</summary>
    public string? Failure { get; private set; }

    public static bool IsNeeded(RatedNetwork network) =>
        network.Plant.Limits.Co2 is not null || Array.Exists(network.Piping.Space.InUse, offer => offer.Stores);

    /// <summary>By period; null if no way is found to keep the ties.</summary>
    public List<Setting>? Run()
    {
        // A tank that stands still is within its limits, which gives the first blend something to start from.
        for (var p = 0; p < ways.Length && Array.Exists(offers, offer => offer.Stores); p++)
            Add(p, rater.Cheapest(WithGains(p, new double[offers.Length])));
        var blend = Blend();
        for (var round = 0; round < MostRounds && Improve(blend); round++)
            blend = Blend();

        for (var repairs = 0; blend.Missed is null && repairs < MostRepairs; repairs++, blend = Blend())
        {
            var settings = blend.Parts.Select(Realise).ToList();
            if (!settings.Contains(null))
                return settings!;

            // Where two ways do not blend, as if one shuts an exchanger, another period must take the difference.
            foreach (var p in Enumerable.Range(0, ways.Length).Where(p => settings[p] is null))
                ways[p] = [ways[p][blend.Parts[p].Index().MaxBy(part => part.Item).Index]];
        }
        Failure = $"Every period can be run by itself, but no way was found to {blend.Missed ?? "run them in turn"}.";
        return null;
    }

    /// <summary>False if the periods' new ways would save next to nothing.</summary>
    private bool Improve(Solution blend)
    {
        var saving = 0.0;
        for (var p = 0; p < ways.Length; p++)
        {
            var incentives = new Incentives(weights[p], blend.Co2Price, blend.GainValues[p]);
            var known = ways[p].Min(CostAtPrices);
            if (rater.With(incentives).Cheapest(plant.Periods[p]) is { } setting && WayOf(p, setting) is var way
                && known - CostAtPrices(way) is var gain && gain > LeastPart * money)
            {
                saving += gain;
                ways[p].Add(way);
            }

            double CostAtPrices(Way one) =>
                one.Cost + (blend.Co2Price * one.Co2) - one.Gains.Zip(blend.GainValues[p], (a, b) => a * b).Sum();
        }
        return saving > Accuracy * blend.Magnitude;
    }

    private Solution Blend()
    {
        using var lp = new GlopLp();
        int[][] parts = [.. ways.Select(own => own.Select(way => lp.AddVariable(0, 1, way.Cost / money)).ToArray())];
        foreach (var own in parts)
            lp.AddRow(own, Array.ConvertAll(own, _ => 1.0), 1, 1);
        var (misses, levels) = (new List<(int Variable, string Rule)>(), new int[offers.Length][]);
        foreach (var o in Enumerable.Range(0, offers.Length).Where(o => offers[o].Stores))
            levels[o] = AddLevels(lp, parts, o, misses);
        var cap = plant.Limits.Co2 is { } most ? AddCap(lp, parts, most, misses) : -1;
        if (lp.Solve(rater.Cancellation) != LpStatus.Optimal)
            throw new InvalidOperationException("The cycle of this network is beyond the range of the LP solver.");

        var values = Array.ConvertAll(parts, own => Array.ConvertAll(own, lp.Value));
        double[][] gainValues = [.. plant.Periods.Select((period, p) => Array.ConvertAll(
            levels, rows => rows is null ? 0 : lp.Dual(rows[p]) * money * period.HoursInCycle / KilowattHours))];
        return new(values, gainValues, cap < 0 ? 0 : -lp.Dual(cap) * money / tonnes)
        {
            Magnitude = ways.Zip(values, (own, part) => own.Zip(part, (way, x) => x * Math.Abs(way.Cost)).Sum()).Sum(),
            Missed = misses.Find(miss => lp.Value(miss.Variable) > LeastPart).Rule,
        };
    }

    /// <summary>The LP's unit of a level.</summary>
    private double KilowattHours => heat * plant.Periods.Average(period => period.HoursInCycle);

    /// <returns>By period, the row in which its gain raises the level.</returns>
    private int[] AddLevels(GlopLp lp, int[][] parts, int o, List<(int, string)> misses)
    {
        var (tank, unit, slack) = (offers[o], KilowattHours, Tolerance.Overdrawn * ways.Length);
        var levels = Array.ConvertAll(ways, _ => lp.AddVariable(0, (tank.Most / unit) + slack));
        return [.. plant.Periods.Select((period, p) =>
        {
            var (spilt, lacking) =
                (lp.AddVariable(0, Limits.Periods, Penalty), lp.AddVariable(0, Limits.Periods, Penalty));
            var rule = $"keep the tank of {tank.Terms.Offer.Name} between empty and full over the cycle";
            misses.AddRange((spilt, rule), (lacking, rule));
            int[] ends = ways.Length == 1 ? [] : [levels[(p + ways.Length - 1) % ways.Length], levels[p]];
            double[] gains = [.. ways[p].Select(way => Denoised(way.Gains[o]) * period.HoursInCycle / unit)];
            return lp.AddRow([.. parts[p], spilt, lacking, .. ends], [.. gains, -1, 1, 1, -1], 0, 0);
        })];

        // What rounding leaves of a gain of nothing would spoil the LP's scaling.
        double Denoised(double gain) => Math.Abs(gain) > Tolerance.Rounding * heat ? gain : 0;
    }

    private int AddCap(GlopLp lp, int[][] parts, double most, List<(int, string)> misses)
    {
        var excess = lp.AddVariable(0, Penalty * Limits.Periods, Penalty);
        misses.Add((excess, $"keep within {most:N0} t of CO2 a year"));
        return lp.AddRow(
            [.. parts.SelectMany(own => own), excess],
            [.. ways.SelectMany(own => own).Select(way => way.Co2 / tonnes), -1],
            double.NegativeInfinity, (most + (Tolerance.Overdrawn * Math.Abs(most))) / tonnes);
    }

    /// <summary>One way to run a period that does what a blend of its ways does; null if none is found.</summary>
    private Setting? Realise(double[] parts, int p)
    {
        var used = ways[p].Zip(parts).Where(one => one.Second > LeastPart).ToList();
        if (used.Count == 1)
            return used[0].First.Setting;
        var blended = Setting.Blend(rater.Network, used.ConvertAll(one => (one.First.Setting, one.Second)));
        if (rater.IsValid(plant.Periods[p], blended))
            return blended;
        var (_, _, co2, gains) = WayOf(p, blended);
        return rater.Cheapest(WithGains(p, gains)) is { } own && (plant.Limits.Co2 is null || WayOf(p, own).Co2 <= co2)
            ? own
            : null;
    }

    private Period WithGains(int p, double[] gains) => plant.Periods[p] with
    {
        Gains = offers.Zip(gains).Where(one => one.First.Stores)
            .ToDictionary(one => one.First.Terms.Offer.Name, one => one.Second),
    };

    private void Add(int p, Setting? setting)
    {
        if (setting is not null)
            ways[p].Add(WayOf(p, setting));
    }

    private Way WayOf(int p, Setting setting)
    {
        var (matches, duties) = (rater.Network.Piping.Matches, setting.Duties);
        var (cost, co2) =
            weights[p] * rater.Network.TariffsIn(plant.Periods[p]).Zip(duties, (tariff, duty) => duty * tariff)
            .Aggregate(default(Tariff), (sum, one) => sum + one);
        return new(setting, cost, co2, Array.ConvertAll(offers, offer =>
            matches.Zip(duties, (match, duty) => offer.GainBy(match) * duty).Sum()));
    }

    /// <summary>A way to run a period, and what it adds to a year's cost and CO2.</summary>
    /// <param name="Gains">kW, by offer in use.</param>
    private sealed record Way(Setting Setting, double Cost, double Co2, double[] Gains);

    /// <param name="Parts">By period and way.</param>
    /// <param name="GainValues">By period: see <see cref="Incentives"/>.</param>
    private sealed record Solution(double[][] Parts, double[][] GainValues, double Co2Price)
    {
        public double Magnitude { get; init; }

        /// <summary>A tie that it does not keep, in words.</summary>
        public string? Missed { get; init; }
    }
}
