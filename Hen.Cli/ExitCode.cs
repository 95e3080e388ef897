namespace Hen.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>An internal or connection fault.</summary>
    public const int Fault = 1;

    public const int BadInput = 2;

    /// <summary>The case is infeasible, no network was found, or the given network cannot run it.</summary>
    public const int NoNetwork = 3;

    /// <summary>Interrupted with nothing to show, as shells count it.</summary>
    public const int Interrupted = 130;
}
