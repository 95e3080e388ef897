namespace Hen.Optimization.Rating;

/// <summary>
/// The verifier takes a balance that is off within its tolerance for a flow that is off by as much. Rounded data can
/// need that: a heater may be left with a duty just below 0, or a group without a utility with a little heat to spare.
/// </summary>
internal static class FlowErrors
{
    private const double Largest = 0.98 * Tolerance.Relative;

    /// <summary>The streams with errors that let a failing operation run; the same streams if there are none.</summary>
    public static StreamPoint[] ThatHelp(OperatingProblem problem, Operation failing, StreamPoint[] streams)
    {
        var (sheet, states) = (failing.Sheet, failing.States());
        var response = sheet.At(streams)
            .With(u => streams.Select((_, s) => Largest * Effect(sheet.Units[u], states[u], streams, s)));
        Variable[] variables =
            [.. OperatingProblem.ControlsOf(sheet, response), .. streams.Select(_ => new Variable(-1, 1))];
        return problem.Safest(sheet, response, variables, [.. sheet.Limits, .. sheet.Tangents]) is { } helped
            && OperationSearch.Runs(helped)
            ? [.. streams.Select((stream, s) => stream with { Error = Largest * helped.Variables[sheet.Controls + s] })]
            : streams;
    }

    /// <summary>The change in a unit's state per relative error in one stream's flow.</summary>
    public static ExchangerLoad Effect(RatedUnit unit, ExchangerLoad state, StreamPoint[] streams, int stream) =>
        unit.StateOf(streams[stream].Duty * unit.PerStreamDuty[stream], streams)
        - state.Scaled(unit.Hot == stream ? 1 : 0, unit.Cold == stream ? 1 : 0, duty: 0);
}
