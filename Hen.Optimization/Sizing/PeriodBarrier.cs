using System.Runtime.CompilerServices;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>
/// One period's block of <see cref="Sizer"/>'s Newton system. Its unknowns are the period's degrees of freedom. It
/// meets the other periods only where each exchanger's installed area cost must cover what this period needs.
/// </summary>
internal sealed unsafe partial class PeriodBarrier(Nozzles nozzles)
{
    /// <summary>A step stops this short of a constraint.</summary>
    private const double FractionToBoundary = 0.99;

    /// <summary>A dual estimate stays within this factor of its value on the central path.</summary>
    private const double DualDrift = 100;

    /// <summary>A full step leaves at least this part of a spare cost.</summary>
    public const double LeastSpare = 0.1;

    /// <summary>
    /// A full step is shortened if the needs would pass the installed costs by more than this part of them.
    /// </summary>
    private const double MostOvershoot = 0.02;

    /// <summary>How often a step is shortened that leaves a curved limit.</summary>
    private const int MostRetreats = 8;

    private double[] origin = [], step = [], duals = [], remembered = [];
    private bool[] moves = [];
    private SizedUnit[] units = [];

    /// <summary>Of the units: the exchangers, and then the heat pumps.</summary>
    private int count, exchangers;

    private int quantities;
    private double taken, longestStep;

    public PeriodFlowsheet Sheet { get; } = new(nozzles);

    /// <summary>By exchanger, and then by heat pump.</summary>
    public SizedUnit[] Units => units;

    public double OperatingCost { get; private set; }

    /// <summary>What <see cref="OperatingCost"/> is net of.</summary>
    public double Credits { get; private set; }

    /// <summary>The sum of the logarithms of the slacks of the flowsheet's limits.</summary>
    public double LogSlacks { get; private set; }

    public int Constraints { get; private set; }

    /// <summary>Goes to a point inside the period's limits; false if none is found.</summary>
    public bool Open(InteriorSearch search, Piping piping, int period, Mixing mixing)
    {
        if (!search.Run(Sheet, piping, period, mixing))
            return false;
        (exchangers, quantities) = (piping.Count, Sheet.Quantities);
        Vectors.Reserve(ref moves, quantities);
        search.Moves.CopyTo(moves);
        return true;
    }

    /// <summary>Readies the block once it is open.</summary>
    /// <param name="co2Price">Money per tonne, beside the case's own.</param>
    public void Start(int period, double weight, AreaPrices areas, double co2Price)
    {
        var space = Sheet.Piping.Space;
        var prices = areas.All;
        (taken, longestStep, count, loads) = (0, 1, prices.Length, areas.PumpLoads);
        Vectors.Reserve(ref units, count);
        Vectors.Reserve(ref origin, quantities);
        Vectors.Reserve(ref step, quantities);
        Vectors.Reserve(ref duals, quantities);
        ReserveSystem();
        step.AsSpan(0, quantities).Clear();
        Constraints = count + moves.AsSpan(0, quantities).Count(true);
        for (var e = exchangers; e < count; e++)
            units[e] = new SizedUnit { Need = new(prices[e].Law, default), Moves = true };
        for (var e = 0; e < exchangers; e++)
        {
            var (price, co2) = Sheet.Piping.Matches[e] is { UsesUtility: true } match
                ? space.TariffOf(match, period)
                : default;
            units[e] = new SizedUnit
            {
                Price = weight * (price + (co2Price * co2)),
                Need = new(prices[e].Law, Sheet.Piping.SurfaceOf(e)),
                Moves = moves.AsSpan(Quantity.DutyOf(e), Quantity.PerExchanger).Contains(true),
            };
        }
        StartHere();
    }

    /// <summary>
    /// Goes that far along the Newton step from where it began, or as far as this period's limits allow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(double length)
    {
        if (Math.Min(length, longestStep) == taken)
            return;
        Advance(Math.Min(length, longestStep));
        for (var retreat = 1; !Sheet.IsAffine && taken > 0 && !KeepsClear(); retreat++)
            Advance(longestStep = retreat < MostRetreats ? 0.6 * taken : 0);
        Measure(all: false);
    }

    /// <summary>
    /// Makes the current point the start of the next step, and pulls the duals towards the central path.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(double barrier, bool resetDuals)
    {
        taken = 0;
        var (values, floors) = (Sheet.Values, Sheet.Floors);
        values.AsSpan(0, quantities).CopyTo(origin);
        for (var i = 0; i < quantities; i++)
        {
            if (moves[i])
                duals[i] = Near(duals[i], barrier / (values[i] - floors[i]), resetDuals);
        }
        for (var e = 0; e < count; e++)
            units[e].Share = Near(units[e].Share, barrier / units[e].Spare, resetDuals);
    }

    /// <summary>A dual estimate, kept near its value on the central path or reset to that.</summary>
    public static double Near(double dual, double central, bool reset) =>
        reset ? central : double.MinNative(double.MaxNative(dual, central / DualDrift), central * DualDrift);

    /// <summary>A dual estimate that goes towards its target, and stays positive.</summary>
    public static double Stepped(double dual, double target) =>
        double.MaxNative(target, (1 - FractionToBoundary) * dual);

    /// <summary>
    /// Takes the whole step, and lets a need pass its installed cost for now. Returns what that saves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TakeFullStep(double barrier, double[] installed)
    {
        var (length, allowed) = (longestStep, Math.Max(Overshoot(installed), MostOvershoot));
        MoveTo(length);
        for (var retreat = 0; retreat < 3 && Overshoot(installed) > allowed; retreat++)
            MoveTo(length *= 0.4);
        var saving = 0.0;
        for (var e = 0; e < count; e++)
        {
            ref var unit = ref units[e];
            var real = installed[e] - unit.Need.Cost;
            var least = double.MaxNative(
                LeastSpare * unit.Spare, double.MinNative(unit.Spare + unit.SpareStep, barrier / unit.Share));
            unit.Spare = double.MaxNative(real, least);
            unit.Infeasibility = unit.Spare - real;
            saving += unit.Share * unit.Infeasibility;
        }
        Settle(barrier, resetDuals: false);
        return saving;
    }

    public void Remember()
    {
        Vectors.Reserve(ref remembered, quantities);
        Sheet.Values.AsSpan(0, quantities).CopyTo(remembered);
    }

    /// <summary>Goes back to the point of the last <see cref="Remember"/>.</summary>
    public void Return()
    {
        remembered.AsSpan(0, quantities).CopyTo(Sheet.Values);
        if (!Sheet.IsAffine)
            Sheet.Refresh(withSlopes: false);
        StartHere();
    }

    private void StartHere()
    {
        Sheet.Values.AsSpan(0, quantities).CopyTo(origin);
        Measure(all: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(double length)
    {
        taken = length;
        var values = Sheet.Values;
        for (var i = 0; i < quantities; i++)
        {
            if (moves[i])
                values[i] = origin[i] + (length * step[i]);
        }
        if (!Sheet.IsAffine)
            Sheet.Refresh(withSlopes: false);
    }

    /// <summary>Whether no slack has shrunk by much more than the step's linear model allows.</summary>
    private bool KeepsClear()
    {
        var (values, floors) = (Sheet.Values, Sheet.Floors);
        for (var i = 0; i < quantities; i++)
        {
            if (moves[i] && !(values[i] - floors[i] > 0.2 * (origin[i] + (taken * step[i]) - floors[i])))
                return false;
        }
        return true;
    }

    /// <summary>By how much the needs pass the installed costs, as a part of the latter.</summary>
    private double Overshoot(double[] installed)
    {
        var (over, all) = (0.0, 0.0);
        for (var e = 0; e < count; e++)
            (over, all) = (over + double.MaxNative(0, units[e].Need.Cost - installed[e]), all + installed[e]);
        return over / all;
    }

    /// <summary>Works out areas, costs and slacks at the flowsheet's point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(bool all)
    {
        var (values, floors, resistances) = (Sheet.Values, Sheet.Floors, Sheet.Resistances);
        Work.Add(Sheet.IsAffine ? Step.SizedExchanger : Step.CurvedExchanger, count);
        var (logs, operating, credits) = (default(LogSum), 0.0, 0.0);
        for (var i = 0; i < quantities; i++)
        {
            if (moves[i])
                logs.Add(values[i] - floors[i]);
        }
        MeasurePumps();
        for (var e = 0; e < exchangers; e++)
        {
            ref var unit = ref units[e];
            var duty = values[Quantity.DutyOf(e)];
            if (all || unit.Moves)
                unit.Need.Measure(duty, values[Quantity.HotEndOf(e)], values[Quantity.ColdEndOf(e)], resistances[e]);
            operating += unit.Price * duty;
            credits -= double.MinNative(0, unit.Price) * duty;
        }
        (LogSlacks, OperatingCost, Credits) = (logs.Value, operating, credits);
    }
}
