using System.Xml.Linq;

namespace Hen.Engine.Tests;

/// <summary>References point one way, and the algorithms know nothing of the cluster.</summary>
public sealed class LayoutTests
{
    [Theory]
    [InlineData("Hen.Model")]
    [InlineData("Hen.Optimization", "Hen.Model")]
    [InlineData("Contracts", "Hen.Model", "Hen.Optimization")]
    [InlineData("PeriodWorker", "Hen.Model", "Hen.Optimization", "Contracts")]
    [InlineData("Coordinator", "Hen.Model", "Hen.Optimization", "Contracts")]
    [InlineData("Hen.Cli", "Hen.Model", "Hen.Optimization", "Contracts", "PeriodWorker", "Coordinator")]
    public void A_project_refers_only_to_those_above_it(string project, params string[] allowed) =>
        Assert.Empty(Includes(project, "ProjectReference").Select(Path.GetFileNameWithoutExtension).Except(allowed));

    [Theory]
    [InlineData("Hen.Model", "Akka")]
    [InlineData("Hen.Model", "Google.OrTools")]
    [InlineData("Hen.Optimization", "Akka")]
    public void A_project_does_without(string project, string package) => Assert.DoesNotContain(
        Includes(project, "PackageReference"), name => name.StartsWith(package, StringComparison.Ordinal));

    private static IEnumerable<string> Includes(string project, string item) =>
        XDocument.Load(Repository.PathOf($"{project}/{project}.csproj"))
            .Descendants(item)
            .Select(element => element.Attribute("Include")!.Value);
}
