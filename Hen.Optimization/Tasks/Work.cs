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

    /// <summary>Adds the count of a task that ran within this one.</summary>
    public static void Include(double work) => nanoseconds += 1e9 * work;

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

    // The barrier method: an entry that is laid out; in each iteration, a product, an entry moved and a constraint.
    public const double FrontEntry = 14, FrontProduct = 0.12, FrontMove = 1.2, BarrierRow = 50;

    // The search and the sizing, for each exchanger. A curved one has kinks or branch fractions.
    public const double Move = 200, LaidExchanger = 560, OpenedExchanger = 360, VerifiedExchanger = 1900;
    public const double SizedExchanger = 220, CurvedExchanger = 940;

    // What ties the periods in a sizing: a product, and as how many of those a row counts.
    public const double TieProduct = 0.25, TieRow = 16;

    // The quick sizer, for each exchanger in eight periods.
    public const double QuickOpening = 150, QuickExchanger = 150, QuickProduct = 0.6;

    // The bounds.
    public const double ColumnTrial = 150, StraightTrials = 350, DrawnTrial = 45, ShellTrial = 90, ColumnExcess = 100;
    public const double PricedCandidate = 1000, CountedCandidate = 20, Box = 1200, Tangent = 600, Transfer = 16;
    public const double PumpCell = 25, CycleStep = 25;

    // Rating and flexibility.
    public const double RatedLoad = 220, RuleLimit = 170, ActiveSet = 10, Draw = 60;
}
