namespace Hen.Optimization.Exchangers;

/// <summary>
/// The temperatures that the two sides of an exchanger may reach inside it. They set a least duty for its area: that
/// which it carries with both sides bypassed or throttled so far. Below that it must be shut.
/// </summary>
internal readonly record struct InnerLimits(double Hot, double Cold)
{
    /// <summary>Null if either side has none.</summary>
    public static InnerLimits? Of(in SideCurve hot, in SideCurve cold, bool isUntouched)
    {
        var limits = new InnerLimits(hot.InnerLimit(isUntouched), cold.InnerLimit(isUntouched));
        return double.IsNaN(limits.Hot + limits.Cold) ? null : limits;
    }

    /// <summary>Null also where they set no least duty, whatever the inlets.</summary>
    public static InnerLimits? ThatCanBind(in SideCurve hot, in SideCurve cold, bool isUntouched) =>
        Of(hot, cold, isUntouched) is { } limits && limits.Clearance(hot, cold) is ( < 0, < 0) ? limits : null;

    /// <summary>
    /// By how many K the hot side would have to arrive warmer, and the cold side colder, for the limits to bind. Until
    /// both do, one side can be taken to the other's inlet, where no area is too large.
    /// </summary>
    public (double Hot, double Cold) Clearance(in SideCurve hot, in SideCurve cold) =>
        (Cold - hot.Supply, cold.Supply - Hot);
}
