using System.CommandLine;
using Hen.Cli;

var root = new RootCommand("Designs heat exchanger networks for many periods and uncertain streams.")
{
    TargetsCommand.Create(),
};
return await CommandRunner.RunAsync(root, args);
