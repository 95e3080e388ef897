using System.CommandLine;
using Hen.Cli.Arguments;
using Hen.Optimization.Flexibility.Expectation;
using Hen.Optimization.Synthesis;

namespace Hen.Cli.Commands;

internal static class RateCommand
{
    public static Command Create()
    {
        var command = new Command("rate", "Run a given network in every period: duties, cost, and what fails where.");
        var resize = new Option<bool>("--resize") { Description = "Keep the structure and choose the cheapest areas." };
        var operatingCost = Flags.OperatingCost();
        command.Add(resize);
        command.Add(operatingCost);
        var outputs = new ResultOutputs(command);
        var source = new CaseArgument(command);
        var network = new NetworkArgument(command);
        command.SetAction(parse =>
        {
            outputs.Check(parse, [.. source.PathsIn(parse), .. network.PathsIn(parse)]);
            var plant = source.Read(parse);
            var given = network.Read(parse, plant);
            var result = parse.GetValue(resize) ? Resizing.Run(plant, given) : Baseline.Rate(plant, given);
            if (parse.GetValue(operatingCost) != CostBasis.Nominal)
                result = ExpectedRating.Of(plant, result);
            return outputs.Deliver(parse, plant, result);
        });
        return command;
    }
}
