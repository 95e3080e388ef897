using System.Threading.Channels;

namespace Hen.Optimization;

/// <summary>Keeps the solver threads busy, giving each strand time in proportion to its claim.</summary>
internal sealed class Scheduler(
    Case plant, ISolverPool pool, IEnumerable<Strand> strands, CancellationToken cancellation)
{
    private readonly Account[] accounts = [.. strands.Select(strand => new Account(strand))];
    private readonly Channel<Action> arrivals = Channel.CreateUnbounded<Action>();
    private Task<bool>? waiting;

    public int InFlight { get; private set; }

    /// <summary>
    /// Hands out tasks until every thread has one, with a few more to cover the time that answers travel.
    /// </summary>
    public void Dispatch()
    {
        var wanted = pool.Threads + 1 + (pool.Threads / 4);
        while (InFlight < wanted && TryStartOne())
            InFlight++;
    }

    /// <summary>Waits for an answer, or for the time given, and lets the strands have all that have come.</summary>
    public async Task CollectAsync(TimeSpan patience)
    {
        if (!arrivals.Reader.TryPeek(out _))
        {
            waiting = waiting is { IsCompleted: false }
                ? waiting
                : arrivals.Reader.WaitToReadAsync(CancellationToken.None).AsTask();
            await ((Task)waiting).WaitAsync(patience, cancellation)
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
        var idle = new List<Account>();
        foreach (var account in accounts.OrderBy(account => account.Due))
        {
            if (account.Strand.Next() is { } work)
            {
                // A strand does not save up time while it has nothing to do.
                idle.ForEach(other => other.Used = Math.Max(other.Used, account.Used - other.Pending));
                _ = RunAsync(account, work);
                return true;
            }
            idle.Add(account);
        }
        return false;
    }

    private async Task RunAsync(Account account, Work work)
    {
        account.Running++;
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

    private sealed class Account(Strand strand)
    {
        private double typicalSeconds = 0.01;

        public Strand Strand => strand;

        public int Running { get; set; }

        /// <summary>Seconds used, each divided by the claim at the time.</summary>
        public double Used { get; set; }

        public double Pending => Running * typicalSeconds / strand.Claim;

        public double Due => Used + Pending;

        public void Charge(double seconds)
        {
            (strand.Spent, typicalSeconds) = (strand.Spent + seconds, (typicalSeconds + seconds) / 2);
            Used += seconds / strand.Claim;
        }
    }
}
