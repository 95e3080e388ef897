namespace Hen.Model.Results;

/// <summary>One exchanger over the year.</summary>
/// <param name="MeanDuty">kW, weighted over the periods.</param>
/// <param name="PeakDuty">kW, the most in any period or critical point.</param>
/// <param name="Cost">Money per year for having it installed.</param>
public sealed record ExchangerSummary(string Name, double MeanDuty, double PeakDuty, double Cost);

/// <summary>One utility over the year.</summary>
/// <param name="MeanDuty">kW, weighted over the periods.</param>
/// <param name="PeakDuty">kW, the most in any period or critical point.</param>
/// <param name="Cost">Money per year.</param>
public sealed record UtilitySummary(string Name, Side Kind, double MeanDuty, double PeakDuty, double Cost);

/// <summary>The pinch targets in kW, weighted over the periods like the utilities' duties.</summary>
public sealed record MeanTargets(double MinHotUtility, double MinColdUtility);
