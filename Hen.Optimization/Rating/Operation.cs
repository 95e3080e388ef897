namespace Hen.Optimization.Rating;

/// <summary>One way to run a network at one point.</summary>
/// <param name="Sheet">With the exchangers that are shut off, the fractions, and the tangents at this point.</param>
/// <param name="Variables">The controls come first.</param>
/// <param name="Margin">The least over all limits; negative where one is missed.</param>
/// <param name="Binding">The limits that keep the objective from being better.</param>
internal sealed record Operation(
    RatedPeriod Sheet, Response Response, double[] Variables, double Margin, BindingLimit[] Binding)
{
    /// <summary>By unit.</summary>
    public ExchangerLoad[] States() => Response.StatesAt(Variables);

    /// <summary>By edge.</summary>
    public double[] Duties() => Sheet.DutiesOf(States());

    public double Cost() => Sheet.Units.Select((unit, u) => unit.Price * Response.StateOf(u, Variables).Duty).Sum();

    /// <summary>
    /// With the limits to blame for its margin. A local search leaves out one that it cannot move and that is missed
    /// within the tolerance, as just past a boundary.
    /// </summary>
    public Operation Blamed()
    {
        var states = States();
        double MarginOf(Limit limit) => limit.Margin(states[limit.Unit]);
        var missed = Sheet.Limits.Concat(Sheet.Tangents).Where(limit => MarginOf(limit) < 0).ToList();
        return missed.Count > 0 && Array.TrueForAll(Binding, binding => MarginOf(binding.Limit) >= 0)
            ? this with { Binding = [new(missed.MinBy(MarginOf), 1)] }
            : this;
    }

    /// <summary>The exchangers with a limit that binds and that shutting them off could lift.</summary>
    public IEnumerable<int> WorthShutting() => Binding
        .Where(binding => binding.Limit.IsThermal && !Sheet.Units[binding.Limit.Unit].IsIdle)
        .Select(binding => Sheet.Units[binding.Limit.Unit]).Where(Sheet.GainsByShutting).Select(unit => unit.Edge)
        .Distinct();

    /// <summary>The exchangers on branches with next to no flow. Shutting them off gives that to others.</summary>
    public IEnumerable<int> Starved() => Sheet.FreeSplits
        .SelectMany(split => split.Exchangers.Where((_, b) =>
            Sheet.Fractions[split.Branches[b]] < 10 * SuccessiveLp.LeastFraction))
        .SelectMany(branch => branch).Where(Sheet.Carries);
}
