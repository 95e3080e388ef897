using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>
/// How one sizing takes what ties the periods. By default it is free to choose, within the case's cap.
/// </summary>
/// <param name="Starts">By offer in use, the kWh with which its tank must begin and end.</param>
/// <param name="Capacities">Likewise, the kW or kWh that other periods have paid for.</param>
internal sealed record TieTerms(double[] Starts, double[] Capacities)
{
    /// <summary>Money per tonne, beside the case's own price.</summary>
    public double Co2Price { get; init; }

    /// <summary>Tonnes a year that these periods may emit, in place of the case's cap.</summary>
    public double? Co2Allowance { get; init; }
}

/// <summary>
/// What ties the periods of a sample, as linear rows: the tanks' levels and the cap on CO2. Each row puts a floor under
/// a <i>head</i>, which is paid for: a tank's capacity, or at a penalty what a rule is missed by. So any way to run
/// each period by itself is within the rows. They are over <i>sums</i>: what each tank gains in each period, the CO2,
/// and last each tank's level at the start, which belongs to no period.
/// </summary>
internal sealed class TieRows
{
    /// <summary>Of the cap: it is left for rounding, and for what the barrier leaves.</summary>
    private const double Unspent = 1e-6;

    private readonly int periods;

    public TieRows(Piping piping, PeriodSample sample, TieTerms? terms)
    {
        var (space, cap) = (piping.Space, terms is null ? piping.Space.Case.Limits.Co2 : terms.Co2Allowance);
        periods = sample.Periods.Length;
        Tanks = Array.FindAll(space.InUse, offer => offer.Stores);
        Co2 = cap is null ? -1 : Tanks.Length * periods;
        OfPeriods = (Tanks.Length * periods) + (cap is null ? 0 : 1);
        Sums = OfPeriods + (terms is null ? Tanks.Length : 0);
        var places = sample.Periods.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        (int Place, double Hours)[] cycle =
        [
            .. (sample.Cycle ?? [.. sample.Periods.Select(p => new CycleStep(p, space.Case.Periods[p].HoursInCycle))])
                .Where(step => step.Hours > 0).Select(step => (places[step.Period], step.Hours)),
        ];
        Hours = cycle.Sum(step => step.Hours);
        foreach (var (t, tank) in Tanks.Index())
        {
            var built = Array.IndexOf(space.InUse, tank);
            AddLevels(t, cycle, terms?.Starts[built], Math.Max(tank.Terms.Owned, terms?.Capacities[built] ?? 0));
            AddPoints(t, [.. sample.Periods.Select(p => space.Case.Periods[p])]);
        }
        if (cap is not { } most)
            return;
        Rows.Add(new(Excess, Only(Co2), -most + (Unspent * Math.Abs(most))));
        Rows.Add(new(Excess, Only(-1), 0));
    }

    public Chosen[] Tanks { get; }

    public List<TieRow> Rows { get; } = [];

    public int Sums { get; }

    /// <summary>So many of the first sums belong to periods.</summary>
    public int OfPeriods { get; }

    /// <summary>The number of the CO2's sum; −1 without a cap.</summary>
    public int Co2 { get; }

    /// <summary>The length of the cycle.</summary>
    public double Hours { get; }

    public int Heads => (2 * Tanks.Length) + (Co2 < 0 ? 0 : 1);

    /// <summary>The head that is the CO2 above the cap.</summary>
    public int Excess => 2 * Tanks.Length;

    public static int CapacityOf(int tank) => 2 * tank;

    /// <summary>The head that is the most kWh by which a tank misses a rule.</summary>
    public static int MissOf(int tank) => (2 * tank) + 1;

    public int GainOf(int tank, int place) => (tank * periods) + place;

    /// <summary>−1 if its level at the start is given.</summary>
    public int StartOf(int tank) => Sums > OfPeriods ? OfPeriods + tank : -1;

    private void AddLevels(int t, (int Place, double Hours)[] cycle, double? start, double owned)
    {
        var (tank, level) = (Tanks[t], Only(StartOf(t)));
        foreach (var (step, (place, hours)) in cycle.Index())
        {
            level[GainOf(t, place)] += hours;

            // Within a run of one period the level only rises or only falls.
            if (step + 1 < cycle.Length && cycle[step + 1].Place == place)
                continue;
            Rows.Add(new(CapacityOf(t), [.. level], start ?? 0));
            Rows.Add(new(MissOf(t), Negated(level), -start ?? 0));
            if (tank.Terms.Offer.MaxCapacity is not null || !tank.MayGrow)
                Rows.Add(new(MissOf(t), [.. level], (start ?? 0) - tank.Most));
        }
        Rows.Add(new(CapacityOf(t), Only(-1), owned));
        if (start is null)
            level[StartOf(t)] = 0;
        AddBothWays(t, level);
    }

    /// <summary>At a point within ranges a tank gains what it does in that point's period.</summary>
    private void AddPoints(int t, Period[] sampled)
    {
        foreach (var (place, point) in sampled.Index().Where(entry => entry.Item.IsWithinRanges))
        {
            if (Array.FindIndex(sampled, period => period.Name == point.Around) is not (>= 0 and var own))
                continue;
            var difference = Only(-1);
            (difference[GainOf(t, place)], difference[GainOf(t, own)]) = (Hours, -Hours);
            AddBothWays(t, difference);
        }
    }

    private void AddBothWays(int t, double[] factors) =>
        Rows.AddRange(new(MissOf(t), factors, 0), new(MissOf(t), Negated(factors), 0));

    private static double[] Negated(double[] factors) => Array.ConvertAll(factors, factor => -factor);

    /// <param name="sum">−1 for none.</param>
    private double[] Only(int sum)
    {
        var factors = new double[Linear.Vectors.Padded(Math.Max(1, Sums))];
        if (sum >= 0)
            factors[sum] = 1;
        return factors;
    }
}

/// <summary>head ≥ constant + Σ factor × sum.</summary>
internal readonly record struct TieRow(int Head, double[] Factors, double Constant);
