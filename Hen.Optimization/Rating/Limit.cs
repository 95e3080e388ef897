namespace Hen.Optimization.Rating;

internal enum LimitKind
{
    Area, HotEnd, ColdEnd, Kink, Correction, Turndown, Reach, NoDuty, Surplus, Shortage, Supply, Gain,
}

/// <summary>
/// One linear condition on a unit; it holds where its margin is 0 or more. Margins are in kelvin: that of an area is
/// how far all differences could shrink, and for a duty one per cent of the smaller stream counts as a kelvin.
/// </summary>
internal readonly record struct Limit(LimitKind Kind, int Unit, LoadForm Form)
{
    /// <summary>Whether it is about temperatures, and so is lifted where its exchanger is shut off.</summary>
    public bool IsThermal => Kind <= LimitKind.Turndown;

    public double Margin(ExchangerLoad state) => Form.At(state);

    public double Change(ExchangerLoad change) => Form.Change(change);
}

/// <summary>A limit that takes part in a conflict, with its multiplier.</summary>
internal readonly record struct BindingLimit(Limit Limit, double Multiplier)
{
    /// <summary>A limit with a smaller share of the multipliers is not among those that bind.</summary>
    public const double LeastMultiplier = 1e-7;
}
