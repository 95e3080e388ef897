using System.Text.Json.Serialization;

namespace Hen.Model.Results;

/// <summary>One exchanger over the year.</summary>
/// <param name="MeanDuty">kW, weighted over the periods.</param>
/// <param name="PeakDuty">kW, the most in any period or critical point.</param>
/// <param name="Cost">Money per year for having it installed.</param>
public sealed record ExchangerSummary(string Name, double MeanDuty, double PeakDuty, double Cost)
{
    /// <summary>Of one that is new or enlarged, and has a duty.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Datasheet? Datasheet { get; init; }
}

/// <summary>One utility over the year.</summary>
/// <param name="MeanDuty">kW, weighted over the periods.</param>
/// <param name="PeakDuty">kW, the most in any period or critical point.</param>
/// <param name="Cost">Money per year, with the price of its CO2.</param>
public sealed record UtilitySummary(string Name, Side Kind, double MeanDuty, double PeakDuty, double Cost)
{
    /// <summary>Those that were used, if it is no straight line. Steam's duties are in kJ/kg.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Segment>? Segments { get; init; }

    /// <summary>Of steam or water, weighted over the periods.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? MeanTonnesPerHour { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? PeakTonnesPerHour { get; init; }
}

/// <summary>One heat pump over the year. Its temperatures and its capacity are in the network.</summary>
/// <param name="MeanDuty">kW delivered, weighted over the periods.</param>
/// <param name="PeakDuty">kW, the most in any period or critical point.</param>
/// <param name="MeanPower">kW of electricity, weighted likewise.</param>
/// <param name="PowerCost">Money per year.</param>
/// <param name="Cost">Money per year for having it installed.</param>
public sealed record PumpSummary(
    string Name, double Cop, double MeanDuty, double PeakDuty, double MeanPower, double PowerCost, double Cost);

/// <summary>One loop over the year. Its temperatures and its tank's capacity are in the network.</summary>
/// <param name="MeanDuty">kW that it gives, weighted over the periods.</param>
/// <param name="PeakDuty">kW, the most that it gives or takes in any period or critical point.</param>
/// <param name="Swing">The kWh between its tank's highest and lowest level.</param>
/// <param name="Volume">The m³ of water that its tank holds; null without a tank, or where water is no liquid.</param>
/// <param name="Cost">Money per year for having its tank installed.</param>
public sealed record LoopSummary(
    string Name, double MeanDuty, double PeakDuty, double Swing, double? Volume, double Cost);

/// <summary>The temperature at which a stream enters a heater, as a mean over the periods in which it flows.</summary>
/// <param name="Today">In today's network; null if that lacks the heater, or has no rating.</param>
/// <param name="After">In the result's network; null if that lacks the heater.</param>
public sealed record HeaterInlet(string Exchanger, string Stream, double? Today, double? After);

/// <summary>The pinch targets in kW, weighted over the periods like the utilities' duties.</summary>
public sealed record MeanTargets(double MinHotUtility, double MinColdUtility);
