namespace Hen.Model.Control;

/// <summary>
/// How each target answers each valve at one point, with all others still. Every exchanger's duty follows from its
/// inlets and flows, and the inlets from the duties upstream, so small changes obey one linear system.
/// </summary>
internal sealed class SteadyGains
{
    /// <summary>Relative: the step of a difference, and how closely each duty is found for it.</summary>
    private const double Step = 1e-6, Accuracy = 1e-14;

    private readonly Instruments instruments;
    private readonly NetworkLayout layout;
    private readonly ValvePositions positions;
    private readonly double[] duties;
    private readonly Passages passages;
    private readonly Slopes[] slopes;

    private SteadyGains(Instruments instruments, ValvePositions positions)
    {
        (this.instruments, layout, this.positions) = (instruments, instruments.Layout, positions);
        duties = positions.Point.Duties;
        passages = layout.PassagesAt(positions.Sides, duties, positions.Fractions);
        slopes = [.. positions.Holdings.Select(SlopesOf)];
    }

    /// <summary>By target and valve, kW for each unit of its position; null if the duties are not determined.</summary>
    public static double[][]? Of(Instruments instruments, ValvePositions positions) =>
        new SteadyGains(instruments, positions).Solve();

    private double[][]? Solve()
    {
        var count = duties.Length;
        var (byDuty, byValve) =
            (Enumerable.Range(0, count).Select(EffectOfDuty).ToArray(), Array.ConvertAll(instruments.Valves, EffectOf));
        var changes = Matrix.Solve(
            Matrix.Of(count, count, (e, other) => (e == other ? 1 : 0) - byDuty[other][e]),
            Matrix.Of(count, byValve.Length, (e, v) => byValve[v][e]));
        return changes?.All(row => row.All(double.IsFinite)) == true
            ? Matrix.Product(Array.ConvertAll(instruments.Targets, target => target.Weights), changes)
            : null;
    }

    /// <summary>Inlets are linear in the duties, so a step of any size gives their slope.</summary>
    private double[] EffectOfDuty(int e)
    {
        if (positions.Holdings[e] is not { Profile: { Hot.Flow: > 0, Cold.Flow: > 0 } })
            return new double[duties.Length];
        var step = positions.Sides.Max(side => side.Duty);
        return EffectOf([.. duties[..e], duties[e] + step, .. duties[(e + 1)..]], positions.Fractions, step);
    }

    /// <summary>By exchanger, what a valve does to its duty before any other exchanger answers.</summary>
    private double[] EffectOf(Valve valve)
    {
        var (effect, e) = (new double[duties.Length], valve.Exchanger);
        if (valve.Split is { } split)
        {
            // The other branches give way in proportion to their shares.
            var (shares, own) = (positions.Fractions.ToArray(), positions.Fractions[valve.Fraction]);
            if (own is < Tolerance.NextToNone or > 1 - Tolerance.NextToNone)
                return effect;
            for (var b = split.FirstFraction; b < split.FirstFraction + split.Branches.Length; b++)
                shares[b] = b == valve.Fraction ? own + Step : shares[b] * (1 - (Step / (1 - own)));
            return EffectOf(duties, shares, Step);
        }
        if (positions.Holdings[e] is not { } holding)
            return effect;

        // At no duty there is no flow to take a slope at, so the gain is that of the whole travel.
        effect[e] = (holding.AreaUsed, valve.Kind) switch
        {
            (0, ValveKind.Bypass) => -positions.MostDuty(e),
            (0, _) => positions.MostDuty(e),
            (_, ValveKind.Utility) => (holding.IsMetered ? 1 : slopes[e].On(valve.Side).ByFlow) * positions.MostDuty(e),
            (_, ValveKind.Bypass) => -slopes[e].On(valve.Side).ByFlow * BranchFlow(e, valve.Side),
            _ => slopes[e].ByArea * holding.Area,
        };
        return effect;
    }

    /// <summary>By exchanger, what the new inlets and branch flows do to its duty, for each unit of a step.</summary>
    private double[] EffectOf(double[] otherDuties, double[] otherFractions, double step)
    {
        var (hot, cold, _) = layout.PassagesAt(positions.Sides, otherDuties, otherFractions);
        return [.. slopes.Select((own, e) => own == default ? 0
            : (Change(e, Side.Hot, passages.Hot[e], hot[e]) + Change(e, Side.Cold, passages.Cold[e], cold[e])) / step)];

        double Change(int e, Side side, Passage before, Passage after) =>
            (slopes[e].On(side).ByInlet * (after.HeatIn - before.HeatIn))
            + (slopes[e].On(side).ByFlow * (1 - positions.Holdings[e]!.KeptOut.On(side)) * (after.Flow - before.Flow));
    }

    private Slopes SlopesOf(Holding? own, int e)
    {
        if (own is not { AreaUsed: > 0, IsMetered: false })
            return default;
        double Through(Side side) => BranchFlow(e, side) * (1 - own.KeptOut.On(side));
        var now = new Throughput(
            instruments.Plant.MeanTemperatureDifference, own.Profile, own.Area * own.AreaLeft, Through(Side.Hot),
            Through(Side.Cold));
        var duty = now.Duty(Accuracy);
        double Slope(Throughput moved, double step) => step > 0 ? (moved.Duty(Accuracy) - duty) / step : 0;
        SideSlopes On(Side side)
        {
            var heat = IsStream(e, side) ? Step * own.Profile.On(side).Stream.Duty : 0;
            var flow = Step * BranchFlow(e, side);
            return new(Slope(now.Advanced(side, heat), heat), Slope(now.WithMoreFlow(side, flow), flow));
        }
        return new(On(Side.Hot), On(Side.Cold), Slope(now with { Area = now.Area * (1 + Step) }, Step * now.Area));
    }

    /// <summary>A side that is no stream has a duty of 1 over its whole range, so its flow is counted in kW.</summary>
    private double BranchFlow(int e, Side side) =>
        IsStream(e, side) ? positions.Holdings[e]!.Profile.On(side).Flow : duties[e];

    private bool IsStream(int e, Side side) => (side == Side.Hot ? layout.Sides[e].Hot : layout.Sides[e].Cold) >= 0;

    /// <summary>Of an exchanger's duty, by the heat at one inlet and by the flow through that side.</summary>
    private readonly record struct SideSlopes(double ByInlet, double ByFlow);

    private readonly record struct Slopes(SideSlopes Hot, SideSlopes Cold, double ByArea)
    {
        public SideSlopes On(Side side) => side == Side.Hot ? Hot : Cold;
    }
}
