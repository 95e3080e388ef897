namespace Hen.Model.Results;

/// <summary>What a result says of its heat pumps and loops.</summary>
/// <param name="points">The case's periods, and then any critical points.</param>
internal sealed class CircuitResults(Case plant, Circuit[] circuits, Design design, List<RunPoint> points)
{
    private readonly Circuit[] pumps = Array.FindAll(circuits, circuit => circuit.Offer is HeatPump);

    private readonly (Circuit Loop, double[]? Levels)[] loops =
    [
        .. circuits.Where(circuit => circuit.Offer is HeatLoop)
            .Select(loop => (loop, loop.Capacity > 0 ? loop.Levels(design.Duties) : null)),
    ];

    public PumpSummary[]? Pumps() => pumps.Length == 0 ? null : Array.ConvertAll(pumps, pump => new PumpSummary(
        pump.Name, 1 / pump.PowerShare, Mean(point => pump.Given(point.Duties)),
        points.Max(point => pump.Given(point.Duties)), Mean(point => pump.Power(point.Duties)),
        Mean(point => pump.Power(point.Duties) * plant.PowerIn(point.Period).Price), pump.Cost));

    public LoopSummary[]? Loops() =>
        loops.Length == 0 ? null : [.. loops.Select(entry => Summarise(entry.Loop, entry.Levels))];

    public PeriodResult In(int period, PeriodResult result)
    {
        var duties = points[period].Duties;
        return circuits.Length == 0 ? result : result with
        {
            HeatPumps = pumps.Length == 0 ? null : pumps.ToDictionary(pump => pump.Name, StateOfPump),
            Loops = loops.Length == 0 ? null : loops.ToDictionary(entry => entry.Loop.Name, StateOfLoop),
        };

        PumpState StateOfPump(Circuit pump) =>
            new(Regulation.Tidy(pump.Given(duties)), Regulation.Tidy(pump.Power(duties)));

        LoopState StateOfLoop((Circuit Loop, double[]? Levels) entry) => new(
            Regulation.Tidy(entry.Loop.Taken(duties)), Regulation.Tidy(entry.Loop.Given(duties)),
            entry.Levels is null ? null : Regulation.Tidy(entry.Levels[period + 1]));
    }

    private LoopSummary Summarise(Circuit loop, double[]? levels) => new(
        loop.Name, Mean(point => loop.Given(point.Duties)),
        points.Max(point => Math.Max(loop.Given(point.Duties), loop.Taken(point.Duties))), levels?.Max() ?? 0,
        loop.Volume, loop.Cost);

    private double Mean(Func<RunPoint, double> value) => points.Sum(point => point.Weight * value(point)) + 0.0;
}
