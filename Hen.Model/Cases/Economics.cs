namespace Hen.Model.Cases;

/// <summary>How a case counts money.</summary>
public sealed record Economics
{
    /// <summary>A label, such as "€".</summary>
    public string? Currency { get; init; }

    public double? HoursPerYear { get; init; }

    /// <summary>0.08 is 8 %.</summary>
    public double? Interest { get; init; }

    /// <summary>The lifetime. Where it is given, cost laws are installed costs and not yearly ones.</summary>
    public double? Years { get; init; }

    /// <summary>Money per tonne.</summary>
    public double? Co2Price { get; init; }

    /// <summary>The part of a cost law's value that one year bears.</summary>
    public double Annuity => (Years, Interest) switch
    {
        (null, _) => 1,
        // Below this the closed form has no digits left, and interest no effect.
        ({ } years, null or < 1e-9) => 1 / years,
        ({ } years, { } interest) => interest / (1 - Math.Pow(1 + interest, -years)),
    };

    /// <summary>What one kW comes to over a year; null without the hours.</summary>
    public double? MWhPerKilowatt => HoursPerYear / 1000;

    /// <summary>The installed cost of which a year bears this much; null without a lifetime.</summary>
    public double? InvestmentOf(double capitalCost) => Years is null ? null : capitalCost / Annuity;
}
