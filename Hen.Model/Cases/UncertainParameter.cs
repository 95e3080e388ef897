namespace Hen.Model.Cases;

public enum StreamParameter { Supply, Cp, Film }

public enum Distribution { Uniform, Normal }

/// <summary>A range around a value of a stream or utility in every period. Parameters are independent.</summary>
/// <param name="Percent">Whether the deviations are per cent of the period's value, as those of h always are.</param>
public sealed record UncertainParameter(
    string Stream, StreamParameter Parameter, double Minus, double Plus, bool Percent = false)
{
    /// <summary>Uniform over the range, or normal about the period's value.</summary>
    public Distribution Distribution { get; init; }

    /// <summary>Of a normal distribution, in the unit of the range, if the case gives it.</summary>
    public double? Sigma { get; init; }

    public double SigmaUsed => Sigma ?? (Minus + Plus) / 4;

    /// <summary>Its parameter, as the case file spells it.</summary>
    internal string Field => Parameter == StreamParameter.Film ? "h" : Parameter.ToString().ToLowerInvariant();
}
