namespace Hen.Optimization.Rating;

/// <summary>Runs one network in any period, within what the verifier accepts. One instance serves one thread.</summary>
internal sealed class Rater(RatedNetwork network, CancellationToken cancellation, OperationSearch? shared = null)
{
    private readonly OperationSearch search = shared ?? new();

    public RatedNetwork Network => network;

    public CancellationToken Cancellation => cancellation;

    public Rater Of(Network other) => new(new(network.Plant, other), cancellation);

    /// <summary>With other usable areas.</summary>
    public Rater With(double[] areas) => new(network.With(areas), cancellation);

    /// <summary>Null if no way is found. The least F seldom binds and is not convex, so it is first left out.</summary>
    public Setting? Cheapest(Period period)
    {
        cancellation.ThrowIfCancellationRequested();
        var operation = CheapestOn(network with { KeepsCorrection = false });
        if (OperationSearch.Runs(operation) && HasLowCorrection(operation))
            operation = CheapestOn(network);
        return OperationSearch.Runs(operation) ? Setting.Of(operation) : null;

        Operation CheapestOn(RatedNetwork rated) => search.Cheapest(new(rated, period, Allowance.Widening[0]), IsValid);
    }

    public Rater With(Incentives incentives) => new(network with { Incentives = incentives }, cancellation, search);

    /// <summary>Whether the verifier accepts a way to run a period.</summary>
    public bool IsValid(Period period, Setting setting) =>
        Verifier.PeriodFaults(network.Plant with { Periods = [period] }, Setting.DesignOf(network, [setting])) is [];

    /// <summary>Whether a way is found that needs no more than a trace of the tolerances.</summary>
    public bool Runs(Period period) => MissIn(period) <= 0;

    /// <summary>By how much the safest way that is found misses that; 0 or less if it does not.</summary>
    public double MissIn(Period period)
    {
        var sheet = SheetOf(period, Allowance.None);
        return -Allowance.Trace - search.Safest(sheet, sheet.Nominal, -Allowance.Trace).Margin;
    }

    /// <summary>Whether it is proven that the verifier accepts no way to run a period.</summary>
    public bool ProvenToFail(Period period) => ProvenToFail(period, Refutation.MostNodes);

    public bool ProvenToFail(Period period, int mostNodes)
    {
        var sheet = SheetOf(period, Allowance.None);
        return Refutation.Holds(search.Problem, sheet, sheet.Nominal, margin: null, mostNodes);
    }

    private RatedPeriod SheetOf(Period period, Allowance allowance)
    {
        cancellation.ThrowIfCancellationRequested();
        return new(network, period, allowance);
    }

    private bool HasLowCorrection(Operation operation) => Setting.Of(operation).Services.Index().Any(entry =>
        entry.Item is { KeepsCorrection: true } service && network.SurfaceOf(entry.Index) is { Shells: > 0 } surface
        && service.AreaOn(surface with { Shells = 0 }) / service.AreaOn(surface)
            < network.Hardware[entry.Index].LeastCorrection - (Tolerance.Correction / 2));

    private bool IsValid(Operation operation) => IsValid(operation.Sheet.Period, Setting.Of(operation));
}
