namespace Hen.Optimization.Problem;

/// <summary>Parts the candidates of a pair in two classes: the exchangers that are beyond it, and the others.</summary>
/// <param name="Existing">See <see cref="Candidate.Existing"/>.</param>
/// <param name="At">
/// The m² that are bought for an exchanger or, with a <see cref="Nozzle"/>, the heat there in kW.
/// </param>
internal readonly record struct ClassCut(int Pair, int Existing, double At)
{
    public Nozzle? Nozzle { get; init; }

    public bool IsAlong(ClassCut other) => this with { At = other.At } == other;
}

/// <summary>
/// One of an exchanger's <see cref="Ends"/> in one period. One that is idle then is beyond no cut there.
/// </summary>
internal readonly record struct Nozzle(int End, int Period);

/// <summary>On which side of a cut at one of its ends a candidate is.</summary>
internal readonly record struct Mark(ClassCut Cut, bool IsBeyond);
