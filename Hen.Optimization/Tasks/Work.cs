namespace Hen.Optimization.Tasks;

/// <summary>
/// Counts what a thread does. The count depends on the data alone, so a run that is steered by it repeats. A unit is
/// about a second of one thread.
/// </summary>
internal static class Work
{
    /// <summary>Of a task's count. So every sum of counts can be printed and typed exactly.</summary>
    public const int Decimals = 4;

    [ThreadStatic]
    private static double nanoseconds;

    /// <param name="step">A price from <see cref="Step"/>.</param>
    public static void Add(double step, double times = 1) => nanoseconds += step * times;

    /// <summary>What is counted in here does not count for the caller.</summary>
    public static (T Result, double Work) Of<T>(Func<T> compute)
    {
        var outside = nanoseconds;
        nanoseconds = Step.Task;
        try
        {
            return (compute(), Math.Round(1e-9 * nanoseconds, Decimals));
        }
        finally
        {
            nanoseconds = outside;
        }
    }
}

/// <summary>
/// The nanoseconds that a step stands for, with all that goes on around it. They are a least-squares fit to the
/// processor time of each kind of task on a dozen cases. An error here shifts work between the tasks, and no more.
/// </summary>
internal static class Step
{
    public const double Task = 120_000;

    // Linear programs: our own, and OR-Tools' for each iteration and row.
    public const double Row = 280, RowEntry = 72, PivotEntry = 0.34, LibraryIteration = 40, Milp = 1e7;

    // The search and the sizing, for each exchanger. A curved one has kinks or branch fractions.
    public const double Move = 120, LaidExchanger = 560, OpenedExchanger = 360, VerifiedExchanger = 1900;
    public const double SizedExchanger = 220, CurvedExchanger = 940;

    // The bounds.
    public const double ColumnTrial = 150, ColumnExcess = 900, PricedCandidate = 2800, Box = 400, Transfer = 16;
    public const double ShellTrial = 90;

    // Rating and flexibility.
    public const double RatedLoad = 220, RuleLimit = 170, ActiveSet = 10;
}
