using System.CommandLine;
using Hen.Cli;
using Hen.Cli.Client;
using Hen.Cli.Commands;
using Hen.Cli.Service;

var root = new RootCommand("Designs heat exchanger networks for many periods and uncertain streams.")
{
    SolveCommand.Create(),
    SweepCommand.Create(),
    RateCommand.Create(),
    FlexCommand.Create(),
    TargetsCommand.Create(),
    ImportCommand.Create(),
    SchemaCommand.Create(),
    ServeCommand.Create(),
    WorkerCommand.Create(),
    BackupCommand.Create(),
    SecretsCommand.Create(),
    SubmitCommand.Create(),
    StatusCommand.Create(),
    ResultCommand.Create(),
    EndCommands.Cancel(),
    EndCommands.Delete(),
};
return await CommandRunner.RunAsync(root, args);
