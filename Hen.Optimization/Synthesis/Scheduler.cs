using System.Threading.Channels;

namespace Hen.Optimization.Synthesis;

/// <summary>Keeps the solver threads busy, giving each subsolver time in proportion to its priority.</summary>
internal sealed class Scheduler(
    Case plant, ISolverPool pool, IEnumerable<Subsolver> subsolvers, CancellationToken cancellation)
{
    /// <summary>With fewer, an idle thread costs more than a round that waits.</summary>
    private const int ManyThreads = 8;

    /// <summary>The last part of a round, which may take any time, and so holds no threads.</summary>
    private const double Stragglers = 0.15;

    private readonly Account[] accounts = [.. subsolvers.Select(subsolver => new Account(subsolver))];
    private readonly Channel<Action> arrivals = Channel.CreateUnbounded<Action>();
    private Task<bool>? waiting;

    public int InFlight { get; private set; }

    /// <summary>
    /// Hands out tasks until every thread has one, with a few more to cover the time that answers travel.
    /// </summary>
    public void Dispatch()
    {
        var least = accounts.Min(account => account.Used);
        foreach (var account in accounts)
            account.FollowPriority(least);
        var wanted = pool.Threads + 1 + (pool.Threads / 4);
        while (InFlight < wanted && TryStartOne())
            InFlight++;
    }

    /// <summary>Waits for an answer, or for the time given, and lets the subsolvers have all that have come.</summary>
    public async Task CollectAsync(TimeSpan patience)
    {
        if (!arrivals.Reader.TryPeek(out _))
        {
            waiting = waiting is { IsCompleted: false }
                ? waiting
                : arrivals.Reader.WaitToReadAsync(CancellationToken.None).AsTask();
            await ((Task)waiting).WaitAsync(patience, IKeepsTime.ClockOf(pool), cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        while (arrivals.Reader.TryRead(out var accept))
        {
            InFlight--;
            accept();
        }
    }

    private bool TryStartOne()
    {
        var (idle, held) = (new List<Account>(), 0);
        foreach (var account in accounts.OrderBy(account => account.Due))
        {
            if (held > 0 && InFlight + held >= pool.Threads)
                return false;
            if (account.Subsolver.Next() is { } work)
            {
                // A subsolver does not save up time while it has nothing to do.
                idle.ForEach(other => other.Used = Math.Max(other.Used, account.Used - other.Pending));
                _ = RunAsync(account, work);
                return true;
            }
            idle.Add(account);
            held += HeldFor(account);
        }
        return false;
    }

    /// <summary>
    /// Threads that wait for the next round of a subsolver whose turn it is. Were they lent to long tasks, every round
    /// would wait for those.
    /// </summary>
    private int HeldFor(Account account) => pool.Threads < ManyThreads
        || account.Running <= (account.Subsolver.HasShortRounds ? 0 : Stragglers * account.Width)
            ? 0
            : account.Width - account.Running;

    private async Task RunAsync(Account account, Work work)
    {
        account.Start();
        var solving = pool.SolveAsync(plant, work.Task, cancellation);
        await ((Task)solving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        arrivals.Writer.TryWrite(() =>
        {
            account.Running--;
            if (!solving.IsCompletedSuccessfully && cancellation.IsCancellationRequested)
                return;
            var answer = (TimedAnswer)solving.GetAwaiter().GetResult();
            account.Charge(answer.Seconds);
            work.Accept(answer);
        });
    }

    private sealed class Account(Subsolver subsolver)
    {
        private double typicalSeconds = 0.01, lastPriority = double.PositiveInfinity;

        public Subsolver Subsolver => subsolver;

        public int Running { get; set; }

        /// <summary>The tasks that it had out when it last started one.</summary>
        public int Width { get; private set; }

        /// <summary>Seconds used, each divided by the priority at the time.</summary>
        public double Used { get; set; }

        public double Pending => Running * typicalSeconds / subsolver.Priority;

        public double Due => Used + Pending;

        /// <summary>A lead that it ran up at a low priority would keep it waiting long after that has risen.</summary>
        /// <param name="least">Of all accounts' <see cref="Used"/>.</param>
        public void FollowPriority(double least)
        {
            var priority = subsolver.Priority;
            (Used, lastPriority) = (least + ((Used - least) * Math.Min(1, lastPriority / priority)), priority);
        }

        public void Start() => Width = ++Running;

        public void Charge(double seconds)
        {
            (subsolver.Spent, typicalSeconds) = (subsolver.Spent + seconds, (typicalSeconds + seconds) / 2);
            Used += seconds / subsolver.Priority;
        }
    }
}
