namespace Hen.Optimization.Rating;

/// <summary>How much of <see cref="Tolerance"/> the limits of a given network use up.</summary>
/// <param name="LeastApproach">K that an exchanger with a duty keeps, where the case asks for less.</param>
/// <param name="Slack">K by which an approach may be missed.</param>
internal readonly record struct Allowance(double LeastApproach, double Slack)
{
    /// <summary>An approach that still passes heat when it is missed by all that is tolerated.</summary>
    public const double PassingApproach = Tolerance.LeastDifference + Tolerance.ShortfallAllowed;

    /// <summary>K. From this difference up, the verifier grants an area the whole of its tolerance.</summary>
    public const double SafeApproach = Tolerance.Kelvin / Tolerance.EndShare;

    /// <summary>K. What rounding and the LPs leave of a margin of 0.</summary>
    public const double Trace = Tolerance.Kelvin / 10;

    /// <summary>K. Leaves room below the verifier's tolerance for the tangents of an area.</summary>
    private const double MostAreaSlack = 0.8 * Tolerance.Kelvin;

    /// <summary>The limits as stated. Margins down to −<see cref="Tolerance.ShortfallUsed"/> can be run.</summary>
    public static Allowance None { get; } = new(PassingApproach, 0);

    /// <summary>
    /// What a rating tries in turn. The first keeps needed areas finite, and a network that was sized to its limits,
    /// or rounded data, need the later ones.
    /// </summary>
    public static Allowance[] Widening { get; } =
    [
        .. from approach in new[] { SafeApproach, PassingApproach }
           from slack in new[] { 0, Trace, MostAreaSlack, Tolerance.ShortfallUsed }
           select new Allowance(approach, slack),
    ];

    public static Allowance Widest => Widening[^1];

    public double AreaSlack => Math.Min(Slack, MostAreaSlack);

    /// <summary>Per cent of a duty. Anything more is taken for an error of flow, as the verifier takes it.</summary>
    public double BalanceSlack => Math.Min(Slack, 100 * Tolerance.Rounding / 2);
}
