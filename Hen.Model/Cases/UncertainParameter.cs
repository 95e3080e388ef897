namespace Hen.Model.Cases;

public enum StreamParameter { Supply, Cp }

/// <summary>A range around a stream's value in every period.</summary>
/// <param name="Percent">Whether the deviations are per cent of the period's value.</param>
public sealed record UncertainParameter(
    string Stream, StreamParameter Parameter, double Minus, double Plus, bool Percent = false);
