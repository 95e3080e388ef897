using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Hen.Engine.Tests;

/// <summary>References point one way, and the algorithms know nothing of the cluster.</summary>
public sealed partial class LayoutTests
{
    [Theory]
    [InlineData("Hen.Model")]
    [InlineData("Hen.Tables", "Hen.Model")]
    [InlineData("Hen.Reports", "Hen.Model")]
    [InlineData("Hen.Optimization", "Hen.Model")]
    [InlineData("Contracts", "Hen.Model", "Hen.Optimization")]
    [InlineData("PeriodWorker", "Hen.Model", "Hen.Optimization", "Contracts")]
    [InlineData("Coordinator", "Hen.Model", "Hen.Tables", "Hen.Reports", "Hen.Optimization", "Contracts")]
    [InlineData("Hen.Cli", "Hen.Model", "Hen.Optimization", "Contracts", "PeriodWorker", "Coordinator")]
    public void A_project_refers_only_to_those_above_it(string project, params string[] allowed) =>
        Assert.Empty(Includes(project, "ProjectReference").Select(Path.GetFileNameWithoutExtension).Except(allowed));

    [Theory]
    [InlineData("Hen.Model", "")]
    [InlineData("Hen.Optimization", "Akka")]
    public void A_project_does_without(string project, string package) => Assert.DoesNotContain(
        Includes(project, "PackageReference"), name => name.StartsWith(package, StringComparison.Ordinal));

    [Theory]
    [InlineData("Hen.Model")]
    [InlineData("Hen.Tables")]
    [InlineData("Hen.Reports")]
    [InlineData("Hen.Optimization")]
    [InlineData("Contracts")]
    [InlineData("PeriodWorker")]
    [InlineData("Coordinator")]
    [InlineData("Hen.Cli")]
    public void A_type_has_its_folders_namespace(string project)
    {
        var prefix = project.StartsWith("Hen.", StringComparison.Ordinal) ? "" : "Hen.";
        Assert.All(
            Sources(project).Where(source => Declaration().IsMatch(source.Code)),
            source => Assert.Contains($"namespace {prefix}{source.Folder.Replace('/', '.')};", source.Code));
    }

    [Theory]
    [InlineData("Hen.Optimization", "Linear Exchangers", "Problem Flowsheet")]
    [InlineData("Hen.Optimization", "Problem", "Flowsheet")]
    [InlineData("Hen.Optimization", "Linear Exchangers Problem Flowsheet", "Sizing Rating Flexibility Search Bounds")]
    [InlineData("Hen.Optimization", "Linear Exchangers Problem Flowsheet Sizing", "Synthesis")]
    [InlineData("Hen.Optimization", "Sizing", "Rating")]
    [InlineData("Hen.Optimization", "Rating", "Sizing")]
    [InlineData("Hen.Optimization", "Sizing Rating", "Flexibility Search Bounds")]
    [InlineData("Hen.Optimization", "Bounds", "Search Rating Flexibility")]
    [InlineData("Hen.Optimization", "Search", "Bounds Flexibility")]
    public void Some_folders_know_nothing_of_others(string project, string folders, string others)
    {
        IEnumerable<Source> In(string names) =>
            Sources(project).Where(source => names.Split(' ').Contains(source.Folder.Split('/').ElementAtOrDefault(1)));
        var doors = new Regex(string.Join('|', others.Split(' ').Select(folder => $@"\b{project}\.{folder}\b")));

        Assert.NotEmpty(In(folders));
        Assert.Empty(In(folders).SelectMany(source => doors.Matches(source.Code).Select(use => $"{source}: {use}")));
    }

    /// <summary>So a proof can be read by itself. It has no number but 0 to 4, and no pattern as a let.</summary>
    [Theory]
    [InlineData("Columns")]
    [InlineData("Transport")]
    [InlineData("Tree")]
    public void A_bounds_proof_uses_nothing_that_steers_it(string bound)
    {
        var sources = Sources("Hen.Optimization").ToLookup(source => source.Folder["Hen.Optimization".Length..]);
        var steering = new[] { $"/Bounds/{bound}", "/Bounds/Multipliers", "/Synthesis" }
            .SelectMany(folder => sources[folder]).SelectMany(source => TypeName().Matches(source.Code));
        var types = string.Join('|', steering.Select(type => type.Groups[1]));
        var banned = new Regex($@"\b({types}|is var)\b|\b(?![0-4](\.0)?\b(?!\.\d)|\d+d)(?<!\d\.)\d");

        Assert.NotEmpty(sources[$"/Bounds/{bound}/Proof"]);
        Assert.Empty(sources[$"/Bounds/{bound}/Proof"]
            .SelectMany(source => banned.Matches(source.Code).Select(use => $"{source}: {use}")));
    }

    [Fact]
    public void Films_and_mean_differences_are_known_in_one_folder_and_the_area_margin_in_none()
    {
        var physics = new Regex(@"\b(MeanKind|MeanShape|MeanTemperatureDifference)\b|\.[HU]\b");
        var sources = Sources("Hen.Optimization").ToList();

        Assert.Equal(
            ["Hen.Optimization/Exchangers"],
            sources.Where(source => physics.IsMatch(source.Code)).Select(source => source.Folder).Distinct());
        Assert.DoesNotContain(sources, source => source.Code.Contains("AreaMargin"));
    }

    /// <summary>Then the compiler keeps the solvers from the verifier's code, as references do the reverse.</summary>
    [Fact]
    public void The_verifiers_temperature_code_is_hidden_from_the_solvers()
    {
        var physics = typeof(StreamState).Assembly.GetExportedTypes()
            .Where(type => type.Namespace == typeof(StreamState).Namespace).Select(type => type.Name);
        var methods = typeof(StreamState).GetMethods().Where(method => !method.IsSpecialName)
            .Where(method => method.GetParameters().Any(parameter => parameter.ParameterType == typeof(double)));

        Assert.Equal(["Costs", "MeanKind", "StreamState"], physics.Order());
        Assert.Empty(methods);
        Assert.DoesNotContain("Hen.Optimization", Includes("Hen.Model", "InternalsVisibleTo"));
    }

    private static IEnumerable<Source> Sources(string project) =>
        from file in Directory.EnumerateFiles(Repository.PathOf(project), "*.cs", SearchOption.AllDirectories)
        let name = Path.GetRelativePath(Repository.PathOf(""), file).Replace('\\', '/')
        where name.Split('/')[1] is not ("obj" or "bin")
        select new Source(name, Comment().Replace(File.ReadAllText(file), ""));

    [GeneratedRegex("^(public|internal) ", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^(?:public|internal) [a-z ]+ (\w+)", RegexOptions.Multiline)]
    private static partial Regex TypeName();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();

    private sealed record Source(string Name, string Code)
    {
        public string Folder => Name[..Name.LastIndexOf('/')];

        public override string ToString() => Name;
    }

    private static IEnumerable<string> Includes(string project, string item) =>
        XDocument.Load(Repository.PathOf($"{project}/{project}.csproj"))
            .Descendants(item)
            .Select(element => element.Attribute("Include")!.Value);
}
