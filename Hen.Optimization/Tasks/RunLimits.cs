namespace Hen.Optimization.Tasks;

/// <summary>What ends a run that has not reached its goal.</summary>
public record RunLimits
{
    public const double UsualSeconds = 60;

    /// <summary>Thirty days, which every timer can still count.</summary>
    public const double LongestSeconds = 30 * 24 * 3600;

    /// <summary>Under a work limit there is none unless it is given.</summary>
    public double? TimeLimitSeconds
    {
        get => field ?? (WorkLimit is null ? UsualSeconds : null);
        init;
    }

    /// <summary>In units of counted work. The result is then the same on any number of threads or workers.</summary>
    public double? WorkLimit { get; init; }
}
