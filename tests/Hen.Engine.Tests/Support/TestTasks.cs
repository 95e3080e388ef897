using System.Collections.Concurrent;

namespace Hen.Engine.Tests;

/// <summary>Answers with its number and with what it saw of the node that ran it.</summary>
internal sealed record Echo(int Number) : SolverTask<Echoed>
{
    protected override Echoed Solve(SolverContext context, CancellationToken cancellation) =>
        new(Number, context.Case.Periods.Count, Thread.CurrentThread.IsThreadPoolThread);
}

internal sealed record Echoed(int Number, int Periods, bool OnPoolThread) : SolverAnswer;

/// <summary>Holds its thread until its <see cref="Gate"/> opens.</summary>
internal sealed record WaitAt(Guid Gate) : SolverTask<Echoed>
{
    protected override Echoed Solve(SolverContext context, CancellationToken cancellation)
    {
        Tests.Gate.Find(Gate).Pass(cancellation);
        return new Echo(0).Run(context, cancellation);
    }
}

internal sealed record Throw(string Message) : SolverTask<Echoed>
{
    protected override Echoed Solve(SolverContext context, CancellationToken cancellation) =>
        throw new InvalidOperationException(Message);
}

/// <summary>A <see cref="TestCluster"/> ends the node that runs it, which then never answers.</summary>
internal sealed record Crash : SolverTask<Echoed>
{
    protected override Echoed Solve(SolverContext context, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne();
        throw new OperationCanceledException(cancellation);
    }
}

/// <summary>Lets a test see and release tasks on any node of this process.</summary>
internal sealed class Gate
{
    private static readonly ConcurrentDictionary<Guid, Gate> All = new();
    private readonly Guid id = Guid.NewGuid();
    private readonly TaskCompletionSource opened = new();
    private int waiting;

    public Gate() => All[id] = this;

    public int Waiting => Volatile.Read(ref waiting);

    public WaitAt Task => new(id);

    public static Gate Find(Guid id) => All[id];

    public void Open() => opened.SetResult();

    public void Pass(CancellationToken cancellation)
    {
        Interlocked.Increment(ref waiting);
        try
        {
            opened.Task.Wait(cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }
}

internal static class TestCases
{
    public static Case WithPeriods(int periods) => new()
    {
        TemperatureUnit = TemperatureUnit.K,
        MinApproach = 10,
        Stages = 1,
        Streams = [new("H1", Side.Hot, 400, 320, 1, Cp: 2), new("C1", Side.Cold, 300, 380, 1, Cp: 2)],
        Utilities = [new("steam", Side.Hot, 450, 450, 1, 80), new("water", Side.Cold, 280, 290, 1, 20)],
        ExchangerCost = new CostLaw(100, 50, 0.8),
        Periods =
        [
            .. Enumerable.Range(1, periods).Select(hour => new Period(
                $"hour {hour}", 1, new Dictionary<string, StreamOverride> { ["H1"] = new(Cp: 2 + Math.Sin(hour)) })),
        ],
    };
}
