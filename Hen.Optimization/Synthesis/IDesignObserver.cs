namespace Hen.Optimization.Synthesis;

/// <summary>Hears of a run as it goes. Calls come one at a time from the design loop, and must not block it.</summary>
public interface IDesignObserver
{
    /// <summary>Called when a bound improves, and at least once a second.</summary>
    void Report(DesignProgress progress);

    /// <summary>
    /// Called just before each <see cref="Report"/>, with a state that holds the bounds about to be reported. Nothing
    /// in it changes afterwards, so it may be stored later or skipped.
    /// </summary>
    void Save(DesignCheckpoint checkpoint);
}
