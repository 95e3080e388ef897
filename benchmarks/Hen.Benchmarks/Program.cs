using System.CommandLine;
using System.Runtime.InteropServices;
using Hen.Benchmarks;

if (args is [PeerProcess.Verb, .. var peerArguments])
    return PeerProcess.Serve(peerArguments);

Suite[] suites =
[
    QuickSuite.Suite,
    RepeatSuite.Suite,
    DesignSuites.Small,
    DesignSuites.Plant,
    DesignSuites.Proof,
    DesignSuites.Gaps,
    DesignSuites.Large,
    DesignSuites.Unseen,
    FreeSuite.Suite,
    RetrofitSuite.Suite,
    BuildableSuite.Suite,
    StorageSuite.Suite,
    FlexibilitySuites.Index,
    FlexibilitySuites.Design,
    ExpectationSuite.Suite,
    ProbabilitySuite.Suite,
    ScalingSuite.Suite,
    KernelSuite.Suite,
    AuditSuite.Suite,
    ImportSuite.Suite,
    WorkersSuite.Suite,
    SimulatedSuite.Suite,
    RecoverySuite.Suite,
    ServiceSuite.Suite,
    SoakSuite.Suite,
    UpgradeSuite.Suite,
];

var names = new Argument<string[]>("suites")
{
    Description = "Default: all.\n" + string.Join('\n', suites.Select(suite => $"{suite.Name}: {suite.Title}")),
    Arity = ArgumentArity.ZeroOrMore,
}.AcceptOnlyFromAmong([.. suites.Select(suite => suite.Name)]);
var only = new Option<string[]>("--only") { Description = "Run only rows whose name contains this. May be repeated." };
var seeds = new Option<int>("--seeds")
{
    Description = "Runs of each row; the table has medians.",
    DefaultValueFactory = _ => 1,
};
var firstSeed = new Option<int>("--first-seed") { Description = "Of those runs.", DefaultValueFactory = _ => 1 };
var noPeer = new Option<bool>("--no-peer") { Description = "Leave SCIP out." };
var hen = new Option<string>("--hen") { Description = "The hen program to measure. Default: publish this checkout." };
var command = new RootCommand("Measures hen, beside SCIP on the whole model.")
{
    names, only, seeds, firstSeed, noPeer, hen,
};
foreach (var option in suites.SelectMany(suite => suite.Options))
    command.Add(option);
command.SetAction(async (parsed, _) =>
{
    var program = parsed.GetValue(hen) is { } given ? Path.GetFullPath(given) : await Bench.PublishAsync();
    var bench = new Bench(
        program, parsed.GetValue(only) ?? [], Math.Max(1, parsed.GetValue(seeds)), !parsed.GetValue(noPeer));
    Console.WriteLine($"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, "
        + $"{RuntimeInformation.FrameworkDescription}, {Scip.Installed ?? "the SCIP in OR-Tools"}");
    var chosen = parsed.GetValue(names) ?? [];
    foreach (var suite in suites.Where(suite => chosen.Length == 0 || chosen.Contains(suite.Name)))
    {
        Console.WriteLine($"\n## {suite.Name}: {suite.Title}\n");
        await suite.RunAsync(bench with { Arguments = parsed, FirstSeed = parsed.GetValue(firstSeed) });
    }
});
return await command.Parse(args).InvokeAsync();
