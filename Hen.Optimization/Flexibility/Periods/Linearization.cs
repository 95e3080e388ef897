using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Periods;

/// <summary>A flowsheet to first order in its shifts, around one operation at the nominal point.</summary>
internal sealed class Linearization
{
    /// <summary>
    /// Central differences are exact in a supply temperature, and good to 1e-10 in a flow at this step.
    /// </summary>
    private const double SupplyStep = 1, FlowStep = 1e-5;

    private readonly Ranges ranges;

    public Linearization(Operation operation, Ranges ranges)
    {
        var (sheet, controls) = (operation.Sheet, operation.Variables);
        (Sheet, this.ranges, Nominal) = (sheet, ranges, operation.Response);
        PerShift = [.. ranges.Parameters.Select(shift =>
        {
            var direction = new double[ranges.Plus.Length];
            var step = direction[shift] = shift == Ranges.FlowOf(shift / 2) ? FlowStep : SupplyStep;
            var (above, below) = (sheet.At(ranges.At(direction)), sheet.At(ranges.At(Ranges.Scaled(direction, -1))));
            return Enumerable.Range(0, sheet.Units.Length)
                .Select(u => 0.5 / step * (above.StateOf(u, controls) - below.StateOf(u, controls))).ToArray();
        })];
    }

    public RatedPeriod Sheet { get; }

    public Response Nominal { get; }

    /// <summary>By uncertain parameter, then by unit.</summary>
    public ExchangerLoad[][] PerShift { get; }

    public Response At(double[] shifts)
    {
        ExchangerLoad[] offsets = [.. Nominal.Offsets];
        foreach (var (parameter, shift) in ranges.Parameters.Index())
        {
            for (var u = 0; u < offsets.Length; u++)
                offsets[u] += shifts[shift] * PerShift[parameter][u];
        }
        return new(offsets, Nominal.Slopes, Sheet.ControlRange(ranges.At(shifts)));
    }
}
