namespace Hen.Model.Checks;

/// <summary>
/// What counts as valid, for targets, bounds, sizing, rating, flexibility and the verifier alike. Whatever makes a
/// network stays within what the verifier accepts, and whatever proves that there is none allows more.
/// </summary>
public static class Tolerance
{
    /// <summary>
    /// K by which an approach may fall short, and by which a temperature difference may be taken to be larger. Data
    /// that are meant to touch, but were converted or rounded to five decimals or more, are within it.
    /// </summary>
    public const double Kelvin = 1e-5;

    /// <summary>What arithmetic alone can leave behind: relative on heat, in K on temperatures.</summary>
    public const double Rounding = 1e-9;

    /// <summary>K. The shortfall of an approach that sizing, rating and flexibility use where data force one.</summary>
    public const double ShortfallUsed = Kelvin + (Rounding / 2);

    /// <summary>K. The shortfall that the verifier accepts.</summary>
    public const double ShortfallAccepted = Kelvin + Rounding;

    /// <summary>K. The shortfall that a bound, or a proof that something cannot be done, must allow.</summary>
    public const double ShortfallAllowed = Kelvin + (2 * Rounding);

    /// <summary>
    /// K. No heat passes a smaller temperature difference, whatever the minimum approach: the log mean falls so slowly
    /// that a difference of mere rounding would let a finite area do what needs an infinite one.
    /// </summary>
    public const double LeastDifference = 5e-7;

    /// <summary>
    /// On a stream's heat balance, where it counts as a flow that is off by as much, and on an exchanger's capacity.
    /// </summary>
    public const double Relative = 1e-7;

    /// <summary>
    /// Relative. What bounds allow a duty, or an end, to go past what a stream has: more than the verifier does.
    /// </summary>
    public const double Overrun = 4 * Relative;

    /// <summary>
    /// Share of a temperature difference that <see cref="Kelvin"/> may add: near 0 the log mean is too steep for more.
    /// </summary>
    public const double EndShare = 0.01;

    /// <summary>
    /// kW that always count as a duty. On small streams, <see cref="Relative"/> of their duty already does.
    /// </summary>
    public const double Kilowatt = 1e-9;

    /// <summary>Relative to its stream's. A duty that the balances leave this far below 0 is taken as 0.</summary>
    public const double Overdrawn = 0.4 * Relative;

    /// <summary>Relative. An exchanger that exists is not enlarged for lacking this little of its area.</summary>
    public const double Overloaded = 0.4 * Relative;

    /// <summary>
    /// Relative. Bounds treat duties as able to balance if they are this close, which errs on the safe side.
    /// </summary>
    public const double PossibleBalance = 1e-6;

    /// <summary>Relative. Taken off every reported bound, for the rounding in forming and summing its parts.</summary>
    public const double BoundRounding = 1e-8;

    /// <summary>By which the correction of shells may fall short of its least.</summary>
    public const double Correction = 1e-6;

    /// <summary>Share of its area that may stay spare in an exchanger that is turned down to both its limits.</summary>
    public const double Turndown = 5e-4;

    /// <summary>What adding up many duties can leave behind, relative to their total.</summary>
    internal const double Sum = 1e-13;

    /// <summary>
    /// Share of its streams' duty below which an exchanger is shown as idle: what a solver leaves of 0.
    /// </summary>
    internal const double Idle = 1e-6;

    /// <summary>An exchanger that uses less of its streams' duty, and of its own area, is shown as shut.</summary>
    internal const double NextToNone = 1e-3;

    /// <summary>Share of an area that may be spare without calling for a bypass: what sizing leaves.</summary>
    internal const double Spare = 1e-5;

    /// <summary>Relative excess of a bound over a cost that is put down to the solvers' own tolerances.</summary>
    internal const double Bound = 1e-6;

    /// <summary>The most that the verifier takes a temperature difference to be when it works out an area.</summary>
    public static double Generous(double difference) => difference + Math.Min(Kelvin, EndShare * difference);
}
