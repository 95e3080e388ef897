namespace Hen.Optimization.Synthesis;

/// <summary>
/// Keeps the solver threads busy with the subsolvers' tasks, and hands back the answers one at a time.
/// <para>
/// A repeatable run plays out what two threads would do if tasks took just their counted work, and takes the answers in
/// that order. So that real threads need not wait for it, subsolvers make their tasks ahead of their turn, and threads
/// that would be idle solve those early. That changes nothing but the time.
/// </para>
/// </summary>
internal sealed class Scheduler
{
    /// <summary>Of a repeatable run: the threads that it plays out, and the tasks that each makes ahead.</summary>
    private const int Lanes = 2, MostAhead = 12;

    /// <summary>With fewer, an idle thread costs more than a round that waits.</summary>
    private const int ManyThreads = 8;

    /// <summary>The last part of a round, which may take any time, and so holds no threads.</summary>
    private const double Stragglers = 0.15;

    /// <summary>Work. A lane waits for a round whose last task takes less.</summary>
    private const double ShortWait = 0.05;

    private readonly Case plant;
    private readonly Run run;
    private readonly CancellationToken cancellation;
    private readonly Allotment allotment;
    private readonly Account[] accounts;
    private readonly List<Turn> started = [];

    /// <summary>The work that each lane has done.</summary>
    private double now;

    public Scheduler(Case plant, Run run, IReadOnlyList<Subsolver> subsolvers, CancellationToken cancellation)
    {
        (this.plant, this.run, this.cancellation, allotment) = (plant, run, cancellation, new(subsolvers));
        accounts = [.. subsolvers.Select(subsolver => new Account(subsolver))];
        StartTurns();
    }

    public bool IsIdle => started.Count == 0;

    /// <summary>A few more than the threads, to cover the time that answers travel.</summary>
    private int TasksForAllThreads => run.Pool.Threads + 1 + (run.Pool.Threads / 4);

    /// <summary>Gives a subsolver its next answer, if that comes in time. Otherwise nothing changes.</summary>
    public async Task<bool> TryAdvanceAsync(TimeSpan patience)
    {
        var awaited = Send();
        if (Answered() is null)
        {
            var arrival = awaited.Count > 0 ? Task.WhenAny(awaited) : Task.Delay(Timeout.Infinite, cancellation);
            await arrival.WaitAsync(patience, run.Pool.Clock, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        if (Answered() is not { Owner: var owner } turn || cancellation.IsCancellationRequested)
            return false;

        var answer = await turn.Solving!;
        started.Remove(turn);
        now = turn.End;
        run.Count(answer);
        owner.Finish(turn, answer.Work);
        turn.Order.Accept(answer);
        allotment.Note(owner.Subsolver);
        StartTurns();
        return true;
    }

    /// <summary>The turn whose answer is to be taken next, if it is there.</summary>
    private Turn? Answered()
    {
        if (!run.IsRepeatable)
            return started.Find(turn => turn.Solving is { IsCompleted: true });
        while (started.MinBy(turn => turn.End) is { Solving.IsCompleted: true } first)
        {
            // One that took longer than expected keeps its lane for as long, and the other lane catches up.
            var end = first.Solving.IsCompletedSuccessfully ? first.Start + first.Solving.Result.Work : first.End;
            if (end <= first.End)
                return first;
            first.End = end;
        }
        return null;
    }

    private void StartTurns()
    {
        while (started.Count < (run.IsRepeatable ? Lanes : TasksForAllThreads) && NextTurn() is { } turn)
        {
            (turn.Start, turn.End) = (now, now + turn.Expected);
            turn.Owner.Start(turn);
            started.Add(turn);
        }
        foreach (var account in accounts)
        {
            while (run.IsRepeatable && account.Ahead.Count < MostAhead && account.Make() is { } turn)
                account.Ahead.Enqueue(turn);
        }
    }

    private Turn? NextTurn()
    {
        var held = 0;
        foreach (var account in ByClaim())
        {
            if (held > 0 && started.Count + held >= (run.IsRepeatable ? Lanes : run.Width))
                return null;
            if ((account.Ahead.TryDequeue(out var turn) ? turn : account.Make()) is { } next)
                return next;
            held += HeldFor(account);
        }
        return null;
    }

    private IEnumerable<Account> ByClaim() =>
        accounts.OrderByDescending(account => allotment.ClaimOf(account.Subsolver, account.Pending));

    /// <summary>
    /// Threads that wait for the next round of a subsolver whose turn it is. Were they lent to long tasks, every round
    /// would wait for those.
    /// </summary>
    private int HeldFor(Account account)
    {
        var holds = run.IsRepeatable
            ? account.Running > 0 && account.Pending < ShortWait
            : run.Width >= ManyThreads
                && account.Running > (account.Subsolver.HasShortRounds ? 0 : Stragglers * account.Width);
        return holds ? account.Width - account.Running : 0;
    }

    /// <summary>Sends every task that has started, and those made ahead while there is room.</summary>
    /// <returns>All that are being solved.</returns>
    private List<Task> Send()
    {
        foreach (var turn in started)
            turn.Solving ??= run.Pool.SolveAsync(plant, turn.Order.Task, cancellation);
        List<Task> awaited = [.. started.Concat(accounts.SelectMany(account => account.Ahead))
            .Select(turn => turn.Solving).OfType<Task>().Where(solving => !solving.IsCompleted)];
        if (awaited.Count >= TasksForAllThreads || !run.IsRepeatable)
            return awaited;
        foreach (var turn in ByClaim().SelectMany(account => account.Ahead).Where(turn => turn.Solving is null)
            .Take(TasksForAllThreads - awaited.Count))
        {
            awaited.Add(turn.Solving = run.Pool.SolveAsync(plant, turn.Order.Task, cancellation));
        }
        return awaited;
    }

    private sealed class Turn(Account owner, Order order, double expected)
    {
        public Account Owner => owner;

        public Order Order => order;

        public double Expected => expected;

        /// <summary>Null until it is sent.</summary>
        public Task<SolverAnswer>? Solving { get; set; }

        public double Start { get; set; }

        public double End { get; set; }
    }

    private sealed class Account(Subsolver subsolver)
    {
        private const double FirstGuess = 0.01;

        private readonly Dictionary<Type, double> typicalWork = [];

        public Subsolver Subsolver => subsolver;

        public Queue<Turn> Ahead { get; } = [];

        public int Running { get; private set; }

        /// <summary>The work expected of those that are running.</summary>
        public double Pending { get; private set; }

        /// <summary>The tasks that it had running when it last started one.</summary>
        public int Width { get; private set; }

        public Turn? Make() => subsolver.Next() is { } order
            ? new(this, order, order.Expected ?? typicalWork.GetValueOrDefault(order.Task.GetType(), FirstGuess))
            : null;

        public void Start(Turn turn) => (Width, Pending) = (++Running, Pending + turn.Expected);

        public void Finish(Turn turn, double work)
        {
            var kind = turn.Order.Task.GetType();
            typicalWork[kind] = (typicalWork.GetValueOrDefault(kind, work) + work) / 2;
            (Running, Pending, subsolver.Spent) = (Running - 1, Pending - turn.Expected, subsolver.Spent + work);
        }
    }
}
