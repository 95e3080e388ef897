using Akka.Actor;
using Hen.Coordinator.Dispatch;

namespace Hen.Engine.Tests;

public sealed class TaskBoardTests
{
    private readonly List<IShardMessage> sent = [];
    private readonly JobShare job = new();
    private readonly TaskBoard board;
    private TimeSpan now;

    public TaskBoardTests() => board = new TaskBoard(sent.Add);

    [Fact]
    public void Tasks_go_where_threads_are_free_and_the_rest_wait()
    {
        var (small, large) = (AddWorker(1), AddWorker(4));

        Ask(5);
        Assert.Equal((1, 4), (small.Attempts.Count, large.Attempts.Count));

        Ask(20);
        Assert.Equal((3, 9, 13), (small.Attempts.Count, large.Attempts.Count, board.Waiting));
    }

    [Fact]
    public void A_task_behind_a_straggler_moves_to_an_idle_thread()
    {
        var (slow, fast) = (AddWorker(1), AddWorker(1));
        var tickets = Ask(3);
        var queued = tickets[2].Attempt!;
        Assert.Same(slow, queued.Worker);

        now += TaskBoard.MoveAfter;
        Answer(tickets[1]);

        Assert.Same(fast, tickets[2].Attempt!.Worker);
        Assert.Contains(new CancelTask(queued.Shard, queued.Id), sent);
    }

    [Fact]
    public async Task A_lost_task_is_sent_again_and_late_or_repeated_answers_change_nothing()
    {
        var worker = AddWorker(2);
        var tickets = Ask(2);
        var (held, lost) = (tickets[0].Attempt!.Id, tickets[1].Attempt!.Id);

        now += 2 * TaskBoard.LostAfter;
        board.Reported(worker, worker.Report with { Attempts = [held] }, now);
        board.Workers.Locate(0, worker.Host, worker.Report);
        board.Deal(now);
        var again = tickets[1].Attempt!.Id;

        Assert.Equal((held, 1), (tickets[0].Attempt!.Id, board.Retries));
        Assert.Null(board.Solved(new TaskSolved(lost, new Echoed(1, 0, false), 0)));
        Assert.NotNull(board.Solved(new TaskSolved(again, new Echoed(2, 0, false), 0)));
        Assert.Null(board.Solved(new TaskSolved(again, new Echoed(3, 0, false), 0)));
        Assert.Equal(new Echoed(2, 0, false), await tickets[1].Answer.Task);
        Assert.False(tickets[0].IsSettled);
    }

    [Fact]
    public async Task A_task_that_keeps_killing_workers_fails_alone()
    {
        var bystander = Ask(1, new JobShare())[0];
        var killer = Ask(1)[0];

        var deaths = 0;
        while (!killer.IsSettled)
        {
            var worker = AddWorker(2);
            while (killer.Attempt is null)
                Answer(bystander);
            board.Silenced(worker);
            Assert.InRange(++deaths, 1, 3);
        }

        var failure = await Assert.ThrowsAsync<SolverTaskException>(() => killer.Answer.Task);
        Assert.Contains("took down 3 workers", failure.Message, StringComparison.Ordinal);
        AddWorker(2);
        if (!bystander.IsSettled)
            Answer(bystander);
        Assert.True(bystander.Answer.Task.IsCompletedSuccessfully);
    }

    [Fact]
    public void Jobs_get_equal_solver_time_whatever_the_length_of_their_tasks()
    {
        var worker = AddWorker(1);
        var brief = new JobShare();
        Ask(200);
        Ask(20_000, brief);
        var used = new Dictionary<JobShare, double> { [job] = 0, [brief] = 0 };

        while (used.Values.Sum() < 200)
        {
            var next = worker.Attempts[0].Ticket;
            var seconds = next.Job == brief ? 0.01 : 1;
            used[next.Job] += seconds;
            Answer(next, seconds);
        }

        Assert.InRange(used[brief], 95, 105);
    }

    [Fact]
    public void A_worker_of_another_release_gets_no_task()
    {
        var stranger = AddWorker(2, version: "0.0.1");

        Ask(1);

        Assert.Empty(stranger.Attempts);
        Assert.Equal(0, board.Workers.Threads);
    }

    private Worker AddWorker(int threads, string? version = null)
    {
        var shard = board.Workers.All.Count;
        var report = new NodeReport($"node:{shard}", version ?? Release.Version, threads, false, []);
        board.Workers.Locate(shard, new Host(shard), report);
        board.Deal(now);
        return board.Workers.All[^1];
    }

    private Ticket[] Ask(int count, JobShare? owner = null)
    {
        var plant = new SharedCase(TestCases.WithPeriods(1), owner ??= job);
        var tickets = Enumerable.Range(0, count)
            .Select(number => new Ticket(owner, plant, new Echo(number), null))
            .ToArray();
        Array.ForEach(tickets, board.Add);
        board.Deal(now);
        return tickets;
    }

    private void Answer(Ticket ticket, double seconds = 0.01)
    {
        board.Solved(new TaskSolved(ticket.Attempt!.Id, new Echoed(0, 0, false), seconds));
        board.Deal(now);
    }

    private sealed class Host(int number) : MinimalActorRef
    {
        public override ActorPath Path { get; } = new RootActorPath(Address.AllSystems) / $"host{number}";

        public override IActorRefProvider Provider => throw new NotSupportedException();
    }
}
