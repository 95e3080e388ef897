namespace Hen.Model.Control;

/// <summary>Where a valve stands.</summary>
/// <param name="Position">From 0 to 1; null where it does not matter.</param>
/// <param name="Below">What keeps its position from falling; null if nothing does.</param>
/// <param name="Above">What keeps it from rising.</param>
internal readonly record struct ValveState(double? Position, ValveStop? Below, ValveStop? Above)
{
    public static ValveState WithoutEffect(double? position) => new(position, ValveStop.NoEffect, ValveStop.NoEffect);

    /// <summary>Whether another valve does the same, so that it need go there only if it holds a target.</summary>
    public bool IsOptional { get; init; }

    /// <summary>The share of its two directions in which it can move.</summary>
    public double Room => (Below is null ? 0.5 : 0) + (Above is null ? 0.5 : 0);

    public bool CanMove(double direction) => (direction < 0 ? Below : Above) is null;
}

/// <summary>How an exchanger is held to its duty at a point.</summary>
/// <param name="Area">The m² that count for heat transfer.</param>
/// <param name="AreaUsed">0 if it is shut.</param>
/// <param name="AreaLeft">The share that is not flooded.</param>
/// <param name="IsMetered">Whether its utility changes phase, so that the flow alone decides the duty.</param>
internal sealed record Holding(
    ExchangerProfile Profile, double Area, double AreaUsed, Turndown KeptOut, double AreaLeft, bool IsMetered);

/// <summary>The valves' positions that give a result's duties at one point.</summary>
internal sealed class ValvePositions
{
    /// <summary>A valve that is this close to an end of its travel has nothing left to give.</summary>
    private const double NearEnd = Tolerance.NextToNone;

    private const double Accuracy = 1e-7;

    private readonly Instruments instruments;
    private readonly NetworkLayout layout;
    private readonly MeanKind mean;

    public ValvePositions(Instruments instruments, RunPoint point)
    {
        (this.instruments, layout, Point) = (instruments, instruments.Layout, point);
        (mean, Sides) = (instruments.Plant.MeanTemperatureDifference, instruments.Plant.SidesIn(point.Period));
        Fractions = point.Fractions ?? layout.EvenFractions(point.Duties);
        Holdings = [.. layout.ProfilesAt(Sides, point.Duties, Fractions).Select(HoldingOf)];
        States = Array.ConvertAll(instruments.Valves, StateOf);
    }

    public RunPoint Point { get; }

    public StreamState[] Sides { get; }

    public double[] Fractions { get; }

    /// <summary>By exchanger; null where one of its streams is off.</summary>
    public Holding?[] Holdings { get; }

    /// <summary>By valve.</summary>
    public ValveState[] States { get; }

    /// <summary>The kW of an exchanger with nothing kept out of it, at its present inlets.</summary>
    public double MostDuty(int e) => Holdings[e] is { } own
        ? new Throughput(
            mean, own.Profile, own.Area, layout.Sides[e].Hot < 0 ? null : own.Profile.Hot.Flow,
            layout.Sides[e].Cold < 0 ? null : own.Profile.Cold.Flow).Duty(Accuracy)
        : 0;

    private static ValveState Between(double position) => new(
        position, position <= NearEnd ? ValveStop.Shut : null, position >= 1 - NearEnd ? ValveStop.FullyOpen : null);

    private Holding? HoldingOf(ExchangerProfile? running, int e)
    {
        var (unit, hardware, first) = (instruments.Network.Exchangers[e], layout.Hardware[e], instruments.First[e]);
        if (running is not { } profile || !Point.Result.Exchangers.TryGetValue(unit.Name, out var state))
            return null;
        var (utility, area) = (layout.Sides[e].Throttled, Math.Min(unit.Area ?? 0, hardware.UsableArea(unit.Area)));
        var isMetered = utility is { } own && profile.On(own).Stream.Pieces.Any(piece => piece.Slope == 0);
        var whole = new Holding(profile, area, state.AreaUsed, default, 1, isMetered);
        if (isMetered || state.Control is ExchangerControl.Shut or ExchangerControl.None)
            return whole;
        var keptOut = Regulation.KeptOut(profile, state, utility);
        if (first.Kind == ValveKind.Flooding || keptOut.Hot + keptOut.Cold < Tolerance.Idle)
            return whole with { AreaLeft = state.AreaUsed };

        // A result takes either side at each point, and a plant is better off with one bypass if that will do.
        return first.Kind == ValveKind.Bypass && keptOut.On(first.Side) == 0
            && Turndown.By(first.Side, mean, profile, state.AreaUsed, hardware.IsUntouched) is { } alone
            ? whole with { KeptOut = alone }
            : whole with { KeptOut = keptOut };
    }

    private ValveState StateOf(Valve valve)
    {
        if (valve.Split is { } split)
            return SplitState(valve, split);
        var e = valve.Exchanger;
        if (Holdings[e] is not { } own)
            return ValveState.WithoutEffect(null);
        if (own.AreaUsed == 0)
            return IdleState(valve, own);
        return valve.Kind switch
        {
            ValveKind.Utility => UtilityState(valve, own),
            _ when own.IsMetered => ValveState.WithoutEffect(null),
            ValveKind.Flooding => new(own.AreaLeft, null, IsWhole(e, own.AreaLeft) ? ValveStop.FullyOpen : null),
            _ => new(
                own.KeptOut.On(valve.Side), IsWhole(e, 1 - own.KeptOut.On(valve.Side)) ? ValveStop.Shut : null,
                LimitStop(valve, own)),
        };
    }

    /// <summary>A branch that is at its stream's limit cannot do with less flow.</summary>
    private ValveState SplitState(Valve valve, RouteStep split)
    {
        if (split.Exchangers.All(e => Point.Duties[e] == 0))
            return ValveState.WithoutEffect(null);
        var (state, own) = (Between(Fractions[valve.Fraction]), valve.Fraction - split.FirstFraction);
        ValveStop? StopOf(IEnumerable<RouteStep[]> branches) => branches
            .SelectMany(branch => branch).SelectMany(step => step.Exchangers)
            .Any(e => Holdings[e] is { AreaUsed: > 0 } unit && unit.Profile.On(valve.Side) is var (stream, _, heat, _)
                && heat >= (1 - NearEnd) * stream.HeatAt(stream.Limit ?? stream.Target))
            ? ValveStop.TemperatureLimit
            : null;
        return state with
        {
            Below = state.Below ?? StopOf([split.Branches[own]]),
            Above = state.Above ?? StopOf(split.Branches.Where((_, b) => b != own)),
        };
    }

    /// <summary>Any one valve of an exchanger can be what shuts it off.</summary>
    private ValveState IdleState(Valve valve, Holding own)
    {
        var (position, (hot, cold)) = (valve.Kind == ValveKind.Bypass ? 1 : 0, own.Profile);
        var state = !(own.Area > 0 && hot.Flow > 0 && cold.Flow > 0 && own.Profile.Approach() > 0)
            ? ValveState.WithoutEffect(position)
            : valve.Kind == ValveKind.Utility ? Between(0) with { Above = SupplyStop(valve.Exchanger) }
            : Between(position);
        return state with { IsOptional = !valve.IsFirst };
    }

    private ValveState UtilityState(Valve valve, Holding own)
    {
        var e = valve.Exchanger;
        var flow = Point.Duties[e] * (1 - own.KeptOut.On(valve.Side));
        return new(
            own.AreaUsed < 1 - Tolerance.Spare && MostDuty(e) is var most && most > flow ? flow / most : 1,
            own.IsMetered ? null : LimitStop(valve, own),
            IsWhole(e, own.AreaUsed) ? ValveStop.FullyOpen : SupplyStop(e));
    }

    /// <summary>One of today's exchangers that is unlimited is only shown with the area that it needs.</summary>
    private bool IsWhole(int e, double share) => share >= 1 - NearEnd && double.IsFinite(layout.Hardware[e].FreeArea);

    /// <summary>A first valve is at its limit also where a second has had to help.</summary>
    private ValveStop? LimitStop(Valve valve, Holding own)
    {
        var most = Turndown.MostKeptOut(own.Profile.On(valve.Side), layout.Hardware[valve.Exchanger].IsUntouched);
        var isHelped = own.AreaLeft < 1 || own.KeptOut.On(valve.Side == Side.Hot ? Side.Cold : Side.Hot) > NearEnd;
        return (most < 1 && own.KeptOut.On(valve.Side) >= most - NearEnd) || (valve.IsFirst && isHelped)
            ? ValveStop.TemperatureLimit
            : null;
    }

    private ValveStop? SupplyStop(int e)
    {
        var sides = layout.Sides[e];
        var isSpent = sides.Utility is null
            ? (sides.Throttled == Side.Hot ? sides.HotCircuit : sides.ColdCircuit) is { } pump
                && pump.Given(Point.Duties) >= (1 - NearEnd) * pump.Capacity
            : Point.Loads[sides.UtilityNumber]
                >= (1 - NearEnd) * instruments.Plant.UtilitiesIn(Point.Period)[sides.UtilityNumber].MaxDuty;
        return isSpent ? ValveStop.SupplyLimit : null;
    }
}
