using System.CommandLine;

namespace Hen.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create()
    {
        var command = new Command("schema", "Print the JSON Schema by which editors complete and check a case file.");
        command.SetAction(_ => Console.Write(CaseFile.Schema));
        return command;
    }
}
