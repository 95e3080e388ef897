using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>The <see cref="Basis"/> as a list, with what was assumed in making the case.</summary>
internal static class BasisView
{
    public static XElement Draw(Case plant) => Draw(plant, Basis.OfDesign(plant));

    public static XElement Draw(Case plant, IEnumerable<(string Term, string Words)> terms) => Html.Section(
        "Basis",
        Html.Terms(terms),
        plant.AllAssumptions.Count == 0 ? null : Html.Tag("h3", "What was assumed"),
        Html.List(plant.AllAssumptions));
}
