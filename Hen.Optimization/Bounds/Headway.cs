namespace Hen.Optimization.Bounds;

/// <summary>Whether a bound still repays its time. It is judged anew each time that this has doubled.</summary>
internal sealed class Headway
{
    /// <summary>The part of the open gap that a doubling must close.</summary>
    private const double WorthwhileGain = 0.05;

    private (double Spent, double Bound) lastReview = (0, double.NegativeInfinity);

    public bool IsStalled { get; private set; }

    /// <param name="spent">Thread seconds.</param>
    /// <param name="cost">Of the best network.</param>
    public void Note(double spent, double bound, double cost)
    {
        if (spent <= 2 * lastReview.Spent)
            return;
        IsStalled = bound - lastReview.Bound < WorthwhileGain * (cost - bound);
        lastReview = (spent, bound);
    }
}
