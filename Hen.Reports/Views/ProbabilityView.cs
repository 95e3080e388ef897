using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>How likely the network is to run, and which limits give way how often.</summary>
internal static class ProbabilityView
{
    public static XElement? Draw(Case plant, FlexibilityResult flexibility) =>
        flexibility.Probability is not { } probability ? null : Html.Section(
            "How likely it is to run",
            Html.Tag("p.lead", Odds.Of(probability, flexibility.AreasIgnored)),
            Html.List(Odds.Remarks(probability)),
            probability.Limits.Count == 0 ? null : Limits(probability),
            Html.Note(string.Join(' ', Basis(plant, probability)))).Set(("id", "probability"));

    private static XElement Limits(RunProbability probability)
    {
        var most = probability.Limits.Max(limit => limit.Failed + limit.Doubtful);
        return Html.Table(
            "Limits that give way", 2, probability.Limits,
            ("What gives way", limit => Words.Plain(limit.Limit)),
            ("How often", limit => Html.Bar((double)(limit.Failed + limit.Doubtful) / most, Palette.Hot)),
            ("Fails, of all samples", limit => Odds.Share(limit.Failed, probability)),
            (probability.Doubtful > 0 ? "Doubtful" : null, limit => Odds.Share(limit.Doubtful, probability)));
    }

    private static IEnumerable<string> Basis(Case plant, RunProbability probability)
    {
        if (probability.Limits.Count > 1)
            yield return "Limits often give way together, so their shares overlap.";
        yield return plant.Uncertainty.Count(range => range.Distribution == Distribution.Normal) switch
        {
            0 => "Parameters are independent, and uniform over their ranges.",
            var normal when normal == plant.Uncertainty.Count =>
                "Parameters are independent and normal, so they can leave their ranges.",
            _ => "Parameters are independent. Some are uniform, and those that are normal can leave their ranges.",
        };
        if (plant.Periods.Count > 1)
            yield return "Periods count by their weights, so this is a share of the running time.";
    }
}
