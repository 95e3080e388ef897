using Hen.Optimization.Flowsheet;

namespace Hen.Optimization.Rating;

/// <summary>The states of a flowsheet's units as affine functions of some variables, the controls first.</summary>
/// <param name="Slopes">By unit, then by variable.</param>
/// <param name="Range">No control needs to be larger than this.</param>
internal sealed record Response(UnitLoads[] Offsets, UnitLoads[][] Slopes, double Range)
{
    public UnitLoads StateOf(int unit, ReadOnlySpan<double> variables)
    {
        var state = Offsets[unit];
        for (var j = 0; j < Slopes[unit].Length; j++)
            state += variables[j] * Slopes[unit][j];
        return state;
    }

    public UnitLoads[] StatesAt(double[] variables)
    {
        var states = new UnitLoads[Offsets.Length];
        for (var u = 0; u < states.Length; u++)
            states[u] = StateOf(u, variables);
        return states;
    }

    /// <summary>With further variables, whose slopes are given by unit.</summary>
    public Response With(Func<int, IEnumerable<UnitLoads>> more) =>
        this with { Slopes = [.. Slopes.Select((slopes, u) => slopes.Concat(more(u)).ToArray())] };
}
