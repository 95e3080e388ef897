using Hen.Optimization.Synthesis;
using Hen.Reports;

namespace Hen.Cli.Terminal;

/// <summary>
/// Shows a run's bounds on standard error: one line that is redrawn in a terminal, and a plain line for each change
/// when piped.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const double SecondsBetweenChanges = 1;
    private const double SecondsBetweenSignsOfLife = 10;

    private readonly bool live = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Lock gate = new();
    private DesignProgress? shown;
    private DesignProgress? latest;
    private int drawnLength;
    private bool closed;

    public void Show(DesignProgress progress)
    {
        lock (gate)
        {
            if (closed)
                return;
            latest = progress;
            if (live)
                Redraw(Describe(progress));
            else if (IsNews(progress))
                Console.Error.WriteLine(Describe(shown = progress));
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (closed)
                return;
            closed = true;
            if (live)
                Redraw("");
            else if (latest is not null && latest != shown)
                Console.Error.WriteLine(Describe(latest));
        }
    }

    private static string Describe(DesignProgress progress) =>
        $"{progress.Seconds,6:F1} s  cost {Figures.Amount(progress.UpperBound),10}  "
        + (Figures.IsUseless(progress.LowerBound, progress.Gap) ? "no useful bound yet"
            : $"bound {Figures.Amount(progress.LowerBound),10}  gap {Figures.Gap(progress.Gap),7}")
        + (progress.FlexibilityIndex is { } index
            ? $"  round {progress.FlexibilityRound} index {index:F3}{Figures.IfAreasIgnored(progress.AreasIgnored)}"
            : "");

    private bool IsNews(DesignProgress progress)
    {
        if (shown is null || (shown.UpperBound is null && progress.UpperBound is not null))
            return true;
        var changed = progress with { Seconds = 0, Rounds = 0 } != shown with { Seconds = 0, Rounds = 0 };
        return progress.Seconds - shown.Seconds >= (changed ? SecondsBetweenChanges : SecondsBetweenSignsOfLife);
    }

    private void Redraw(string line)
    {
        // A line that wraps could not be drawn over.
        if (Console.WindowWidth is > 1 and var width && line.Length >= width)
            line = line[..(width - 1)];
        Console.Error.Write($"\r{line.PadRight(drawnLength)}{(line.Length == 0 ? "\r" : "")}");
        drawnLength = line.Length;
    }
}
