using System.Text.Json.Serialization;

namespace Hen.Model.Cases;

public enum ExchangerType
{
    [JsonStringEnumMemberName("counter-current")]
    CounterCurrent,

    /// <summary>Equal shells in series, each with one shell pass and two tube passes.</summary>
    [JsonStringEnumMemberName("shell-and-tube")]
    ShellAndTube,
}

/// <summary>The cost of one shell or unit: a year's, or installed where the case gives a lifetime.</summary>
public sealed record CostLaw(double Fixed, double Coefficient, double Exponent)
{
    public const double UsualMinCorrection = 0.75;

    public static CostLaw Free { get; } = new(0, 0, 1);

    public ExchangerType Type { get; init; }

    /// <summary>m² of one shell or unit.</summary>
    public double? MaxArea { get; init; }

    /// <summary>The least F that shells may have in a period.</summary>
    public double MinCorrection { get; init; } = UsualMinCorrection;

    /// <param name="area">m².</param>
    public double Of(double area) => Fixed + (Coefficient * Math.Pow(area, Exponent));

    public CostLaw Times(double factor) => this with { Fixed = factor * Fixed, Coefficient = factor * Coefficient };

    /// <summary>The price of so many equal shells, by their area together.</summary>
    public CostLaw InShells(int shells) => new(shells * Fixed, Coefficient * Math.Pow(shells, 1 - Exponent), Exponent);
}

/// <summary>The cost law of the exchangers on a stream or utility, or between two. A null side fits any.</summary>
public sealed record MatchCost(string? Hot, string? Cold, CostLaw Law)
{
    public bool Fits(string hot, string cold) => (Hot ?? hot) == hot && (Cold ?? cold) == cold;
}
