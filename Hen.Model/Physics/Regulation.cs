namespace Hen.Model.Physics;

/// <summary>How an exchanger is held to a duty that needs less than its area, and what then goes on in it.</summary>
internal static class Regulation
{
    /// <param name="areaUsed">Fraction of the installed area that the duty needs; 0 without a duty.</param>
    /// <param name="utility">The side of a heater's or cooler's utility.</param>
    public static ExchangerState StateOf(
        MeanKind mean, ExchangerProfile profile, double areaUsed, Side? utility, bool isUntouched)
    {
        var hasSpareArea = areaUsed is > 0 and < 1 - Tolerance.Spare;
        var turndown = hasSpareArea ? Turndown.Of(mean, profile, areaUsed, utility, isUntouched) : default;
        double Bypass(Side side) => side == utility ? 0 : turndown.On(side);
        var (side, other) = Bypass(Side.Cold) > Bypass(Side.Hot) || utility == Side.Hot
            ? (Side.Cold, Side.Hot)
            : (Side.Hot, Side.Cold);
        var control = areaUsed <= 0 ? ExchangerControl.Shut
            : !hasSpareArea ? ExchangerControl.None
            : Bypass(side) > 0 ? ExchangerControl.Bypassed : ExchangerControl.Throttled;
        var ((hot, cold), inside) = (profile, turndown.Inside(profile));
        var (runs, isThrottled) = (control != ExchangerControl.Shut, control == ExchangerControl.Throttled);
        return new(
            Tidy(hot.Inlet), Tidy(hot.Outlet), Tidy(cold.Inlet), Tidy(cold.Outlet), Tidy(hot.Flow), Tidy(cold.Flow),
            Tidy(areaUsed))
        {
            Control = control,
            Bypass = isThrottled ? null : runs ? Tidy(Bypass(side)) : 1,
            BypassSide = isThrottled ? null : side,
            OtherBypass = Bypass(other) > 0 ? Tidy(Bypass(other)) : null,
            HotExit = runs ? Tidy(inside.Hot.Outlet) : null,
            ColdExit = runs ? Tidy(inside.Cold.Outlet) : null,
            Approach = runs ? Tidy(inside.Approach()) : null,
            Correction = runs && profile.Shells is not null ? Tidy(profile.Correction(mean)) : null,
        };
    }

    /// <summary>The temperatures in an exchanger itself, when it is run as a state says.</summary>
    public static ExchangerProfile Inside(ExchangerProfile profile, ExchangerState state, Side? utility) =>
        KeptOut(profile, state, utility).Inside(profile);

    /// <summary>The turndown that a state tells of.</summary>
    public static Turndown KeptOut(ExchangerProfile profile, ExchangerState state, Side? utility)
    {
        return new(On(Side.Hot, state.HotExit), On(Side.Cold, state.ColdExit));

        double On(Side side, double? exit)
        {
            var stream = profile.On(side).Stream;
            return side == utility ? 1 - (stream.Duty / stream.HeatAt(exit ?? stream.Target))
                : state.Control != ExchangerControl.Bypassed ? 0
                : (side == state.BypassSide ? state.Bypass : state.OtherBypass) ?? 0;
        }
    }

    /// <summary>
    /// Drops digits that mean nothing, which halves a large result file. Duties and areas keep all theirs.
    /// </summary>
    public static double Tidy(double value) => Math.Round(value, 6) + 0.0;
}
