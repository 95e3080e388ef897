using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Hen.Cli;

/// <summary>
/// Ctrl-C, SIGTERM or a closed terminal asks the command to finish. A later Ctrl-C or SIGTERM ends the process.
/// </summary>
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
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnHangUp),
    ];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
    }

    private void OnHangUp(PosixSignalContext signal)
    {
        signal.Cancel = true;
        _ = source.CancelAsync();

        // Windows ends the process as soon as this returns, or after some seconds.
        if (OperatingSystem.IsWindows())
            Thread.Sleep(Timeout.Infinite);
    }

    private void OnSignal(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref firstSignal, Stopwatch.GetTimestamp(), 0);
        signal.Cancel = Stopwatch.GetElapsedTime(firstSignal) < Echo;
        _ = source.CancelAsync();
    }
}
