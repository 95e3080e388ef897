namespace Hen.Model.Physics;

/// <summary>How an exchanger is held to a duty that needs less than its area, and what then goes on in it.</summary>
internal static class Regulation
{
    /// <param name="areaUsed">Fraction of the installed area that the duty needs; 0 without a duty.</param>
    /// <param name="utility">That of a heater or cooler.</param>
    public static ExchangerState StateOf(MeanKind mean, ExchangerProfile profile, double areaUsed, Utility? utility)
    {
        var bypass = utility is null
            ? Bypass.Mildest(mean, profile, areaUsed)
            : Bypass.Around(utility, mean, profile, areaUsed);
        var control = areaUsed switch
        {
            <= 0 => ExchangerControl.Shut,
            >= 1 - Tolerance.Spare => ExchangerControl.None,
            _ => utility is null && bypass.Suffices ? ExchangerControl.Bypassed : ExchangerControl.Throttled,
        };
        var ((hot, cold), isBypassed) = (profile, control == ExchangerControl.Bypassed);
        var inside = isBypassed ? bypass.Inside(profile) : profile;
        return new(
            Tidy(hot.Inlet), Tidy(hot.Outlet), Tidy(cold.Inlet), Tidy(cold.Outlet), Tidy(hot.Flow), Tidy(cold.Flow),
            Tidy(areaUsed), Tidy(bypass.Fraction), bypass.Side)
        {
            Control = control,
            HotExit = isBypassed && bypass.Side == Side.Hot ? Tidy(inside.Hot.Outlet) : null,
            ColdExit = isBypassed && bypass.Side == Side.Cold ? Tidy(inside.Cold.Outlet) : null,
            Approach = control == ExchangerControl.Shut ? null : Tidy(inside.Approach()),
        };
    }

    /// <summary>
    /// Drops digits that mean nothing, which halves a large result file. Duties and areas keep all theirs.
    /// </summary>
    private static double Tidy(double value) => Math.Round(value, 6) + 0.0;
}
