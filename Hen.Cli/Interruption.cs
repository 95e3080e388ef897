using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Hen.Cli;

/// <summary>The first Ctrl-C or SIGTERM asks the command to finish; a later one ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>Wrappers such as <c>timeout</c> pass on a signal that the process has already had.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignal;

    public Interruption() => registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
    ];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
    }

    private void OnSignal(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref firstSignal, Stopwatch.GetTimestamp(), 0);
        signal.Cancel = Stopwatch.GetElapsedTime(firstSignal) < Echo;
        _ = source.CancelAsync();
    }
}
