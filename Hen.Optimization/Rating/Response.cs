namespace Hen.Optimization.Rating;

/// <summary>The states of a flowsheet's units as affine functions of some variables, the controls first.</summary>
/// <param name="Slopes">By unit, then by variable.</param>
/// <param name="Range">No control needs to be larger than this.</param>
internal sealed record Response(ExchangerLoad[] Offsets, ExchangerLoad[][] Slopes, double Range)
{
    public ExchangerLoad StateOf(int unit, ReadOnlySpan<double> variables)
    {
        var state = Offsets[unit];
        for (var j = 0; j < Slopes[unit].Length; j++)
            state += variables[j] * Slopes[unit][j];
        return state;
    }

    public ExchangerLoad[] StatesAt(double[] variables)
    {
        var states = new ExchangerLoad[Offsets.Length];
        for (var u = 0; u < states.Length; u++)
            states[u] = StateOf(u, variables);
        return states;
    }

    /// <summary>With further variables, whose slopes are given by unit.</summary>
    public Response With(Func<int, IEnumerable<ExchangerLoad>> more) =>
        this with { Slopes = [.. Slopes.Select((slopes, u) => slopes.Concat(more(u)).ToArray())] };
}
