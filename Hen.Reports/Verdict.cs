namespace Hen.Reports;

/// <summary>A result in one sentence.</summary>
public static class Verdict
{
    public static string Of(Case plant, DesignResult result)
    {
        var (after, among) = ($"after {result.Seconds:F1} s", Expectation.ForSample(result) + Figures.Among(plant));
        var ending = result.StopReason switch
        {
            StopReason.TimeLimit => $"The time limit ended the search {after}.",
            StopReason.WorkLimit => $"The work limit ended the search {after}.",
            StopReason.Cancelled => $"The search was stopped {after}.",
            _ => $"The search ended {after}.",
        };
        return (result.Status, result.StopReason) switch
        {
            (DesignStatus.Infeasible, StopReason.Rated) => "The network cannot run every period.",
            (DesignStatus.Unknown, StopReason.Rated) => "No way was found to run the network in every period.",
            (_, StopReason.Rated) => "The network runs every period.",
            (DesignStatus.Optimal or DesignStatus.Feasible, _) when Figures.IsUseless(result.LowerBound, result.Gap) =>
                $"A valid network. No useful bound is known yet. {ending}",
            (DesignStatus.Optimal, _) => $"Optimal within {Figures.Gap(result.Gap)}{among}, proven {after}.",
            (DesignStatus.Feasible, _) when result.Gap is null => $"A valid network, with no bound proven. {ending}",
            (DesignStatus.Feasible, _) =>
                $"A valid network, with a proven gap of {Figures.Gap(result.Gap)}{among}. {ending}",
            (DesignStatus.Infeasible, _) when plant.IsFree => "Infeasible: no network can meet this case.",
            (DesignStatus.Infeasible, _) => $"Infeasible{among}: none of them can meet this case.",
            _ when result.Network is not null => $"The network is not proven to be flexible enough. {ending}",
            _ => $"No network was found, nor proof that there is none. {ending}",
        };
    }

    public static string Of(FlexibilityResult flexibility) =>
        IndexOf(flexibility) + (flexibility.AreasIgnored ? " Areas were ignored." : "");

    private static string IndexOf(FlexibilityResult flexibility) =>
        flexibility is { Index: > 0, Unlimited: false } && flexibility.Index == flexibility.LowerBound
            && !(flexibility.Proven && flexibility.UpperBound < 1.001 * flexibility.Index)
            ? $"Flexibility index at least {Math.Round(flexibility.Index, 4, MidpointRounding.ToZero):F4}, proven. "
                + "It may be higher."
            : $"Flexibility index {(flexibility.Unlimited ? "at least " : "")}{flexibility.Index:F4}, "
                + $"{(flexibility.Proven ? "proven" : "an estimate")}.";
}
