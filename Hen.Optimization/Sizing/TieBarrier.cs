using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>
/// The <see cref="TieRows"/> in <see cref="Sizer"/>'s barrier method. A head stands above its rows as an installed area
/// stands above its periods' needs. The rows' duals are the prices of the tanks' heat, period by period, and of CO2.
/// </summary>
internal sealed unsafe partial class TieBarrier
{
    /// <summary>A rule that is missed costs so many times what its heat or its CO2 could be worth.</summary>
    private const double Penalty = 40;

    /// <summary>Of the heat in a cycle. A tank's law is taken to be no steeper than at this capacity.</summary>
    private const double SmallTank = 2e-3;

    /// <summary>kW per m² of an exchanger.</summary>
    private const double UsualFlux = 5;

    private readonly TieRows ties;
    private readonly Piping piping;
    private readonly PeriodSample sample;
    private readonly List<PeriodBarrier> blocks;
    private readonly double largestDuty;

    /// <summary>By sum: its value, and of those that belong to no period the one at the start of a step.</summary>
    private readonly double[] sums, origins, remembered;

    /// <summary>By row: what it needs of its head, and as in a <see cref="SizedUnit"/>.</summary>
    private readonly double[] needs, spares, shares, infeasibilities, spareSteps;

    /// <summary>By head: its price, the most that its rows need, and where it stands.</summary>
    private readonly double[] prices, peaks, heads;

    /// <summary>By sum and exchanger of a period, what a kW adds.</summary>
    private readonly double[][] gains, emissions;

    /// <param name="blocks">Started.</param>
    /// <param name="magnitude">About what the network costs.</param>
    /// <param name="isFinal">Whether the cap is to be kept at nearly any cost.</param>
    public TieBarrier(
        TieRows ties, Piping piping, PeriodSample sample, List<PeriodBarrier> blocks, double magnitude, bool isFinal)
    {
        (this.ties, this.piping, this.sample, this.blocks) = (ties, piping, sample, blocks);
        var (space, rows) = (piping.Space, ties.Rows.Count);
        double[] BySum() => new double[Vectors.Padded(Math.Max(1, ties.Sums))];
        (sums, origins, remembered, largestDuty) = (BySum(), BySum(), BySum(), space.LargestDuty);
        (needs, spares, shares) = (new double[rows], new double[rows], new double[rows]);
        (infeasibilities, spareSteps) = (new double[rows], new double[rows]);
        (prices, peaks, heads) = (new double[ties.Heads], new double[ties.Heads], new double[ties.Heads]);
        gains = Array.ConvertAll(ties.Tanks, tank => Array.ConvertAll(piping.Matches, tank.GainBy));
        emissions = [.. sample.Periods.Take(ties.Co2 < 0 ? 0 : int.MaxValue).Select((period, p) =>
            Array.ConvertAll(piping.Matches, match => sample.Weights[p] * space.TariffOf(match, period).Co2))];

        Measure();
        for (var t = 0; t < ties.Tanks.Length && ties.StartOf(t) >= 0; t++)
            origins[ties.StartOf(t)] = sums[ties.StartOf(t)] = LowestLevel(t);
        Measure();
        SetPenalties(magnitude, isFinal);
        Reprice();
    }

    public int Constraints => ties.Rows.Count;

    /// <summary>What a year bears of the tanks, without their fixed charges.</summary>
    public double Capital { get; private set; }

    public double Penalties { get; private set; }

    /// <summary>Whether the tanks keep their rules, as closely as the verifier asks.</summary>
    public bool KeepsLevels => Enumerable.Range(0, ties.Tanks.Length)
        .All(t => peaks[TieRows.MissOf(t)] <= Tolerance.Overdrawn * largestDuty * ties.Hours);

    public bool KeepsCap => ties.Co2 < 0 || peaks[ties.Excess] <= -ties.Rows[^2].Constant * Tolerance.Relative;

    /// <summary>Money per tonne, at which the periods would keep the cap by themselves.</summary>
    public double Co2Price => ties.Co2 < 0 ? 0 : shares[^2];

    /// <summary>The kWh that a tank needs, and its level at the start.</summary>
    public (double Capacity, double Start) Of(Chosen tank) => Array.IndexOf(ties.Tanks, tank) is >= 0 and var t
        ? (peaks[TieRows.CapacityOf(t)], ties.StartOf(t) < 0 ? 0 : Math.Max(0, sums[ties.StartOf(t)]))
        : default;

    /// <summary>Works out the sums and the costs at the periods' points.</summary>
    public void Measure()
    {
        sums.AsSpan(0, ties.OfPeriods).Clear();
        for (var p = 0; p < sample.Periods.Length; p++)
        {
            for (var t = 0; t < gains.Length; t++)
                sums[ties.GainOf(t, p)] = blocks[p].SumOf(gains[t]);
            if (ties.Co2 >= 0)
                sums[ties.Co2] += blocks[p].SumOf(emissions[p]);
        }
        Array.Fill(peaks, double.NegativeInfinity);
        fixed (double* values = sums)
        {
            for (var r = 0; r < needs.Length; r++)
            {
                var (head, factors, constant) = ties.Rows[r];
                fixed (double* row = factors)
                    needs[r] = constant + Vectors.Dot(row, values, factors.Length);
                peaks[head] = double.MaxNative(peaks[head], needs[r]);
            }
        }
        Work.Add(Step.TieProduct, needs.Length * (sums.Length + Step.TieRow));

        (Capital, Penalties) = (0, ties.Co2 < 0 ? 0 : prices[ties.Excess] * peaks[ties.Excess]);
        foreach (var (t, tank) in ties.Tanks.Index())
        {
            Capital += tank.Terms.Law.AreaCost(
                Math.Max(0, Math.Min(tank.Most, peaks[TieRows.CapacityOf(t)]) - tank.Terms.Owned));
            Penalties += prices[TieRows.MissOf(t)] * peaks[TieRows.MissOf(t)];
        }
    }

    /// <summary>Gives each tank its law's slope where it is now. Between two calls its price is straight.</summary>
    public void Reprice()
    {
        foreach (var (t, tank) in ties.Tanks.Index())
        {
            var added = Math.Max(peaks[TieRows.CapacityOf(t)] - tank.Terms.Owned, SmallTank * largestDuty * ties.Hours);
            var least = 1e-6 * prices[TieRows.MissOf(t)] / Penalty;
            prices[TieRows.CapacityOf(t)] = Math.Max(least, tank.MayGrow ? tank.Terms.Law.SlopeAt(added) : 0);
        }
    }

    /// <summary>What the barrier function has beyond the costs, at its least over the heads.</summary>
    public double Merit(double barrier)
    {
        Span<double> sum = stackalloc double[heads.Length], squares = stackalloc double[heads.Length];
        Span<double> margins = stackalloc double[heads.Length];
        for (var h = 0; h < heads.Length; h++)
            margins[h] = barrier / prices[h];
        for (var (round, error) = (0, 1.0); error > 1e-6 && round < 40; round++)
        {
            sum.Clear();
            squares.Clear();
            for (var r = 0; r < needs.Length; r++)
            {
                var head = ties.Rows[r].Head;
                var share = barrier / prices[head] / (peaks[head] - needs[r] + margins[head]);
                (sum[head], squares[head]) = (sum[head] + share, squares[head] + (share * share));
            }
            error = 0;
            for (var h = 0; h < heads.Length; h++)
            {
                margins[h] += barrier / prices[h] * (sum[h] - 1) * sum[h] / squares[h];
                error = double.MaxNative(error, sum[h] - 1);
            }
            Work.Add(Step.TieProduct, Step.TieRow * needs.Length);
        }

        var (merit, logs) = (-Capital - Penalties, default(LogSum));
        for (var h = 0; h < heads.Length; h++)
            merit += prices[h] * (heads[h] = peaks[h] + margins[h]);
        for (var r = 0; r < needs.Length; r++)
        {
            var head = ties.Rows[r].Head;
            (spares[r], infeasibilities[r]) = (peaks[head] - needs[r] + margins[head], 0);
            logs.Add(spares[r]);
        }
        return merit - (barrier * logs.Value);
    }

    /// <summary>Moves the sums that belong to no period along the Newton step.</summary>
    public void MoveTo(double length)
    {
        for (var n = ties.OfPeriods; n < ties.Sums; n++)
            sums[n] = origins[n] + (length * steps[n]);
    }

    /// <inheritdoc cref="PeriodBarrier.Settle"/>
    public void Settle(double barrier, bool resetDuals)
    {
        sums.CopyTo(origins, 0);
        for (var r = 0; r < needs.Length; r++)
            shares[r] = PeriodBarrier.Near(shares[r], barrier / spares[r], resetDuals);
    }

    /// <summary>
    /// Follows the periods' whole steps, and lets a row pass its head for now. Returns what that saves.
    /// </summary>
    public double TakeFullStep(double barrier)
    {
        MoveTo(1);
        Measure();
        for (var h = 0; h < heads.Length; h++)
            heads[h] += steps[ties.Sums + h];
        var saving = 0.0;
        for (var r = 0; r < needs.Length; r++)
        {
            var real = heads[ties.Rows[r].Head] - needs[r];
            var least = Math.Max(
                PeriodBarrier.LeastSpare * spares[r], Math.Min(spares[r] + spareSteps[r], barrier / shares[r]));
            spares[r] = Math.Max(real, least);
            saving += shares[r] * (infeasibilities[r] = spares[r] - real);
        }
        Settle(barrier, resetDuals: false);
        return saving;
    }

    /// <summary>What the rows need beyond their heads, after a whole step, in money.</summary>
    public double ShortBy() => heads.Select((head, h) => prices[h] * Math.Max(0, peaks[h] - head)).Sum();

    public void Remember() => sums.CopyTo(remembered, 0);

    public void Return()
    {
        remembered.CopyTo(sums, 0);
        remembered.CopyTo(origins, 0);
    }

    /// <summary>How far a tank that starts empty would fall below that.</summary>
    private double LowestLevel(int t) => ties.Rows.Select((row, r) => (row, Need: needs[r]))
        .Where(entry => entry.row.Head == TieRows.CapacityOf(t)).Max(entry => entry.row.Constant - entry.Need);

    private void SetPenalties(double magnitude, bool isFinal)
    {
        var space = piping.Space;
        var tariffs = sample.Periods.SelectMany(period => Enumerable.Range(space.Streams, space.Case.Utilities.Count)
            .Select(side => space.TariffOf(side, period)).Append(space.PowerIn(period))).ToList();
        var dearest = tariffs.Max(tariff => Math.Abs(tariff.Price));
        var perKilowatt = (dearest * sample.Weights.Sum()) + (Penalty * magnitude / largestDuty);
        foreach (var (t, tank) in ties.Tanks.Index())
        {
            var slope = tank.Terms.Law.SlopeAt(SmallTank * largestDuty * ties.Hours);
            prices[TieRows.MissOf(t)] = Penalty * ((perKilowatt / ties.Hours) + slope);
        }
        if (ties.Co2 < 0)
            return;

        // A search compares structures that pass the cap, so all of them must pay the same for a tonne.
        var usualDuty = largestDuty / space.Running.Length;
        var steel = space.Case.Economics.Annuity * space.Case.ExchangerCost.Of(usualDuty / UsualFlux) / usualDuty;
        var dirtiest = tariffs.Max(tariff => Math.Abs(tariff.Co2));
        var tonnes = Math.Max(Math.Abs(ties.Rows[^2].Constant), Math.Abs(sums[ties.Co2]) / Penalty);
        prices[ties.Excess] = Penalty * Math.Max(
            dirtiest > 0 ? (dearest + steel) / dirtiest : 0,
            isFinal || dirtiest == 0 ? magnitude / (tonnes > 0 ? tonnes : 1) : 0);
    }
}
