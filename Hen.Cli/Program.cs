using System.CommandLine;
using Hen.Cli;

var root = new RootCommand("Designs heat exchanger networks for many periods and uncertain streams.")
{
    RateCommand.Create(),
    TargetsCommand.Create(),
    ServeCommand.Create(),
    WorkerCommand.Create(),
    SubmitCommand.Create(),
    StatusCommand.Create(),
    ResultCommand.Create(),
    EndCommands.Cancel(),
    EndCommands.Delete(),
    ImportCommand.Create(),
    SchemaCommand.Create(),
};
return await CommandRunner.RunAsync(root, args);
