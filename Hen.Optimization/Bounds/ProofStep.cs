namespace Hen.Optimization.Bounds;

/// <summary>A claim that a proof makes on its way. Tests hold each against real exchangers as it is made.</summary>
internal abstract record ProofStep
{
    /// <summary>Sees the steps of this thread. Without one, none is built.</summary>
    [field: ThreadStatic]
    public static Action<ProofStep>? Referee { get; set; }
}
